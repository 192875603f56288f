"""Build the JSON documents of a search, for the service and the command line alike."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

from burstfront.plan import Label, Plan, plan_id
from burstfront.search.archive.frontier import Frontier, Scored, dominators
from burstfront.search.archive.hypervolume import Axis
from burstfront.search.bounds import reaches
from burstfront.spec.criterion import Criterion
from burstfront.spec.request import SearchRequest
from burstfront.spec.results import (
    DistrictFigures,
    FrontierDocument,
    FrontierPlan,
    HistoryDocument,
    HistoryEntry,
    MeasureInfo,
    ObjectiveInfo,
    PlanDocument,
    ReferenceAxis,
    Repeat,
    RunHistory,
    ScoreDocument,
    Scores,
    StartSummary,
)
from burstfront.version import __version__

if TYPE_CHECKING:
    from burstfront.search.scoring import PlanReport


def named_scores(objectives: Sequence[Criterion], scores: Sequence[float]) -> Scores:
    """Scores by objective name, with counts as integers."""
    return {
        objective.name: round(score) if objective.is_count() else float(score)
        for objective, score in zip(objectives, scores, strict=True)
    }


def named_measures(measured: Sequence[Criterion], values: Sequence[float]) -> Scores:
    """`measured` is the request's. What the first release stored has no values."""
    return named_scores(measured, values) if values else {}


def start_summaries(
    request: SearchRequest,
    axes: Sequence[Axis],
    start_scores: Sequence[Sequence[float]],
    plans: Sequence[Scored],
    start_measures: Sequence[Sequence[float]] = (),
) -> list[StartSummary]:
    rivals, measured = dominators(plans, axes, start_scores), request.measured()
    return [
        StartSummary(
            scores=named_scores(request.objectives, start_scores[index]),
            measures=named_measures(measured, start_measures[index] if start_measures else ()),
            dominated_by=weakly,
            beaten_by=strictly,
        )
        for index, (weakly, strictly) in enumerate(rivals)
    ]


def how_to_repeat(
    request: SearchRequest, bursts: Sequence[int], map_checksum: str, exact: bool
) -> Repeat:
    return Repeat(
        request=request.model_dump(mode="json"),
        bursts=list(bursts),
        map_checksum=map_checksum,
        version=__version__,
        exact=exact,
    )


def frontier_document(
    request: SearchRequest,
    axes: Sequence[Axis],
    frontier: Frontier[Any],
    start_scores: Sequence[Sequence[float]],
    repeat: Repeat,
    runs_thinned: bool,
    bounds: Sequence[float | None] = (),
    labels: Sequence[Label] = (),
    start_measures: Sequence[Sequence[float]] = (),
) -> FrontierDocument:
    """Without assignments, which `with_assignments` adds one at a time."""
    measured = request.measured()
    return FrontierDocument(
        objectives=[
            _objective_info(objective, [plan.scores[index] for plan in frontier.plans], bound)
            for index, (objective, bound) in enumerate(zip_longest(request.objectives, bounds))
        ],
        measures=[
            MeasureInfo(name=each.name, goal=each.goal or each.natural_goal()) for each in measured
        ],
        members=dict(zip(map(str, labels), request.members or (), strict=False)) or None,
        plans=[
            FrontierPlan(
                id=plan.id,
                scores=named_scores(request.objectives, plan.scores),
                measures=named_measures(measured, plan.measures),
            )
            for plan in frontier.plans
        ],
        starts=start_summaries(request, axes, start_scores, frontier.plans, start_measures),
        thinned=frontier.thinned or runs_thinned,
        agreement=frontier.agreement,
        repeat=repeat,
    )


def _objective_info(
    objective: Criterion, scores: Sequence[float], bound: float | None
) -> ObjectiveInfo:
    assert objective.goal is not None
    best = (min if objective.goal == "min" else max)(scores, default=None)
    optimal = best is not None and bound is not None and reaches(best, bound)
    best, bound = (
        None if value is None else named_scores([objective], [value])[objective.name]
        for value in (best, best if optimal else bound)
    )
    return ObjectiveInfo(
        name=objective.name, goal=objective.goal, best=best, bound=bound, optimal=optimal
    )


def with_assignments(
    document: FrontierDocument, unit_ids: Sequence[str], load_plan: Callable[[str], Plan]
) -> Iterator[bytes]:
    """The document as JSON in pieces: a thousand plans of a large map do not fit in memory."""
    rest = document.model_dump_json(exclude={"plans"})
    yield f'{rest.removesuffix("}")},"plans":['.encode()
    for index, entry in enumerate(document.plans):
        assignment = assignment_by_unit(unit_ids, load_plan(entry.id))
        text = json.dumps({**entry.model_dump(), "assignment": assignment}, separators=(",", ":"))
        yield f"{',' if index else ''}{text}".encode()
    yield b"]}"


def assignment_by_unit(unit_ids: Sequence[str], plan: Plan) -> dict[str, Label]:
    labels = (plan.labels[district] for district in plan.assignment.tolist())
    return dict(zip(unit_ids, labels, strict=True))


def history_document(
    request: SearchRequest, axes: Sequence[Axis], histories: Sequence[Sequence[object]]
) -> HistoryDocument:
    """`histories` has each run's points, as objects or as mappings."""
    return HistoryDocument(
        reference={
            objective.name: ReferenceAxis(**axis._asdict())
            for objective, axis in zip(request.objectives, axes, strict=True)
        },
        runs=[
            RunHistory(
                run=run,
                points=[HistoryEntry.model_validate(each, from_attributes=True) for each in points],
            )
            for run, points in enumerate(histories)
        ],
    )


def score_document(objectives: Sequence[Criterion], report: "PlanReport") -> ScoreDocument:
    return ScoreDocument(
        scores=named_scores(objectives, [report.scores[each.name] for each in objectives]),
        districts=[_district_figures(objectives, district) for district in report.districts],
        contiguous=report.contiguous,
        warnings=report.warnings,
    )


def plan_document(
    request: SearchRequest, unit_ids: Sequence[str], plan: Plan, report: "PlanReport"
) -> PlanDocument:
    scored = score_document(request.objectives, report)
    return PlanDocument(
        id=plan_id(plan.assignment),
        scores=scored.scores,
        measures=named_scores(request.measured(), list(report.measures.values())),
        districts=scored.districts,
        assignment=assignment_by_unit(unit_ids, plan),
    )


def _district_figures(
    objectives: Sequence[Criterion], district: Mapping[str, Any]
) -> DistrictFigures:
    figures = DistrictFigures.model_validate(district)
    figures.population = _whole_as_integer(figures.population)
    for objective in objectives:
        if objective.is_count() and objective.name in figures.scores:
            figures.scores[objective.name] = _whole_as_integer(figures.scores[objective.name])
    return figures


def _whole_as_integer(value: float) -> float:
    return int(value) if float(value).is_integer() else value
