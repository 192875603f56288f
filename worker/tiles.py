"""Drawing a new map's crowded tiles before anybody asks, since each takes up to seconds."""

import gzip
import logging
import time
from collections import deque

from sqlalchemy.exc import SQLAlchemyError

from burstfront.store.cache import response_cache
from burstfront.store.database.connection import Database
from burstfront.store.maps import spatial
from burstfront.store.maps.spatial import Tile

log = logging.getLogger(__name__)

# Long units meet many tiles at every zoom, so their map would stay crowded however close one looks.
_MOST_PASSES_OVER_THE_MAP = 16


def draw_crowded_tiles(database: Database, map_id: str, units: int, crowd: int) -> None:
    """Cache each tile of over `crowd` units, the widest first. The API draws any that is left."""
    began, drawn, budget = time.monotonic(), 0, _MOST_PASSES_OVER_THE_MAP * units
    tiles = deque([Tile(0, 0, 0)])
    try:
        while tiles and budget > 0:
            tile = tiles.popleft()
            with database.statements() as session:
                count = spatial.count_units(session, map_id, tile)
                if count <= crowd:
                    continue
                packed = gzip.compress(spatial.units_tile(session, map_id, tile), 1)
            response_cache.keep(database, response_cache.units_tile_key(map_id, *tile), packed)
            drawn, budget = drawn + 1, budget - count
            tiles += tile.quarters()
    except SQLAlchemyError as error:  # Such as the map being deleted meanwhile.
        log.info("Could not keep a tile", extra={"map_id": map_id, "cause": type(error).__name__})
    seconds = round(time.monotonic() - began, 1)
    log.info("Tiles drawn", extra={"map_id": map_id, "tiles": drawn, "seconds": seconds})
