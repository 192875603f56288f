"""Deciding what to keep of the plans that a search passes through."""

import math

from burstfront.search.archive.pareto import (
    Archive,
    Verdict,
    assignment_of,
    compare,
    insert,
    set_candidate,
    store,
)
from burstfront.search.archive.subproblem import Subproblem, keep_if_better
from burstfront.search.archive.thinning import thin
from burstfront.search.criteria.scorer import Scorer, evaluate
from burstfront.search.criteria.term import Combine, Term, is_count, margin
from burstfront.search.partition.state import POPULATION, Partition, worst_deviation
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import NOISE, Random, copy_assignment
from burstfront.search.runtime.struct import Floats, Kept, Shorts, Struct


class Nearest(Struct):
    """While no plan is valid, the one that is least far from it."""

    assignment: Kept[Shorts]
    shortfall: Kept[float] = math.inf
    credit: Kept[float] = 0.0


class Evaluator(Struct):
    """The scorer's scores are the objectives and then the constraints."""

    plan: Partition
    scorer: Scorer
    archive: Archive
    random: Random
    nearest: Nearest
    subproblem: Subproblem
    # For each objective, 1 to minimise and -1 to maximise.
    signs: Floats
    # For each constraint.
    lowest: Floats
    highest: Floats
    # For each term, 1 if its count should rise, -1 if it should fall, and 0 for no partial credit.
    credit_signs: Floats
    # A start is being drawn or repaired, so only the populations matter.
    balancing: Kept[bool] = False
    # Whether the search has seen a balanced plan other than its start.
    has_moved: Kept[bool] = False
    improved: Kept[bool] = False
    gain: float = 0.0
    # Recombinations and accepted flips.
    steps: Kept[int] = 0


@inline
def offer(evaluator: Evaluator, takes_ties: bool) -> None:
    if evaluator.plan.level > 0:
        return
    if evaluator.balancing:
        _keep_if_nearer(evaluator, imbalance(evaluator.plan), takes_ties)
    elif evaluator.plan.unbalanced_districts == 0:
        _offer_balanced(evaluator, takes_ties)


@kernel
def _offer_balanced(evaluator: Evaluator, takes_ties: bool) -> None:
    archive, plan = evaluator.archive, evaluator.plan
    if archive.count > 0 and not evaluator.has_moved:
        evaluator.has_moved = _differs(plan, assignment_of(archive, 0))
    evaluate(evaluator.scorer)
    if evaluator.subproblem.is_active:
        keep_if_better(evaluator.subproblem)
    shortfall = constraint_shortfall(evaluator)
    if shortfall > 0:
        if archive.count == 0:
            _keep_if_nearer(evaluator, shortfall, takes_ties)
        return
    for objective in range(len(evaluator.signs)):
        set_candidate(
            archive, objective, evaluator.signs[objective], evaluator.scorer.scores[objective]
        )
    verdict = compare(archive, plan)
    if verdict == Verdict.NEW:
        keep_new(evaluator, _tie_break(evaluator), worst_deviation(plan))
    elif verdict == Verdict.TIED and (takes_ties or archive.has_resolution):
        credit, held = _tie_break(evaluator), archive.credit[archive.rival]
        if credit > held or (credit == held and takes_ties):
            store(archive, archive.rival, plan, credit, worst_deviation(plan))


@kernel
def keep_new(evaluator: Evaluator, credit: float, deviation: float) -> None:
    """Add the candidate, which is the working plan's assignment and was judged new."""
    archive = evaluator.archive
    newest = insert(archive, evaluator.plan, credit, deviation)
    gain = thin(archive, evaluator.plan, evaluator.random, newest)
    evaluator.gain += gain
    evaluator.improved |= gain > 0


@kernel
def _tie_break(evaluator: Evaluator) -> float:
    """Within a step of an objective's resolution, the better exact score comes first."""
    archive, credit = evaluator.archive, _partial_credit(evaluator)
    for objective in range(len(archive.candidate)):
        if archive.resolution[objective] > 0:
            credit -= archive.candidate[objective] / archive.resolution[objective]
    return credit


@kernel
def _keep_if_nearer(evaluator: Evaluator, shortfall: float, takes_ties: bool) -> None:
    nearest = evaluator.nearest
    if shortfall > nearest.shortfall or nearest.shortfall == 0:
        return
    credit = 0.0 if evaluator.balancing else _partial_credit(evaluator)
    if shortfall < nearest.shortfall:
        evaluator.gain += 1 - shortfall / nearest.shortfall
        evaluator.improved = True
    elif not takes_ties or credit < nearest.credit:
        return
    nearest.shortfall, nearest.credit = shortfall, credit
    copy_assignment(evaluator.plan.district, nearest.assignment)
    evaluator.plan.work += len(nearest.assignment) // 8


@kernel
def imbalance(plan: Partition) -> float:
    """A sum of squares, so that spreading a surplus over more districts counts as progress."""
    total = 0.0
    for district in range(plan.districts):
        people = plan.totals[district, POPULATION]
        excess = max(people - plan.most_people[district], plan.least_people[district] - people, 0.0)
        total += excess * excess
    plan.work += plan.districts
    return total


@kernel
def constraint_shortfall(evaluator: Evaluator) -> float:
    total = 0.0
    for index in range(len(evaluator.lowest)):
        score = evaluator.scorer.scores[len(evaluator.signs) + index]
        bound = min(max(score, evaluator.lowest[index]), evaluator.highest[index])
        if score != bound:
            total += max(abs(score - bound) / (abs(bound) if bound != 0 else 1.0), NOISE)
    return total


@kernel
def _partial_credit(evaluator: Evaluator) -> float:
    """Breaks ties between scores, such as a count or a minimum, that ignore most districts."""
    credit = 0.0
    for index in range(len(evaluator.credit_signs)):
        term, sign = evaluator.scorer.terms[index], evaluator.credit_signs[index]
        if sign != 0 and is_count(term):
            credit += _nearness_of_next(term, sign)
        elif sign != 0 and term.combine == Combine.RANKED:
            credit += _lead_of_others(term, sign)
        else:
            credit += sign * (term.rounding + term.partial_credit)
    return credit


@inline
def _nearness_of_next(term: Term, sign: float) -> float:
    """How near the next district is to changing a count for the better."""
    nearest = -1.0
    for district in range(len(term.figures)):
        inside = sign * margin(term, term.figures[district])
        nearest = max(nearest, inside) if inside < 0 else nearest
    return nearest


@inline
def _lead_of_others(term: Term, sign: float) -> float:
    """How far the better districts are ahead of the one that decides a ranked score."""
    total, near = 0.0, abs(term.value) / 16
    for district in range(len(term.figures)):
        lead = sign * (term.figures[district] - term.value)
        total += lead / (lead + near) if lead > 0 else 0.0
    return total / len(term.figures) / 16


@kernel
def _differs(plan: Partition, assignment: Shorts) -> bool:
    """Whether the partitions differ. Contiguous ones do exactly if their cut edges do."""
    for edge in range(plan.graph.edge_count):
        one, other = plan.graph.edge_ends[edge, 0], plan.graph.edge_ends[edge, 1]
        if (plan.district[one] == plan.district[other]) != (assignment[one] == assignment[other]):
            return True
    plan.work += plan.graph.edge_count
    return False
