"""Storing what an ingest found.

A large map is written in many short transactions, each under the lease. Nobody reads its rows
before the last one makes it ready, and a new attempt or a failure clears them.
"""

from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from io import BytesIO
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely
from sqlalchemy import delete, insert, text
from sqlalchemy.orm import Session

from burstfront.maps import codecs
from burstfront.maps.geometry.polygons import batches
from burstfront.store.accounts.quotas import Quotas, check_storage
from burstfront.store.accounts.users import get_user
from burstfront.store.database.connection import Database
from burstfront.store.database.models import Map, MapPart, Unit, UploadChunk
from burstfront.store.maps.stored_map import Manifest
from burstfront.store.maps.uploads import store_chunks
from burstfront.store.queue import leases
from burstfront.store.queue.leases import Lease
from burstfront.store.webhooks import outbox

if TYPE_CHECKING:
    from burstfront.maps.ingest import UnitMap
    from burstfront.settings import Settings

FIRST_REVISION = 1
_WGS84 = 4326
_LARGEST_VALUE = 2**22

# A batch's shapes travel as one value. COPY cannot be used while the driver watches for a frozen
# server, and a row of parameters for each unit takes several times as long.
_INSERT_UNITS = text(
    "INSERT INTO units (map_id, position, unit_id, shape) "
    "SELECT :map_id, :first + number - 1, id, ST_GeomFromEWKB(substring(:shapes, start, size)) "
    "FROM unnest(:ids, :starts, :sizes) WITH ORDINALITY AS batch (id, start, size, number)"
)
_JOIN_CHUNKS = text(
    "WITH chunks AS (DELETE FROM upload_chunks WHERE map_id = :map_id AND field = 'part' "
    "RETURNING position, data) INSERT INTO map_parts (map_id, name, added, data) "
    "SELECT :map_id, :name, :added, string_agg(data, '' ORDER BY position) FROM chunks"
)


def store(database: Database, lease: Lease, found: "UnitMap", settings: "Settings") -> None:
    (map_id,) = lease.key
    with database.transaction() as session:
        leases.change(session, lease, status="running")
        _clear(session, map_id, Unit, MapPart)
    size = 0
    # The hulls are traced and the parts packed while PostgreSQL indexes the shapes.
    with ThreadPoolExecutor(1) as pool:
        parts = pool.submit(lambda: list(_parts(found)))
        for values in _unit_batches(found):
            with database.transaction() as session:
                leases.change(session, lease, status="running")
                session.execute(_INSERT_UNITS, {"map_id": map_id, **values})
            size += len(values["shapes"])
    for name, data in parts.result():
        with database.transaction() as session:
            leases.change(session, lease, status="running")
            insert_part(session, map_id, name, data)
        size += len(data)
    summary = _summary(found)
    with database.transaction() as session:
        leases.release(session, lease, status="ready", stored_bytes=size, **summary)
        _clear(session, map_id, UploadChunk)
        ready = session.get_one(Map, map_id)
        outbox.announce(session, ready)
        owner = get_user(session, ready.user_id)
        check_storage(session, owner.id, Quotas.of(settings, owner.quotas))


def fail(session: Session, lease: Lease, error: Mapping[str, Any]) -> None:
    leases.release(session, lease, status="failed", error=error, stored_bytes=0)
    _clear(session, lease.key[0], Unit, MapPart, UploadChunk)
    outbox.announce(session, session.get_one(Map, lease.key[0]))


def _clear(session: Session, map_id: str, *models: type[Unit | MapPart | UploadChunk]) -> None:
    for model in models:
        session.execute(delete(model).filter_by(map_id=map_id))


def _summary(found: "UnitMap") -> dict[str, object]:
    graph = found.graph
    return {
        "revision": FIRST_REVISION,
        "checksum": found.checksum,
        "units": len(graph.unit_ids),
        "edges": len(graph.edges),
        "population": float(graph.population.sum()),
        "has_shapes": found.shapes is not None,
        "columns": list(graph.columns),
        "numeric_columns": [name for name, c in graph.columns.items() if c.numbers is not None],
        "titles": dict(graph.titles),
        "links": [asdict(link) for link in found.links],
        "warnings": [asdict(notice) for notice in found.warnings],
    }


def insert_part(session: Session, map_id: str, name: str, data: bytes) -> None:
    """The driver needs ten times a value's size to send it, so a large one goes in chunks."""
    part = {"map_id": map_id, "name": name, "added": FIRST_REVISION}
    if len(data) <= _LARGEST_VALUE:
        session.execute(insert(MapPart), part | {"data": data})
        return
    store_chunks(session, map_id, "part", BytesIO(data))
    session.execute(_JOIN_CHUNKS, part)


def _unit_batches(found: "UnitMap") -> Iterator[dict[str, Any]]:
    if found.shapes is None:
        return
    # Shapely locks the array that it works on, and the thread that traces hulls has the map's own.
    units = found.shapes.copy()
    for batch in batches(units):
        placed = shapely.set_srid(units[batch], _WGS84 if found.geographic else 0)
        shapes = shapely.to_wkb(placed, include_srid=True)
        sizes = np.fromiter(map(len, shapes), np.int64, len(shapes))
        yield {
            "first": batch.start,
            "ids": list(found.graph.unit_ids[batch]),
            "shapes": b"".join(shapes),
            "starts": (np.cumsum(sizes) - sizes + 1).tolist(),
            "sizes": sizes.tolist(),
        }


def _parts(found: "UnitMap") -> Iterator[tuple[str, bytes]]:
    graph = found.graph
    pieces = graph.load_parts() if graph.load_parts else None
    manifest = Manifest(
        graph="graph",
        columns={name: f"column-{index}" for index, name in enumerate(graph.columns)},
        hulls=None if graph.load_hulls is None else "hulls",
        pieces=None if pieces is None else "pieces",
        geographic=found.geographic,
        id_column=found.id_column,
        population_column=found.population_column,
        titles=dict(graph.titles),
    )
    yield Manifest.name(FIRST_REVISION), manifest.pack()
    yield manifest.graph, codecs.pack_graph(graph)
    for name, part in manifest.columns.items():
        yield part, codecs.pack_column(graph.columns[name])
    if graph.load_hulls is not None:
        yield "hulls", codecs.pack_hulls(graph.load_hulls())
    if pieces is not None:
        yield "pieces", codecs.pack_parts(pieces)
