"""Tell the hybrid method which way each term should go."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from burstfront.search.criteria.guides import Guide, GuideKind
from burstfront.search.criteria.terms import Combine, Figure, Scorer, Term
from burstfront.search.problem import Problem

_BALANCE = (Figure.DEVIATION, Figure.SIGNED_DEVIATION)
_SHAPES = (Figure.POLSBY_POPPER, Figure.REOCK, Figure.CONVEX_HULL)
_HINGED = (Combine.RANKED, Combine.RANGE, Combine.AT_THRESHOLD, Combine.WON, Combine.CLOSE)


class Direction(NamedTuple):
    """`sign` is 1 if the term should fall. `bound` is a constraint's limit on its whole score."""

    term_index: int
    term: Term
    score: int
    sign: float
    is_whole: bool
    bound: float | None

    @property
    def is_towards_balance(self) -> bool:
        """Population has a mechanism of its own, and needs no guide."""
        return self.term.figure in _BALANCE and self.sign > 0


def find_directions(problem: Problem, scorer: Scorer) -> list[Direction]:
    directions = []
    for score, sign, bound in _score_directions(problem):
        weights = scorer.weights[score]
        is_whole = np.count_nonzero(weights) == 1 and weights.sum() == 1
        for index in np.flatnonzero(weights):
            term_sign = math.copysign(1, sign * weights[index])
            directions.append(
                Direction(int(index), scorer.terms[index], score, term_sign, is_whole, bound)
            )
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
    term, kind = direction.term, _kind(direction.term)
    is_compactness = term.figure in _SHAPES and (direction.sign > 0) == (
        term.combine == Combine.INVERSE_MEAN
    )
    # A district can fill its circle however ragged its border is.
    is_smoothing = is_compactness and term.figure != Figure.REOCK
    is_length = kind == GuideKind.CUT_EDGES or term.figure == Figure.TOTAL
    return Guide(
        term=term,
        kind=kind,
        sign=direction.sign,
        score=direction.score,
        is_whole=direction.is_whole,
        is_constraint=direction.bound is not None,
        bound=math.inf if direction.bound is None else direction.sign * direction.bound,
        is_compactness=is_compactness,
        shortens_borders=is_smoothing or (is_length and direction.sign > 0),
        factors=np.zeros(districts),
        parts=np.zeros(districts),
        corrections=np.ones(districts),
    )


def _kind(term: Term) -> GuideKind:
    if term.combine in _HINGED:
        return GuideKind.HINGE
    if term.combine == Combine.CUT_EDGES:
        return GuideKind.CUT_EDGES
    return GuideKind.OVERLAP if len(term.overlap.member_start) > 1 else GuideKind.SUM


def cap_range(problem: Problem, directions: list[Direction]) -> tuple[float, float]:
    """The lowest deviation that the numbers allow, and the highest that the constraints do."""
    ideal, highest = problem.ideal, problem.request.tolerance
    for direction in directions:
        if direction.is_towards_balance and direction.is_whole and direction.bound is not None:
            highest = min(
                highest, direction.bound / (2 if direction.term.combine == Combine.RANGE else 1)
            )
    people = max(math.ceil(ideal) - ideal, ideal - math.floor(ideal))
    lowest = max(people / ideal if problem.has_whole_people else 0, 1e-12)
    return lowest, max(lowest, highest)
