"""Short ways to ask the product for scores and frontiers."""

from types import SimpleNamespace

from burstfront.export.documents import assignment_by_unit
from burstfront.job.starts import check_job
from burstfront.plan import Plan, unpack_assignment
from burstfront.search.partition.nodes import Nodes
from burstfront.search.run import Run
from burstfront.search.scoring import build_scorer, score_plan
from burstfront.spec.apportionment import Apportionment
from burstfront.spec.request import ScoreRequest, SearchRequest, parse


def named(criteria):
    """Names that tell which criterion failed, and a goal for those that have none."""
    return [
        {"name": f"{index} {each}"[:255]}
        | ({"goal": "min"} if each["criterion"] in ("formula", "weighted_sum") else {})
        | each
        for index, each in enumerate(criteria)
    ]


def report_on(graph, plan, objectives, **fields):
    request = parse(ScoreRequest, {"plan": {"column": "unused"}, "objectives": objectives})
    return score_plan(graph, plan, request.objectives, **fields)


def scorer_of(graph, members, criteria):
    request = parse(ScoreRequest, {"plan": {"column": "unused"}, "objectives": named(criteria)})
    return build_scorer(Nodes.of_units(graph), Apportionment(graph, members), request.objectives)


def run_search(graph, *starts, until=None, **fields):
    """One run from the plans in these columns. Its `frontier` is as `search` returns it.

    It ends early after the first round whose scores satisfy `until`.
    """
    sources = [{"column": start} for start in starts]
    request = parse(SearchRequest, {"seed": 1, "start": sources} | fields)
    job = check_job(graph, request)
    problem = job.problem
    run = Run(problem, 0)
    while not run.finished:
        run.advance(1e-6 if until else 10)
        if until and until([found.scores for found in run.checkpoint().plans]):
            break
    last = run.checkpoint()
    plans = [Plan(problem.labels, unpack_assignment(found.packed)) for found in last.plans]
    return SimpleNamespace(
        problem=problem,
        notices=job.warnings,
        last=last,
        warnings=[notice.code for notice in (*job.warnings, *last.warnings)],
        frontier=[
            (found.scores, assignment_by_unit(graph.unit_ids, plan))
            for found, plan in zip(last.plans, plans, strict=True)
        ],
    )


def search(graph, *starts, **fields):
    """The frontier of one run, as (scores, district by unit id) pairs."""
    return run_search(graph, *starts, **fields).frontier
