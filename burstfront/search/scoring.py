"""Score plans with the same kernels that the search uses."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from burstfront.errors import InvalidRequest, Notice
from burstfront.maps.graph import DualGraph
from burstfront.plan import Assignment, Plan
from burstfront.search.criteria.building import TermBuilder, build_term
from burstfront.search.criteria.scorer import Scorer, Visit, score_assignment
from burstfront.search.partition.nodes import Indices, Nodes, pieces
from burstfront.search.partition.state import AREA, PERIMETER, POPULATION, Partition
from burstfront.spec.apportionment import DEFAULT_TOLERANCE, Apportionment
from burstfront.spec.checks import check_criteria
from burstfront.spec.criteria import WeightedSum
from burstfront.spec.criterion import Criterion
from burstfront.spec.request import SearchRequest


@dataclass(frozen=True)
class PlanReport:
    scores: dict[str, float]
    measures: dict[str, float]
    districts: list[dict[str, Any]]
    contiguous: bool
    warnings: list[Notice] = field(default_factory=list)


def score_plan(
    graph: DualGraph,
    plan: Plan,
    objectives: Sequence[Criterion],
    members: Sequence[int] | None = None,
    tolerance: float = DEFAULT_TOLERANCE,
) -> PlanReport:
    """Any plan, valid or not, with each district's figures."""
    districts = len(plan.labels)
    if members is not None and len(members) != districts:
        detail = (
            f"`members` has {len(members)} numbers and the plan has {districts} districts. "
            "Give one number for each district."
        )
        raise InvalidRequest.at("/members", detail)
    warnings = check_criteria(graph, objectives, districts)
    apportionment = Apportionment(graph, members or [1] * districts, tolerance)
    return replace(_reporter(apportionment, objectives, [])(plan), warnings=warnings)


def job_reporter(graph: DualGraph, request: SearchRequest) -> Callable[[Plan], PlanReport]:
    """For a job's plans and starts, by its objectives and its measures. Not thread-safe."""
    return _reporter(request.apportionment(graph), request.objectives, request.measured())


def assignment_scorer(
    apportionment: Apportionment, criteria: Sequence[Criterion]
) -> Callable[[Assignment], tuple[float, ...]]:
    """For many plans, given by unit. Not thread-safe."""
    if not criteria:
        return lambda _: ()
    scorer = build_scorer(Nodes.of_units(apportionment.graph), apportionment, criteria)
    return lambda assignment: scores_of(scorer, assignment)


def _reporter(
    apportionment: Apportionment, objectives: Sequence[Criterion], measures: Sequence[Criterion]
) -> Callable[[Plan], PlanReport]:
    graph, criteria, count = apportionment.graph, [*objectives, *measures], len(objectives)
    scorer = build_scorer(Nodes.of_units(graph), apportionment, criteria)

    def report(plan: Plan) -> PlanReport:
        scores = scores_of(scorer, plan.assignment)
        figures = [_figures(scorer, index, each) for index, each in enumerate(criteria)]
        is_whole = piece_counts(plan.assignment, graph.edges, len(plan.labels)) == 1
        districts = [
            {
                "district": label,
                "contiguous": bool(is_whole[index]),
                **_describe_district(scorer.plan, index, graph.area is not None),
                "scores": _by_name(objectives, [each[index] for each in figures[:count]]),
                "measures": _by_name(measures, [each[index] for each in figures[count:]]),
            }
            for index, label in enumerate(plan.labels)
        ]
        named = _by_name(objectives, scores[:count]), _by_name(measures, scores[count:])
        return PlanReport(*named, districts, bool(is_whole.all()))

    return report


def _figures(scorer: Scorer, score: int, criterion: Criterion) -> list[float | None]:
    """By district. Over several elections, their mean."""
    terms = scorer.terms[scorer.first_term[score] : scorer.first_term[score + 1]]
    if isinstance(criterion, WeightedSum) or not terms[0].is_reported:
        return [None] * scorer.plan.districts
    return np.mean([term.figures for term in terms], axis=0).tolist()


def _by_name(criteria: Sequence[Criterion], values: Sequence[float | None]) -> dict[str, float]:
    pairs = zip(criteria, values, strict=True)
    return {criterion.name: value for criterion, value in pairs if value is not None}


def _describe_district(plan: Partition, district: int, has_lengths: bool) -> dict[str, Any]:
    totals = plan.totals[district].tolist()
    people, due = totals[POPULATION], float(plan.members[district]) * plan.total_population
    return {
        "members": int(plan.members[district]),
        "population": int(people) if people.is_integer() else people,
        "deviation": (plan.total_members * people - due) / due,
        "units": int(plan.size[district]),
        "area": totals[AREA] if has_lengths else None,
        "perimeter": totals[PERIMETER] if has_lengths else None,
    }


def scores_of(scorer: Scorer, assignment: Assignment) -> tuple[float, ...]:
    score_assignment(Visit(scorer=scorer, assignment=assignment))
    return tuple(scorer.scores.tolist())


def piece_counts(assignment: Assignment, edges: Indices, districts: int) -> Indices:
    first_members = np.unique(pieces(assignment, edges), return_index=True)[1]
    return np.bincount(assignment[first_members], minlength=districts)


def terms_of(criteria: Sequence[Criterion]) -> list[tuple[Criterion, float]]:
    """What each of a scorer's terms computes, and its weight: sums and elections are spread out."""
    terms: list[tuple[Criterion, float]] = []
    for criterion in criteria:
        if isinstance(criterion, WeightedSum):
            for term in criterion.terms:
                summands = term.summands()
                terms += [(each, (term.weight or 0) / len(summands)) for each in summands]
        else:
            terms += [(each, 1) for each in criterion.summands()]
    return terms


def build_scorer(
    nodes: Nodes, apportionment: Apportionment, criteria: Sequence[Criterion]
) -> Scorer:
    builder, spread = TermBuilder(nodes, apportionment), terms_of(criteria)
    terms = [build_term(criterion, builder) for criterion, _ in spread]
    counts = [len(terms_of([criterion])) for criterion in criteria]
    is_own = np.repeat(np.eye(len(criteria)), counts, axis=1)
    return Scorer(
        plan=_build_partition(builder),
        terms=terms,
        first_term=np.cumsum([0, *counts]),
        weights=is_own * [weight for _, weight in spread],
        divisors=np.array([len(criterion.summands()) for criterion in criteria], np.float64),
        scores=np.zeros(len(criteria)),
        has_hulls=any(term.is_traced for term in terms),
    )


def _build_partition(builder: TermBuilder) -> Partition:
    nodes, districts, apportionment = builder.nodes, builder.districts, builder.apportionment
    graph = nodes.kernel_graph(builder.columns)
    return Partition(
        graph=graph,
        districts=districts,
        total_population=float(nodes.population.sum()) or 1.0,
        members=np.array([*apportionment.members, 1, 1], np.float64),
        total_members=apportionment.seats,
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
