"""Routes that answer by place: vector tiles, and the district at a point."""

from collections.abc import Callable
from functools import partial
from typing import Literal, NamedTuple

import numpy as np
import shapely
from flask import Response, request
from pydantic import BaseModel, Field

from burstfront.export.numbering import Numbering
from burstfront.export.scored import ScoredPlan
from burstfront.maps.geometry.polygons import Shapes
from burstfront.plan import Label, Plan
from burstfront.store.cache.response_cache import ResponseKey, units_tile_key
from burstfront.store.database import models
from burstfront.store.errors import Conflict, NotFound
from burstfront.store.maps import spatial
from burstfront.store.maps.spatial import MAX_ZOOM, Tile
from burstfront.store.maps.stored_map import StoredMap, shape_bytes

from ..context import link, services
from ..http.caching import cached_if_slow, kept
from ..http.responses import MVT
from ..http.routing import Routes
from ..resources.frontiers import load_results
from ..resources.lookup import (
    ReadableJob,
    find_job,
    find_map,
    find_shared_job,
    load_job,
    map_of,
    opened,
)
from .results import Numbered

TILE = "/tiles/<int:z>/<int:x>/<int:y>.mvt"
_LAYER = "districts"


class Point(Numbered, allow_inf_nan=False):
    lon: float = Field(ge=-180, le=180, description="Degrees east, in WGS 84.")
    lat: float = Field(ge=-90, le=90, description="Degrees north.")


class Location(BaseModel):
    unit: str
    district: Label


class TileSet(BaseModel):
    """TileJSON, which a web map takes as the `url` of a vector source."""

    tilejson: Literal["3.0.0"]
    tiles: list[str]
    bounds: list[float] = Field(
        description="West, south, east and north. TileJSON's bounds cannot cross longitude 180, so "
        "a map that does has the world's whole width."
    )
    center: list[float] = Field(description="Longitude, latitude and zoom to open the map at.")
    maxzoom: int
    vector_layers: list[dict[str, object]]


class Districts(NamedTuple):
    shapes: Shapes
    properties: list[dict[str, object]]


map_routes = Routes("Maps", {"/v1/maps/<id>": find_map})
routes = Routes("Results", {"/v1/jobs/<id>": find_job, "/shared/<token>": find_shared_job})


@map_routes.add("GET", TILE, MVT, conditional=True, errors=(409,))
def get_units_tile(row: models.Map, z: int, x: int, y: int) -> Response:
    """Read a vector tile of the units.

    Its layer `units` has each unit's `id`. A tile away from the map is empty.
    """
    require_degrees(opened(row))
    key = units_tile_key(row.id, z, x, y)

    def draw(tile: Tile) -> bytes:
        with services.database.statements() as session:
            return spatial.units_tile(session, row.id, tile)

    return _tile(key, Tile(z, x, y), draw)


@routes.add("GET", f"/plans/<plan>{TILE}", MVT, query=Numbered, conditional=True, errors=(409,))
def get_plan_tile(ref: ReadableJob, plan: str, z: int, x: int, y: int, query: Numbered) -> Response:
    """Read a vector tile of a plan.

    Its layer `districts` has the properties of the plan's GeoJSON.
    """
    stored_map, scored = _plan(ref, plan, query.numbering)

    def draw(tile: Tile) -> bytes:
        return draw_districts(_districts(ref, stored_map, scored), tile)

    name = f"{ref.id}/{plan}/tiles/{query.numbering}/{z}/{x}/{y}"
    key = ResponseKey(name, 0, stored_map.id, ref.id)
    return _tile(key, Tile(z, x, y), draw)


@routes.add("GET", "/plans/<plan>/tiles.json", TileSet, query=Numbered, errors=(409,), costly=True)
def get_plan_tile_set(ref: ReadableJob, plan: str, query: Numbered) -> TileSet:
    """Read the address and bounds of a plan's tiles, as TileJSON."""
    return tile_set(_districts(ref, *_plan(ref, plan, query.numbering)), query.numbering)


def draw_districts(districts: Districts, tile: Tile) -> bytes:
    shapes, properties = districts
    clipped = shapely.clip_by_rect(shapes, *tile.box)
    seen = np.flatnonzero(~shapely.is_empty(clipped))
    wkb = shapely.to_wkb(clipped[seen])
    with services.database.statements() as session:
        return spatial.shapes_tile(session, _LAYER, wkb, [properties[n] for n in seen], tile)


def tile_set(districts: Districts, numbering: Numbering) -> TileSet:
    shapes, properties = districts
    fields = {n: "String" if isinstance(v, str) else "Number" for n, v in properties[0].items()}
    ending = "" if numbering == "plan" else f"?numbering={numbering}"
    return TileSet(
        tilejson="3.0.0",
        tiles=[link(request.path.removesuffix(".json")) + "/{z}/{x}/{y}.mvt" + ending],
        bounds=shapely.total_bounds(shapes).tolist(),
        center=_center(shapes),
        maxzoom=MAX_ZOOM,
        vector_layers=[{"id": _LAYER, "fields": fields}],
    )


@routes.add("GET", "/plans/<plan>/locate", Location, query=Point, errors=(409,))
def locate(ref: ReadableJob, plan: str, query: Point) -> Location:
    """Find the unit and the district at a point.

    A point outside the map gets 404. One on a border gets the unit that is first in the map.
    """
    stored_map, scored = _plan(ref, plan, query.numbering)
    return location(stored_map, scored.plan, query)


def location(stored_map: StoredMap, plan: Plan, query: Point) -> Location:
    with services.database.statements() as session:
        found = spatial.unit_at(session, stored_map.id, query.lon, query.lat)
    if found is None:
        raise NotFound("No unit of the map is at this point. Check that `lon` is the longitude.")
    position, unit_id = found
    return Location(unit=unit_id, district=plan.labels[plan.assignment[position]])


def existing(tile: Tile) -> Tile:
    if not tile.exists:
        raise NotFound(f"There is no such tile. z goes up to {MAX_ZOOM}, and x and y to 2^z - 1.")
    return tile


def _tile(key: ResponseKey, tile: Tile, draw: Callable[[Tile], bytes]) -> Response:
    return cached_if_slow(key, MVT, partial(draw, existing(tile)))


def _plan(ref: ReadableJob, plan_id: str, numbering: Numbering) -> tuple[StoredMap, ScoredPlan]:
    def load() -> tuple[StoredMap, ScoredPlan]:
        stored_map = map_of(load_job(ref))
        require_degrees(stored_map)
        return stored_map, load_results(ref, plan_id).scored(plan_id, numbering)

    stored_map, scored = services.map_cache.get(
        (ref.id, ref.revision, plan_id, numbering),
        load,
        lambda found: found[1].plan.assignment.nbytes,
    )
    # A new reader, or the cached one would hold on to the graph after the cache has dropped it.
    return services.stored_map(stored_map.id, stored_map.revision), scored


def _districts(ref: ReadableJob, stored_map: StoredMap, scored: ScoredPlan) -> Districts:
    """Kept in PostgreSQL too, so that only one process has to read all the units' shapes."""
    key = ResponseKey(f"{ref.id}/{scored.id}/districts", 0, stored_map.id, ref.id)

    def dissolve() -> bytes:
        return shapely.GeometryCollection(list(stored_map.outlines().districts(scored.plan))).wkb

    def load() -> Districts:
        shapes = shapely.get_parts(shapely.from_wkb(kept(key, dissolve)))
        return Districts(shapes, scored.district_properties(stored_map.graph))

    return services.map_cache.get(
        (key, scored.plan.labels), load, lambda found: shape_bytes(found.shapes)
    )


def _center(shapes: Shapes) -> list[float]:
    """Longitude, latitude and a zoom that shows the whole map, also one across longitude 180."""
    west, south, east, north = shapely.bounds(shapely.get_parts(shapes)).T
    turn = np.where(west < 0, 360, 0)
    if (east + turn).max() - (west + turn).min() < east.max() - west.min():
        west, east = west + turn, east + turn
    span = max(east.max() - west.min(), 2 * (north.max() - south.min()), 1e-9)
    longitude = ((west.min() + east.max()) / 2 + 180) % 360 - 180
    zoom = min(max(int(np.log2(360 / span)), 0), MAX_ZOOM)
    return [float(longitude), float(south.min() + north.max()) / 2, zoom]


def require_degrees(stored: StoredMap) -> None:
    stored.require_shapes()
    if not stored.manifest.geographic:
        raise Conflict(
            "This map lies in a plane, with no place on the earth. Upload it again with `crs`."
        )
