"""What an attempt is after: its parent, its cap on deviation, and a role for each guide."""

import math
from enum import IntEnum

from burstfront.search.archive.offers import Evaluator, constraint_shortfall
from burstfront.search.archive.pareto import Archive, assignment_of, scale_cost
from burstfront.search.criteria.guides import badness_of_figure, needed_districts, refresh_factors
from burstfront.search.criteria.scorer import evaluate
from burstfront.search.criteria.term import Guide, GuideKind, is_count
from burstfront.search.moves.flips.energy import Annealer
from burstfront.search.partition.state import NONE, Partition, become, deviation, is_unbalanced
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import NOISE, Random, below, between, exponential, uniform
from burstfront.search.runtime.struct import Flags, Floats, Struct

# Caps are drawn from one of these bands. One band more stands for the highest cap itself, and
# one less for the least deviation so far.
CAP_BANDS, LEAST_SO_FAR = 4, -1


class Parent(IntEnum):
    # The plan of least weighted cost within the limits, and within the cap or a looser one.
    BEST_WITHIN_CAP = 0
    BEST_BEYOND_CAP = 1
    # Of a few plans, the one least often started from.
    LEAST_USED = 2


class Target(Struct):
    plan: Partition
    evaluator: Evaluator
    annealer: Annealer
    random: Random
    # For each objective: its weight in the cost to lower, as a part of the frontier's span; else
    # whether to hold it, at its limit or where the parent has it if that is worse; and whether it
    # measures balance, which the cap looks after.
    weights: Floats
    holds: Flags
    limits: Floats
    is_balance: Flags
    # The scaled costs of the first parent of a batch. Later attempts stay near them.
    anchor: Floats
    weakness: Floats
    # Whether a lower deviation is an objective, and the range in which a cap on it makes sense.
    seeks_balance: bool
    lowest_cap: float
    highest_cap: float
    parent_rule: int = Parent.BEST_WITHIN_CAP
    cap_band: int = 0
    has_anchor: bool = False
    cap: float = 0.0
    # The parent is beyond the cap, so every district may have to change.
    is_tightening: bool = False


@kernel
def load_parent(target: Target) -> None:
    """Draw a cap on deviation, and turn the working plan into the parent for it."""
    evaluator, archive = target.evaluator, target.evaluator.archive
    target.cap, target.is_tightening = target.highest_cap, False
    if evaluator.balancing or archive.count == 0:
        become(target.plan, evaluator.nearest.assignment)
        return
    if target.seeks_balance and target.cap_band < CAP_BANDS:
        target.cap = _draw_cap(target, archive)
    if target.parent_rule == Parent.LEAST_USED:
        entry = _near_anchor(target, archive)
    else:
        entry = _best_within(target, _cap_on_parent(target))
        target.is_tightening = archive.deviation[entry] > target.cap
    archive.tries[entry] += 1
    # Under the parent's own deviation, a better plan replaces it instead of joining it.
    if target.seeks_balance and target.cap_band < CAP_BANDS and below(target.random, 4) == 0:
        target.cap = min(target.cap, archive.deviation[entry])
    become(target.plan, assignment_of(archive, entry))
    target.plan.work += 4 * archive.count * len(target.weights)


@inline
def _cap_on_parent(target: Target) -> float:
    if target.parent_rule == Parent.BEST_WITHIN_CAP:
        return target.cap
    beyond = 1.3 * uniform(target.random)
    if beyond > 1 or target.cap <= 0:
        return math.inf
    return between(target.cap, target.highest_cap, beyond)


@inline
def _draw_cap(target: Target, archive: Archive) -> float:
    """Even on a logarithmic scale, from somewhat beyond the most balanced plan so far."""
    least, weight = target.highest_cap, 0.0
    for entry in range(archive.count):
        least = min(least, archive.deviation[entry])
    for objective in range(len(target.weights)):
        weight += target.weights[objective]
    if target.cap_band == LEAST_SO_FAR:
        return least
    lowest = max(least / 4, target.lowest_cap)
    highest = max(target.highest_cap if weight > 0 else least, lowest)
    return between(lowest, highest, (target.cap_band + uniform(target.random)) / CAP_BANDS)


@inline
def _near_anchor(target: Target, archive: Archive) -> int:
    """The batch's first parent, or the plan that has displaced it."""
    if not target.has_anchor:
        anchor = below(target.random, archive.count)
        for _ in range(2):
            entry = below(target.random, archive.count)
            anchor = entry if archive.tries[entry] < archive.tries[anchor] else anchor
        for objective in range(len(target.anchor)):
            target.anchor[objective] = archive.scaled[objective, anchor]
        target.has_anchor = True
    nearest, least_lag = 0, math.inf
    for entry in range(archive.count):
        lag = -math.inf
        for objective in range(len(target.anchor)):
            behind = archive.scaled[objective, entry] - target.anchor[objective]
            lag = max(lag, behind / archive.span[objective])
        if lag < least_lag:
            nearest, least_lag = entry, lag
    return nearest


@inline
def _best_within(target: Target, cap: float) -> int:
    """If no plan is within the cap and the limits, the one that comes nearest."""
    archive, best, best_key = target.evaluator.archive, 0, (math.inf, math.inf, math.inf)
    for entry in range(archive.count):
        cost = excess = 0.0
        for objective in range(len(target.weights)):
            beyond = max(archive.costs[objective, entry] - target.limits[objective], 0.0)
            excess += target.holds[objective] * beyond / archive.span[objective]
            cost += (
                target.weights[objective]
                * archive.scaled[objective, entry]
                / archive.span[objective]
            )
        key = (max(archive.deviation[entry], min(cap, 1.0)), excess, cost)
        if key < best_key:
            best, best_key = entry, key
    return best


@kernel
def working_cost(target: Target) -> tuple[float, float, float]:
    """How bad the working plan is: first by its balance, then its constraints, then the weights."""
    evaluator, archive, cost = target.evaluator, target.evaluator.archive, 0.0
    evaluate(evaluator.scorer)
    for objective in range(len(target.weights) if archive.count else 0):
        score = evaluator.signs[objective] * evaluator.scorer.scores[objective]
        weight = target.weights[objective] + target.holds[objective]
        cost += weight * scale_cost(archive, objective, score) / archive.span[objective]
    return float(target.plan.unbalanced_districts), constraint_shortfall(evaluator), cost


@kernel
def assign_roles(target: Target) -> None:
    """Each guide is weighed into the cost, held to a limit, or left out."""
    annealer, evaluator, archive = target.annealer, target.evaluator, target.evaluator.archive
    evaluate(evaluator.scorer)
    weighed = 0
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        guide.limit = cost = guide.sign * guide.term.value
        guide.is_pushed, annealer.importance[index] = False, 0.0
        guide.preference = between(0.25, 4.0, uniform(target.random))
        if evaluator.balancing or (archive.count == 0 and not guide.is_constraint):
            guide.preference = 0.0
        elif guide.is_constraint:
            guide.limit = guide.bound if guide.is_whole else cost
            guide.is_pushed = archive.count == 0 and (cost > guide.limit or not guide.is_whole)
            if guide.is_pushed and not guide.is_whole:
                annealer.importance[index] = guide.term_weight
        elif target.weights[guide.score] > 0:
            guide.is_pushed = True
            weight = target.weights[guide.score] / archive.span[guide.score]
            annealer.importance[index] = weight * guide.term_weight
            weighed += not (annealer.counts_splits[index] or is_count(guide.term))
        elif not target.holds[guide.score]:
            guide.preference = 0.0
        elif guide.is_whole and target.parent_rule != Parent.LEAST_USED:
            guide.limit = max(cost, target.limits[guide.score])
    for index in range(len(annealer.guides)):
        _set_limit(target, index, weighed > 0)


@inline
def _set_limit(target: Target, index: int, has_smooth_cost: bool) -> None:
    """Counts have no slope to weigh, so one that is pushed gets a better limit to reach."""
    annealer, guide = target.annealer, target.annealer.guides[index]
    if (
        guide.preference > 0
        and annealer.counts_splits[index]
        and (annealer.importance[index] == 0 or not has_smooth_cost)
    ):
        guide.preference, annealer.importance[index] = annealer.split_cost, 0.0
    if is_count(guide.term) and guide.is_pushed:
        annealer.importance[index] = 0.0
        stride = 1 + int(uniform(target.random) ** 3 * annealer.group.wanted_size / 4)
        if has_smooth_cost and not guide.is_constraint:
            guide.is_pushed = below(target.random, 4) == 0
            stride = 1 if guide.is_pushed else -1 * (below(target.random, 6) == 0)
        guide.limit = math.ceil(guide.sign * guide.term.value) - stride
    guide.needed = needed_districts(guide, target.plan)
    refresh_factors(guide, target.plan)


@kernel
def weakest_district(target: Target) -> int:
    """The district that the attempt most needs to change, or any where all count alike."""
    plan, weakness, guides = target.plan, target.weakness, target.annealer.guides
    for district in range(plan.districts):
        is_off = target.evaluator.balancing and is_unbalanced(plan, district)
        weakness[district] = uniform(target.random) * (
            1 + 1e9 * is_off * abs(deviation(plan, district))
        )
    pushed, seen = NONE, 0
    for index in range(len(guides)):
        if guides[index].is_pushed:
            seen += 1
            pushed = index if below(target.random, seen) == 0 else pushed
    if pushed != NONE and guides[pushed].kind == GuideKind.HINGE and below(target.random, 8):
        weakness[_deciding_district(target, guides[pushed])] += 1
    weakest = NONE
    for district in range(plan.districts):
        if not plan.frozen[district] and (
            weakest == NONE or weakness[district] > weakness[weakest]
        ):
            weakest = district
    plan.work += 10 * plan.districts
    return weakest


@inline
def _deciding_district(target: Target, guide: Guide) -> int:
    """The one that holds a rank back, or one that is near to changing a count."""
    deciding, highest = 0, -math.inf
    for district in range(target.plan.districts):
        badness = badness_of_figure(guide, guide.term.figures[district])
        if is_count(guide.term):
            badness = -badness * (0.2 + exponential(target.random)) if badness > 0 else -math.inf
        elif guide.factors[district] == 0:
            badness = -math.inf
        if badness > highest and not target.plan.frozen[district]:
            deciding, highest = district, badness
    return deciding


@kernel
def raise_limits(target: Target) -> None:
    """An objective that is pushed alone must improve on all plans within the cap and limits."""
    guides, archive, pushed = target.annealer.guides, target.evaluator.archive, NONE
    for index in range(len(guides)):
        if target.annealer.importance[index] > 0:
            if pushed != NONE or guides[index].is_constraint or not guides[index].is_whole:
                return
            pushed = index
    if pushed == NONE:
        return
    guide = guides[pushed]
    guide.limit = math.inf
    for entry in range(archive.count):
        if archive.deviation[entry] <= target.cap and _meets_held_limits(target, entry):
            guide.limit = min(guide.limit, archive.costs[guide.score, entry])
    target.plan.work += 3 * archive.count


@inline
def _meets_held_limits(target: Target, entry: int) -> bool:
    annealer, archive = target.annealer, target.evaluator.archive
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        is_held = guide.preference > 0 and annealer.importance[index] == 0 and guide.is_whole
        if is_held and not guide.is_constraint and archive.costs[guide.score, entry] > guide.limit:
            return False
    return True


@kernel
def is_worth_balancing(target: Target) -> bool:
    """Balancing seldom improves a plan, so it is not spent on one that would be dominated."""
    evaluator, archive = target.evaluator, target.evaluator.archive
    evaluate(evaluator.scorer)
    target.plan.work += 3 * archive.count
    for entry in range(0 if evaluator.balancing else archive.count):
        is_covered, is_ahead = archive.deviation[entry] <= target.cap * (1 + 1e-9), False
        for objective in range(len(target.weights)):
            if not target.is_balance[objective]:
                cost = evaluator.signs[objective] * evaluator.scorer.scores[objective]
                is_covered &= archive.costs[objective, entry] <= cost + NOISE * abs(cost)
                is_ahead |= archive.costs[objective, entry] < cost or target.seeks_balance
        if is_covered and is_ahead:
            return False
    return True
