"""Requests that have a Python function among their objectives."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from burstfront.search.problem import Problem
from burstfront.spec.criteria import AnyCriterion
from burstfront.spec.criteria.function import FunctionObjective
from burstfront.spec.criterion import as_objective
from burstfront.spec.fields import refusal
from burstfront.spec.parsing import parse
from burstfront.spec.request import MAX_OBJECTIVES, SearchRequest

_Objective = Annotated[
    AnyCriterion | FunctionObjective, Field(discriminator="criterion"), AfterValidator(as_objective)
]


class _FunctionRequest(SearchRequest):
    takes_functions = True
    objectives: list[_Objective] = Field(min_length=1, max_length=MAX_OBJECTIVES)  # type: ignore[assignment]
    method: Literal["hybrid", "short_bursts", "sample"] = "short_bursts"

    @model_validator(mode="after")
    def _method_needs_no_guide(self) -> Self:
        if self.method == "hybrid":
            detail = (
                "`hybrid` steers by how each score is made, which a function does not tell. "
                "Set `method` to `short_bursts` or `sample`, or write the score as a `formula`."
            )
            raise refusal(detail, "method")
        return self


def parse_search(fields: Mapping[str, Any]) -> SearchRequest:
    objectives = fields.get("objectives")
    if not isinstance(objectives, list) or not any(map(_has_function, objectives)):
        return parse(SearchRequest, fields)
    tagged = [_tagged(each) if _has_function(each) else each for each in objectives]
    return parse(_FunctionRequest, {**fields, "objectives": tagged})


def number_as_reported(problem: Problem) -> None:
    """A function may read the districts' numbers, so it must see those that the user will."""
    for objective in problem.request.objectives:
        if isinstance(objective, FunctionObjective):
            objective.renumber(problem.nodes, problem.relabel)


def _has_function(objective: object) -> bool:
    return callable(objective) or (isinstance(objective, dict) and "function" in objective)


def _tagged(objective: Any) -> dict[str, Any]:
    """A bare function is refused for its lack of a goal."""
    fields = {"function": objective} if callable(objective) else objective
    name = getattr(fields["function"], "__name__", "")
    return {"criterion": "function", "name": name if name.isidentifier() else "function", **fields}
