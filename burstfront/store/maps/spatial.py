"""What PostGIS answers about a map's units by place: a point, a box, or a vector tile."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sqlalchemy import text
from sqlalchemy.orm import Session

from burstfront.store.database.columns import storable

MAX_ZOOM = 24
_EXTENT = 4096
# Shapes reach this far past a tile's edge, so that no outline is drawn along the edge.
_BUFFER = 64

# The first test uses `units_place_index`. The second must not use the primary key, which would
# read the whole map: the planner takes a map that it has not yet counted for a small one.
_ON_MAP = """int8range(hashtext(map_id), hashtext(map_id), '[]') @> hashtext(:map)::bigint
    AND map_id || '' = :map"""
_BOX = "ST_MakeEnvelope(:west, :south, :east, :north, :srid)"
# Dropping the vertices that the grid cannot show, before projecting, halves a crowded tile's time.
_IN_TILE = f"""ST_AsMVTGeom(
    ST_Transform(ST_Simplify(ST_ClipByBox2D(shape, {_BOX}), :step, true), 3857),
    ST_TileEnvelope(:z, :x, :y), {_EXTENT}, {_BUFFER})"""

_UNIT_AT = text(f"""SELECT position, unit_id FROM units
    WHERE {_ON_MAP} AND ST_Intersects(shape, ST_SetSRID(ST_Point(:lon, :lat), 4326))
    ORDER BY position LIMIT 1""")
_UNITS_IN = text(f"""SELECT position, ST_AsBinary(shape) FROM units
    WHERE {_ON_MAP} AND ST_Intersects(shape, ST_Envelope({_BOX}))""")
_OF_TILE = f"FROM units WHERE {_ON_MAP} AND shape && {_BOX}"
_COUNT_UNITS = text(f"SELECT count(*) {_OF_TILE}")
# A unit with so short an outline is too small for the grid, and not worth projecting.
_UNITS_TILE = text(f"""SELECT ST_AsMVT(features, 'units', {_EXTENT}, 'geom') FROM (
    SELECT unit_id AS id, {_IN_TILE} AS geom {_OF_TILE} AND ST_Perimeter(shape) > :step
) AS features""")
_SHAPES_TILE = text(f"""SELECT ST_AsMVT(features, :layer, {_EXTENT}, 'geom') FROM (
    SELECT properties::jsonb, {_IN_TILE} AS geom
    FROM unnest(CAST(:properties AS text[]), CAST(:shapes AS bytea[])) AS given(properties, wkb),
        ST_GeomFromWKB(wkb, 4326) AS shape
) AS features""")


class Box(NamedTuple):
    west: float
    south: float
    east: float
    north: float


class Tile(NamedTuple):
    """A square of the Web Mercator grid, counted from the north-west."""

    z: int
    x: int
    y: int

    @property
    def exists(self) -> bool:
        return self.z <= MAX_ZOOM and max(self.x, self.y) < 2**self.z

    @property
    def box(self) -> Box:
        """In degrees, with the buffer."""
        margin = _BUFFER / _EXTENT
        west, north = self._degrees(self.x - margin, self.y - margin)
        east, south = self._degrees(self.x + 1 + margin, self.y + 1 + margin)
        return Box(west, south, east, north)

    @property
    def step(self) -> float:
        """The finest spacing of its grid, in degrees."""
        poleward = max(abs(self.box.south), abs(self.box.north))
        return 360 / 2**self.z / _EXTENT * math.cos(math.radians(poleward))

    def quarters(self) -> list["Tile"]:
        places = [(2 * self.x + right, 2 * self.y + down) for right in (0, 1) for down in (0, 1)]
        return [Tile(self.z + 1, *place) for place in places if self.z < MAX_ZOOM]

    def _degrees(self, x: float, y: float) -> tuple[float, float]:
        side = 2**self.z
        latitude = math.degrees(math.atan(math.sinh(math.pi * (1 - 2 * y / side))))
        return 360 * x / side - 180, latitude


def unit_at(session: Session, map_id: str, lon: float, lat: float) -> tuple[int, str] | None:
    """The position and id of the unit at a point. On a border, the first of those that meet."""
    row = session.execute(_UNIT_AT, {"map": map_id, "lon": lon, "lat": lat}).first()
    return None if row is None else (row.position, row.unit_id)


def units_in(session: Session, map_id: str, box: Box, geographic: bool) -> dict[int, bytes]:
    """The shapes that meet a box, as WKB by position. West of east, it crosses longitude 180."""
    boxes = [box] if box.west <= box.east else [box._replace(east=180), box._replace(west=-180)]
    place = {"map": map_id, "srid": 4326 if geographic else 0}
    rows = (row for part in boxes for row in session.execute(_UNITS_IN, place | part._asdict()))
    return dict(sorted((position, bytes(shape)) for position, shape in rows))


def count_units(session: Session, map_id: str, tile: Tile) -> int:
    """The units whose bounding boxes meet a tile."""
    return int(session.scalar(_COUNT_UNITS, {"map": map_id, **_place(tile)}))


def units_tile(session: Session, map_id: str, tile: Tile) -> bytes:
    return bytes(session.scalar(_UNITS_TILE, {"map": map_id, **_place(tile)}) or b"")


def shapes_tile(
    session: Session,
    layer: str,
    shapes: Sequence[bytes],
    properties: Sequence[Mapping[str, object]],
    tile: Tile,
) -> bytes:
    """A tile of shapes that are not stored, given as WKB in degrees."""
    texts = [
        json.dumps({k: storable(v) if isinstance(v, str) else v for k, v in each.items()})
        for each in properties
    ]
    given = {"layer": layer, "shapes": list(shapes), "properties": texts}
    return bytes(session.scalar(_SHAPES_TILE, given | _place(tile)) or b"")


def _place(tile: Tile) -> dict[str, object]:
    return {**tile._asdict(), **tile.box._asdict(), "srid": 4326, "step": tile.step}
