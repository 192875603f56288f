"""Changing maps. A change adds a revision, and keeps the parts that jobs still use."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

from sqlalchemy import delete, exists, func, insert, select, update
from sqlalchemy.orm import Session

from burstfront.errors import LimitExceeded
from burstfront.maps import codecs
from burstfront.maps.changes import BLOCKS, Change
from burstfront.maps.graph import DualGraph
from burstfront.store.accounts.quotas import Quotas, check_storage
from burstfront.store.database.connection import Database
from burstfront.store.database.models import Job, Map, MapPart
from burstfront.store.errors import MapChanged
from burstfront.store.maps.stored_map import Manifest, StoredMap


def revise(
    database: Database, stored: StoredMap, change: Change, quotas: Quotas, most_columns: int
) -> Map:
    """Raises MapChanged if another change came first."""
    revision = stored.revision + 1
    manifest, parts = _new_parts(stored.manifest, change, revision)
    if len(manifest.parts) > max(len(stored.manifest.parts), most_columns + 1):
        raise LimitExceeded(
            f"A map may have {most_columns:,} columns and layers (BURSTFRONT_MAX_COLUMNS). "
            "Delete some, or reuse a name."
        )
    replaced = {Manifest.name(stored.revision), *stored.manifest.parts} - {*manifest.parts}
    with database.statements() as session:
        checksum = session.scalar(
            select(Map.checksum).filter_by(id=stored.id, revision=stored.revision)
        )
    if checksum is None:
        raise MapChanged
    checksum = change.checksum_after(stored.graph, checksum)
    graph = change.graph or stored.graph
    with database.transaction() as session:
        row = lock(session, stored.id)
        if row is None or row.revision != stored.revision:
            raise MapChanged
        for name, data in parts.items():
            part = {"map_id": row.id, "name": name, "added": revision, "data": data}
            session.execute(insert(MapPart), part)
        old = (MapPart.map_id == row.id, MapPart.name.in_(replaced))
        session.execute(update(MapPart).where(*old).values(removed=revision))
        row.revision, row.checksum, row.edges = revision, checksum, len(graph.edges)
        row.stored_bytes += sum(map(len, parts.values()))
        _summarise(row, change, manifest)
        if change.graph:
            _relink(row, stored.graph, change.graph)
        prune(session, row)
        check_storage(session, row.user_id, quotas)
    return row


def lock(session: Session, map_id: str) -> Map | None:
    """Keeps out changes and new jobs. Take it before any lock on a job of this map."""
    return session.get(Map, map_id, with_for_update={"key_share": True})


def prune(session: Session, row: Map) -> None:
    """Drop the replaced parts that no job uses."""
    used = exists().where(
        Job.map_id == row.id, Job.map_revision >= MapPart.added, Job.map_revision < MapPart.removed
    )
    unused = delete(MapPart).where(MapPart.map_id == row.id, MapPart.removed.is_not(None), ~used)
    sizes = session.scalars(
        unused.returning(func.length(MapPart.data)).execution_options(synchronize_session=False)
    )
    row.stored_bytes -= sum(sizes)


def _new_parts(old: Manifest, change: Change, revision: int) -> tuple[Manifest, dict[str, bytes]]:
    """The revision's manifest, and the parts to add."""
    parts: dict[str, bytes] = {}

    def add(kind: str, data: bytes) -> str:
        parts[name := f"{kind}-{len(parts)}-{revision}"] = data
        return name

    kind = "plan" if change.is_plan else "column"
    columns = {name: add(kind, codecs.pack_column(c)) for name, c in change.columns.items()}
    layers = {name: add("layer", codecs.pack_layer(c)) for name, c in change.communities.items()}
    blocks = add("layer", codecs.pack_layer(change.blocks)) if change.blocks else old.blocks
    new = replace(
        old,
        columns=_without(old.columns, change.removed_columns) | columns,
        titles=change.titles_after(old.titles),
        communities=_without(old.communities, change.removed_communities) | layers,
        blocks=None if change.removes_blocks else blocks,
    )
    if change.graph is not None:
        new = replace(new, graph=f"graph-{revision}")
        parts[new.graph] = codecs.pack_graph(change.graph)
    return new, parts | {Manifest.name(revision): new.pack()}


def _without(parts: Mapping[str, str], names: Collection[str]) -> dict[str, str]:
    return {name: part for name, part in parts.items() if name not in names}


def _summarise(row: Map, change: Change, manifest: Manifest) -> None:
    numeric = dict.fromkeys(row.numeric_columns, True)
    numeric |= {name: column.numbers is not None for name, column in change.columns.items()}
    row.columns, row.titles = list(manifest.columns), manifest.titles
    row.numeric_columns = [name for name in row.columns if numeric.get(name)]

    added = [
        {"name": name, "as": "communities", "count": len(layer.names)}
        for name, layer in change.communities.items()
    ]
    if change.blocks:
        added.append({"name": BLOCKS, "as": "blocks", "count": len(change.blocks.ids)})
    new_layers = [str(layer["name"]) for layer in added]
    gone_layers = {*new_layers, *change.removed_communities, *[BLOCKS] * change.removes_blocks}
    row.layers = [*(layer for layer in row.layers if layer["name"] not in gone_layers), *added]

    gone = {"columns": {*change.columns, *change.removed_columns}, "layers": gone_layers}
    new = [
        asdict(notice) | {"columns": list(notice.columns or change.columns), "layers": new_layers}
        for notice in change.warnings
    ]
    row.warnings = with_notices(_still_true(row.warnings, gone), new)


def _still_true(warnings: list[dict[str, Any]], gone: Mapping[str, set[str]]) -> list[Any]:
    """A stored warning lists the columns and layers that it came with, and goes with the last."""
    kept = []
    for warning in warnings:
        left = {kind: [n for n in warning.get(kind, ()) if n not in gone[kind]] for kind in gone}
        if any(left.values()):
            kept.append(warning | left)
        elif not any(map(warning.get, gone)):
            kept.append(warning)
    return kept


def with_notices(old: list[dict[str, Any]], new: Sequence[dict[str, Any]]) -> list[dict[str, Any]]:
    """Each warning once, in the order of first appearance."""
    return list({(each["code"], each["detail"]): each for each in (*old, *new)}.values())


def _relink(row: Map, before: DualGraph, after: DualGraph) -> None:
    # It loads NetworkX and Shapely, which search workers do without.
    from burstfront.maps.connectivity.islands import Link, relinked

    links, notice = relinked([Link(**link) for link in row.links], before, after)
    row.links = list(map(asdict, links))
    if notice:
        row.warnings = [asdict(notice) if w["code"] == notice.code else w for w in row.warnings]
