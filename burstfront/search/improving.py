"""`improve` as an ordinary search: from the plan, and never worse than it on any objective.

The request's last objective is the share of people who keep their district. No plan beats the start
on that one, so it is left out wherever plans are set against the start.
"""

from collections.abc import Sequence
from typing import NamedTuple

from burstfront.search.archive.frontier import MergedFrontier, P, Scored, dominators, merge_runs
from burstfront.search.archive.hypervolume import Axis
from burstfront.spec.criterion import Criterion
from burstfront.spec.request import SearchRequest


class _Scores(NamedTuple):
    id: str
    scores: Sequence[float]


def no_worse_than(objective: Criterion, score: float) -> Criterion:
    """The objective as a constraint."""
    limit = {"min" if objective.goal == "max" else "max": score}
    goal = None if objective.default_goal else objective.goal
    return objective.model_copy(update={**limit, "goal": goal, "resolution": None})


def floors(request: SearchRequest, start_scores: Sequence[float]) -> list[Criterion]:
    return list(map(no_worse_than, request.objectives[:-1], start_scores))


def rivals(
    request: SearchRequest,
    axes: Sequence[Axis],
    plans: Sequence[Scored],
    others: Sequence[Sequence[float]],
) -> list[tuple[list[str], list[str]]]:
    """For each of the other scores, the plans that dominate it and those better on everything."""
    if request.improve is None:
        return dominators(plans, axes, others)
    shortened = [_Scores(plan.id, plan.scores[:-1]) for plan in plans]
    return dominators(shortened, axes[:-1], [each[:-1] for each in others])


def merge_results(
    request: SearchRequest,
    axes: Sequence[Axis],
    runs: Sequence[Sequence[P]],
    start_scores: Sequence[Sequence[float]],
) -> MergedFrontier[P]:
    """A job's frontier from its runs' archives, with or without a service."""
    results = only_improvements(request, axes, runs, start_scores)
    return merge_runs(results, axes, request.max_plans, not request.cooperate)


def only_improvements(
    request: SearchRequest,
    axes: Sequence[Axis],
    runs: Sequence[Sequence[P]],
    start_scores: Sequence[Sequence[float]],
) -> Sequence[Sequence[P]]:
    """A run keeps the start and its equals to search from. They are no results."""
    if request.improve is None:
        return runs
    better = (set(rivals(request, axes, run, start_scores[:1])[0][0]) for run in runs)
    return [[p for p in run if p.id in ids] for run, ids in zip(runs, better, strict=True)]
