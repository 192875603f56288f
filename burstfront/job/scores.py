"""Any plan's scores and its districts' figures, as documents."""

from collections.abc import Sequence
from typing import Any

from burstfront.export.documents import assignment_by_unit, named_scores
from burstfront.job.plan_sources import StoredPlans, none_stored, read_plans, with_own_copies
from burstfront.job.rules import Wholeness
from burstfront.job.unassigned import region_columns, without_unassigned
from burstfront.maps.graph import DualGraph
from burstfront.maps.plans.members import has_same_members
from burstfront.plan import Plan, plan_id
from burstfront.search.scoring import PlanReport, job_reporter, score_plan
from burstfront.spec.criterion import Criterion
from burstfront.spec.request import ScoreRequest, SearchRequest
from burstfront.spec.results import DistrictFigures, PlanDocument, ScoreDocument


def score_request(
    graph: DualGraph, request: ScoreRequest, stored_plans: StoredPlans = none_stored
) -> ScoreDocument:
    regions = region_columns(graph, request.objectives)
    districts = None if request.members is None else len(request.members)
    (plan,), notices = read_plans(graph, request.plan, "/plan", stored_plans, districts, regions)
    graph = without_unassigned(graph, plan, regions)
    objectives = with_own_copies(graph, request.objectives, "/objectives", stored_plans)
    has_own = request.members is None or has_same_members(plan, request.members)
    members = plan.members if has_own else request.members
    report = score_plan(graph, plan, objectives, members, request.tolerance)
    fields = _figures(graph, plan, objectives, report)
    return ScoreDocument(**fields, warnings=notices + report.warnings)


def describe_plan(graph: DualGraph, request: SearchRequest, plan: Plan) -> PlanDocument:
    """By a job's objectives and measures."""
    graph = request.apportionment(graph).graph
    report = job_reporter(graph, request)(plan)
    return PlanDocument(
        **_figures(graph, plan, request.objectives, report),
        id=plan_id(plan.assignment),
        measures=named_scores(request.measured(), list(report.measures.values())),
        assignment=assignment_by_unit(graph.unit_ids, plan),
    )


def _figures(
    graph: DualGraph, plan: Plan, objectives: Sequence[Criterion], report: PlanReport
) -> dict[str, Any]:
    whole = Wholeness.of(graph, plan)
    districts = []
    for index, row in enumerate(report.districts):
        enclosed = None if whole.enclosed is None else bool(whole.enclosed[index])
        figures = DistrictFigures(**row, pieces=int(whole.pieces[index]), enclosed=enclosed)
        for name in {each.name for each in objectives if each.is_count()} & figures.scores.keys():
            if float(figures.scores[name]).is_integer():
                figures.scores[name] = int(figures.scores[name])
        districts.append(figures)
    return whole.counts() | {
        "scores": named_scores(objectives, [report.scores[each.name] for each in objectives]),
        "districts": districts,
        "contiguous": report.contiguous,
    }
