"""Which units of a coverage are neighbours, and along what length."""

from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.errors import InvalidInput
from burstfront.maps.connectivity.edges import Pairs, merge_pairs, pair_keys
from burstfront.maps.connectivity.pieces import unit_parts
from burstfront.maps.geometry.cleaning import Coverage
from burstfront.maps.geometry.crs import Frame
from burstfront.maps.geometry.measures import distances
from burstfront.maps.geometry.segments import Segments
from burstfront.maps.graph import UnitParts

_MOST_AT_A_CORNER = 500


class Adjacency(NamedTuple):
    edges: Pairs
    shared_length: NDArray[np.float64]
    outer_length: NDArray[np.float64]
    parts: UnitParts | None


def find_adjacency(coverage: Coverage, frame: Frame, queen: bool) -> Adjacency:
    segments, count = coverage.segments, len(coverage.shapes)
    polygons, owner = shapely.get_parts(coverage.shapes, return_index=True)
    once = segments.once()
    points = frame.points_to_degrees(segments.points)
    length = distances(points[segments.start[once]], points[segments.end[once]], frame.geographic)
    shared = segments.twin[once] >= 0
    outer = np.bincount(segments.unit[once[~shared]], length[~shared], count).astype(np.float64)

    sides = segments.polygon[np.column_stack([once[shared], segments.twin[once[shared]]])]
    contacts, contact_length = merge_pairs(sides, length[shared])
    if queen:
        corners = _corner_contacts(segments, polygons)
        contacts, contact_length = merge_pairs(
            np.concatenate([contacts, corners]), np.append(contact_length, np.zeros(len(corners)))
        )
    edges, shared_length = merge_pairs(owner[contacts], contact_length)
    if coverage.noise and not queen:
        in_file_units = merge_pairs(owner[sides], segments.lengths(once[shared]))[1]
        real = (in_file_units > coverage.noise) | np.isin(pair_keys(edges), coverage.exact_pairs)
        edges, shared_length = edges[real], shared_length[real]
    return Adjacency(
        edges, shared_length, outer, unit_parts(owner, shapely.area(polygons), contacts)
    )


def _corner_contacts(segments: Segments, polygons: NDArray[Any]) -> NDArray[Any]:
    """Pairs of polygons with a common vertex, or with a vertex on the other's open side."""
    meetings = np.unique(segments.start.astype(np.int64) << 32 | segments.polygon)
    vertex, polygon = meetings >> 32, meetings & 0xFFFFFFFF
    crowd = np.bincount(vertex)
    if crowd.max() > _MOST_AT_A_CORNER:
        raise InvalidInput(
            f"More than {_MOST_AT_A_CORNER} units meet at one point. Set 'adjacency' to 'rook'."
        )
    shore = np.unique(segments.polygon[segments.loose()])
    pairs = [shore[shapely.STRtree(polygons[shore]).query(polygons[shore], "intersects").T]]
    for offset in range(1, crowd.max()):
        crowded = crowd[vertex] > offset
        vertex, polygon = vertex[crowded], polygon[crowded]
        same = vertex[offset:] == vertex[:-offset]
        pairs.append(np.column_stack([polygon[offset:][same], polygon[:-offset][same]]))
    return np.concatenate(pairs)
