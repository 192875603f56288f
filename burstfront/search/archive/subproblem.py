"""One question to the frontier: the plan of least loss, under prices and limits on the scores.

It keeps its own best plan, which may be dominated or break a constraint. So a search can pass
through plans that the archive would refuse.
"""

import math

from burstfront.search.criteria.scorer import Scorer, evaluate, hidden_progress
from burstfront.search.criteria.term import Term, is_count, margin
from burstfront.search.partition.state import become, lock_all, worst_deviation
from burstfront.search.runtime.jit import entry, inline, kernel
from burstfront.search.runtime.numeric import copy_assignment
from burstfront.search.runtime.struct import Floats, Kept, Shorts, ShortTable, Struct

# This part of a shortfall is that of the score itself, and the rest has partial credit.
_EXACT_PART = 0.2
# A district whose share is so far from counting is half a district short.
_HALF_WAY = 0.05


class Subproblem(Struct):
    """The arrays are by score: the objectives, and then the constraints."""

    scorer: Scorer
    # The loss for each unit of the score, and for each unit by which it is outside its limits.
    # An infinite penalty makes the limits a rule, which comes before any loss.
    prices: Kept[Floats]
    penalties: Kept[Floats]
    lowest: Kept[Floats]
    highest: Kept[Floats]
    best: Kept[Shorts]
    best_scores: Kept[Floats]
    # The best plans of the latest subproblems, whether or not the archive took them, and how many
    # have been put there in all.
    pool: Kept[ShortTable]
    pooled: Kept[int] = 0
    cap: Kept[float] = math.inf
    # How far the best plan breaks the rules and the cap on deviation, and its loss.
    breach: Kept[float] = math.inf
    loss: Kept[float] = math.inf
    # Whether the present attempt is made for it.
    is_active: bool = False


class Candidate(Struct):
    assignment: Shorts


@entry
def consider(subproblem: Subproblem, candidate: Candidate) -> None:
    """The candidate must be within the tolerance. It becomes the working plan."""
    lock_all(subproblem.scorer.plan)
    become(subproblem.scorer.plan, candidate.assignment)
    evaluate(subproblem.scorer)
    keep_if_better(subproblem)


@kernel
def keep_if_better(subproblem: Subproblem) -> None:
    """The working plan's scores must be up to date."""
    scorer, plan = subproblem.scorer, subproblem.scorer.plan
    breach, loss = judge(subproblem)
    if (breach, loss) <= (subproblem.breach, subproblem.loss):
        subproblem.breach, subproblem.loss = breach, loss
        copy_assignment(plan.district, subproblem.best)
        for score in range(len(scorer.scores)):
            subproblem.best_scores[score] = scorer.scores[score]
        plan.work += len(subproblem.best) // 8


@kernel
def judge(subproblem: Subproblem) -> tuple[float, float]:
    """The working plan's breach and loss."""
    scorer, loss = subproblem.scorer, 0.0
    breach = max(worst_deviation(scorer.plan) / subproblem.cap - 1 - 1e-9, 0.0)
    for score in range(len(scorer.scores)):
        value, (rounding, partial_credit) = scorer.scores[score], hidden_progress(scorer, score)
        loss += subproblem.prices[score] * (value + rounding + partial_credit)
        limit = min(max(value, subproblem.lowest[score]), subproblem.highest[score])
        if limit == value:
            continue
        gap, direction = abs(limit - value), math.copysign(1.0, limit - value)
        if subproblem.penalties[score] == math.inf:
            breach += gap / (abs(limit) or 1.0)
            continue
        first = scorer.first_term[score]
        if is_count(scorer.terms[first]) and scorer.first_term[score + 1] == first + 1:
            weight = scorer.weights[score, first]
            rest = _districts_short(scorer.terms[first], direction * weight, gap / abs(weight))
            rest *= abs(weight)
        else:
            rest = max(gap - direction * (rounding + partial_credit), 0.0)
        loss += subproblem.penalties[score] * (_EXACT_PART * gap + (1 - _EXACT_PART) * rest)
    scorer.plan.work += 15 * len(scorer.scores) + 4 * scorer.plan.districts
    return breach, loss


@inline
def _districts_short(term: Term, direction: float, lacking: float) -> float:
    """The districts that are nearest to changing the count each lack only a part of one."""
    total, last = 0.0, 0.0
    for _ in range(math.ceil(min(lacking, len(term.figures)))):
        nearest = math.inf
        for district in range(len(term.figures)):
            distance = -math.copysign(1.0, direction) * margin(term, term.figures[district])
            nearest = distance if last < distance < nearest else nearest
        total, last = total + 1 - _HALF_WAY / (nearest + _HALF_WAY), nearest
    return total
