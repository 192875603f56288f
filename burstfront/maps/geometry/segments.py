"""Cut outlines into straight segments and pair those that two units share exactly."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.maps.connectivity.edges import pair_keys
from burstfront.maps.geometry.polygons import Shapes, as_complex, rings_of

Indices = NDArray[np.int32]

_AT_ONCE = 2**18
_MOST_SLABS = 32


@dataclass(frozen=True, eq=False)
class Segments:
    """Directed segments in ring order, each with its unit on the left.

    `start` and `end` index the distinct `points`. `twin` is the segment that runs the other way in
    a neighbour, or -1: such a loose segment faces open space, or a border that does not quite fit.
    """

    points: NDArray[np.float64]
    start: Indices
    end: Indices
    twin: Indices
    ring: Indices
    unit: Indices
    polygon_of_ring: NDArray[np.intp]

    def loose(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.twin < 0)

    def once(self) -> NDArray[np.intp]:
        """The loose segments, and one of each pair of twins."""
        return np.concatenate(list(self.once_in_batches()))

    def once_in_batches(self) -> Iterator[NDArray[np.intp]]:
        """The same, with each unit's segments, and so each shared border, in one batch."""
        cuts = np.unique(np.searchsorted(self.unit, self.unit[_AT_ONCE::_AT_ONCE])).tolist()
        for first, last in pairwise([0, *cuts, len(self.twin)]):
            yield first + np.flatnonzero(self.twin[first:last] < np.arange(first, last))

    def polygons(self, which: NDArray[np.intp] | slice) -> NDArray[np.intp]:
        return self.polygon_of_ring[self.ring[which]]

    def ends(self, which: NDArray[np.intp]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        return self.points[self.start[which]], self.points[self.end[which]]

    def middles(self, which: NDArray[np.intp]) -> NDArray[np.float64]:
        start, end = self.ends(which)
        return (start + end) / 2

    def lengths(self, which: NDArray[np.intp]) -> NDArray[np.float64]:
        start, end = self.ends(which)
        return np.hypot(*(end - start).T)

    def sides(self, which: NDArray[np.intp]) -> Indices:
        """The units to the left and right; -1 is the outside."""
        twin = self.twin[which]
        return np.column_stack([self.unit[which], np.where(twin < 0, -1, self.unit[twin])])

    def lines(self, which: NDArray[np.intp]) -> tuple[Shapes, NDArray[np.intp]]:
        """The segments joined into lines from junction to junction, and the first of each."""
        start, end, sides = self.start[which], self.end[which], self.sides(which)
        is_junction = np.bincount(np.concatenate([start, end])) != 2
        begins = is_junction[start]
        begins[:1] = True
        begins[1:] |= (start[1:] != end[:-1]) | (sides[1:] != sides[:-1]).any(axis=1)
        first = np.flatnonzero(begins)
        line = np.cumsum(begins) - 1
        points = self.points[np.insert(end, first, start[first])]
        return shapely.linestrings(points, indices=np.insert(line, first, line[first])), which[
            first
        ]


def match_segments(shapes: Shapes) -> Segments:
    """`shapes` must be wound as `valid_multipolygons` leaves them."""
    every_point, ring_start, polygon, unit = rings_of(shapes)
    slabs, vertex = _distinct_points(as_complex(every_point))
    del every_point
    points = np.concatenate(slabs).view(np.float64).reshape(-1, 2)
    del slabs
    ring = np.repeat(np.arange(len(unit), dtype=np.int32), np.diff(ring_start))
    real = (ring[:-1] == ring[1:]) & (vertex[:-1] != vertex[1:])
    start, end, ring = vertex[:-1][real], vertex[1:][real], ring[:-1][real]
    del vertex, real
    twin = _twins(start, end)
    return Segments(points, start, end, twin, ring, unit.astype(np.int32)[ring], polygon)


def _slabs(values: NDArray[Any]) -> Iterator[NDArray[np.intp]]:
    """The positions of the values, from the lowest range of values to the highest.

    Sorting one slab at a time takes a fraction of the memory.
    """
    count = min(1 + len(values) // _AT_ONCE, _MOST_SLABS)
    sample = np.sort(values[:: 1 + len(values) // 10_000])
    bounds = sample[np.arange(1, count) * len(sample) // count]
    slab = np.empty(len(values), np.uint8)
    for first in range(0, len(values), _AT_ONCE):
        slab[first : first + _AT_ONCE] = np.searchsorted(bounds, values[first : first + _AT_ONCE])
    return (np.flatnonzero(slab == number) for number in range(count))


def _distinct_points(values: NDArray[np.complex128]) -> tuple[list[NDArray[Any]], Indices]:
    """The distinct values in order, in several arrays, and each value's position among them."""
    distinct, count = [], 0
    vertex = np.empty(len(values), np.int32)
    for slab in _slabs(values.real):
        found, position = np.unique(values[slab], return_inverse=True)
        vertex[slab] = position + count
        distinct.append(found)
        count += len(found)
    return distinct, vertex


def _twins(start: Indices, end: Indices) -> Indices:
    twin = np.full(len(start), -1, np.int32)
    for slab in _slabs(np.minimum(start, end)):
        keys = pair_keys(np.column_stack([start[slab], end[slab]]))
        order = np.argsort(keys)
        keys, slab = keys[order], slab[order]
        same = np.concatenate([[False], keys[1:] == keys[:-1], [False]])
        # Three on one line, or two in one direction, mean that units overlap.
        exactly_two = np.flatnonzero(same[1:-1] & ~same[:-2] & ~same[2:])
        first, second = slab[exactly_two], slab[exactly_two + 1]
        opposed = start[first] == end[second]
        twin[first[opposed]], twin[second[opposed]] = second[opposed], first[opposed]
    return twin
