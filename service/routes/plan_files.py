"""Routes that read a saved plan, in every form that a frontier's plan has."""

from flask import Response
from pydantic import Field

from burstfront.export import layers
from burstfront.export.geojson import frontier_geojson
from burstfront.export.outlines import Outlines
from burstfront.export.scored import ScoredPlan
from burstfront.maps.graph import DualGraph
from burstfront.spec.fields import Text
from burstfront.store.database.models import SavedPlan
from burstfront.store.maps.spatial import Tile
from burstfront.store.maps.stored_map import shape_bytes

from ..context import services
from ..http.responses import CSV, GEOJSON, HTML, MVT, download, streamed
from ..http.routing import Routes
from ..resources.assignments import assignment_rows
from ..resources.saved_plans import SavedPlanDocument, ViewedSavedPlan, find_saved_plan
from . import spatial
from .maps import Simplified
from .results import GEOPACKAGE, ZIP, Numbered, NumberedAtLevel
from .views import Presentation, packet_response


class ScoredBy(Numbered):
    job: Text | None = Field(
        None,
        description="Score it by this job's criteria, and judge it by its rules. Without one, the "
        "scores are `population_deviation` and `polsby_popper`.",
    )


class ScoredAndSimplified(Simplified, ScoredBy):
    pass


class ScoredPresentation(Presentation, ScoredBy):
    pass


routes = Routes("Saved plans", {"/v1/plans/<id>": find_saved_plan})
# Nothing of a saved plan is kept in the cache of answers, so deleting it leaves nothing behind.
_COSTLY = {"errors": (409,), "costly": True}


@routes.add("GET", "", SavedPlanDocument, query=ScoredBy, **_COSTLY)
def get_saved_plan(row: SavedPlan, query: ScoredBy) -> SavedPlanDocument:
    """Read a saved plan, with its scores, its districts and its assignment."""
    return ViewedSavedPlan(row, query.job, query.numbering).document()


@routes.add("GET", ".csv", CSV, query=NumberedAtLevel, **_COSTLY)
def get_saved_plan_csv(row: SavedPlan, query: NumberedAtLevel) -> Response:
    """Download a saved plan as a block assignment file."""
    viewed = ViewedSavedPlan(row, None, query.numbering)
    rows = assignment_rows(viewed.stored_map, viewed.plan, query.level)
    return download(streamed(rows, CSV), f"plan-{row.id}.csv")


@routes.add("GET", ".geojson", GEOJSON, query=ScoredAndSimplified, **_COSTLY)
def get_saved_plan_geojson(row: SavedPlan, query: ScoredAndSimplified) -> Response:
    """Download a saved plan as one feature per district."""
    outlines, graph, scored = _drawn(row, query)
    return streamed(frontier_geojson(outlines, graph, [scored], query.simplify), GEOJSON)


@routes.add("GET", ".gpkg", GEOPACKAGE, query=ScoredAndSimplified, **_COSTLY)
def get_saved_plan_geopackage(row: SavedPlan, query: ScoredAndSimplified) -> Response:
    """Download a saved plan's districts as a GeoPackage."""
    data = layers.plan_geopackage(*_drawn(row, query), query.simplify)
    return download(Response(data, mimetype=GEOPACKAGE), f"plan-{row.id}.gpkg")


@routes.add("GET", ".zip", ZIP, query=ScoredAndSimplified, **_COSTLY)
def get_saved_plan_shapefile(row: SavedPlan, query: ScoredAndSimplified) -> Response:
    """Download a saved plan's districts as a zipped shapefile."""
    data = layers.plan_shapefile(*_drawn(row, query), query.simplify)
    return download(Response(data, mimetype=ZIP), f"plan-{row.id}.zip")


@routes.add("GET", ".html", HTML, query=ScoredPresentation, **_COSTLY)
def get_saved_plan_packet(row: SavedPlan, query: ScoredPresentation) -> Response:
    """Download a saved plan's packet: one printable page that needs no network."""
    return packet_response(ViewedSavedPlan(row, query.job, query.numbering).packet(query.regions))


@routes.add("GET", spatial.TILE, MVT, query=Numbered, **_COSTLY)
def get_saved_plan_tile(row: SavedPlan, z: int, x: int, y: int, query: Numbered) -> Response:
    """Read a vector tile of a saved plan, with the layer `districts`."""
    tile = spatial.existing(Tile(z, x, y))
    return Response(spatial.draw_districts(_districts(row, query), tile), mimetype=MVT)


@routes.add("GET", "/tiles.json", spatial.TileSet, query=Numbered, **_COSTLY)
def get_saved_plan_tile_set(row: SavedPlan, query: Numbered) -> spatial.TileSet:
    """Read the address and bounds of a saved plan's tiles, as TileJSON."""
    return spatial.tile_set(_districts(row, query), query.numbering)


@routes.add("GET", "/locate", spatial.Location, query=spatial.Point, **_COSTLY)
def locate_in_saved_plan(row: SavedPlan, query: spatial.Point) -> spatial.Location:
    """Find the unit and the saved plan's district at a point."""
    viewed = ViewedSavedPlan(row, None, query.numbering)
    spatial.require_degrees(viewed.stored_map)
    return spatial.location(viewed.stored_map, viewed.plan, query)


def _drawn(row: SavedPlan, query: ScoredBy) -> tuple[Outlines, DualGraph, ScoredPlan]:
    viewed = ViewedSavedPlan(row, query.job, query.numbering)
    return viewed.stored_map.outlines(), viewed.stored_map.graph, viewed.scored()


def _districts(row: SavedPlan, query: Numbered) -> spatial.Districts:
    viewed = ViewedSavedPlan(row, None, query.numbering)
    stored_map = viewed.stored_map
    spatial.require_degrees(stored_map)

    def dissolve() -> spatial.Districts:
        properties = viewed.scored().district_properties(stored_map.graph)
        return spatial.Districts(stored_map.outlines().districts(viewed.plan), properties)

    key = (row.id, stored_map.revision, query.numbering)
    return services.map_cache.get(key, dissolve, lambda found: shape_bytes(found.shapes))
