"""A district's convex hull and smallest enclosing circle."""

import math

from burstfront.search.partition.state import NONE, Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.struct import Floats, Ints, Struct

_DIRECTIONS = 8
_STRIDE = 7_919  # a prime
_CIRCLE_SLACK = 1 + 1e-12


class Outlines(Struct):
    """The corners of every unit's hull, sorted by x and then y, and each node's list of them."""

    x: Floats
    y: Floats
    corner_start: Ints
    corners: Ints
    extremes: Ints
    reach: Floats
    candidates: Ints
    hull: Ints


@kernel
def trace_hull(outlines: Outlines, plan: Partition, district: int) -> int:
    """Leave the district's hull in `outlines.hull` (Andrew's chain) and return its length."""
    if not _find_extremes(outlines, plan, district):
        return 0
    count = _list_candidates(outlines, plan, district)
    _sort(outlines.candidates, count)
    hull, length, base = outlines.hull, 0, 1
    for step in range(2 * count - 1):
        if step == count:
            base = length
        point = outlines.candidates[step if step < count else 2 * count - 2 - step]
        while length > base and _turn(outlines, hull[length - 2], hull[length - 1], point) <= 0:
            length -= 1
        hull[length] = point
        length += 1
    plan.work += 150 * plan.size[district] + 60 * count
    return length - 1


@kernel
def hull_area(outlines: Outlines, length: int) -> float:
    hull, doubled = outlines.hull, 0.0
    for index in range(2, length):
        doubled += _turn(outlines, hull[0], hull[index - 1], hull[index])
    return doubled / 2


@kernel
def circle_area(outlines: Outlines, length: int) -> float:
    """Welzl's incremental construction, over the hull in a scattered but fixed order."""
    points, stride = outlines.candidates, _STRIDE if length % _STRIDE else 1
    for index in range(length):
        points[index] = outlines.hull[index * stride % length]
    circle = (0.0, 0.0, -1.0)
    for one in range(length):
        if _is_outside(outlines, circle, points[one]):
            circle = _circle_on_two(outlines, points[one], points[one])
            for two in range(one):
                if _is_outside(outlines, circle, points[two]):
                    circle = _circle_on_two(outlines, points[one], points[two])
                    for three in range(two):
                        if _is_outside(outlines, circle, points[three]):
                            circle = _circle_on_three(
                                outlines, points[one], points[two], points[three]
                            )
    return math.pi * circle[2]


@kernel
def _find_extremes(outlines: Outlines, plan: Partition, district: int) -> bool:
    """The farthest corner in each of eight directions, anticlockwise, if there are any corners."""
    for direction in range(_DIRECTIONS):
        outlines.reach[direction] = -math.inf
    node = plan.first_member[district]
    while node != NONE:
        for corner in range(outlines.corner_start[node], outlines.corner_start[node + 1]):
            point = outlines.corners[corner]
            x, y = outlines.x[point], outlines.y[point]
            reaches = (x, x + y, y, y - x, -x, -x - y, -y, x - y)
            for direction in range(_DIRECTIONS):
                if reaches[direction] > outlines.reach[direction]:
                    outlines.reach[direction] = reaches[direction]
                    outlines.extremes[direction] = point
        node = plan.next_member[node]
    return outlines.reach[0] > -math.inf


@kernel
def _list_candidates(outlines: Outlines, plan: Partition, district: int) -> int:
    """The corners that are not strictly inside the extremes' polygon (Akl and Toussaint)."""
    count, node = 0, plan.first_member[district]
    while node != NONE:
        for corner in range(outlines.corner_start[node], outlines.corner_start[node + 1]):
            point, sides, is_inside = outlines.corners[corner], 0, True
            for direction in range(_DIRECTIONS):
                start = outlines.extremes[direction]
                end = outlines.extremes[(direction + 1) % _DIRECTIONS]
                sides += start != end
                is_inside &= (start == end) | (_turn(outlines, start, end, point) > 0)
            if not is_inside or sides == 0:
                outlines.candidates[count] = point
                count += 1
        node = plan.next_member[node]
    return count


@kernel
def _sort(values: Ints, count: int) -> None:
    """Shell's sort, which needs no memory."""
    gap = count
    while gap > 1:
        gap = max(1, gap * 5 // 11)
        for index in range(gap, count):
            value, place = values[index], index
            while place >= gap and values[place - gap] > value:
                values[place] = values[place - gap]
                place -= gap
            values[place] = value


@inline
def _turn(outlines: Outlines, origin: int, one: int, other: int) -> float:
    """Twice the triangle's area; positive if it runs anticlockwise."""
    x, y = outlines.x, outlines.y
    return (x[one] - x[origin]) * (y[other] - y[origin]) - (y[one] - y[origin]) * (
        x[other] - x[origin]
    )


@inline
def _is_outside(outlines: Outlines, circle: tuple[float, float, float], point: int) -> bool:
    """A circle is its centre and its squared radius."""
    east, north = outlines.x[point] - circle[0], outlines.y[point] - circle[1]
    return east * east + north * north > circle[2] * _CIRCLE_SLACK


@inline
def _circle_on_two(outlines: Outlines, one: int, other: int) -> tuple[float, float, float]:
    east = (outlines.x[other] - outlines.x[one]) / 2
    north = (outlines.y[other] - outlines.y[one]) / 2
    return outlines.x[one] + east, outlines.y[one] + north, east * east + north * north


@inline
def _circle_on_three(
    outlines: Outlines, origin: int, one: int, other: int
) -> tuple[float, float, float]:
    x, y = outlines.x, outlines.y
    one_x, one_y = x[one] - x[origin], y[one] - y[origin]
    other_x, other_y = x[other] - x[origin], y[other] - y[origin]
    one_square, other_square = one_x * one_x + one_y * one_y, other_x * other_x + other_y * other_y
    divisor = 2 * _turn(outlines, origin, one, other)
    if divisor == 0:
        return _circle_on_two(outlines, origin, other)
    east = (other_y * one_square - one_y * other_square) / divisor
    north = (one_x * other_square - other_x * one_square) / divisor
    return x[origin] + east, y[origin] + north, east * east + north * north
