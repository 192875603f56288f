"""The role of each guide in an attempt: to be improved, held to a limit, or left out."""

import math

from burstfront.search.archive.offers import Evaluator, constraint_shortfall
from burstfront.search.archive.pareto import scale_cost
from burstfront.search.archive.subproblem import judge
from burstfront.search.criteria.guides import badness_of_figure, needed_districts, refresh_factors
from burstfront.search.criteria.scorer import evaluate
from burstfront.search.criteria.term import Guide, GuideKind, is_count
from burstfront.search.moves.flips.energy import Annealer
from burstfront.search.moves.settings import AttemptSettings, ParentRule
from burstfront.search.partition.state import NONE, Partition, deviation, is_unbalanced
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import NOISE, Random, below, between, exponential, uniform
from burstfront.search.runtime.struct import Flags, Floats, Struct


class Steering(Struct):
    plan: Partition
    evaluator: Evaluator
    annealer: Annealer
    random: Random
    # For each objective, whether it measures balance. The cap handles those, so they have no guide.
    is_balance: Flags
    # Whether a lower deviation is an objective, and the range in which a cap on it makes sense.
    seeks_balance: bool
    lowest_cap: float
    highest_cap: float
    # The scaled costs of the first parent of a batch. Later attempts stay near them.
    anchor: Floats
    weakness: Floats
    has_anchor: bool = False
    cap: float = 0.0
    # The parent is beyond the cap, so every district may have to change.
    is_tightening: bool = False


@kernel
def working_cost(steering: Steering, settings: AttemptSettings) -> tuple[float, float, float]:
    """How bad the working plan is: first by its balance, then its constraints, then the weights."""
    evaluator, archive, cost = steering.evaluator, steering.evaluator.archive, 0.0
    evaluate(evaluator.scorer)
    if evaluator.subproblem.is_active:
        breach, loss = judge(evaluator.subproblem)
        return float(steering.plan.unbalanced_districts), breach, loss
    for objective in range(len(settings.weights) if archive.count else 0):
        score = evaluator.signs[objective] * evaluator.scorer.scores[objective]
        weight = settings.weights[objective] + settings.holds[objective]
        cost += weight * scale_cost(archive, objective, score) / archive.span[objective]
    return float(steering.plan.unbalanced_districts), constraint_shortfall(evaluator), cost


@kernel
def assign_roles(steering: Steering, settings: AttemptSettings) -> None:
    """Each guide is weighed into the cost, held to a limit, or left out."""
    annealer, evaluator, archive = steering.annealer, steering.evaluator, steering.evaluator.archive
    evaluate(evaluator.scorer)
    weighed = 0
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        guide.limit = cost = guide.sign * guide.term.value
        guide.is_pushed, guide.importance, guide.credit = False, 0.0, 1.0
        guide.scale = guide.weight = guide.pivot = guide.width = guide.slope = 0.0
        guide.preference = between(0.25, 4.0, uniform(steering.random))
        guide.has_wall, guide.part_within = False, 1.0
        if evaluator.subproblem.is_active:
            _assign_role_in_subproblem(steering, settings, guide)
            weighed += guide.importance > 0 and not guide.is_stepwise
        elif evaluator.balancing or (archive.count == 0 and not guide.is_constraint):
            guide.preference = 0.0
        elif guide.is_constraint:
            guide.limit = guide.bound if guide.is_whole else cost
            guide.is_pushed = archive.count == 0 and (cost > guide.limit or not guide.is_whole)
            if guide.is_pushed and not guide.is_whole:
                guide.importance = guide.term_weight
        elif settings.weights[guide.score] > 0:
            guide.is_pushed = True
            weight = settings.weights[guide.score] / archive.span[guide.score]
            guide.importance = weight * guide.term_weight
            weighed += not (guide.is_stepwise or is_count(guide.term))
        elif not settings.holds[guide.score]:
            guide.preference = 0.0
        elif guide.is_whole and settings.parent_rule != ParentRule.LEAST_USED:
            guide.limit = max(cost, settings.limits[guide.score])
    for index in range(len(annealer.guides)):
        _set_limit(steering, settings, index, weighed > 0)


@inline
def _assign_role_in_subproblem(steering: Steering, settings: AttemptSettings, guide: Guide) -> None:
    """A guide that follows its score closely gets a wall at the limit. Others are pressed to it."""
    subproblem, score = steering.evaluator.subproblem, guide.score
    price = max(guide.score_sign * subproblem.prices[score], 0.0)
    limit = subproblem.highest[score] if guide.score_sign > 0 else -subproblem.lowest[score]
    penalty = subproblem.penalties[score] if limit < math.inf else 0.0
    is_short = guide.score_sign * subproblem.scorer.scores[score] > limit
    is_rule = penalty == math.inf or (guide.is_stepwise and guide.is_constraint)
    if price + penalty == 0:
        guide.preference = 0.0
    elif is_count(guide.term):
        stride = 1 + int(uniform(steering.random) ** 3 * settings.group_size / 4)
        stride *= steering.plan.districts if below(steering.random, 2) and guide.is_whole else 1
        guide.is_pushed = is_short or penalty == 0
        guide.limit = math.ceil(guide.limit) - stride * guide.is_pushed
        guide.limit = max(guide.limit, limit) if guide.is_whole and penalty else guide.limit
    elif penalty == 0:
        guide.is_pushed, guide.importance = True, price * guide.term_weight
    elif is_rule or guide.kind == GuideKind.HINGE or guide.shortens_borders:
        guide.is_pushed = is_short
        guide.limit = limit if guide.is_whole else -math.inf if is_short else guide.limit
    else:
        guide.has_wall, guide.part_within, guide.limit = True, price / (price + penalty), limit
        guide.is_pushed, guide.importance = is_short, (price + penalty) * guide.term_weight


@inline
def _set_limit(
    steering: Steering, settings: AttemptSettings, index: int, has_smooth_cost: bool
) -> None:
    """A count has no slope that could be weighed, so pushing it means asking for a better count."""
    guide = steering.annealer.guides[index]
    if (
        guide.preference > 0
        and guide.is_stepwise
        and (guide.importance == 0 or not has_smooth_cost)
    ):
        guide.preference, guide.importance, guide.has_wall = settings.split_cost, 0.0, False
    if is_count(guide.term) and guide.is_pushed and not steering.evaluator.subproblem.is_active:
        guide.importance = 0.0
        stride = 1 + int(uniform(steering.random) ** 3 * settings.group_size / 4)
        if has_smooth_cost and not guide.is_constraint:
            guide.is_pushed = below(steering.random, 4) == 0
            stride = 1 if guide.is_pushed else -1 * (below(steering.random, 6) == 0)
        guide.limit = math.ceil(guide.sign * guide.term.value) - stride
    guide.needed = needed_districts(guide, steering.plan)
    refresh_factors(guide, steering.plan)


@kernel
def weakest_district(steering: Steering) -> int:
    """The district that the attempt most needs to change, or any where all count alike."""
    plan, weakness, guides = steering.plan, steering.weakness, steering.annealer.guides
    for district in range(plan.districts):
        is_off = steering.evaluator.balancing and is_unbalanced(plan, district)
        weakness[district] = uniform(steering.random) * (
            1 + 1e9 * is_off * abs(deviation(plan, district))
        )
    pushed, seen = NONE, 0
    for index in range(len(guides)):
        if guides[index].is_pushed:
            seen += 1
            pushed = index if below(steering.random, seen) == 0 else pushed
    if pushed != NONE and guides[pushed].kind == GuideKind.HINGE and below(steering.random, 8):
        weakness[_deciding_district(steering, guides[pushed])] += 1
    weakest = NONE
    for district in range(plan.districts):
        if not plan.frozen[district] and (
            weakest == NONE or weakness[district] > weakness[weakest]
        ):
            weakest = district
    plan.work += 10 * plan.districts
    return weakest


@inline
def _deciding_district(steering: Steering, guide: Guide) -> int:
    """The district that decides a ranked score, or one that is near to changing a count."""
    deciding, highest = 0, -math.inf
    for district in range(steering.plan.districts):
        badness = badness_of_figure(guide, guide.term.figures[district])
        if is_count(guide.term):
            badness = -badness * (0.2 + exponential(steering.random)) if badness > 0 else -math.inf
        elif guide.factors[district] == 0:
            badness = -math.inf
        if badness > highest and not steering.plan.frozen[district]:
            deciding, highest = district, badness
    return deciding


@kernel
def raise_limits(steering: Steering) -> None:
    """An objective that is pushed alone must improve on all plans within the cap and limits."""
    guides, archive, pushed = steering.annealer.guides, steering.evaluator.archive, NONE
    for index in range(0 if steering.evaluator.subproblem.is_active else len(guides)):
        if guides[index].importance > 0:
            if pushed != NONE or guides[index].is_constraint or not guides[index].is_whole:
                return
            pushed = index
    if pushed == NONE:
        return
    guide = guides[pushed]
    guide.limit = math.inf
    for entry in range(archive.count):
        if archive.deviation[entry] <= steering.cap and _meets_held_limits(steering, entry):
            guide.limit = min(guide.limit, archive.costs[guide.score, entry])
    steering.plan.work += 3 * archive.count


@inline
def _meets_held_limits(steering: Steering, entry: int) -> bool:
    annealer, archive = steering.annealer, steering.evaluator.archive
    for index in range(len(annealer.guides)):
        guide = annealer.guides[index]
        is_held = guide.preference > 0 and guide.importance == 0 and guide.is_whole
        if is_held and not guide.is_constraint and archive.costs[guide.score, entry] > guide.limit:
            return False
    return True


@kernel
def is_worth_balancing(steering: Steering) -> bool:
    """Balancing seldom improves a plan, so it is not spent on one that would be dominated."""
    evaluator, archive = steering.evaluator, steering.evaluator.archive
    evaluate(evaluator.scorer)
    if evaluator.subproblem.is_active:
        subproblem = evaluator.subproblem
        return subproblem.breach > 0 or judge(subproblem)[1] < subproblem.loss
    steering.plan.work += 3 * archive.count
    for entry in range(0 if evaluator.balancing else archive.count):
        is_covered, is_ahead = archive.deviation[entry] <= steering.cap * (1 + 1e-9), False
        for objective in range(len(steering.is_balance)):
            if not steering.is_balance[objective]:
                cost = evaluator.signs[objective] * evaluator.scorer.scores[objective]
                is_covered &= archive.costs[objective, entry] <= cost + NOISE * abs(cost)
                is_ahead |= archive.costs[objective, entry] < cost or steering.seeks_balance
        if is_covered and is_ahead:
            return False
    return True
