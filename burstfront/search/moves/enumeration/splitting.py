"""Listing a partial plan's balanced borders, cheapest first, by meeting in the middle."""

from burstfront.search.moves.enumeration.borders import (
    Splitter,
    consider_border,
    highest_useful_cost,
)
from burstfront.search.moves.enumeration.dual import WHOLE, build_dual, free_totals
from burstfront.search.moves.enumeration.paths import (
    COST,
    FACE,
    NEXT,
    ORIGIN,
    SHARE,
    extend_paths,
    index_paths,
    key_of,
    may_hold,
    start_paths,
)
from burstfront.search.partition.state import NONE, POPULATION
from burstfront.search.runtime.jit import entry, inline, kernel
from burstfront.search.runtime.struct import Ints

WORK_PER_EDGE = 25
_WORK_TO_EXTEND, _WORK_TO_MATCH = 20, 35
WORK_PER_PATH = 2 * _WORK_TO_EXTEND + _WORK_TO_MATCH
# Each step's share is rounded, so the window is widened by this much and checked again exactly.
_ROUNDING = 64
# The n-th most promising parent may use one part in this many times n of the work.
_PARTS = 8


@entry
def split_all(splitter: Splitter, parents: Ints, budget: int, least_paths: int, rise: int) -> None:
    """Fill `children` from these rows of `parents`, in order, until the work is spent.

    A parent gets `least_paths` paths or more if it needs them. Their cost grows by `rise` a time.
    """
    dual, end = splitter.paths.dual, splitter.work + budget
    for rank in range(len(parents)):
        splitter.parent = parents[rank]
        if splitter.work > end:
            return
        build_dual(dual, splitter.parents.labels[splitter.parent])
        splitter.work += WORK_PER_EDGE * len(dual.graph.edge_cost)
        parts = min(len(parents), _PARTS * (rank + 1))
        most_paths = max(budget // (parts * WORK_PER_PATH), least_paths)
        _split(splitter, min(most_paths, len(splitter.paths.table) // 2), rise, end + budget)


@inline
def _split(splitter: Splitter, most_paths: int, rise: int, end: int) -> None:
    paths, people = splitter.paths, free_totals(splitter.paths.dual)[POPULATION]
    least = max(splitter.least, people - splitter.most_remaining)
    most = min(splitter.most, people - splitter.least_remaining)
    share = int(least / people * WHOLE) - _ROUNDING
    width = int((most - least) / people * WHOLE) + 2 * _ROUNDING
    start_paths(paths, splitter.may_enclose)
    listed, can_grow = 0, least <= most
    while can_grow and listed < highest_useful_cost(splitter) and splitter.work < end:
        most_cost = highest_useful_cost(splitter)
        reach = min(paths.reach + rise, most_cost // 2)
        if reach > paths.reach:
            can_grow = extend_paths(paths, reach) and 3 * paths.count < 2 * most_paths
            splitter.work += _WORK_TO_EXTEND * paths.count
        cost = min(most_cost, 2 * paths.reach + 1)
        # Matching early pays only if it finds enough borders to rule out most others.
        is_crowded = 4 * paths.count * (width / WHOLE) > paths.dual.face_count
        if cost > listed and (is_crowded or cost == most_cost or not can_grow):
            _match(splitter, listed, cost, share, width, end)
            listed = cost


@kernel
def _match(splitter: Splitter, listed: int, cost: int, share: int, width: int, end: int) -> None:
    """Consider the borders that cost more than `listed`, up to `cost`, with a share in the window.

    Each is parted at the first step that takes it beyond the paths' reach, or back to its origin.
    """
    paths = splitter.paths
    dual, table, reach = paths.dual, paths.table, paths.reach
    index_paths(paths, max(cost - reach - 1, 0), width)
    splitter.work += _WORK_TO_MATCH * paths.count
    for path in range(paths.count):
        origin, face = table[path, ORIGIN], table[path, FACE]
        for step in range(dual.step_start[face], dual.step_start[face + 1]):
            ahead, spent = dual.step_face[step], table[path, COST] + dual.step_cost[step]
            lowest = table[path, SHARE] + dual.step_share[step] - share - width
            is_parted = ((spent > reach) | (ahead == origin)) & (spent <= cost)
            if is_parted & may_hold(paths, key_of(paths, origin, ahead, lowest)):
                _look_up(splitter, path, step, lowest, width, listed - spent, cost - spent)
                if splitter.work > end:
                    return


@inline
def _look_up(
    splitter: Splitter, path: int, step: int, lowest: int, width: int, above: int, up_to: int
) -> None:
    """Find the ways back with a share from `lowest` on, and a cost `above` one and `up_to` one."""
    paths, table = splitter.paths, splitter.paths.table
    origin, face = table[path, ORIGIN], paths.dual.step_face[step]
    first_slot = key_of(paths, origin, face, lowest) >> 3
    last_slot = key_of(paths, origin, face, lowest + width) >> 3
    for turn in range(1 + (first_slot != last_slot)):
        back = paths.first[last_slot if turn else first_slot]
        while back != NONE:
            row = table[back]
            fits = (row[SHARE] - lowest & WHOLE - 1 <= width) & (row[FACE] == face)
            if fits & (row[ORIGIN] == origin) & (above < row[COST]) & (row[COST] <= up_to):
                consider_border(splitter, path, step, back)
            splitter.work += 10
            back = row[NEXT]
