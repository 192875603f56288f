"""Joining two half borders, and keeping the partial plan that the border makes."""

import math

from burstfront.search.moves.enumeration.beam import (
    Beam,
    allowance_to_exceed,
    claim_row,
    is_repeat,
)
from burstfront.search.moves.enumeration.dual import CHANNELS, FINGERPRINT, FREE, free_totals
from burstfront.search.moves.enumeration.paths import COST, FACE, PREFIX, STEP, Paths
from burstfront.search.partition.state import AREA, NONE, PERIMETER, POPULATION
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.struct import Floats, Longs, Shorts, Struct


class Splitter(Struct):
    """Draws one more district in each partial plan of `parents`, on the left of a border."""

    paths: Paths
    parents: Beam
    children: Beam
    # The districts that remain after this one, which is also its label.
    remaining: int = 0
    # The populations that it may have, and that the remaining ones may have together.
    least: float = 0.0
    most: float = 0.0
    least_remaining: float = 0.0
    most_remaining: float = 0.0
    # If above 0, the limit on each district's perimeter over the root of its area. Otherwise
    # only the borders' total cost is limited.
    most_stretch: float
    cost_per_length: float
    # Whether the district must hold the most populous free node.
    takes_largest: bool = False
    # Whether it may be surrounded by the remaining ones, or surround them.
    may_enclose: bool = False
    # The border under consideration: its faces and edges carry the stamp.
    face_stamp: Longs
    edge_stamp: Longs
    totals: Floats
    stamp: int = 0
    parent: int = 0
    work: int = 0


@inline
def highest_useful_cost(splitter: Splitter) -> int:
    """No dearer border of the parent, whose dual is built, can make a child that is kept."""
    parents, to_exceed = splitter.parents, allowance_to_exceed(splitter.children)
    if splitter.most_stretch == 0 or splitter.remaining > 1:
        return math.ceil(parents.allowance[splitter.parent] - to_exceed) - 1
    whole, stretch = free_totals(splitter.paths.dual), splitter.most_stretch - to_exceed
    spare = _spare_length(stretch, 2, whole[AREA], whole[PERIMETER])
    return int(spare * splitter.cost_per_length) * (parents.stretch[splitter.parent] < stretch)


@kernel
def consider_border(splitter: Splitter, outward: int, step: int, back: int) -> None:
    """The border follows the path `outward`, takes `step`, and returns along the path `back`."""
    paths, totals = splitter.paths, splitter.totals
    whole, table = free_totals(paths.dual), paths.table
    splitter.stamp += 1
    splitter.work += 60
    if _do_cross(splitter, outward, back):
        return
    for channel in range(CHANNELS):
        totals[channel] = 0.0
    length = _add_step(splitter, step, 1.0)
    length += _add_path(splitter, outward, 1.0) + _add_path(splitter, back, -1.0)
    splitter.work += 120
    has_root = totals[POPULATION] < 0
    for channel in range(CHANNELS):
        totals[channel] += has_root * whole[channel]
    people, others = totals[POPULATION], whole[POPULATION] - totals[POPULATION]
    is_wanted = (splitter.least <= people) & (people <= splitter.most)
    is_wanted &= (splitter.least_remaining <= others) & (others <= splitter.most_remaining)
    if not is_wanted or (splitter.takes_largest and not has_root):
        return
    if splitter.most_stretch > 0:
        stretch, allowance = _judge_shapes(splitter, length)
    else:
        cost = table[outward, COST] + paths.dual.step_cost[step] + table[back, COST]
        stretch, allowance = 0.0, splitter.parents.allowance[splitter.parent] - cost
    if allowance > allowance_to_exceed(splitter.children):
        _keep(splitter, has_root, stretch, allowance)


@inline
def _do_cross(splitter: Splitter, outward: int, back: int) -> bool:
    table = splitter.paths.table
    while table[outward, PREFIX] != NONE:
        splitter.face_stamp[table[outward, FACE]] = splitter.stamp
        outward = table[outward, PREFIX]
    while table[back, PREFIX] != NONE:
        if splitter.face_stamp[table[back, FACE]] == splitter.stamp:
            return True
        back = table[back, PREFIX]
    return False


@inline
def _add_path(splitter: Splitter, path: int, direction: float) -> float:
    table, length = splitter.paths.table, 0.0
    while table[path, PREFIX] != NONE:
        length += _add_step(splitter, table[path, STEP], direction)
        path = table[path, PREFIX]
    return length


@inline
def _add_step(splitter: Splitter, step: int, direction: float) -> float:
    """Returns the length of the step's edge."""
    dual = splitter.paths.dual
    for channel in range(CHANNELS):
        splitter.totals[channel] += direction * dual.step_totals[step, channel]
    splitter.edge_stamp[dual.step_edge[step]] = splitter.stamp
    return dual.graph.edge_length[dual.step_edge[step]]


@inline
def _judge_shapes(splitter: Splitter, length: float) -> tuple[float, float]:
    """The worst stretch so far, and the allowance."""
    totals, whole = splitter.totals, free_totals(splitter.paths.dual)
    stretch = (totals[PERIMETER] + length) / math.sqrt(totals[AREA])
    stretch = max(stretch, splitter.parents.stretch[splitter.parent])
    area, perimeter = whole[AREA] - totals[AREA], whole[PERIMETER] - totals[PERIMETER] + length
    if splitter.remaining == 1:
        stretch = max(stretch, perimeter / math.sqrt(area))
        return stretch, splitter.most_stretch - stretch
    spare = _spare_length(splitter.most_stretch, splitter.remaining, area, perimeter)
    return stretch, spare * splitter.cost_per_length * (stretch < splitter.most_stretch)


@inline
def _spare_length(most_stretch: float, districts: int, area: float, perimeter: float) -> float:
    """The most border that can part a region. The perimeters may be longest at equal areas."""
    return (most_stretch * math.sqrt(districts * area) - perimeter) / 2


@inline
def _keep(splitter: Splitter, has_root: bool, stretch: float, allowance: float) -> None:
    children, own = splitter.children, splitter.totals[FINGERPRINT]
    fingerprint = splitter.parents.fingerprint[splitter.parent] + _scramble(own)
    if splitter.remaining == 1:
        fingerprint += _scramble(free_totals(splitter.paths.dual)[FINGERPRINT] - own)
    if not is_repeat(children, fingerprint):
        row = claim_row(children, allowance)
        children.stretch[row], children.fingerprint[row] = stretch, fingerprint
        _label(splitter, children.labels[row], has_root)


@inline
def _scramble(fingerprint: float) -> int:
    bits = int(fingerprint) * 0x2545F4914F6CDD1D
    bits = (bits ^ bits >> 32) * 0x2545F4914F6CDD1D
    return bits ^ bits >> 29


@inline
def _label(splitter: Splitter, labels: Shorts, has_root: bool) -> None:
    """Going down the tree, the side changes at each edge of the border."""
    dual, inherited = splitter.paths.dual, splitter.parents.labels[splitter.parent]
    for node in range(len(labels)):
        labels[node] = inherited[node]
    labels[dual.order[0]] = splitter.remaining if has_root else FREE
    for place in range(1, dual.node_count):
        node = dual.order[place]
        is_cut = splitter.edge_stamp[dual.parent_edge[node]] == splitter.stamp
        labels[node] = splitter.remaining if (labels[dual.parent[node]] == FREE) == is_cut else FREE
    splitter.work += 150 + 4 * dual.node_count
