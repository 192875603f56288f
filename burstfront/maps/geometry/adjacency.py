"""Which units of a coverage are neighbours, and along what length."""

from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.errors import InvalidInput
from burstfront.maps.connectivity.edges import Pairs, merge_pairs, pair_keys
from burstfront.maps.connectivity.pieces import unit_parts
from burstfront.maps.geometry.cleaning import Coverage
from burstfront.maps.geometry.crs import CoordinateFrame
from burstfront.maps.geometry.measures import distances
from burstfront.maps.geometry.polygons import batches, in_threads
from burstfront.maps.geometry.segments import Segments
from burstfront.maps.graph import UnitParts

_MOST_AT_A_CORNER = 500
_EARTH_RADIUS = 6.371e6


class Adjacency(NamedTuple):
    edges: Pairs
    shared_length: NDArray[np.float64]
    outer_length: NDArray[np.float64]
    parts: UnitParts | None


def find_adjacency(coverage: Coverage, frame: CoordinateFrame, queen: bool) -> Adjacency:
    segments, count = coverage.segments, len(coverage.shapes)
    owner = np.repeat(np.arange(count), shapely.get_num_geometries(coverage.shapes))
    borders = in_threads(lambda once: _borders(segments, once, frame), segments.once_in_batches())
    sides, length, drawn_length, loose_unit, loose_length = map(
        np.concatenate, zip(*borders, strict=True)
    )
    outer = np.bincount(loose_unit, loose_length, count).astype(np.float64)
    contacts, contact_length = merge_pairs(sides, length)
    if queen:
        corners = np.concatenate(
            [
                _corner_contacts(segments, shapely.get_parts(coverage.shapes)),
                _near_corners(coverage, frame),
            ]
        )
        contacts, contact_length = merge_pairs(
            np.concatenate([contacts, corners]), np.append(contact_length, np.zeros(len(corners)))
        )
    edges, shared_length = merge_pairs(owner[contacts], contact_length)
    if (coverage.noise or len(coverage.tip_pairs)) and not queen:
        in_file_units = merge_pairs(owner[sides], drawn_length)[1]
        real = (in_file_units > coverage.noise) | np.isin(pair_keys(edges), coverage.exact_pairs)
        real &= ~np.isin(pair_keys(edges), coverage.tip_pairs)
        edges, shared_length = edges[real], shared_length[real]
    parts = None
    if len(owner) > count:
        polygons = (shapely.get_parts(coverage.shapes[b]) for b in batches(coverage.shapes))
        parts = unit_parts(owner, np.concatenate(list(map(shapely.area, polygons))), contacts)
    return Adjacency(edges, shared_length, outer, parts)


def _borders(
    segments: Segments, once: NDArray[np.intp], frame: CoordinateFrame
) -> tuple[NDArray[Any], ...]:
    """Pairs of polygons with their border's length, measured and as drawn; and the loose sides."""
    start, end = map(frame.points_to_degrees, segments.ends(once))
    length = distances(start, end, frame.geographic)
    is_shared = segments.twin[once] >= 0
    shared = once[is_shared]
    sides = segments.polygons(np.column_stack([shared, segments.twin[shared]]))
    pairs, measured = merge_pairs(sides, length[is_shared])
    drawn = merge_pairs(sides, segments.lengths(shared))[1]
    return pairs, measured, drawn, segments.unit[once[~is_shared]], length[~is_shared]


def _corner_contacts(segments: Segments, polygons: NDArray[Any]) -> NDArray[Any]:
    """Pairs of polygons with a common vertex, or with a vertex on the other's open side."""
    meetings = np.unique(segments.start.astype(np.int64) << 32 | segments.polygons(slice(None)))
    vertex, polygon = meetings >> 32, meetings & 0xFFFFFFFF
    crowd = np.bincount(vertex)
    if crowd.max() > _MOST_AT_A_CORNER:
        raise InvalidInput(
            f"More than {_MOST_AT_A_CORNER} units meet at one point. Set `adjacency` to 'rook'."
        )
    shore = np.unique(segments.polygons(segments.loose()))
    pairs = [shore[shapely.STRtree(polygons[shore]).query(polygons[shore], "intersects").T]]
    for offset in range(1, crowd.max()):
        crowded = crowd[vertex] > offset
        vertex, polygon = vertex[crowded], polygon[crowded]
        same = vertex[offset:] == vertex[:-offset]
        pairs.append(np.column_stack([polygon[offset:][same], polygon[:-offset][same]]))
    return np.concatenate(pairs)


def _near_corners(coverage: Coverage, frame: CoordinateFrame) -> NDArray[Any]:
    """Pairs of polygons of which one has a corner just off the other's open side.

    A side that is straight in one coordinate system is curved in another, so reprojection moves a
    corner off it: by centimetres on a side of a kilometre, and by metres on one of ten.
    """
    segments = coverage.segments
    loose = segments.loose()
    start, end = segments.ends(loose)
    polygon = segments.polygons(loose)
    size = np.sqrt(np.median(shapely.area(coverage.shapes)))
    rounding = min(frame.metre / 5, size / 200)
    bend = 2 / (_EARTH_RADIUS * frame.metre) if frame.geographic else 0
    reach = np.minimum(rounding + bend * (segments.lengths(loose) / 2) ** 2, size / 200)
    corners, sides = shapely.points(start), shapely.linestrings(np.stack([start, end], axis=1))
    side, corner = shapely.STRtree(corners).query(sides, "dwithin", reach)
    side, corner = (each[polygon[side] != polygon[corner]] for each in (side, corner))
    gap = shapely.distance(sides[side], corners[corner])
    before, after = (np.hypot(*(each[side] - start[corner]).T) for each in (start, end))
    # Beside a side's end, the gap is the short border of a third unit.
    is_near = (gap <= rounding + bend * before * after) & (np.minimum(before, after) > 10 * gap)
    return np.column_stack([polygon[side], polygon[corner]])[is_near]
