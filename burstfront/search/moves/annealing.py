"""The energy of a flip: the guides' guides, a soft population window, and a tension on borders."""

import math

from burstfront.search.archive.offers import Evaluator, offer
from burstfront.search.criteria.guides import (
    Guide,
    GuideKind,
    accept_change,
    badness,
    badness_of_figure,
    guide_change,
    refresh_factors,
    refresh_parts,
)
from burstfront.search.criteria.terms import evaluate, is_count
from burstfront.search.moves.flips import Flipper, can_leave, propose_flip
from burstfront.search.partition.state import PERIMETER, POPULATION, Partition, move_node
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import Random, exponential
from burstfront.search.runtime.struct import Floats, Struct

_SAMPLES = 6
_LEARNING_RATE = 0.02
_FEWEST_PROPOSALS = 40
# Each sweep ends with exact scores. Where those need hulls, a longer sweep spreads their cost.
_SWEEPS_PER_HULL = 8
# How quickly a district's window follows its excess. Locking needs a steadier one.
_SHIFT_RATE, _LOCKING_SHIFT_RATE = 0.1, 0.02
# Districts that are compact enough are still smoothed, or they have no slack to give the worst.
# Locking does without: it needs to wander through as many good enough plans as it can.
_COMPACTNESS_SLOPE = 0.3


class Annealer(Struct):
    """Energies are in units of the temperature."""

    plan: Partition
    evaluator: Evaluator
    flipper: Flipper
    random: Random
    guides: list[Guide]
    # Moves each district's window against the guides, as a Lagrange multiplier would.
    shifts: Floats
    # The people in a typical node on a border.
    typical_people: float = 0.0
    # The populations that this attempt is after.
    least: float = 0.0
    most: float = 0.0
    # The temperature, in typical flips' changes to a guide.
    heat: float = 1.0
    # How far populations stray outside the window, in typical nodes.
    looseness: float = 1.0
    # How gently a hinge bends, in temperatures.
    softness: float = 10.0
    tension: float = 0.0
    stiffness: float = 0.0
    flips: int = 0


@inline
def strain_change(annealer: Annealer, node: int, source: int, target: int) -> float:
    plan = annealer.plan
    people = plan.graph.values[node, POPULATION]
    left = plan.totals[source, POPULATION] + annealer.shifts[source]
    joined = plan.totals[target, POPULATION] + annealer.shifts[target]
    after = _outside(annealer, left - people) ** 2 + _outside(annealer, joined + people) ** 2
    return annealer.stiffness * (
        after - _outside(annealer, left) ** 2 - _outside(annealer, joined) ** 2
    )


@inline
def _outside(annealer: Annealer, people: float) -> float:
    return people - min(max(people, annealer.least), annealer.most)


@inline
def try_out(plan: Partition, node: int, target: int) -> int:
    """Put the two districts' totals after a flip in the spare rows. Returns the new cut edges."""
    graph, source = plan.graph, plan.district[node]
    with_source = with_target = 0.0
    cut_change = 0
    for arc in range(graph.arc_start[node], graph.arc_start[node + 1]):
        beyond = plan.district[graph.arc_node[arc]]
        with_source += graph.arc_length[arc] * (beyond == source)
        with_target += graph.arc_length[arc] * (beyond == target)
        cut_change += graph.arc_count[arc] * ((beyond == source) - (beyond == target))
    values, spare = graph.values[node], plan.districts
    for channel in range(len(values)):
        plan.totals[spare, channel] = plan.totals[source, channel] - values[channel]
        plan.totals[spare + 1, channel] = plan.totals[target, channel] + values[channel]
    plan.members[spare], plan.members[spare + 1] = plan.members[source], plan.members[target]
    plan.totals[spare, PERIMETER] += 2 * with_source
    plan.totals[spare + 1, PERIMETER] -= 2 * with_target
    return cut_change


@inline
def guides_change(annealer: Annealer, node: int, target: int) -> float:
    plan = annealer.plan
    cut_change = try_out(plan, node, target)
    change = annealer.tension * cut_change
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        if guide.weight > 0:
            change += guide.weight * guide_change(guide, plan, node, target, cut_change)
    return change


@kernel
def sweep(annealer: Annealer) -> None:
    """Propose about one flip for each side of each cut edge."""
    plan, random = annealer.plan, annealer.random
    proposals = max(_FEWEST_PROPOSALS, 2 * plan.boundary_size)
    if annealer.evaluator.scorer.has_hulls:
        proposals *= _SWEEPS_PER_HULL
    for _ in range(proposals):
        if plan.boundary_size == 0:
            break
        node, target = propose_flip(plan, random)
        source = plan.district[node]
        change = strain_change(annealer, node, source, target) + guides_change(
            annealer, node, target
        )
        if change <= exponential(random) and can_leave(annealer.flipper, node):
            _flip(annealer, node, source, target)
    plan.work += proposals * (15 + 15 * len(annealer.guides))
    offer(annealer.evaluator, True)


@kernel
def _flip(annealer: Annealer, node: int, source: int, target: int) -> None:
    """The flip must be the one last given to `guides_change`."""
    for index in range(len(annealer.guides)):
        accept_change(annealer.guides[index], source, target)
    move_node(annealer.plan, node, target)
    annealer.flips += 1
    if not annealer.evaluator.scorer.has_hulls:
        offer(annealer.evaluator, False)


@kernel
def prepare_sweep(annealer: Annealer, is_annealing: bool) -> None:
    """Set the weights for the heat. In annealing, a pushed guide's pivot follows the plan."""
    plan = annealer.plan
    evaluate(annealer.evaluator.scorer)
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        guide.weight = 0.0
        if guide.preference > 0:
            worst = refresh_factors(guide, plan)
            if is_annealing:
                guide.pivot = limit_badness(guide)
                if guide.pivot == math.inf or (guide.is_pushed and not is_count(guide.term)):
                    guide.pivot = min(guide.pivot, worst)
            guide.slope = _COMPACTNESS_SLOPE if is_annealing and guide.is_compactness else 0.0
            _set_width(annealer, guide)
            refresh_parts(guide, plan)
    _learn_scales(annealer)
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        if guide.preference > 0 and guide.scale > 0:
            guide.weight = guide.preference / (guide.scale * annealer.heat)
    annealer.stiffness = 0.5 / (annealer.looseness * annealer.typical_people) ** 2
    _shift_windows(annealer, _SHIFT_RATE if is_annealing else _LOCKING_SHIFT_RATE)


@inline
def _shift_windows(annealer: Annealer, rate: float) -> None:
    plan, shifts = annealer.plan, annealer.shifts
    for district in range(plan.districts):
        if not plan.locked[district]:
            outside = _outside(annealer, plan.totals[district, POPULATION] + shifts[district])
            shifts[district] += rate * (outside - shifts[district])


@kernel
def limit_badness(guide: Guide) -> float:
    """The badness that the needed districts must stay under for the guide to meet its bar."""
    if is_count(guide.term):
        return 0.0
    return (
        math.inf if guide.limit == math.inf else badness_of_figure(guide, guide.sign * guide.limit)
    )


@inline
def _set_width(annealer: Annealer, guide: Guide) -> None:
    # Other guides soften a share's step at a half, or at the mean.
    unit = guide.scale if guide.kind == GuideKind.HINGE else 0.01
    guide.width = annealer.softness * annealer.heat * unit


@kernel
def _learn_scales(annealer: Annealer) -> None:
    plan = annealer.plan
    for _ in range(_SAMPLES):
        node, target = propose_flip(plan, annealer.random)
        people = abs(plan.graph.values[node, POPULATION])
        annealer.typical_people = _towards_median(annealer.typical_people, people)
        cut_change = try_out(plan, node, target)
        for index in range(len(annealer.guides)):
            guide = annealer.guides[index]
            if guide.preference > 0:
                guide.scale = _blend(
                    guide.scale, _sensitivity(guide, plan, node, target, cut_change)
                )
    plan.work += 40 * _SAMPLES * len(annealer.guides)


@inline
def _sensitivity(guide: Guide, plan: Partition, node: int, target: int, cut_change: int) -> float:
    if guide.kind != GuideKind.HINGE:
        return abs(guide_change(guide, plan, node, target, cut_change))
    change = 0.0
    for row in range(2):
        district = target if row else plan.district[node]
        after = badness(guide, plan, plan.districts + row, district)
        change += guide.factors[district] * (after - badness(guide, plan, district, district))
    return abs(change)


@inline
def _towards_median(median: float, sample: float) -> float:
    """Of the samples that are not 0. A few cities would dominate a mean."""
    if median == 0 or sample == 0:
        return max(median, sample)
    return median * (1 + _LEARNING_RATE * (1 if sample > median else -1))


@inline
def _blend(average: float, sample: float) -> float:
    """A running mean of the samples that are not 0, which one outlier cannot carry off."""
    if average == 0 or sample == 0:
        return max(average, sample)
    return average + _LEARNING_RATE * (min(sample, 20 * average) - average)
