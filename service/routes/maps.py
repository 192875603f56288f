"""Routes that upload, read and delete maps."""

import contextlib
import math
from dataclasses import fields
from functools import partial
from typing import Annotated, Literal

import shapely
from flask import Response
from pydantic import BaseModel, Field, PlainValidator, WithJsonSchema
from werkzeug.datastructures import FileStorage

from burstfront.errors import InvalidRequest
from burstfront.export.geojson import units_geojson
from burstfront.export.graph_json import graph_json
from burstfront.maps.numerals import DecimalMark
from burstfront.maps.options import MapOptions
from burstfront.spec.fields import NO_NUL, Strict, Text, refusal
from burstfront.store.cache.response_cache import ResponseKey
from burstfront.store.database import models
from burstfront.store.errors import NotFound
from burstfront.store.maps import deleting, revisions, spatial, uploads
from burstfront.store.maps.stored_map import StoredMap
from burstfront.store.maps.visibility import refuse_if_others_use
from burstfront.store.queue.wakeups import INGEST

from ..context import caller, callers_quotas, services
from ..http import tracing
from ..http.auth import require_admin
from ..http.caching import cached, costly, viewer_outlines
from ..http.paging import PageQuery, list_of, page
from ..http.responses import GEOJSON, JSON, json_response, streamed, unless_unchanged
from ..http.routing import Routes
from ..http.submissions import accepted, fingerprint, submission, with_poll_hint
from ..resources.documents import Map, MapStatus, Visibility, describe_map
from ..resources.lookup import find_map, opened


def _as_file(value: object) -> FileStorage:
    if not isinstance(value, FileStorage):
        raise refusal("This must be a file. With curl, put @ before its path.")
    return value


File = Annotated[
    FileStorage, PlainValidator(_as_file), WithJsonSchema({"type": "string", "format": "binary"})
]


TableId = Annotated[
    Text | None,
    Field(
        description="The table's column of unit ids, or several with commas. By default the one "
        "that has them."
    ),
]
Decimal = Annotated[
    DecimalMark | None, Field(description="The decimal mark, where 1.204 could be read both ways.")
]
Encoding = Annotated[
    Text | None, Field(description="Of text that is not Unicode, such as `shift_jis` or `cp1250`.")
]
Rows = Annotated[
    Literal["sum"] | None, Field(description="`sum` adds up the table's rows of each unit.")
]
Pivot = Annotated[
    Text | None,
    Field(
        description="A column of a long table, such as the party, or several with commas. Each of "
        "its values gets columns named `TITLE.VALUE`."
    ),
]
Crs = Annotated[
    str | None,
    Field(max_length=10_000, pattern=NO_NUL, description="Overrides the file's: `EPSG:26915`."),
]
# These were added later, and an Idempotency-Key must still fit a retry that leaves them out.
_LATER_FIELDS = {"dissolve", "sum_columns", "table_id", "decimal", "encoding", "rows", "pivot"}


class MapUpload(Strict):
    file: File = Field(
        description="Zipped shapefile, GeoJSON, TopoJSON, GeoPackage, FlatGeobuf, GeoParquet, KML, "
        "KMZ, zipped file geodatabase or GerryChain JSON; gzipped too. Its content decides which."
    )
    population: Text = Field(description="The column of populations.")
    id: Text | None = Field(None, description="The column of unit ids, or several with commas.")
    name: Text | None = Field(None, description="By default the file's name.")
    crs: Crs = None
    layer: Text | None = Field(
        None, description="Which layer of the file, or which sheet of `attributes`."
    )
    attributes: File | None = Field(None, description="A CSV or xlsx table to join on the id.")
    adjacency: Literal["rook", "queen"] = Field("rook", description="`queen` counts corners too.")
    islands: Literal["link", "refuse"] = Field("link", description="If the map is in pieces.")
    dissolve: bool = Field(
        False, strict=False, description="Rows that share an id become one unit."
    )
    sum_columns: str | None = Field(
        None,
        max_length=10_000,
        pattern=NO_NUL,
        description="With `dissolve`: columns to add up in any case, separated by commas.",
    )
    table_id: TableId = None
    decimal: Decimal = None
    encoding: Encoding = None
    rows: Rows = None
    pivot: Pivot = None


class MapQuery(PageQuery):
    status: MapStatus | None = None
    name: str | None = Field(None, description="Only the maps with exactly this name.")
    visibility: Visibility | None = Field(
        None, description="`public` lists the public maps, whoever owns them."
    )


class MapChanges(Strict):
    visibility: Visibility = Field(description="Only an administrator makes a map public.")


class Deletion(BaseModel):
    cascade: bool = Field(False, description="Delete your jobs and saved plans on it too.")


class Simplified(BaseModel, allow_inf_nan=False):
    simplify: float = Field(0, ge=0, le=1e6, description="Metres. Shared borders stay shared.")


class UnitsQuery(Simplified):
    bbox: str | None = Field(
        None,
        description="`WEST,SOUTH,EAST,NORTH`: only the units that meet this box, uncut.",
    )


routes = Routes("Maps", {"/v1/maps": None})
map_routes = Routes("Maps", {"/v1/maps/<id>": find_map})


@routes.add("POST", "", Map, status=202, form=MapUpload, idempotent=True)
def upload_map(form: MapUpload) -> Response:
    """Upload a map.

    It is read in the background. Poll `Location` until `status` is `ready` or `failed`.
    """
    files = {field: value.stream for field, value in form if isinstance(value, FileStorage)}
    options = MapOptions(**{each.name: getattr(form, each.name) for each in fields(MapOptions)})
    name = form.name or (form.file.filename or "map")[-255:]
    given = {field: value for field, value in form if value or field not in _LATER_FIELDS}
    sent = submission(lambda: fingerprint(given))
    refused = uploads.early_refusal(form.file.stream, services.settings.limits)
    with services.database.transaction() as session:
        row = uploads.accept(session, sent, callers_quotas(), name, options, files, refused)
    tracing.note(map_id=row.id)
    services.wakeups.send(INGEST)
    return accepted(describe_map(row), row.status, f"/v1/maps/{row.id}")


@routes.add("GET", "", list_of(Map), query=MapQuery)
def list_maps(query: MapQuery) -> object:
    """List your maps, or the public ones, newest first."""
    owner = None if query.visibility == "public" else caller.id
    filters = query.model_dump(include={"status", "name", "visibility"})
    return page(models.Map, query, describe_map, user_id=owner, **filters)


@map_routes.add("GET", "", Map, conditional=True)
def get_map(row: models.Map) -> Response:
    """Read a map's status, totals, columns and warnings."""
    state = f"{row.status}-{row.revision}-{row.visibility}"
    response = unless_unchanged(state, lambda: json_response(describe_map(row)))
    return with_poll_hint(response, row.status)


@map_routes.add("PATCH", "", Map, body=MapChanges, errors=(409,))
def change_map(row: models.Map, body: MapChanges) -> Map:
    """Make a map public, or private again. For administrators.

    Every user can read all of a public map's columns, search it and save plans on it. Their jobs
    and plans stay their own, and keep the map from being deleted or made private.
    """
    if body.visibility == "public":
        require_admin("make a map public")
        opened(row)
    with services.database.transaction() as session:
        locked = revisions.lock(session, row.id)
        if locked is None:
            raise NotFound.of("map")
        if body.visibility == "private":
            refuse_if_others_use(session, locked, "it must stay public")
        locked.visibility = body.visibility
    return describe_map(locked)


@map_routes.add("DELETE", "", None, status=204, query=Deletion, errors=(409,))
def delete_map(row: models.Map, query: Deletion) -> None:
    """Delete a map.

    One that has jobs or saved plans is refused with 409, unless `cascade` is set and all are yours.
    """
    with services.database.transaction() as session:
        deleting.delete_map(session, row.id, query.cascade)


@map_routes.add("GET", "/units.geojson", GEOJSON, query=UnitsQuery, conditional=True, errors=(409,))
def get_units(row: models.Map, query: UnitsQuery) -> Response:
    """Download the units, with all their columns."""
    stored = opened(row)
    if query.bbox is not None:
        box = _read_box(query.bbox, stored.manifest.geographic)
        chosen = partial(_units_in, stored, box, query.simplify)
        return unless_unchanged(row.revision, lambda: costly(chosen))
    key = ResponseKey(f"{row.id}/units/{query.simplify!r}", row.revision, row.id)
    return cached(
        key,
        GEOJSON,
        lambda: units_geojson(
            stored.shapes(), stored.graph, stored.manifest.geographic, query.simplify
        ),
    )


@map_routes.add("GET", "/graph.json", JSON, conditional=True, errors=(409,), costly=True)
def get_graph(row: models.Map) -> Response:
    """Download the dual graph, as GerryChain's `Graph.from_json` reads it."""
    stored = opened(row)
    return unless_unchanged(
        row.revision, lambda: streamed(graph_json(stored.graph, stored.manifest.id_column), JSON)
    )


@map_routes.add("GET", "/outlines.json", JSON, conditional=True, errors=(409,))
def get_map_outlines(row: models.Map) -> Response:
    """Read the units as the viewer draws them. The form may change."""
    return viewer_outlines(opened(row))


def _read_box(text: str, geographic: bool) -> spatial.Box:
    """As in GeoJSON, a box whose west is east of its east crosses longitude 180."""
    with contextlib.suppress(ValueError, TypeError):
        box = spatial.Box(*map(float, text.split(",")))
        across = geographic and -180 <= box.east < 0 < box.west <= 180
        if (
            all(map(math.isfinite, box))
            and box.south <= box.north
            and (box.west <= box.east or across)
        ):
            return box
    detail = "Give `bbox` as four numbers, WEST,SOUTH,EAST,NORTH, such as -94,41.5,-93,42."
    raise InvalidRequest.at("/bbox", detail)


def _units_in(stored: StoredMap, box: spatial.Box, simplify: float) -> Response:
    stored.require_shapes()
    geographic = stored.manifest.geographic
    with services.database.statements() as session:
        found = spatial.units_in(session, stored.id, box, geographic)
    shapes = shapely.from_wkb(list(found.values()))
    chunks = units_geojson(shapes, stored.graph, geographic, simplify, units=list(found))
    return streamed(chunks, GEOJSON)
