"""A district's extents, convex hull and smallest enclosing circle.

Each node knows how far it reaches in eight directions. That shows which few nodes can touch the
hull or the circle, and only their corners are read. Ties go to the greater corner, so no result
depends on the order of the nodes.
"""

import math

import numpy as np

from burstfront.search.partition.nodes import Indices, Numbers, on_grid, starts_of
from burstfront.search.partition.state import NONE, Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.struct import Floats, FloatTable, Ints, IntTable, Struct

# Anticlockwise from east.
_EAST_PARTS = (1.0, 1.0, 0.0, -1.0, -1.0, -1.0, 0.0, 1.0)
_NORTH_PARTS = (0.0, 1.0, 1.0, 1.0, 0.0, -1.0, -1.0, -1.0)
_EAST, _NORTH, _WEST, _SOUTH, _DIRECTIONS = 0, 2, 4, 6, 8
_SLACK = 1e-12
# A centre, and the squared radius.
Circle = tuple[float, float, float]


class HullCorners(Struct):
    # The corners of the units' hulls, node by node.
    x: Floats
    y: Floats
    corner_start: Ints
    # By node and direction: how far it reaches, and with which corner.
    reach: FloatTable
    extreme: IntTable
    # The same for the district being traced, and its nodes.
    district_reach: Floats
    district_extreme: Ints
    nodes: Ints
    candidates: Ints
    # Sides that may not be the hull's yet: two corners, and the range of candidates beyond them.
    open_sides: IntTable
    largest_coordinate: float


def build_outlines(points: Numbers, owners: Indices, nodes: int) -> HullCorners:
    largest = float(np.abs(points).max(initial=0))
    order = np.lexsort((points[:, 1], points[:, 0], owners))
    # On this grid the reaches are exact, so the extremes go round the hull in order.
    (x, y), owners = on_grid(points[order], 2 * largest).T, owners[order]
    reach = np.full((_DIRECTIONS, nodes), -np.inf)
    extreme = np.zeros((_DIRECTIONS, nodes), np.int32)
    for direction, (east, north) in enumerate(zip(_EAST_PARTS, _NORTH_PARTS, strict=True)):
        along = east * x + north * y
        np.maximum.at(reach[direction], owners, along)
        farthest = np.flatnonzero(along == reach[direction, owners])
        np.maximum.at(extreme[direction], owners[farthest], farthest.astype(np.int32))
    return HullCorners(
        x=x,
        y=y,
        corner_start=starts_of(owners, nodes),
        reach=reach.T,
        extreme=extreme.T,
        district_reach=np.zeros(_DIRECTIONS),
        district_extreme=np.zeros(_DIRECTIONS, np.int32),
        nodes=np.zeros(nodes + 1, np.int32),
        candidates=np.zeros(len(points) + 1, np.int32),
        open_sides=np.zeros((len(points) + 1, 4), np.int32),
        largest_coordinate=largest,
    )


@kernel
def extents(outlines: HullCorners, plan: Partition, district: int) -> tuple[float, float]:
    """From west to east, and from south to north."""
    _list_nodes(outlines, plan, district)
    reach = outlines.district_reach
    return reach[_EAST] + reach[_WEST], reach[_NORTH] + reach[_SOUTH]


@kernel
def hull_area(outlines: HullCorners, plan: Partition, district: int) -> float:
    """The polygon of the eight extremes, and what lies beyond each of its sides."""
    count, doubled = _list_nodes(outlines, plan, district), 0.0
    if count == 0:
        return 0.0
    _find_extremes(outlines, count)
    extremes = outlines.district_extreme
    for side in range(_DIRECTIONS):
        start, end = extremes[side], extremes[(side + 1) % _DIRECTIONS]
        if _is_greater(outlines, start, end) or _is_greater(outlines, end, start):
            beyond = _list_corners_beyond(outlines, plan, count, side)
            doubled += _turn(outlines, extremes[0], start, end)
            doubled += _quickhull(outlines, plan, start, end, beyond)
    plan.work += 4 * count
    return doubled / 2


@kernel
def circle_area(outlines: HullCorners, plan: Partition, district: int) -> float:
    """Welzl's incremental construction, taking next the corner that lies farthest outside."""
    count, reach = _list_nodes(outlines, plan, district), outlines.district_reach
    if count == 0:
        return 0.0
    width, height = reach[_EAST] + reach[_WEST], reach[_NORTH] + reach[_SOUTH]
    # Some corner lies outside this one, which spares the first search most of the nodes.
    circle = (reach[_EAST] - width / 2, reach[_NORTH] - height / 2, max(width, height) ** 2 / 4.1)
    points = outlines.candidates
    for taken in range(len(points)):
        point = points[taken] = _farthest_outside(outlines, plan, count, circle)
        if point == NONE:
            break
        circle = _circle_through(outlines, point, taken)
    return math.pi * circle[2]


@kernel
def _list_nodes(outlines: HullCorners, plan: Partition, district: int) -> int:
    """List those that have corners, and find the district's reach. Returns their number."""
    east = north_east = north = north_west = west = south_west = south = south_east = -math.inf
    count, node = 0, plan.first_member[district]
    while node != NONE:
        reach = outlines.reach[node]
        outlines.nodes[count] = node
        count += reach[0] > -math.inf
        east, north_east = max(east, reach[0]), max(north_east, reach[1])
        north, north_west = max(north, reach[2]), max(north_west, reach[3])
        west, south_west = max(west, reach[4]), max(south_west, reach[5])
        south, south_east = max(south, reach[6]), max(south_east, reach[7])
        node = plan.next_member[node]
    found = (east, north_east, north, north_west, west, south_west, south, south_east)
    for direction in range(_DIRECTIONS):
        outlines.district_reach[direction] = found[direction]
    plan.work += 20 + 4 * plan.size[district]
    return count


@inline
def _find_extremes(outlines: HullCorners, count: int) -> None:
    for direction in range(_DIRECTIONS):
        best, farthest = NONE, outlines.district_reach[direction]
        for place in range(count):
            node = outlines.nodes[place]
            if outlines.reach[node, direction] == farthest:
                corner = outlines.extreme[node, direction]
                best = corner if best == NONE or _is_greater(outlines, corner, best) else best
        outlines.district_extreme[direction] = best


@inline
def _list_corners_beyond(outlines: HullCorners, plan: Partition, count: int, side: int) -> int:
    """A side's normal is a blend of its two directions, so two reaches bound a whole node."""
    following, x, y = (side + 1) % _DIRECTIONS, outlines.x, outlines.y
    start, end = outlines.district_extreme[side], outlines.district_extreme[following]
    east, north = y[end] - y[start], x[start] - x[end]
    first = east * _NORTH_PARTS[following] - north * _EAST_PARTS[following]
    second = north * _EAST_PARTS[side] - east * _NORTH_PARTS[side]
    line = east * x[start] + north * y[start]
    line -= _SLACK * (first + second) * outlines.largest_coordinate
    listed = read = 0
    for place in range(count):
        node = outlines.nodes[place]
        if first * outlines.reach[node, side] + second * outlines.reach[node, following] > line:
            for corner in range(outlines.corner_start[node], outlines.corner_start[node + 1]):
                outlines.candidates[listed] = corner
                listed += _turn(outlines, start, end, corner) < 0
                read += 1
    plan.work += count + 3 * read
    return listed


@kernel
def _quickhull(outlines: HullCorners, plan: Partition, start: int, end: int, count: int) -> float:
    """Twice the area that the first `count` candidates add beyond a side."""
    points, doubled = outlines.candidates, 0.0
    depth = _open_side(outlines, 0, start, end, 0, count)
    while depth > 0:
        depth -= 1
        side = outlines.open_sides[depth]
        start, end, first, last = side[0], side[1], side[2], side[3]
        apex, lowest = points[first], 0.0
        for place in range(first, last):
            turn = _turn(outlines, start, end, points[place])
            if turn <= lowest and (turn < lowest or _is_greater(outlines, points[place], apex)):
                apex, lowest = points[place], turn
        doubled -= lowest
        middle = _bring_forward(outlines, start, apex, first, last)
        last_kept = _bring_forward(outlines, apex, end, middle, last)
        depth = _open_side(outlines, depth, start, apex, first, middle)
        depth = _open_side(outlines, depth, apex, end, middle, last_kept)
        plan.work += 30 + 6 * (last - first)
    return doubled


@inline
def _open_side(
    outlines: HullCorners, depth: int, start: int, end: int, first: int, last: int
) -> int:
    side = outlines.open_sides[depth]
    side[0], side[1], side[2], side[3] = start, end, first, last
    return depth + (last > first)


@inline
def _bring_forward(outlines: HullCorners, start: int, end: int, first: int, last: int) -> int:
    """Put the candidates beyond a side at the front of their range, and return where they end."""
    points, kept = outlines.candidates, first
    for place in range(first, last):
        point = points[place]
        points[place], points[kept] = points[kept], point
        kept += _turn(outlines, start, end, point) < 0
    return kept


@inline
def _farthest_outside(outlines: HullCorners, plan: Partition, count: int, circle: Circle) -> int:
    east, north, farthest = circle[0], circle[1], circle[2] * (1 + _SLACK)
    best, read = NONE, 0
    for place in range(count):
        node = outlines.nodes[place]
        reach = outlines.reach[node]
        across = max(reach[_EAST] - east, reach[_WEST] + east)
        along = max(reach[_NORTH] - north, reach[_SOUTH] + north)
        if across * across + along * along >= farthest:
            for corner in range(outlines.corner_start[node], outlines.corner_start[node + 1]):
                distance = _squared_distance(outlines, circle, corner)
                is_tied = (distance == farthest) & (best != NONE)
                if distance > farthest or (is_tied and _is_greater(outlines, corner, best)):
                    best, farthest = corner, distance
                read += 1
    plan.work += 50 + 2 * count + 3 * read
    return best


@kernel
def _circle_through(outlines: HullCorners, point: int, count: int) -> Circle:
    """The smallest one through a point that holds the first `count` candidates."""
    points, circle = outlines.candidates, _circle_on_two(outlines, point, point)
    for two in range(count):
        if _is_outside(outlines, circle, points[two]):
            circle = _circle_on_two(outlines, point, points[two])
            for three in range(two):
                if _is_outside(outlines, circle, points[three]):
                    circle = _circle_on_three(outlines, point, points[two], points[three])
    # Rounding must not leave a candidate outside, or it would be taken again.
    radius = _squared_distance(outlines, circle, point)
    for other in range(count):
        radius = max(radius, _squared_distance(outlines, circle, points[other]))
    return circle[0], circle[1], radius


@inline
def _is_greater(outlines: HullCorners, one: int, other: int) -> bool:
    x, y = outlines.x, outlines.y
    return (x[one] > x[other]) | ((x[one] == x[other]) & (y[one] > y[other]))


@inline
def _turn(outlines: HullCorners, origin: int, one: int, other: int) -> float:
    """Twice the triangle's area; positive if it runs anticlockwise."""
    x, y = outlines.x, outlines.y
    return (x[one] - x[origin]) * (y[other] - y[origin]) - (y[one] - y[origin]) * (
        x[other] - x[origin]
    )


@inline
def _squared_distance(outlines: HullCorners, circle: Circle, point: int) -> float:
    east, north = outlines.x[point] - circle[0], outlines.y[point] - circle[1]
    return east * east + north * north


@inline
def _is_outside(outlines: HullCorners, circle: Circle, point: int) -> bool:
    return _squared_distance(outlines, circle, point) > circle[2] * (1 + _SLACK)


@inline
def _circle_on_two(outlines: HullCorners, one: int, other: int) -> Circle:
    east = (outlines.x[other] - outlines.x[one]) / 2
    north = (outlines.y[other] - outlines.y[one]) / 2
    return outlines.x[one] + east, outlines.y[one] + north, east * east + north * north


@inline
def _circle_on_three(outlines: HullCorners, origin: int, one: int, other: int) -> Circle:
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
