"""Close narrow gaps by giving both sides the same vertices.

GEOS can snap as well, but it merges all close vertices of a polygon, which would shorten coastlines
and spoil the borders that did fit. Here only the vertices that face a gap move.
"""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from burstfront.maps.connectivity.edges import least_per_group
from burstfront.maps.geometry.faults import Faults
from burstfront.maps.geometry.polygons import Shapes, as_complex, valid_multipolygons
from burstfront.maps.geometry.segments import Segments

_CANDIDATES = 8
_NO_UNIT = np.iinfo(np.int32).max


class _Moves(NamedTuple):
    """The sorted vertices `before` go to `after`, and `inserted` ones go into `receiver` segments.

    A receiver is the `_key` of its ends. Insertions are sorted by receiver, then along it.
    """

    before: NDArray[np.complex128]
    after: NDArray[np.complex128]
    receiver: NDArray[np.int64]
    inserted: NDArray[np.intp]


def snapped(
    shapes: Shapes, segments: Segments, faults: Faults, radius: NDArray[np.float64]
) -> Shapes:
    """`radius` is how far each fault's vertices may look for the other side; 0 leaves it alone."""
    if not radius.any():
        return shapes
    moved = valid_multipolygons(_apply(shapes, _moves(segments, faults, radius)))[0]
    # A tiny unit must not be snapped away.
    return np.where(2 * shapely.area(moved) < shapely.area(shapes), shapes, moved)


def _key(first: NDArray[np.integer], second: NDArray[np.integer]) -> NDArray[np.int64]:
    return first.astype(np.int64) << 32 | second


def _moves(segments: Segments, faults: Faults, radius: NDArray[np.float64]) -> _Moves:
    # One row for each end of a segment at fault, with the segment that it faces.
    sides = np.stack([faults.segment, faults.opposite])[:, radius > 0]
    own, faced = sides.ravel(), np.tile(sides[::-1].ravel(), 2)
    ends = np.concatenate([segments.start[own], segments.end[own]])
    vertices, vertex = np.unique(ends, return_inverse=True)
    unit, reach = np.tile(segments.unit[own], 2), np.tile(radius[radius > 0], 4)

    first_unit, furthest = np.full(len(vertices), _NO_UNIT), np.zeros(len(vertices))
    np.minimum.at(first_unit, vertex, unit)
    np.maximum.at(furthest, vertex, reach)
    before = as_complex(segments.points[vertices])
    target = _merge_targets(segments.points[vertices], first_unit, furthest)
    vertex = target[vertex]

    # A vertex with no partner across the gap, as at a T-junction, meets that segment halfway.
    tail, head = (np.searchsorted(vertices, end[faced]) for end in (segments.start, segments.end))
    share = ((before[vertex] - before[tail]) / (before[head] - before[tail])).real
    offset = before[tail] + share * (before[head] - before[tail]) - before[vertex]
    across = _key(vertex, segments.unit[faced])
    lacking = ~np.isin(across, _key(vertex, unit))
    rows = np.flatnonzero(lacking & (share > 0) & (share < 1) & (np.abs(offset) <= reach))
    rows = rows[least_per_group(across[rows], np.abs(offset[rows]))]
    after = before.copy()
    after[vertex[rows]] += offset[rows] / 2
    receiver = _key(tail[rows], head[rows])
    order = np.lexsort((share[rows], receiver))
    return _Moves(before, after[target], receiver[order], vertex[rows][order])


def _merge_targets(
    points: NDArray[np.float64], unit: NDArray[np.intp], reach: NDArray[np.float64]
) -> NDArray[np.intp]:
    """Each vertex follows the nearest one of an earlier unit, so a dense line cannot collapse."""
    gap, nearest = KDTree(points).query(points, _CANDIDATES, distance_upper_bound=reach.max())
    earlier = (np.append(unit, _NO_UNIT)[nearest] < unit[:, None]) & (gap <= reach[:, None])
    own = np.arange(len(points))
    target = np.where(earlier.any(axis=1), nearest[own, earlier.argmax(axis=1)], own)
    while (target[target] != target).any():
        target = target[target]
    return target


def _apply(shapes: Shapes, moves: _Moves) -> Shapes:
    kind, points, (ring_start, *outer_offsets) = shapely.to_ragged_array(shapes, include_z=False)
    values = as_complex(points)
    vertex = np.minimum(np.searchsorted(moves.before, values), len(moves.before) - 1)
    known = moves.before[vertex] == values
    values[known] = moves.after[vertex[known]]

    is_segment = known[:-1] & known[1:]
    is_segment[ring_start[1:-1] - 1] = False
    keys = np.where(is_segment, _key(vertex[:-1], vertex[1:]), -1)
    first = np.searchsorted(moves.receiver, keys)
    count = np.searchsorted(moves.receiver, keys, side="right") - first
    place = np.repeat(np.arange(1, len(values)), count)
    row = np.arange(len(place)) + np.repeat(first - (np.cumsum(count) - count), count)
    values = np.insert(values, place, moves.after[moves.inserted[row]])
    offsets = (ring_start + np.searchsorted(place, ring_start), *outer_offsets)
    return shapely.from_ragged_array(kind, np.column_stack([values.real, values.imag]), offsets)
