"""Find where loose segments betray a border that does not fit, rather than open space.

Points are complex numbers here, so that one division puts a segment in the frame of another.
"""

from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.errors import InvalidInput
from burstfront.maps.connectivity.edges import least_per_group
from burstfront.maps.geometry.polygons import Shapes, as_complex
from burstfront.maps.geometry.segments import Segments

_RUN = 16
_BATCH = 256
_PAIRS_PER_SEGMENT = 300
_FREE_PAIRS = 5_000_000
_OPPOSED_COSINE = -0.8


class Faults(NamedTuple):
    """`segment` faces `opposite`, of another unit, at `gap`. `overlapping` lists units."""

    segment: NDArray[np.intp]
    opposite: NDArray[np.intp]
    gap: NDArray[np.float64]
    overlapping: NDArray[np.intp]


def find_faults(
    shapes: Shapes, segments: Segments, loose: NDArray[np.intp], reach: float
) -> Faults:
    breaks = (np.diff(loose, prepend=-2) != 1) | (np.diff(segments.ring[loose], prepend=-1) != 0)
    runs = np.flatnonzero(breaks | (np.arange(len(loose)) % _RUN == 0))
    near = loose[_near_another_unit(segments, loose, runs, reach)]
    tree = shapely.STRtree(shapely.box(*_bounds(segments, near).T))
    found, unresolved = [], near
    # Most misfits are slight, and a short reach meets far fewer pairs.
    for radius in (reach / 30, reach):
        found.append(_facing(segments, unresolved, near, tree, radius))
        unresolved = np.setdiff1d(unresolved, found[-1].segment)
    probes = np.union1d(np.setdiff1d(loose[runs], near), unresolved)
    found.append(_NO_FAULTS._replace(overlapping=_covering(shapes, segments, probes)))
    return _joined(found)


_NO_FAULTS = Faults(np.empty(0, np.intp), np.empty(0, np.intp), np.empty(0), np.empty(0, np.intp))


def _joined(found: list[Faults]) -> Faults:
    return Faults(*map(np.concatenate, zip(_NO_FAULTS, *found, strict=True)))


def _bounds(segments: Segments, which: NDArray[np.intp]) -> NDArray[np.float64]:
    start, end = segments.ends(which)
    return np.hstack([np.minimum(start, end), np.maximum(start, end)])


def _close_pairs(tree: shapely.STRtree, bounds: NDArray[Any], radius: float) -> Any:
    """Yield batches of (row of `bounds`, item of `tree`), up to a budget in proportion to both."""
    budget = _FREE_PAIRS + _PAIRS_PER_SEGMENT * len(bounds)
    margin = np.array([-radius, -radius, radius, radius])
    for first in range(0, len(bounds), _BATCH):
        row, item = tree.query(shapely.box(*(bounds[first : first + _BATCH] + margin).T))
        budget -= len(row)
        if budget < 0:
            raise InvalidInput(
                "The units overlap too much to be the pieces of one map. "
                "Upload a single layer of units that do not lie on top of each other."
            )
        yield row + first, item


def _near_another_unit(
    segments: Segments, loose: NDArray[np.intp], runs: NDArray[np.intp], reach: float
) -> NDArray[np.bool_]:
    """A coarse pass over runs of segments, which rules out nearly all of a coastline."""
    each = _bounds(segments, loose)
    bounds = np.hstack(
        [np.minimum.reduceat(each[:, :2], runs), np.maximum.reduceat(each[:, 2:], runs)]
    )
    unit = segments.unit[loose[runs]]
    near = np.zeros(len(runs), bool)
    for run, other in _close_pairs(shapely.STRtree(shapely.box(*bounds.T)), bounds, reach):
        near[run[unit[run] != unit[other]]] = True
    return np.repeat(near, np.diff(runs, append=len(loose)))


def _facing(
    segments: Segments,
    asking: NDArray[np.intp],
    near: NDArray[np.intp],
    tree: shapely.STRtree,
    radius: float,
) -> Faults:
    found = []
    for row, item in _close_pairs(tree, _bounds(segments, asking), radius):
        foreign = segments.unit[asking[row]] != segments.unit[near[item]]
        own, other = asking[row[foreign]], near[item[foreign]]
        gap, crossing = _compare(segments, own, other)
        close = np.flatnonzero(gap <= radius)
        best = close[least_per_group(own[close], gap[close])]
        crossed = segments.unit[own[crossing & (gap > radius)]]
        found.append(Faults(own[best], other[best], gap[best], np.unique(crossed)))
    return _joined(found)


def _compare(
    segments: Segments, own: NDArray[np.intp], other: NDArray[np.intp]
) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """How far apart the pairs run side by side (else infinity), and whether they cross."""
    start, end = map(as_complex, segments.ends(own))
    length = np.abs(end - start)
    # `own` now runs from 0 to `length` along the real axis.
    tail, head = ((as_complex(p) - start) / (end - start) * length for p in segments.ends(other))
    step = head - tail
    low, high = np.maximum(head.real, 0), np.minimum(tail.real, length)
    with np.errstate(divide="ignore", invalid="ignore"):
        gap = np.abs(tail.imag + step.imag * ((low + high) / 2 - tail.real) / step.real)
        meeting = tail.real - step.real * tail.imag / step.imag
    shorter = np.minimum(length, np.abs(step))
    noise = 1e-7 * shorter
    alongside = high - low > np.maximum(np.minimum(gap, shorter / 10), noise)
    facing = alongside & (step.real < _OPPOSED_COSINE * np.abs(step))
    straddles = (np.minimum(tail.imag, head.imag) < -noise) & (
        np.maximum(tail.imag, head.imag) > noise
    )
    return np.where(facing, gap, np.inf), straddles & (meeting > noise) & (meeting < length - noise)


def _covering(shapes: Shapes, segments: Segments, probes: NDArray[np.intp]) -> NDArray[np.intp]:
    """The units on both sides wherever the middle of a segment lies in another unit."""
    middles = shapely.points(segments.middles(probes))
    unit, probe = shapely.STRtree(middles).query(shapes, predicate="intersects")
    owner = segments.unit[probes[probe]]
    return np.union1d(unit[unit != owner], owner[unit != owner])
