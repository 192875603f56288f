"""From the plans that a program holds to the plan sources that name them in a request."""

from collections.abc import Mapping
from typing import Any

from burstfront.client.paths import id_of, is_saved
from burstfront.errors import BurstfrontError
from burstfront.io.values import plain

_SOURCE_FIELDS = {"column", "assignment", "saved", "job", "plan", "packed"}
_PLANS = {"start", "improve", "plan"}
_CRITERIA = {"objectives", "constraints", "measures", "terms"}


def plan_source(plan: Any, job: Mapping[str, Any] | str | None = None) -> Any:
    """`plan` is a saved plan, a plan of `job`, districts by unit id, or a source already."""
    plan = plain(plan)
    if not isinstance(plan, dict):
        raise BurstfrontError(
            'A plan is a saved plan, districts by unit id, or a source such as {"column": NAME} '
            f'or {{"saved": ID}}, not {type(plan).__name__}.'
        )
    if is_saved(plan):
        return {"saved": plan["id"]}
    if plan.keys() >= {"id", "scores"}:
        if job is not None:
            return {"job": id_of(job), "plan": plan["id"]}
        if "assignment" not in plan:
            raise BurstfrontError('Name a plan of a frontier as {"job": JOB_ID, "plan": PLAN_ID}.')
        members = {str(row["district"]): row["members"] for row in plan.get("districts", ())}
        own = {"members": members} if set(members.values()) - {1} else {}
        return {"assignment": plan["assignment"]} | own
    return plan if len(plan) < 2 or plan.keys() & _SOURCE_FIELDS else {"assignment": plan}


def with_plan_sources(
    request: Mapping[str, Any], job: Mapping[str, Any] | str | None = None
) -> dict[str, Any]:
    """What is no plan at all is left for the service to refuse."""

    def convert(field: str, value: Any) -> Any:
        if field in _PLANS | _CRITERIA and isinstance(value, list | tuple):
            return [convert(field, each) for each in value]
        if field in _CRITERIA and isinstance(value, Mapping):
            return with_plan_sources(value, job)
        return plan_source(value, job) if field in _PLANS and hasattr(value, "items") else value

    return {field: convert(field, value) for field, value in request.items()}
