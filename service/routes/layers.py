"""Routes for what is added to a ready map from other files or from its own columns."""

from dataclasses import asdict

from pydantic import BaseModel, Field

from burstfront.errors import Notice
from burstfront.maps.changes import BLOCKS, Change
from burstfront.spec.derived import NewColumn, derive_column, offered_columns
from burstfront.spec.layers import LayerFields
from burstfront.store.database import models
from burstfront.store.errors import Conflict, NotFound
from burstfront.store.maps.stored_map import StoredMap

from ..http.routing import Routes
from ..readers.map_files import add_layer
from ..resources.documents import Map, describe_map
from ..resources.lookup import find_map, on_latest
from .map_changes import change_map, read_into_map
from .maps import File


class LayerUpload(LayerFields):
    file: File = Field(
        description="Shapes in any format of a map, and in any coordinate system. "
        "`points` and `blocks` may also be a table."
    )


class ColumnTotal(BaseModel):
    """`in_file` is `on_map` plus `outside`."""

    column: str
    in_file: float
    on_map: float
    outside: float


class ChangeReport(BaseModel):
    totals: list[ColumnTotal] = Field(description="One for each column of a layer of `counts`.")
    warnings: list[Notice] = Field(description="This change's. They are among the map's too.")


class ChangedMap(Map):
    report: ChangeReport


class OfferedColumns(BaseModel):
    items: list[NewColumn] = Field(description="Each can be sent as it is to add that column.")
    next: None


routes = Routes("Maps", {"/v1/maps/<id>": find_map})
reading_routes = Routes("Maps", {"/v1/maps/<id>": find_map})


@routes.add("POST", "/layers", ChangedMap, form=LayerUpload, errors=(409,))
def upload_layer(row: models.Map, form: LayerUpload) -> ChangedMap:
    """Lay another file over a map: counts, points, regions, communities or blocks."""
    changed, totals, warnings = read_into_map(row, form.file, add_layer, form.options())
    report = ChangeReport(totals=[ColumnTotal(**asdict(t)) for t in totals], warnings=warnings)
    return ChangedMap(**dict(describe_map(changed)), report=report)


@routes.add("DELETE", "/layers/<path:name>", None, status=204, errors=(409,))
def delete_layer(row: models.Map, name: str) -> None:
    """Delete a layer of communities, or the layer `blocks`. Jobs that exist keep it."""

    def remove(stored: StoredMap) -> Change:
        if name in stored.graph.communities:
            return Change(removed_communities=[name])
        if name == BLOCKS and stored.graph.load_blocks:
            return Change(removes_blocks=True)
        raise NotFound(
            "This map has no such layer. Take a name from its `layers`. "
            "Counts, points and regions are columns, and are deleted as such."
        )

    change_map(row, remove)


@routes.add("POST", "/columns", ChangedMap, body=NewColumn, errors=(409,), costly=True)
def add_column(row: models.Map, body: NewColumn) -> ChangedMap:
    """Make a column from a map's own, or give a column a title."""
    report = ChangeReport(totals=[], warnings=[])

    def derive(stored: StoredMap) -> Change:
        change = derive_column(stored.graph, body, stored.manifest.fixed_columns)
        report.warnings = list(change.warnings)
        return change

    return ChangedMap(**dict(describe_map(change_map(row, derive))), report=report)


@routes.add("DELETE", "/columns/<path:name>", None, status=204, errors=(409,))
def delete_column(row: models.Map, name: str) -> None:
    """Delete a column. Jobs that exist keep it."""

    def remove(stored: StoredMap) -> Change:
        if name not in stored.graph.columns:
            raise NotFound("This map has no such column. Take a name from its `columns`.")
        if name in stored.manifest.fixed_columns:
            raise Conflict(
                f"'{name}' holds the map's ids or population, so it stays as long as the map does."
            )
        return Change(removed_columns=[name])

    change_map(row, remove)


@reading_routes.add("GET", "/offered-columns", OfferedColumns, errors=(409,), costly=True)
def list_offered_columns(row: models.Map) -> OfferedColumns:
    """List the columns that Census ids or the data of Dave's Redistricting imply."""
    return OfferedColumns(items=on_latest(row, lambda s: offered_columns(s.graph)), next=None)
