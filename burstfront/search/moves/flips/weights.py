"""The guides' weights at a temperature. None is in a map's own units.

Each is a multiple of what a typical flip changes, which is measured as the annealing goes.
"""

import math

from burstfront.search.criteria.guides import (
    badness,
    badness_of_figure,
    guide_change,
    refresh_factors,
    refresh_parts,
    score_slope,
    wall_height,
)
from burstfront.search.criteria.scorer import evaluate, hidden_progress
from burstfront.search.criteria.term import Guide, GuideKind, is_count
from burstfront.search.moves.flips.contiguity import propose_flip
from burstfront.search.moves.flips.energy import Annealer, try_out
from burstfront.search.moves.settings import AttemptSettings
from burstfront.search.partition.state import POPULATION, Partition
from burstfront.search.runtime.jit import inline, kernel

_FIRST_SAMPLES, _SAMPLES = 40, 6
_LEARNING_RATE = 0.02
# In typical flips.
_HIGHEST_PREFERENCE, _MOST_RELIEF = 100.0, 12.0
# Districts that are compact enough are still smoothed, or they have no slack to give the worst.
# Balancing does without: it needs to wander through as many good enough plans as it can.
_COMPACTNESS_SLOPE = 0.3


@kernel
def calibrate(annealer: Annealer) -> None:
    """Measure a typical flip afresh, as each level and each group has its own."""
    annealer.typical_people = 0.0
    for index in range(len(annealer.guides)):
        annealer.guides[index].scale = 0.0
    _refresh_guides(annealer, True)
    for sample in range(_FIRST_SAMPLES):
        _sample_flip(annealer, 2 / (sample + 2))
    if annealer.typical_people == 0:
        annealer.typical_people = annealer.plan.total_population / annealer.plan.graph.node_count


@kernel
def set_weights(
    annealer: Annealer, settings: AttemptSettings, is_annealing: bool, credit: float
) -> None:
    """`credit` is the part of `split_credit` that is in force."""
    _refresh_guides(annealer, is_annealing)
    for _ in range(_SAMPLES):
        _sample_flip(annealer, _LEARNING_RATE)
    _weigh_by_importance(annealer)
    # The temperature is set by the heaviest guide that shortens borders. Otherwise, more weight
    # on that guide would freeze the borders.
    smoothing = 0.0
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        smoothing = max(smoothing, guide.preference * guide.shortens_borders)
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        if guide.preference > 0 and guide.scale > 0:
            is_absolute = is_count(guide.term) or guide.is_stepwise
            is_relative = smoothing > 0 and (guide.importance > 0 or not is_absolute)
            preference = min(
                guide.preference / smoothing if is_relative else guide.preference,
                _HIGHEST_PREFERENCE,
            )
            guide.weight = preference / (guide.scale * annealer.heat)
            guide.credit = credit * settings.split_credit / preference
            if guide.has_wall:
                _place_wall(annealer, guide)
    border = annealer.typical_border if annealer.plan.level else 1.0
    annealer.edge_energy = settings.tension / border if smoothing == 0 else 0.0
    annealer.most_relief = _MOST_RELIEF / annealer.heat
    annealer.stiffness = 0.5 / (annealer.looseness * annealer.typical_people) ** 2


@inline
def _place_wall(annealer: Annealer, guide: Guide) -> None:
    """Flips follow the excess only roughly, so it is measured again at each temperature."""
    scorer = annealer.evaluator.scorer
    excess = guide.score_sign * (
        scorer.scores[guide.score] + hidden_progress(scorer, guide.score)[0]
    )
    excess -= guide.limit
    guide.excess = excess / (guide.term_weight * score_slope(guide, annealer.plan))
    guide.height = wall_height(guide, guide.excess)
    guide.change, guide.new_height = 0.0, guide.height


@kernel
def _refresh_guides(annealer: Annealer, is_annealing: bool) -> None:
    """In annealing, a pushed guide's pivot follows the plan."""
    plan = annealer.plan
    evaluate(annealer.evaluator.scorer)
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        guide.weight, guide.blur = 0.0, annealer.blur
        if guide.preference > 0:
            worst = refresh_factors(guide, plan)
            if is_annealing:
                guide.pivot = limit_badness(guide)
                if guide.pivot == math.inf or (guide.is_pushed and not is_count(guide.term)):
                    guide.pivot = min(guide.pivot, worst) if plan.level == 0 else worst
            guide.slope = _COMPACTNESS_SLOPE if is_annealing and guide.is_compactness else 0.0
            # Other guides soften a share's step at a half, or at the mean.
            unit = guide.scale if guide.kind == GuideKind.HINGE else 0.01
            guide.width = annealer.softness * annealer.heat * unit
            refresh_parts(guide, plan)


@kernel
def limit_badness(guide: Guide) -> float:
    """The badness that the needed districts must stay under for the guide to meet its limit."""
    if is_count(guide.term):
        return 0.0
    if guide.limit == math.inf:
        return math.inf
    return badness_of_figure(guide, guide.sign * guide.limit)


@inline
def _weigh_by_importance(annealer: Annealer) -> None:
    """Make preferences in proportion to what a typical flip adds to the weighted cost."""
    heaviest_smooth = heaviest = smoothing = 0.0
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        if guide.importance > 0:
            cost = guide.importance * score_slope(guide, annealer.plan) * guide.scale
            cost *= annealer.grip if guide.has_wall else 1.0
            guide.preference, heaviest = cost, max(heaviest, cost)
            smoothing = max(smoothing, cost * guide.shortens_borders)
            heaviest_smooth = max(heaviest_smooth, 0.0 if guide.is_stepwise else cost)
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        if guide.importance > 0:
            unit = smoothing or heaviest_smooth or heaviest
            guide.preference = max(guide.preference / unit, 1e-6) if unit > 0 else 1.0


@kernel
def press_held_guides(
    annealer: Annealer, settings: AttemptSettings, up: float, down: float
) -> bool:
    """A limit that is being lost gets more weight, and one that is safe gets less.

    Returns whether all are met. The terms' values must be up to date.
    """
    are_met = True
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        if guide.preference > 0 and guide.importance == 0:
            is_met = guide.sign * guide.term.value <= guide.limit
            lowest = settings.split_cost if guide.is_stepwise else 0.1
            is_strict = not guide.is_pushed if is_count(guide.term) else guide.is_constraint
            highest = _HIGHEST_PREFERENCE if is_strict else 100 * lowest
            pressed = guide.preference * (down if is_met else up)
            guide.preference, are_met = max(min(pressed, highest), lowest), are_met and is_met
    return are_met


@kernel
def _sample_flip(annealer: Annealer, rate: float) -> None:
    plan = annealer.plan
    if plan.boundary_size == 0:
        return
    node, target = propose_flip(plan, annealer.random)
    people = abs(plan.graph.values[node, POPULATION])
    annealer.typical_people = _towards_median(annealer.typical_people, people, rate)
    cut_change = try_out(plan, node, target)
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        if guide.is_stepwise:
            guide.scale = 1.0
        elif guide.preference > 0:
            sample = _sensitivity(guide, plan, node, target, cut_change)
            guide.scale = _towards_mean(guide.scale, sample, rate)
    plan.work += 30 + 30 * len(annealer.guides)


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
def _towards_median(median: float, sample: float, rate: float) -> float:
    """Of the samples that are not 0. A few cities would dominate a mean."""
    if median == 0 or sample == 0:
        return max(median, sample)
    return (
        min(median * (1 + 2 * rate), sample)
        if sample > median
        else max(median / (1 + 2 * rate), sample)
    )


@inline
def _towards_mean(mean: float, sample: float, rate: float) -> float:
    """A running mean of the samples that are not 0, which one outlier cannot carry off."""
    if mean == 0 or sample == 0:
        return max(mean, sample)
    return mean + rate * (min(sample, 20 * mean) - mean)
