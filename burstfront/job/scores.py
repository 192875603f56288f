"""The answer to a request to score a plan."""

from dataclasses import replace

from burstfront.export.documents import score_document
from burstfront.job.starts import PlansOfJob, read_plans, without_jobs
from burstfront.job.unassigned import region_columns, without_unassigned
from burstfront.maps.graph import DualGraph
from burstfront.search.scoring import score_plan
from burstfront.spec.request import ScoreRequest
from burstfront.spec.results import ScoreDocument


def score_request(
    graph: DualGraph, request: ScoreRequest, plans_of_job: PlansOfJob = without_jobs
) -> ScoreDocument:
    regions = region_columns(graph, request.objectives)
    districts = None if request.members is None else len(request.members)
    (plan,), notices = read_plans(graph, request.plan, "/plan", plans_of_job, districts, regions)
    graph = without_unassigned(graph, plan, regions)
    report = score_plan(graph, plan, request.objectives, request.members, request.tolerance)
    return score_document(request.objectives, replace(report, warnings=notices + report.warnings))
