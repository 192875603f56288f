"""Routes that save, list and delete plans."""

import json
from dataclasses import fields, replace
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, WithJsonSchema
from sqlalchemy.orm import defer

from burstfront.errors import InvalidInput, InvalidRequest, name_some
from burstfront.maps.options import PlanOptions
from burstfront.maps.plans.members import with_members
from burstfront.plan import MAX_DISTRICTS, Plan
from burstfront.spec.checks.starts import districts_named
from burstfront.spec.fields import WHOLE, Strict, Text, refusal
from burstfront.spec.plan_source import DistrictLabel, MembersOfPlan, OnePlan
from burstfront.store.database import models
from burstfront.store.jobs.jobs import has_metadata
from burstfront.store.maps.stored_map import StoredMap
from burstfront.store.plans import saved
from burstfront.store.queue.idempotency import earlier

from ..context import caller, callers_quotas, link, services
from ..http.caching import in_a_turn
from ..http.paging import PageQuery, list_of, page
from ..http.responses import json_response
from ..http.routing import Routes
from ..http.submissions import fingerprint, submission
from ..readers.map_files import Target, read_plan_file
from ..resources.documents import Metadata, MetadataFilter
from ..resources.lookup import find_readable_map, on_latest
from ..resources.plan_sources import found_at, saved_row, whole_plan
from ..resources.saved_plans import SavedPlan, describe_saved, find_saved_plan
from .map_changes import PlanFile

_MEMBERS = "The members that each district elects, by label or in the order of the labels."
_LOCKED = "Districts that a job from this plan freezes."
_DISTRICTS = "If given, a plan with another number of districts is refused."

DistrictCount = Annotated[int, Field(ge=2, le=MAX_DISTRICTS, strict=False), WHOLE]
Locked = Annotated[list[DistrictLabel], Field(max_length=MAX_DISTRICTS)]


def _from_text(text: object) -> object:
    """A form's field holds JSON, or a list with commas and no brackets."""
    if not isinstance(text, str):
        raise refusal("Send this as text, not as a file.")
    if text.lstrip()[:1] not in ("[", "{"):
        cells = (cell.strip() for cell in text.split(","))
        return [
            int(cell) if cell.isdecimal() and str(int(cell[:15])) == cell else cell
            for cell in cells
        ]
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise refusal("This is not valid JSON.") from None


_AS_TEXT = BeforeValidator(_from_text), WithJsonSchema({"type": "string"})


class _PlanFields(Strict):
    map: Text = Field(description="The id of the map.")
    parent: Text | None = Field(
        None,
        description="The saved plan that this is an edit of, whose members and locks it keeps.",
    )
    districts: DistrictCount | None = Field(None, description=_DISTRICTS)


class PlanRequest(_PlanFields):
    """A plan from a job or another saved plan has that one's members and locks by default."""

    name: Text = "Plan"
    source: OnePlan
    members: MembersOfPlan | None = Field(None, description=_MEMBERS)
    locked: Locked | None = Field(None, description=_LOCKED)
    metadata: Metadata = Field(default_factory=dict)


class PlanForm(_PlanFields, PlanFile):
    name: Text | None = Field(None, description="By default the file's name.")
    members: Annotated[MembersOfPlan | None, *_AS_TEXT] = Field(
        None, description=f"{_MEMBERS} JSON, or numbers with commas. By default the file's own."
    )
    locked: Annotated[Locked | None, *_AS_TEXT] = Field(
        None, description=f"{_LOCKED} JSON, or labels with commas."
    )
    metadata: Annotated[Metadata, *_AS_TEXT] = Field(
        default_factory=dict, description="Your own strings, as a JSON object."
    )


class PlanQuery(PageQuery):
    map: str | None = Field(None, description="Only the plans of this map.")
    name: str | None = Field(None, description="Only the plans with exactly this name.")
    parent: str | None = Field(None, description="Only the plans made from this saved plan.")
    metadata: MetadataFilter = []  # noqa: RUF012


routes = Routes("Saved plans", {"/v1/plans": None})
plan_routes = Routes("Saved plans", {"/v1/plans/<id>": find_saved_plan})


@routes.add(
    "POST",
    "",
    SavedPlan,
    status=201,
    body=PlanRequest,
    form=PlanForm,
    idempotent=True,
    errors=(404, 409),
)
def save_plan(body: PlanRequest | None = None, form: PlanForm | None = None) -> object:
    """Save a plan, from a plan source in JSON or from a file in a form.

    It need not be valid. It is yours alone, also on a public map, and `{"saved": ID}` then names
    it wherever a plan source is taken.
    """
    asked: Any = body or form
    sent = submission(lambda: fingerprint(dict(asked)) if form else asked.model_dump(mode="json"))
    with services.database.statements() as session:
        row = earlier(session, models.SavedPlan, sent)
    if row is None:
        with found_at("/map"):
            new = on_latest(find_readable_map(asked.map), lambda stored: _read(stored, asked))
        with services.database.transaction() as session:
            row = saved.save(session, sent, callers_quotas(), new)
    response = json_response(describe_saved(row), 201)
    response.location = link(f"/v1/plans/{row.id}")
    return response


@routes.add("GET", "", list_of(SavedPlan), query=PlanQuery)
def list_plans(query: PlanQuery) -> object:
    """List your saved plans, newest first."""
    conditions = [has_metadata(models.SavedPlan, pair) for pair in query.metadata]
    options = [defer(models.SavedPlan.packed), defer(models.SavedPlan.unassigned)]
    return page(
        models.SavedPlan,
        query,
        describe_saved,
        *conditions,
        options=options,
        user_id=caller.id,
        map_id=query.map,
        name=query.name,
        parent_id=query.parent,
    )


@plan_routes.add("DELETE", "", None, status=204)
def delete_plan(row: models.SavedPlan) -> None:
    """Delete a saved plan. Jobs that used it keep their own copies."""
    with services.database.transaction() as session:
        saved.delete_plans(session, caller.id, models.SavedPlan.id == row.id)


def _read(stored: StoredMap, asked: PlanRequest | PlanForm) -> saved.NewPlan:
    parent = saved_row(stored.id, asked.parent, "/parent") if asked.parent else None
    parent_id = asked.parent
    if isinstance(asked, PlanForm):
        name, pointer = asked.name or (asked.file.filename or "Plan")[-255:], "/file"
        options = PlanOptions(
            **{each.name: getattr(asked, each.name) for each in fields(PlanOptions)}
        )
        target = Target(stored.id, stored.revision, services.settings, callers_quotas())
        plan, warnings = services.readers.read(
            caller.id, asked.file, read_plan_file, target, options, asked.districts
        )
    else:
        name, pointer, parent_id = asked.name, "/source", parent_id or asked.source.saved
        with in_a_turn():
            plan, warnings = whole_plan(stored, asked.source, pointer, asked.districts)
    count = len(plan.labels)
    if count < 2 or count != (asked.districts or count):
        detail = (
            f"The plan has {count:,} district{'s' * (count > 1)} ({name_some(plan.labels)}), and "
            f"must have {asked.districts or 'at least 2'}. Check that it is the right plan."
        )
        raise InvalidRequest.at(pointer, detail)
    if parent:
        plan = _like_parent(plan, saved.unpack(parent))
    return saved.NewPlan(
        stored.id, name, _as_asked(plan, asked), parent_id, asked.metadata, warnings
    )


def _like_parent(plan: Plan, parent: Plan) -> Plan:
    """Under the same labels, an edit keeps the members, and the locks of unchanged districts."""
    if plan.labels != parent.labels:
        return plan
    moved = plan.assignment != parent.assignment
    changed = {*plan.assignment[moved].tolist(), *parent.assignment[moved].tolist()}
    locked = tuple(district for district in parent.locked if district not in changed)
    return replace(plan, members=plan.members or parent.members, locked=plan.locked or locked)


def _as_asked(plan: Plan, asked: PlanRequest | PlanForm) -> Plan:
    try:
        plan = plan if asked.members is None else with_members(plan, asked.members)
    except InvalidInput as error:
        raise InvalidRequest.at("/members", error.detail) from None
    if asked.locked is None:
        return plan
    return replace(plan, locked=tuple(districts_named(plan, asked.locked, "/locked", "The plan")))
