"""Requests whose plans are files, mappings, Series or GerryChain partitions.

Each such plan becomes an `assignment`, so the request can be repeated without it, on a service too.
"""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from burstfront.errors import InvalidInput, InvalidRequest, Notice
from burstfront.export.documents import assignment_by_unit
from burstfront.io.values import key_of, plain
from burstfront.job.follow_ups import FollowUp, follow_up_fields
from burstfront.job.plan_sources import read_plans
from burstfront.job.results import JobResults
from burstfront.local.frontier import Frontier
from burstfront.local.functions import parse_search
from burstfront.local.sources import PLAN_FIELDS, SourceMap, checked_options
from burstfront.maps.columns import as_label, find_column
from burstfront.maps.options import PlanOptions
from burstfront.maps.plans import plan_labels
from burstfront.maps.plans.files import read_plan
from burstfront.messages import NAME
from burstfront.plan import Plan
from burstfront.settings import load_limits
from burstfront.spec.criteria.function import FunctionObjective
from burstfront.spec.parsing import parse
from burstfront.spec.request import PlanSource, ScoreRequest, SearchRequest


def search_request(
    source: SourceMap, request: Mapping[str, Any]
) -> tuple[SearchRequest, list[Notice]]:
    """`start` is a plan, a list of plans or an earlier Frontier."""
    starts = request.get("start")
    if isinstance(starts, Frontier):
        starts = starts.plans
    elif not isinstance(starts, list | tuple):
        starts = [] if starts is None else [starts]
    notices: list[Notice] = []
    districts = plain(request.get("districts"))
    sources = [
        _plan_source(source, each, f"/start/{n}", notices, districts)
        for n, each in enumerate(starts)
    ]
    plans: dict[str, object] = {"start": sources, **_criteria(source, request, notices)}
    if request.get("improve") is not None:
        plans["improve"] = _plan_source(source, request["improve"], "/improve", notices, districts)
    return parse_search(_fields(request, **plans)), notices


def follow_up_request(
    source: SourceMap, parent: JobResults, question: Mapping[str, Any]
) -> tuple[FollowUp, dict[str, Any]]:
    if any(isinstance(each, FunctionObjective) for each in parent.request.objectives):
        raise InvalidInput(
            "A search with a Python function has no follow-ups. Call `optimize` with this "
            "frontier as `start`."
        )
    fields, plan = _fields(question, improve=None), question.get("improve")
    if plan is not None:
        fields["improve"] = _plan_source(source, plan, "/improve", [], parent.request.districts)
    asked = parse(FollowUp, fields)
    request = follow_up_fields(parent.request, asked, parent.start_scores)
    if plan is None:
        units = source.unit_map.graph.unit_ids
        starts = parent.values() if parent else [parent.load_start(0)]
        request["start"] = [{"assignment": assignment_by_unit(units, each)} for each in starts]
    elif isinstance(plan, dict) and plan.get("id") in parent:
        request["freeze"] = parent.request.freeze
    return asked, request


def scoring_request(
    source: SourceMap, request: Mapping[str, Any]
) -> tuple[ScoreRequest, list[Notice]]:
    notices: list[Notice] = []
    plan = _plan_source(source, request["plan"], "/plan", notices)
    criteria = _criteria(source, request, notices)
    return parse(ScoreRequest, _fields(request, plan=plan, **criteria)), notices


def read_plans_given(source: SourceMap, plans: Iterable[Any], districts: int) -> Iterator[Plan]:
    for index, plan in enumerate(plans):
        named = parse(PlanSource, _plan_source(source, plan, f"/plans/{index}", [], districts))
        yield read_plans(source.unit_map.graph, named, f"/plans/{index}", districts=districts)[0][0]


def _criteria(
    source: SourceMap, request: Mapping[str, Any], notices: list[Notice]
) -> dict[str, object]:
    """The lists of criteria, in which a `plan` may be given in the same ways as a start."""

    def convert(value: Any, pointer: str) -> Any:
        if isinstance(value, list | tuple):
            return [convert(each, f"{pointer}/{index}") for index, each in enumerate(value)]
        if not isinstance(value, Mapping):
            return plain(value)
        return {
            name: _plan_source(source, each, f"{pointer}/plan", notices)
            if name == "plan" and each is not None
            else convert(each, f"{pointer}/{name}")
            for name, each in value.items()
        }

    roles = [role for role in ("objectives", "constraints", "measures") if role in request]
    return {role: convert(request[role], f"/{role}") for role in roles if request[role] is not None}


def _fields(request: Mapping[str, Any], **plans: object) -> dict[str, Any]:
    """A keyword that is None is left to its default."""
    others = {name: value for name, value in request.items() if name not in plans}
    return {name: plain(value) for name, value in others.items() if value is not None} | plans


def _plan_source(
    source: SourceMap, plan: Any, pointer: str, notices: list[Notice], districts: object = None
) -> object:
    options, own = dict(source.plan_options), {}
    worded: Callable[[str], str] = _as_keywords
    if isinstance(plan, dict) and isinstance(plan.get("file"), str | os.PathLike):
        options |= {name: value for name, value in plan.items() if name != "file"}
        plan, worded = Path(plan["file"]), str
    elif isinstance(plan, dict) and "assignment" in plan and "column" not in plan:
        own = {"members": plain(plan["members"])} if plan.get("members") is not None else {}
        plan = plan["assignment"]  # It may be a plan of a frontier, with its scores.
    elif isinstance(plan, dict) and plan.keys() & PlanSource.model_fields.keys():
        if plan.keys() != {"column"} or not isinstance(plan["column"], str):
            return plan
        plan = plan["column"]
    is_file = pointer == "/plan" and options.get("column")
    try:
        if isinstance(plan, str) and not is_file and _is_column(source, plan):
            return {"column": plan}
        if not isinstance(plan, str | os.PathLike):
            return {"assignment": _from_mapping(source, plan)} | own
        unit_map = source.unit_map
        read, found = read_plan(
            unit_map.graph,
            Path(plan).expanduser(),
            load_limits(),
            checked_options(PlanOptions, options),
            id_column=unit_map.id_column,
            load_shapes=lambda: (unit_map.shapes, unit_map.geographic),
            districts=districts if isinstance(districts, int) else None,
        )
    except InvalidInput as error:
        raise InvalidRequest.at(pointer, worded(error.detail)) from None
    # Where unassigned units go depends on the request, and is reported when that is checked.
    notices += [
        replace(notice, detail=worded(notice.detail))
        for notice in found
        if notice.code != "empty_units_attached"
    ]
    own = {"members": list(read.members)} if read.members else {}
    return {"assignment": dict(zip(unit_map.graph.unit_ids, plan_labels(read), strict=True))} | own


def _as_keywords(message: str) -> str:
    """Beside a map's `layer` or `crs`, those of a plan file go by other names."""
    return NAME.sub(
        lambda name: f"`plan_{name[1]}`" if name[1] in PLAN_FIELDS else name[0], message
    )


def _is_column(source: SourceMap, name: str) -> bool:
    try:
        find_column(source.unit_map.graph.columns, name)
    except InvalidInput as error:
        if os.path.isfile(os.path.expanduser(name)):  # noqa: PTH111, PTH113  Takes any text.
            return False
        raise InvalidInput(f"{error.detail} Nor is there a file of that name.") from None
    return True


def _from_mapping(source: SourceMap, plan: Any) -> Mapping[str, object]:
    if hasattr(plan, "assignment") and hasattr(plan, "graph"):
        # A partition of GerryChain 1 numbers the nodes in its own way.
        node = getattr(plan.graph, "original_nx_node_id_for_internal_node_id", key_of)
        rows = [(key_of(node(inner)), label) for inner, label in plan.assignment.items()]
        are_own = True
    elif hasattr(plan, "parts") and list(source.unit_id_of) != list(range(len(plan))):
        raise InvalidInput(
            "A partition's `assignment` may number the nodes in its own way. Give the partition."
        )
    elif hasattr(plan, "items"):
        is_series = hasattr(plan, "index")
        by_id = is_series and plan.index.name == source.unit_map.id_column
        rows = [(as_label(key) if by_id else key_of(key), label) for key, label in plan.items()]
        are_own = is_series and not by_id and [key for key, _ in rows] == list(source.unit_id_of)
    else:
        raise InvalidInput(
            "A plan is the name of a column, a file, or a mapping from unit id to district, "
            f"not {type(plan).__name__}."
        )
    assignment: dict[str, object] = {}
    for unit_id, (_, raw) in zip(source.unit_ids([k for k, _ in rows], are_own), rows, strict=True):
        value = plain(raw)
        label = value if type(value) is int else as_label(value)
        if unit_id and assignment.setdefault(unit_id, label) != label:
            raise InvalidInput(
                f"The plan puts the unit {unit_id} in more than one district. Give it one."
            )
    return assignment
