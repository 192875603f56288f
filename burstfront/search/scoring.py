"""Score plans with the same kernels that the search uses."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from burstfront.maps.graph import DualGraph
from burstfront.plan import Assignment, Plan
from burstfront.search.criteria.building import TermBuilder
from burstfront.search.criteria.terms import Figure, Scorer, Term, Visit, score_assignment
from burstfront.search.partition.nodes import Indices, Nodes, pieces
from burstfront.search.partition.state import AREA, PERIMETER, POPULATION, Partition
from burstfront.spec.checks import check_criteria
from burstfront.spec.criteria import WeightedSum
from burstfront.spec.criterion import Criterion

_NOT_SHOWN = (Figure.NOTHING, Figure.ENTROPY)


@dataclass(frozen=True)
class PlanReport:
    scores: dict[str, float]
    districts: list[dict[str, Any]]
    contiguous: bool


def score_plan(graph: DualGraph, plan: Plan, objectives: Sequence[Criterion]) -> PlanReport:
    """Any plan, valid or not, with each district's figures."""
    return plan_scorer(graph, len(plan.labels), objectives)(plan)


def plan_scorer(
    graph: DualGraph, districts: int, objectives: Sequence[Criterion]
) -> Callable[[Plan], PlanReport]:
    """`score_plan` for many plans, with the checks and the set-up done once. Not thread-safe."""
    check_criteria(graph, objectives, districts, "/objectives")
    scorer = build_scorer(Nodes.of_units(graph), districts, objectives)
    return partial(_report, graph, objectives, scorer)


def _report(
    graph: DualGraph, objectives: Sequence[Criterion], scorer: Scorer, plan: Plan
) -> PlanReport:
    count = len(plan.labels)
    scores = scores_of(scorer, plan.assignment)
    shown = {
        criterion.name: term.figures
        for (criterion, weight), term in zip(terms_of(objectives), scorer.terms, strict=True)
        if weight is None and term.figure not in _NOT_SHOWN
    }
    is_whole = piece_counts(plan.assignment, graph.edges, count) == 1
    total = scorer.plan.total_population
    districts = [
        {
            "district": label,
            "population": _plain(totals[POPULATION]),
            "deviation": float((count * totals[POPULATION] - total) / total),
            "units": int(scorer.plan.size[index]),
            "contiguous": bool(is_whole[index]),
            "area": None if graph.area is None else float(totals[AREA]),
            "perimeter": None if graph.area is None else float(totals[PERIMETER]),
            "scores": {name: float(figures[index]) for name, figures in shown.items()},
        }
        for index, (label, totals) in enumerate(zip(plan.labels, scorer.plan.totals, strict=False))
    ]
    names = [objective.name for objective in objectives]
    return PlanReport(dict(zip(names, scores, strict=True)), districts, bool(is_whole.all()))


def scores_of(scorer: Scorer, assignment: Assignment) -> tuple[float, ...]:
    score_assignment(Visit(scorer=scorer, assignment=assignment))
    return tuple(scorer.scores.tolist())


def piece_counts(assignment: Assignment, edges: Indices, districts: int) -> Indices:
    first_members = np.unique(pieces(assignment, edges), return_index=True)[1]
    return np.bincount(assignment[first_members], minlength=districts)


def terms_of(criteria: Sequence[Criterion]) -> list[tuple[Criterion, float | None]]:
    """The criteria with the weighted sums spread out. Only the sums' terms have a weight."""
    return [
        (term, term.weight)
        for criterion in criteria
        for term in (criterion.terms if isinstance(criterion, WeightedSum) else [criterion])
    ]


def build_scorer(nodes: Nodes, districts: int, criteria: Sequence[Criterion]) -> Scorer:
    builder = TermBuilder(nodes, districts)
    terms: list[Term] = []
    weights = np.zeros((len(criteria), len(terms_of(criteria))))
    for score, criterion in enumerate(criteria):
        for term, weight in terms_of([criterion]):
            weights[score, len(terms)] = 1 if weight is None else weight
            terms.append(builder.build(term))
    return Scorer(
        plan=_build_partition(nodes, districts, builder),
        terms=terms,
        weights=weights,
        scores=np.zeros(len(criteria)),
        has_hulls=any(term.figure in (Figure.REOCK, Figure.CONVEX_HULL) for term in terms),
    )


def _build_partition(nodes: Nodes, districts: int, builder: TermBuilder) -> Partition:
    graph = nodes.kernel_graph(builder.columns)
    return Partition(
        graph=graph,
        districts=districts,
        total_population=float(nodes.population.sum()) or 1.0,
        members=np.ones(districts + 2),
        total_members=districts,
        least_people=np.full(districts, -math.inf),
        most_people=np.full(districts, math.inf),
        district=np.zeros(nodes.count, np.int16),
        totals=np.zeros((districts + 2, graph.values.shape[1])),
        size=np.zeros(districts, np.int32),
        first_member=np.zeros(districts, np.int32),
        next_member=np.zeros(nodes.count, np.int32),
        previous_member=np.zeros(nodes.count, np.int32),
        stale=np.zeros(districts, np.uint8),
        frozen=np.zeros(districts, np.uint8),
        locked=np.zeros(districts, np.uint8),
        boundary=np.zeros(len(nodes.edges), np.int32),
        boundary_place=np.zeros(len(nodes.edges), np.int32),
        overlaps=list(builder.overlaps.values()),
    )


def _plain(number: float) -> int | float:
    return int(number) if float(number).is_integer() else float(number)
