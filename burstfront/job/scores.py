"""The answer to a request to score a plan."""

from dataclasses import replace

from burstfront.export.documents import score_document
from burstfront.job.starts import PlansOfJob, read_plans, without_jobs
from burstfront.maps.graph import DualGraph
from burstfront.search.scoring import score_plan
from burstfront.spec.request import ScoreRequest
from burstfront.spec.results import ScoreDocument


def score_request(
    graph: DualGraph, request: ScoreRequest, plans_of_job: PlansOfJob = without_jobs
) -> ScoreDocument:
    (plan,), notices = read_plans(graph, request.plan, "/plan", plans_of_job)
    report = score_plan(graph, plan, request.objectives, request.members, request.tolerance)
    return score_document(request.objectives, replace(report, warnings=notices + report.warnings))
