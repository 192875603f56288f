"""Routes that change a ready map. Jobs that exist go on seeing it as it was."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Annotated, TypeVar

from pydantic import BaseModel, Field
from werkzeug.datastructures import FileStorage

from burstfront.errors import Notice
from burstfront.maps.changes import Change
from burstfront.maps.connectivity.edits import edit_edges
from burstfront.maps.options import PlanOptions, TableOptions
from burstfront.plan import Label
from burstfront.spec.fields import Strict, Text
from burstfront.store.database import models
from burstfront.store.maps.revisions import revise
from burstfront.store.maps.stored_map import StoredMap

from ..context import caller, callers_quotas, services
from ..http.routing import Routes
from ..readers.map_files import Target, add_plan, add_table
from ..resources.documents import Map, describe_map
from ..resources.lookup import find_map, on_latest
from .maps import Crs, Decimal, Encoding, File, Pivot, Rows, TableId

T = TypeVar("T")
Pair = Annotated[list[Text], Field(min_length=2, max_length=2)]
Pairs = Annotated[list[Pair], Field(max_length=100_000, description="Pairs of unit ids.")]


class TableUpload(Strict):
    file: File = Field(description="A CSV or xlsx table with a column of unit ids.")
    table_id: TableId = None
    decimal: Decimal = None
    layer: Text | None = Field(None, description="Which sheet, or which table of an archive.")
    encoding: Encoding = None
    rows: Rows = None
    pivot: Pivot = None
    replace: bool = Field(
        False,
        strict=False,
        description="Units without a row lose their values in the columns that the table has. "
        "By default they keep them.",
    )


class JoinReport(BaseModel, from_attributes=True):
    """What one join did."""

    units_with_row: int
    added: list[str] = Field(description="Columns that are new to the map.")
    changed: list[str] = Field(description="Columns of the map in which some value changed.")
    unchanged: list[str] = Field(description="Columns of the table that the map had already.")
    warnings: list[Notice] = Field(description="Those of this join alone.")


class JoinedMap(Map):
    """The map after a join. Its `warnings` include all of the join's."""

    join: JoinReport


class PlanFile(Strict):
    file: File = Field(
        description="A block assignment file, with each unit's id and district; or the districts' "
        "outlines in any format of a map. Each unit then joins the district that covers most of it."
    )
    table_id: TableId = None
    column: Text | None = Field(None, description="The file's column of districts.")
    layer: Text | None = Field(None, description="Which layer, table or sheet to read.")
    crs: Crs = None
    encoding: Encoding = None


class PlanUpload(PlanFile):
    name: Text = Field(description="The column to keep it in. A plan of this name is replaced.")
    replace: bool = Field(False, strict=False, description="Overwrite a column that is no plan.")


class UploadedPlan(BaseModel):
    name: str
    districts: list[Label]
    warnings: list[Notice]


class EdgeChanges(Strict):
    add: Pairs = Field(default_factory=list)
    remove: Pairs = Field(default_factory=list)


routes = Routes("Maps", {"/v1/maps/<id>": find_map})


@routes.add("POST", "/attributes", JoinedMap, form=TableUpload, errors=(409,))
def join_attributes(row: models.Map, form: TableUpload) -> JoinedMap:
    """Join a table's columns to a map, on the unit id."""
    options = TableOptions(**form.model_dump(exclude={"file"}))
    changed, join = read_into_map(row, form.file, add_table, options)
    described = describe_map(changed)
    described.warnings = list(dict.fromkeys([*described.warnings, *join.warnings]))
    return JoinedMap(**dict(described), join=JoinReport.model_validate(join))


@routes.add("POST", "/plans", UploadedPlan, status=201, form=PlanUpload, errors=(409,))
def upload_plan(row: models.Map, form: PlanUpload) -> UploadedPlan:
    """Upload a plan, whose `name` then works like a column."""
    options = PlanOptions(form.table_id, form.column, form.layer, form.crs, form.encoding)
    districts, warnings = read_into_map(row, form.file, add_plan, form.name, options, form.replace)
    document = {"name": form.name, "districts": districts, "warnings": map(asdict, warnings)}
    return UploadedPlan.model_validate(document)


@routes.add("PATCH", "/edges", Map, body=EdgeChanges, errors=(409,), costly=True)
def change_edges(row: models.Map, body: EdgeChanges) -> Map:
    """Add and remove edges, such as a bridge or an island's link. The map must stay connected."""
    add, remove = ([(one, other) for one, other in pairs] for pairs in (body.add, body.remove))
    return describe_map(change_map(row, lambda s: Change(graph=edit_edges(s.graph, add, remove))))


def change_map(row: models.Map, make: Callable[[StoredMap], Change]) -> models.Map:
    most_columns = services.settings.max_columns
    return on_latest(
        row, lambda s: revise(services.database, s, make(s), callers_quotas(), most_columns)
    )


def read_into_map(
    row: models.Map, file: FileStorage, add: Callable[..., T], *arguments: object
) -> T:
    def read(stored: StoredMap) -> T:
        target = Target(stored.id, stored.revision, services.settings, callers_quotas())
        return services.readers.read(caller.id, file, add, target, *arguments)

    return on_latest(row, read)
