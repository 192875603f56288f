"""Choosing where to try to move the frontier, and the plan and districts to try it from."""

import math
from enum import IntEnum

from burstfront.search.archive.pareto import Archive, assignment_of
from burstfront.search.criteria.guides import Guide, GuideKind, refresh_factors
from burstfront.search.criteria.terms import Combine, evaluate, is_count
from burstfront.search.moves.annealing import Annealer
from burstfront.search.partition.state import (
    NONE,
    Partition,
    become,
    deviation,
    is_unbalanced,
    list_boundary,
    sides_of,
    unlock_all,
)
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import Random, below, between, uniform
from burstfront.search.runtime.struct import Floats, Ints, Struct

CAP_BANDS = 4


class Parent(IntEnum):
    # The best plan on the pushed guide among those within the cap on deviation.
    INCUMBENT = 0
    # The best on that guide at any deviation.
    CHAMPION = 1
    # Of a few plans, the one least often started from.
    FRESHEST = 2


class Targeter(Struct):
    annealer: Annealer
    # The districts that an attempt may change.
    chosen: Ints
    weakness: Floats
    # Whether a lower deviation is an objective, and the range in which a cap on it makes sense.
    seeks_balance: bool
    lowest_cap: float
    highest_cap: float
    whole_people: bool
    chosen_count: int = 0
    cap: float = 0.0
    pushed: int = NONE
    # The parent is beyond the cap, so every district may have to change.
    is_tightening: bool = False


@kernel
def load_parent(targeter: Targeter, rule: int, cap_band: float) -> None:
    """Draw a guide to push and a cap on deviation, and load a start for it."""
    annealer, evaluator = targeter.annealer, targeter.annealer.evaluator
    archive = evaluator.archive
    unlock_all(annealer.plan)
    targeter.cap, targeter.pushed, targeter.is_tightening = targeter.highest_cap, NONE, False
    if evaluator.balancing or archive.count == 0:
        become(annealer.plan, evaluator.nearest.assignment)
        return
    targeter.pushed = _draw_pushed(annealer)
    if targeter.seeks_balance:
        targeter.cap = _draw_cap(targeter, archive, cap_band)
    entry = _freshest(archive, annealer.random)
    if rule != Parent.FRESHEST and targeter.pushed != NONE:
        cap = targeter.cap if rule == Parent.INCUMBENT else math.inf
        entry = _best_within(archive, annealer.guides[targeter.pushed].score, cap)
    archive.tries[entry] += 1
    targeter.is_tightening = rule != Parent.FRESHEST and archive.deviation[entry] > targeter.cap
    # Under the parent's own deviation, a better plan replaces it instead of joining it.
    if targeter.seeks_balance and below(annealer.random, 4) == 0:
        targeter.cap = min(targeter.cap, archive.deviation[entry])
    become(annealer.plan, assignment_of(archive, entry))
    annealer.plan.work += 2 * archive.count


@inline
def _draw_pushed(annealer: Annealer) -> int:
    pushed, seen = NONE, 0
    for index in range(len(annealer.guides)):
        if not annealer.guides[index].is_constraint:
            seen += 1
            pushed = index if below(annealer.random, seen) == 0 else pushed
    return pushed


@inline
def _draw_cap(targeter: Targeter, archive: Archive, band: float) -> float:
    """Even on a logarithmic scale, from somewhat beyond the most balanced plan so far."""
    least = targeter.highest_cap
    for entry in range(archive.count):
        least = min(least, archive.deviation[entry])
    lowest = max(least / 4, targeter.lowest_cap)
    highest = least if targeter.pushed == NONE else targeter.highest_cap
    return between(
        lowest, max(lowest, highest), (band + uniform(targeter.annealer.random)) / CAP_BANDS
    )


@inline
def _freshest(archive: Archive, random: Random) -> int:
    freshest = below(random, archive.count)
    for _ in range(2):
        entry = below(random, archive.count)
        freshest = entry if archive.tries[entry] < archive.tries[freshest] else freshest
    return freshest


@inline
def _best_within(archive: Archive, objective: int, cap: float) -> int:
    """If no plan is within the cap, the one that comes nearest."""
    best, best_key = 0, (math.inf, math.inf)
    for entry in range(archive.count):
        key = (
            max(archive.deviation[entry], cap if cap < 1 else 1.0),
            archive.costs[objective, entry],
        )
        if key < best_key:
            best, best_key = entry, key
    return best


@kernel
def set_aims(targeter: Targeter) -> None:
    """Push one guide, and hold the others where the parent has them, or now and then let one go."""
    annealer, evaluator = targeter.annealer, targeter.annealer.evaluator
    evaluate(evaluator.scorer)
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        cost = guide.sign * guide.term.value
        guide.is_pushed, guide.limit = index == targeter.pushed, cost
        guide.preference = between(0.25, 4.0, uniform(annealer.random))
        if evaluator.balancing:
            guide.preference = 0.0
        elif guide.is_pushed:
            guide.preference = 1.0
        elif guide.is_constraint:
            guide.limit = guide.bound if guide.is_whole else cost
            guide.is_pushed = evaluator.archive.count == 0 and (
                cost > guide.limit or not guide.is_whole
            )
        elif evaluator.archive.count == 0 or below(annealer.random, 4) == 0:
            guide.preference = 0.0
        guide.needed = _needed(guide, annealer.plan, annealer.random)


@inline
def _needed(guide: Guide, plan: Partition, random: Random) -> int:
    """The number of districts that must be good enough for a hinged guide to meet its bar."""
    term, districts = guide.term, plan.districts
    if term.combine == Combine.RANKED:
        return term.rank + 1 if guide.sign > 0 else districts - term.rank
    if not is_count(term):
        return 1
    held = math.floor(abs(term.value))
    wanted = math.floor(min(max(guide.sign * guide.limit, 0.0), float(districts)))
    if guide.is_pushed:
        stride = 1 + int(uniform(random) ** 3 * districts / 4)
        wanted = held - int(guide.sign) * stride
    return min(max(districts - wanted if guide.sign > 0 else wanted, 0), districts)


@kernel
def choose_districts(targeter: Targeter, count: int) -> None:
    """Unlock a connected group of up to `count` districts around one that holds the plan back."""
    plan, random = targeter.annealer.plan, targeter.annealer.random
    centre = _weakest_district(targeter)
    for district in range(plan.districts):
        plan.locked[district] = district != centre
    targeter.chosen[0], targeter.chosen_count = centre, 1
    is_growing = True
    while is_growing and targeter.chosen_count < count:
        # One pass takes in many neighbours at once, which keeps large groups cheap.
        is_growing, first = False, below(random, plan.boundary_size)
        room = min(count, targeter.chosen_count + 1 + targeter.chosen_count // 4)
        for offset in range(plan.boundary_size):
            one, other = sides_of(plan, (first + offset) % plan.boundary_size)
            if plan.locked[one] != plan.locked[other] and targeter.chosen_count < room:
                joining = one if plan.locked[one] else other
                plan.locked[joining], targeter.chosen[targeter.chosen_count] = 0, joining
                targeter.chosen_count += 1
                is_growing = True
        plan.work += 3 * plan.boundary_size
    list_boundary(plan)


@inline
def _weakest_district(targeter: Targeter) -> int:
    """Of the districts that can trade, the one that the attempt most needs to change."""
    annealer, plan, weakness = targeter.annealer, targeter.annealer.plan, targeter.weakness
    for district in range(plan.districts):
        is_off = annealer.evaluator.balancing and is_unbalanced(plan, district)
        weakness[district] = uniform(annealer.random) * (
            1 + 1e9 * is_off * abs(deviation(plan, district))
        )
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        if (
            guide.is_pushed
            and guide.kind == GuideKind.HINGE
            and guide.needed
            and below(annealer.random, 8)
        ):
            worst = refresh_factors(guide, plan)
            for district in range(plan.districts):
                weakness[district] += guide.parts[district] == worst
    weakest = NONE
    for index in range(2 * plan.boundary_size):
        district = plan.district[plan.graph.edge_ends[plan.boundary[index >> 1], index & 1]]
        weakest = district if weakest == NONE or weakness[district] > weakness[weakest] else weakest
    return weakest


@kernel
def set_window(targeter: Targeter) -> None:
    """Widen the cap to what the locked districts allow, and find the bar to beat within it."""
    annealer, plan, archive = (
        targeter.annealer,
        targeter.annealer.plan,
        targeter.annealer.evaluator.archive,
    )
    for district in range(plan.districts):
        annealer.shifts[district] = 0.0
        if plan.locked[district] and not annealer.evaluator.balancing and archive.count:
            targeter.cap = max(targeter.cap, abs(deviation(plan, district)))
    ideal = plan.total_population / plan.districts
    reach = ideal * targeter.cap * (1 + 1e-9)
    annealer.least = max(ideal - reach, plan.least_people[0])
    annealer.most = min(ideal + reach, plan.most_people[0])
    if targeter.whole_people:
        annealer.least, annealer.most = math.ceil(annealer.least), math.floor(annealer.most)
    if targeter.pushed != NONE and annealer.guides[targeter.pushed].is_whole:
        guide = annealer.guides[targeter.pushed]
        guide.limit = math.inf
        for entry in range(archive.count):
            if archive.deviation[entry] <= targeter.cap and _keeps_held_guides(
                annealer, archive, entry
            ):
                guide.limit = min(guide.limit, archive.costs[guide.score, entry])
        plan.work += 3 * archive.count


@inline
def _keeps_held_guides(annealer: Annealer, archive: Archive, entry: int) -> bool:
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        is_held = (
            guide.preference > 0 and guide.is_whole and not (guide.is_pushed or guide.is_constraint)
        )
        if is_held and archive.costs[guide.score, entry] > guide.limit:
            return False
    return True
