"""Routes that change a ready map. Jobs that exist go on seeing it as it was."""

import contextlib
import tempfile
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from pydantic import BaseModel, Field
from werkzeug.datastructures import FileStorage

from burstfront.errors import InvalidRequest, LimitExceeded
from burstfront.maps.connectivity.edits import edit_edges
from burstfront.maps.plans import plan_column
from burstfront.maps.plans.files import read_plan
from burstfront.maps.tables.joins import join_table
from burstfront.plan import Label
from burstfront.spec.fields import Strict, Text
from burstfront.store.database import models
from burstfront.store.maps.revisions import Change, revise
from burstfront.store.maps.stored_map import StoredMap

from ..context import callers_quotas, services
from ..http.routing import Routes
from ..resources.documents import Map, Notice, describe_map
from ..resources.lookup import find_map, on_latest
from .maps import File

Pair = Annotated[list[Text], Field(min_length=2, max_length=2)]
Pairs = Annotated[list[Pair], Field(max_length=100_000, description="Pairs of unit ids.")]


class TableUpload(Strict):
    file: File = Field(description="A CSV or xlsx table with a column of unit ids.")


class PlanUpload(Strict):
    file: File = Field(description="A block assignment file: each unit's id and district.")
    name: Text = Field(description="The column to keep it in. One of this name is replaced.")


class UploadedPlan(BaseModel):
    name: str
    districts: list[Label]
    warnings: list[Notice]


class EdgeChanges(Strict):
    add: Pairs = Field(default_factory=list)
    remove: Pairs = Field(default_factory=list)


routes = Routes("Maps", {"/v1/maps/<id>": find_map})


@routes.add("POST", "/attributes", Map, form=TableUpload, errors=(409,))
def join_attributes(row: models.Map, form: TableUpload) -> Map:
    """Join a table's columns to a map, on the unit id."""

    def join(stored: StoredMap) -> models.Map:
        limits = services.settings.limits
        columns, warnings = join_table(stored.graph, path, limits, _fixed_columns(stored))
        return _revise(stored, Change(columns, warnings=warnings))

    with _on_disk(form.file) as path:
        return describe_map(on_latest(row, join))


@routes.add("POST", "/plans", UploadedPlan, status=201, form=PlanUpload, errors=(409,))
def upload_plan(row: models.Map, form: PlanUpload) -> UploadedPlan:
    """Upload a plan, whose `name` then works like a column."""

    def add(stored: StoredMap) -> UploadedPlan:
        if form.name in _fixed_columns(stored):
            detail = f"{form.name!r} holds the map's ids or population. Choose another name."
            raise InvalidRequest.at("/name", detail)
        plan, warnings = read_plan(stored.graph, path, services.settings.limits)
        notices = [asdict(notice) for notice in warnings]
        if form.name in stored.graph.columns:
            detail = f"The plan replaced the map's column {form.name!r}."
            notices.append({"code": "columns_replaced", "detail": detail})
        _revise(stored, Change({form.name: plan_column(plan)}, warnings=warnings))
        document = {"name": form.name, "districts": plan.labels, "warnings": notices}
        return UploadedPlan.model_validate(document)

    with _on_disk(form.file) as path:
        return on_latest(row, add)


@routes.add("PATCH", "/edges", Map, body=EdgeChanges, errors=(409,))
def change_edges(row: models.Map, body: EdgeChanges) -> Map:
    """Add and remove edges, such as a bridge or an island's link. The map must stay connected."""
    add, remove = ([(one, other) for one, other in pairs] for pairs in (body.add, body.remove))

    def edit(stored: StoredMap) -> models.Map:
        return _revise(stored, Change(graph=edit_edges(stored.graph, add, remove)))

    return describe_map(on_latest(row, edit))


def _revise(stored: StoredMap, change: Change) -> models.Map:
    limit = services.settings.max_columns
    if change.columns and len({*stored.graph.columns, *change.columns}) > limit:
        raise LimitExceeded(
            f"A map may have {limit:,} columns (BURSTFRONT_MAX_COLUMNS). Reuse a column's name."
        )
    return revise(services.database, stored, change, callers_quotas())


def _fixed_columns(stored: StoredMap) -> tuple[str, str]:
    return stored.manifest.id_column, stored.manifest.population_column


@contextlib.contextmanager
def _on_disk(file: FileStorage) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="burstfront-upload-") as folder:
        path = Path(folder, "file")
        file.stream.seek(0)
        file.save(path)
        yield path
