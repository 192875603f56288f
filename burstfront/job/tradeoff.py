"""A frontier read on two of its scores, within limits on the rest."""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from burstfront.errors import InvalidRequest, name_some
from burstfront.search.archive.frontier import NOISE
from burstfront.spec.criterion import Goal
from burstfront.spec.results import FrontierDocument, FrontierPlan, Tradeoff, TradeoffStep


class _Score(NamedTuple):
    name: str
    goal: Goal
    is_objective: bool

    def of(self, plan: FrontierPlan) -> float:
        return (plan.scores if self.is_objective else plan.measures)[self.name]

    def loss(self, value: float) -> float:
        return value if self.goal == "min" else -value

    def is_better(self, value: float, other: float) -> bool:
        return self.loss(value) < self.loss(other) - NOISE * abs(other)


def tradeoff(frontier: FrontierDocument, x: str, y: str, limits: Mapping[str, float]) -> Tradeoff:
    across, up = _find(frontier, x, "/x"), _find(frontier, y, "/y")
    if x == y:
        raise InvalidRequest.at("/y", "`x` and `y` are the same. Name two different scores.")
    limited = {_find(frontier, name, "/limit"): value for name, value in limits.items()}
    within = [
        plan
        for plan in frontier.plans
        if not any(score.is_better(limit, score.of(plan)) for score, limit in limited.items())
    ]
    best: list[FrontierPlan] = []
    for plan in sorted(within, key=lambda p: (across.loss(across.of(p)), up.loss(up.of(p)))):
        if not best or up.is_better(up.of(plan), up.of(best[-1])):
            if best and not across.is_better(across.of(best[-1]), across.of(plan)):
                best.pop()
            best.append(plan)
    steps = [TradeoffStep(plan=plan.id, x=across.of(plan), y=up.of(plan)) for plan in best]
    steps.sort(key=lambda step: step.x)
    for before, step in pairwise(steps):
        step.x_change, step.y_change = step.x - before.x, step.y - before.y
        step.price = abs(step.y_change / step.x_change)
    return Tradeoff(x=x, y=y, limits=dict(limits), plans_within_limits=len(within), steps=steps)


def _find(frontier: FrontierDocument, name: str, pointer: str) -> _Score:
    """The first release stored no plan's measures."""
    has_measures = all(plan.measures for plan in frontier.plans)
    known = {m.name: _Score(m.name, m.goal, False) for m in frontier.measures if m.goal}
    known = (known if has_measures else {}) | {
        each.name: _Score(each.name, each.goal, True) for each in frontier.objectives
    }
    if name not in known:
        raise InvalidRequest.at(pointer, unknown_score(name, list(known)))
    return known[name]


def unknown_score(name: str, known: list[str]) -> str:
    return (
        f"The job has no objective, and no measure with a `goal`, named '{name[:80]}'. "
        f"Use one of: {name_some(known)}."
    )
