"""Adding a file to a stored map. This runs in a reader, which stores the result too."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from burstfront.errors import InvalidRequest, Notice
from burstfront.maps.changes import Change
from burstfront.maps.geometry.polygons import Shapes
from burstfront.maps.layers import files as layer_files
from burstfront.maps.layers.counts import Total
from burstfront.maps.layers.options import LayerOptions
from burstfront.maps.options import PlanOptions, TableOptions
from burstfront.maps.plans import plan_column
from burstfront.maps.plans.files import read_plan
from burstfront.maps.plans.unassigned import is_blank
from burstfront.maps.tables.joins import Join, join_table
from burstfront.maps.tables.keys import MapKeys
from burstfront.plan import Label, Plan
from burstfront.settings import Settings
from burstfront.store.accounts.quotas import Quotas
from burstfront.store.cache.memory_cache import MemoryCache
from burstfront.store.database.connection import Database
from burstfront.store.database.models import Map
from burstfront.store.maps.revisions import revise
from burstfront.store.maps.stored_map import StoredMap


@dataclass(frozen=True)
class Target:
    """The revision of a map that a file is sent to, and its owner's quotas."""

    map_id: str
    revision: int
    settings: Settings
    quotas: Quotas


def add_table(path: Path, target: Target, options: TableOptions) -> tuple[Map, Join]:
    """The map afterwards, and what the join did, without the columns' values."""
    with _opened(target) as (database, stored):
        graph = stored.graph
        keys = MapKeys(graph.unit_ids, stored.manifest.id_column, graph.columns)
        join = join_table(
            keys, path, options, target.settings.limits, stored.manifest.fixed_columns
        )
        change = Change(join.columns, warnings=join.lasting_warnings())
        return _revise(database, stored, change, target), replace(join, columns={})


def add_plan(
    path: Path, target: Target, name: str, options: PlanOptions, may_replace: bool
) -> tuple[tuple[Label, ...], list[Notice]]:
    """The plan's districts, and the warnings for its sender."""
    with _opened(target) as (database, stored):
        if name in stored.manifest.fixed_columns:
            detail = f"{name!r} holds the map's ids or population. Choose another name."
            raise InvalidRequest.at("/name", detail)
        plan, warnings = _read_plan(path, stored, target, options)
        replaces = name in stored.graph.columns
        if replaces and not (may_replace or _is_plan(stored, name, plan)):
            detail = (
                f"The map has a column '{name}', which is not known to be a plan. Choose another "
                "`name`, or set `replace` to overwrite it."
            )
            raise InvalidRequest.at("/name", detail)
        change = Change({name: plan_column(plan)}, warnings=warnings, is_plan=True)
        _revise(database, stored, change, target)
    if plan.members:
        detail = "A column has no room for the file's members. To keep them, save it as a plan."
        warnings.append(Notice("members_ignored", detail))
    if replaces:
        warnings.append(Notice("columns_replaced", f"The plan replaced the map's column {name!r}."))
    return plan.labels, warnings


def add_layer(
    path: Path, target: Target, options: LayerOptions
) -> tuple[Map, list[Total], list[Notice]]:
    with _opened(target) as (database, stored):
        manifest = stored.manifest
        onto = layer_files.Target(
            stored.graph, lambda: _shapes(stored)[0], manifest.geographic, manifest.fixed_columns
        )
        change, totals = layer_files.read_layer_file(onto, path, options, target.settings.limits)
        return _revise(database, stored, change, target), totals, list(change.warnings)


def read_plan_file(
    path: Path, target: Target, options: PlanOptions, districts: int | None
) -> tuple[Plan, list[Notice]]:
    """Stores nothing."""
    with _opened(target) as (_, stored):
        return _read_plan(path, stored, target, options, districts)


def _read_plan(
    path: Path,
    stored: StoredMap,
    target: Target,
    options: PlanOptions,
    districts: int | None = None,
) -> tuple[Plan, list[Notice]]:
    return read_plan(
        stored.graph,
        path,
        target.settings.limits,
        options,
        id_column=stored.manifest.id_column,
        load_shapes=partial(_shapes, stored),
        districts=districts,
    )


@contextlib.contextmanager
def _opened(target: Target) -> Iterator[tuple[Database, StoredMap]]:
    with contextlib.closing(Database(target.settings.database_url)) as database:
        database.give_up_on_a_frozen_server()
        yield database, StoredMap(database, MemoryCache(0), target.map_id, target.revision)


def _revise(database: Database, stored: StoredMap, change: Change, target: Target) -> Map:
    return revise(database, stored, change, target.quotas, target.settings.max_columns)


def _is_plan(stored: StoredMap, name: str, new: Plan) -> bool:
    """A column that came in another way must have the new plan's districts, or lettered ones."""
    column = stored.column(name)
    labels = {label for label in set(column.text) if label and not is_blank(label)}
    is_lettered = column.numbers is None and all(len(a) == 1 and a.isascii() for a in labels)
    return stored.manifest.is_plan(name) or is_lettered or labels == set(map(str, new.labels))


def _shapes(stored: StoredMap) -> tuple[Shapes | None, bool]:
    return stored.shapes() if stored.manifest.hulls else None, stored.manifest.geographic
