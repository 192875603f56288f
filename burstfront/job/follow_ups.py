"""From a job and a question about its frontier to the search that answers it."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from burstfront.errors import InvalidRequest, name_some
from burstfront.job.tradeoff import unknown_score
from burstfront.maps.columns import distinct_names
from burstfront.search.improving import no_worse_than
from burstfront.spec.criterion import Criterion, Goal
from burstfront.spec.fields import WHOLE, Key, Strict, Text, omitted_if_none, refusal
from burstfront.spec.parsing import json_pointer
from burstfront.spec.plan_source import EXACT_INTEGERS, OnePlan
from burstfront.spec.request import MAX_CONSTRAINTS, MAX_RUNS, SearchRequest, Stop


class FollowUp(Strict):
    """At least one of `trade`, `limits`, `relax` and `improve`. All else is as in the parent."""

    trade: list[Text] | None = omitted_if_none(
        "The two scores to search on. The parent's other objectives become measures.",
        min_length=2,
        max_length=2,
    )
    limits: dict[Key, float] = Field(
        default_factory=dict,
        max_length=MAX_CONSTRAINTS,
        description="By name, the worst score that a plan may have. They become constraints.",
    )
    relax: Text | None = omitted_if_none("The name of a constraint, which becomes an objective.")
    improve: OnePlan | None = omitted_if_none(
        "A plan to improve by the parent's objectives and rules, as a job's `improve` does."
    )
    stop: Stop | None = omitted_if_none("By default the parent's, without its `targets`.")
    runs: Annotated[int, Field(ge=1, le=MAX_RUNS), WHOLE] | None = omitted_if_none(
        "By default the parent's."
    )
    seed: Annotated[int, Field(ge=0, lt=EXACT_INTEGERS), WHOLE] | None = omitted_if_none(
        "By default the parent's."
    )

    @model_validator(mode="after")
    def _asks_something(self) -> Self:
        if not (self.trade or self.limits or self.relax or self.improve):
            raise refusal("Give `trade`, `limits`, `relax` or `improve`.")
        if self.trade and self.trade[0] == self.trade[1]:
            raise refusal("`trade` names one score twice. Name two different ones.", "trade")
        return self

    def title(self) -> str:
        if self.improve:
            return "improving a plan"
        if self.relax:
            return f"the cost of {self.relax}"
        return " against ".join(self.trade) if self.trade else "within limits"


def follow_up_fields(
    parent: SearchRequest, asked: FollowUp, start_scores: Sequence[Sequence[float]]
) -> dict[str, Any]:
    """The new job's request as JSON data. It needs a `start`, unless it has `improve`."""
    objectives: list[Criterion] = list(parent.objectives)
    constraints: list[Criterion] = list(parent.constraints)
    if asked.relax:
        objectives, constraints = _relaxed(parent, asked.relax)
    if parent.improve and asked.improve:
        objectives.remove(parent.objectives[-1])
    elif parent.improve:
        constraints += map(no_worse_than, parent.objectives[:-1], start_scores[0])
    known = {each.name: _as_objective(each, _goal(each)) for each in parent.measured()}
    known = {name: each for name, each in known.items() if each.goal}
    known |= {each.name: each for each in objectives}
    for name, limit in asked.limits.items():
        constraints.append(no_worse_than(_find(known, name, "limits", name), limit))
    measures: list[Criterion] = list(parent.measures)
    if asked.trade:
        others = [each for each in objectives if each.name not in asked.trade]
        objectives = [_find(known, name, "trade", n) for n, name in enumerate(asked.trade)]
        taken = {*asked.trade, *(each.name for each in others)}
        measures = [each.model_copy(update={"resolution": None}) for each in others]
        measures += [each for each in parent.measures if each.name not in taken]
    fields = parent.model_dump(mode="json", exclude={"start", "improve"})
    fields["stop"].pop("targets", None)
    if asked.runs and isinstance(fields["stop"].get("bursts"), list):
        fields["stop"]["bursts"] = max(*fields["stop"]["bursts"], 1)
    roles = {"objectives": objectives, "constraints": constraints, "measures": measures}
    fields |= {role: [each.model_dump(mode="json") for each in roles[role]] for role in roles}
    fields["max_plans"] = max(parent.max_plans, len(objectives))
    if asked.improve:
        del fields[
            "freeze"
        ]  # It names districts of the parent's start. This plan has its own locks.
    return fields | asked.model_dump(mode="json", include={"improve", "stop", "runs", "seed"})


def _relaxed(parent: SearchRequest, name: str) -> tuple[list[Criterion], list[Criterion]]:
    """Constraints are known by their names among the measures, where those all differ."""
    named = [each for each in parent.measured() if each.name == name]
    own = [c for c in parent.constraints if named and c.definition() == named[0].definition()]
    if not own:
        names = name_some(list(dict.fromkeys(each.name for each in parent.constraints)))
        advice = f"Use one of: {names}." if names else "It has none."
        raise InvalidRequest.at("/relax", f"The job has no constraint named '{name}'. {advice}")
    own = [each for each in own if each.name == name] or own
    goals = {_goal_of_limits(each) for each in own}
    goal = goals.pop() if len(goals) == 1 else None
    if goal is None:
        detail = (
            f"'{name}' is limited from both sides, so neither way is better. Submit a job with it "
            "as an objective that has a `goal`."
        )
        raise InvalidRequest.at("/relax", detail)
    objectives: list[Criterion] = list(parent.objectives)
    if not any(o.definition() == own[0].definition() and o.goal == goal for o in objectives):
        (unused,) = distinct_names([name], [each.name for each in objectives])
        objectives.append(_as_objective(own[0], goal).model_copy(update={"name": unused}))
    return objectives, [each for each in parent.constraints if each not in own]


def _goal(criterion: Criterion) -> Goal | None:
    """As the frontier's `measures` state it."""
    return criterion.goal or criterion.natural_goal()


def _goal_of_limits(constraint: Criterion) -> Goal | None:
    if constraint.min is not None and constraint.max is not None:
        return None
    return "min" if constraint.min is None else "max"


def _as_objective(criterion: Criterion, goal: Goal | None) -> Criterion:
    return criterion.model_copy(update={"min": None, "max": None, "goal": goal})


def _find(known: Mapping[str, Criterion], name: str, *path: str | int) -> Criterion:
    if name not in known:
        raise InvalidRequest.at(json_pointer(path), unknown_score(name, list(known)))
    return known[name]
