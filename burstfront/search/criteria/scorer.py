"""Keep a plan's scores up to date as it changes."""

from burstfront.search.criteria.families import (  # noqa: F401 (each registers its kernels)
    communities,
    compactness,
    continuity,
    declination,
    elections,
    formula,
    function,
    groups,
    population,
    splits,
    wholeness,
)
from burstfront.search.criteria.ratings import minority, shapes, splitting, votes  # noqa: F401
from burstfront.search.criteria.registry import FIGURE, SCORE
from burstfront.search.criteria.term import Term
from burstfront.search.partition.state import Partition, become, rebuild
from burstfront.search.runtime.jit import entry, kernel
from burstfront.search.runtime.numeric import zero_if_noise
from burstfront.search.runtime.struct import Floats, FloatTable, Ints, Shorts, Struct

figure_of = FIGURE.switch()
_score_of = SCORE.switch()


class Scorer(Struct):
    """Each score is a weighted sum of terms, most often of just one, over a divisor."""

    plan: Partition
    terms: list[Term]
    # A score's terms are those from its `first_term` to the next score's.
    first_term: Ints
    weights: FloatTable
    # Dividing last keeps a mean of whole numbers exact.
    divisors: Floats
    scores: Floats
    # Hulls make scoring too dear to follow every flip.
    has_hulls: bool


@kernel
def evaluate(scorer: Scorer) -> None:
    """Bring the scores up to date, figuring again only the districts that changed."""
    plan, terms = scorer.plan, scorer.terms
    for district in range(plan.districts):
        if plan.stale[district]:
            plan.stale[district] = 0
            for index in range(len(terms)):
                term = terms[index]
                term.figures[district] = figure_of(term.figure, term, plan, district)
                plan.work += term.work
    for score in range(len(scorer.scores)):
        total = size = 0.0
        for index in range(scorer.first_term[score], scorer.first_term[score + 1]):
            term = terms[index]
            value = _score_of(term.score, term, plan)
            term.value = abs(value) if term.absolute else value
            part = scorer.weights[score, index] * term.value
            total, size = total + part, size + abs(part)
        scorer.scores[score] = zero_if_noise(total, size) / scorer.divisors[score]
    plan.work += len(terms) * (9 + plan.districts)


@kernel
def hidden_progress(scorer: Scorer, score: int) -> tuple[float, float]:
    """What a score has lost to rounding, and its partial credit. See `Term`."""
    rounding = partial_credit = 0.0
    for index in range(scorer.first_term[score], scorer.first_term[score + 1]):
        weight = scorer.weights[score, index] / scorer.divisors[score]
        rounding += weight * scorer.terms[index].rounding
        partial_credit += weight * scorer.terms[index].partial_credit
    return rounding, partial_credit


class Visit(Struct):
    """A plan to score, either afresh or by moving the nodes that differ from the last one."""

    scorer: Scorer
    assignment: Shorts
    afresh: bool = True


@entry
def score_assignment(visit: Visit) -> None:
    plan = visit.scorer.plan
    if visit.afresh:
        for node in range(len(visit.assignment)):
            plan.district[node] = visit.assignment[node]
        rebuild(plan)
    else:
        become(plan, visit.assignment)
    evaluate(visit.scorer)
