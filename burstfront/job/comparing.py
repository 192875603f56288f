"""Plans of any origin, scored by a job's criteria and set against its frontier."""

from collections.abc import Iterable

import numpy as np

from burstfront.export.documents import named_scores
from burstfront.job.results import JobResults
from burstfront.job.rules import Judge, Verdict, Wholeness
from burstfront.job.unassigned import as_a_start
from burstfront.plan import Plan, plan_id
from burstfront.search.improving import rivals
from burstfront.search.scoring import assignment_scorer
from burstfront.spec.results import BrokenRule, Comparison


def compare(results: JobResults, plans: Iterable[Plan]) -> list[Comparison]:
    """Each plan is read only when its turn comes, since all may not fit in memory."""
    request, measured = results.request, results.request.measured()
    apportionment = request.apportionment(results.map.graph)
    graph = apportionment.graph
    count = len(request.objectives)
    score = assignment_scorer(apportionment, [*request.objectives, *measured])
    definitions = [each.definition() for each in measured]
    limited = [count + definitions.index(each.definition()) for each in request.constraints]
    judge = Judge(graph, request, results.load_start(0) if request.freeze else None)
    items, scored = [], []
    for given in plans:
        plan = as_a_start(graph, given, request)
        whole = Wholeness.of(graph, plan).counts()
        item = Comparison.model_validate({"id": plan_id(plan.assignment), **whole})
        items.append(item)
        if len(plan.labels) != request.districts:
            has, wanted = len(plan.labels), request.districts
            item.broken_rules = [
                BrokenRule(rule="districts", name="districts", value=has, min=wanted, max=wanted)
            ]
            continue
        values = score(plan.assignment)
        verdicts = judge.verdicts(plan, [values[place] for place in limited])
        item.scores = named_scores(request.objectives, values[:count])
        item.measures = named_scores(measured, values[count:])
        item.broken_rules = [_broken(each, plan) for each in verdicts if not each.met]
        item.valid = not item.broken_rules
        scored.append((item, values[:count]))
    found = rivals(request, results.axes, results.frontier.plans, [values for _, values in scored])
    for (item, _), (dominating, beating) in zip(scored, found, strict=True):
        item.dominated_by, item.beaten_by = len(dominating), len(beating)
    _rank([item for item in items if item.valid])
    return items


def _rank(valid: list[Comparison]) -> None:
    counts = np.sort([item.dominated_by or 0 for item in valid])
    for item in valid:
        item.rank = 1 + int(np.searchsorted(counts, item.dominated_by or 0))


def _broken(verdict: Verdict, plan: Plan) -> BrokenRule:
    districts = [plan.labels[district] for district in verdict.districts]
    return BrokenRule.model_validate(vars(verdict) | {"districts": districts})
