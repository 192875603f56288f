"""Build the JSON documents of a search, for the service and the command line alike."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import Any

from burstfront.plan import Label, Plan
from burstfront.search.archive.frontier import MergedFrontier, Scored
from burstfront.search.archive.hypervolume import Axis
from burstfront.search.bounds import reaches
from burstfront.search.checkpoint import sample_scores
from burstfront.search.improving import rivals
from burstfront.spec.criterion import Criterion
from burstfront.spec.request import SearchRequest
from burstfront.spec.results import (
    FrontierDocument,
    FrontierPlan,
    HistoryDocument,
    HistoryEntry,
    MeasureInfo,
    ObjectiveInfo,
    ReferenceAxis,
    Repeat,
    RunHistory,
    SamplesDocument,
    Scores,
    StartSummary,
)
from burstfront.version import __version__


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
    found, measured = rivals(request, axes, plans, start_scores), request.measured()
    return [
        StartSummary(
            scores=named_scores(request.objectives, start_scores[index]),
            measures=named_measures(measured, start_measures[index] if start_measures else ()),
            dominated_by=weakly,
            beaten_by=strictly,
        )
        for index, (weakly, strictly) in enumerate(found)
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
    frontier: MergedFrontier[Any],
    start_scores: Sequence[Sequence[float]],
    repeat: Repeat,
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
        thinned=frontier.thinned,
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


def samples_document(
    request: SearchRequest, packed_by_run: Iterable[bytes | None], limit: int | None = None
) -> SamplesDocument:
    """With a `limit`, at most so many, evenly spaced along the chains."""
    rows = sample_scores(packed_by_run)
    if limit and len(rows) > limit:
        rows = [rows[place * len(rows) // limit] for place in range(limit)]
    return SamplesDocument(scores=[named_scores(request.objectives, row) for row in rows])
