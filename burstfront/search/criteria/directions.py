"""Tell the hybrid method which way each term should go."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from burstfront.search.criteria.scorer import Scorer
from burstfront.search.criteria.term import Combine, Guide, GuideKind, Term
from burstfront.search.problem import Problem
from burstfront.search.scoring import terms_of
from burstfront.spec.criteria.population import Balance

_KINDS = {
    Combine.SUM: GuideKind.SUM,
    Combine.CUT_EDGES: GuideKind.CUT_EDGES,
    Combine.OVERLAP: GuideKind.OVERLAP,
}
# A guide may prepare so many numbers for each district, and so many for the whole plan.
_PREPARED_PER_DISTRICT, _PREPARED_FOR_THE_PLAN = 3, 4


class Direction(NamedTuple):
    """`sign` is 1 if the term should fall. `bound` is a constraint's limit on its whole score."""

    term_index: int
    term: Term
    score: int
    sign: float
    is_whole: bool
    bound: float | None
    weight: float
    score_sign: int
    # The column of regions, if the direction is towards fewer splits of them.
    regions: str | None

    @property
    def is_towards_balance(self) -> bool:
        """Population has a mechanism of its own, and needs no guide."""
        return self.term.is_balance and self.sign > 0


def find_directions(problem: Problem, scorer: Scorer) -> list[Direction]:
    directions, spread = [], terms_of([*problem.request.objectives, *problem.constraints])
    for score, sign, bound in _score_directions(problem):
        weights = scorer.weights[score]
        is_whole = np.count_nonzero(weights) == 1 and weights.sum() == scorer.divisors[score] == 1
        for index in np.flatnonzero(weights):
            term_sign = math.copysign(1, sign * weights[index])
            term, weight = scorer.terms[index], abs(weights[index]) / scorer.divisors[score]
            criterion = spread[index][0]
            is_improving = (term_sign > 0) == (criterion.default_goal == "min")
            regions = criterion.regions() if is_improving else None
            fields = (int(index), term, score, term_sign, is_whole, bound, float(weight))
            directions.append(Direction(*fields, sign, regions))
    return directions


def _score_directions(problem: Problem) -> Iterator[tuple[int, int, float | None]]:
    objectives = problem.request.objectives
    for score, objective in enumerate(objectives):
        yield score, 1 if objective.goal == "min" else -1, None
    for score, constraint in enumerate(problem.constraints, len(objectives)):
        for sign, bound in ((1, constraint.max), (-1, constraint.min)):
            if bound is not None:
                yield score, sign, bound


def build_guide(direction: Direction, districts: int) -> Guide:
    term = direction.term
    is_improving = (direction.sign > 0) == (term.is_reciprocal or not term.is_better_high)
    return Guide(
        term=term,
        kind=_KINDS.get(term.combine, GuideKind.HINGE),
        sign=direction.sign,
        score=direction.score,
        is_whole=direction.is_whole,
        term_weight=direction.weight,
        score_sign=direction.score_sign,
        is_constraint=direction.bound is not None,
        bound=math.inf if direction.bound is None else direction.sign * direction.bound,
        is_compactness=term.is_compactness and is_improving,
        shortens_borders=term.follows_borders and is_improving,
        is_stepwise=term.is_stepwise and direction.sign > 0,
        keeps_regions=direction.regions is not None,
        factors=np.zeros(districts),
        parts=np.zeros(districts),
        prepared=np.ones(_PREPARED_PER_DISTRICT * districts + _PREPARED_FOR_THE_PLAN),
    )


def cap_range(problem: Problem, directions: list[Direction]) -> tuple[float, float]:
    """The lowest deviation that the numbers allow, and the highest that the constraints do."""
    apportionment, highest = problem.apportionment, problem.request.tolerance
    for constraint in problem.constraints:
        if isinstance(constraint, Balance) and constraint.max is not None:
            ideal = 1 if constraint.is_share() else float(apportionment.ideals.max())
            highest = min(highest, constraint.max / ideal)
    lowest = max(apportionment.least_deviation, 1e-12)
    return lowest, max(lowest, highest)
