"""Changing and deleting maps. A change adds a revision, and keeps the parts that jobs still use."""

from collections import ChainMap
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace

from sqlalchemy import delete, exists, func, insert, select, update
from sqlalchemy.orm import Session

from burstfront.errors import Notice
from burstfront.maps import codecs
from burstfront.maps.graph import Column, DualGraph
from burstfront.store.accounts.quotas import Quotas, check_storage
from burstfront.store.database.connection import Database
from burstfront.store.database.models import Job, Map, MapPart
from burstfront.store.errors import Conflict, MapChanged
from burstfront.store.maps.stored_map import Manifest, StoredMap


@dataclass(frozen=True)
class Change:
    """Columns to add or replace, a graph with other edges, or both."""

    columns: Mapping[str, Column] = field(default_factory=dict)
    graph: DualGraph | None = None
    warnings: Sequence[Notice] = ()


def revise(database: Database, stored: StoredMap, change: Change, quotas: Quotas) -> Map:
    """Raises MapChanged if another change came first."""
    revision = stored.revision + 1
    parts, replaced = _new_parts(stored, change, revision)
    columns: Mapping[str, Column] = ChainMap(change.columns, stored.graph.columns)  # type: ignore[arg-type]
    graph = replace(change.graph or stored.graph, columns=columns)
    checksum = codecs.graph_checksum(graph)
    links_kept = _edge_names(graph) if change.graph else None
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
        _summarise_columns(row, change)
        if links_kept is not None:
            row.links = [
                link for link in row.links if {link["unit"], link["neighbour"]} in links_kept
            ]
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


def delete_map(session: Session, map_id: str, with_jobs: bool) -> None:
    lock(session, map_id)
    jobs = session.execute(select(func.count()).where(Job.map_id == map_id)).scalar_one()
    if jobs and not with_jobs:
        raise Conflict(
            f"This map has {jobs:,} job{'s' * (jobs > 1)}, whose results need it. "
            "Delete them first, or add `?cascade=true` to delete them with it."
        )
    # The jobs go first: a checkpoint that holds its job may still have to read the map's row.
    session.execute(delete(Job).filter_by(map_id=map_id))
    session.execute(delete(Map).filter_by(id=map_id))


def _new_parts(
    stored: StoredMap, change: Change, revision: int
) -> tuple[dict[str, bytes], list[str]]:
    """The parts to add, and the names of those that they replace."""
    old = stored.manifest
    names = {name: f"column-{index}-{revision}" for index, name in enumerate(change.columns)}
    parts = {names[name]: codecs.pack_column(column) for name, column in change.columns.items()}
    replaced = [old.columns[name] for name in names if name in old.columns]
    new = replace(old, columns=old.columns | names)
    if change.graph is not None:
        new = replace(new, graph=f"graph-{revision}")
        parts[new.graph] = codecs.pack_graph(change.graph)
        replaced.append(old.graph)
    parts[Manifest.name(revision)] = new.pack()
    return parts, [*replaced, Manifest.name(stored.revision)]


def _summarise_columns(row: Map, change: Change) -> None:
    numeric = dict.fromkeys(row.numeric_columns, True)
    numeric |= {name: column.numbers is not None for name, column in change.columns.items()}
    row.columns = list(dict.fromkeys([*row.columns, *change.columns]))
    row.numeric_columns = [name for name in row.columns if numeric.get(name)]
    row.warnings = with_notices(row.warnings, [asdict(notice) for notice in change.warnings])


def with_notices(old: list[dict[str, str]], new: Sequence[dict[str, str]]) -> list[dict[str, str]]:
    """Each warning once, in the order of first appearance."""
    return list({(each["code"], each["detail"]): each for each in (*old, *new)}.values())


def _edge_names(graph: DualGraph) -> set[frozenset[str]]:
    """The edges without a shared border, among which are the island links."""
    edges = graph.edges if graph.shared_length is None else graph.edges[graph.shared_length == 0]
    return {frozenset(graph.unit_ids[unit] for unit in edge) for edge in edges.tolist()}
