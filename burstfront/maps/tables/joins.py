"""Join a table of attributes to a map, on the unit id."""

from collections.abc import Collection, Mapping
from pathlib import Path

import numpy as np

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import distinct_names, text_column
from burstfront.maps.graph import Column, DualGraph
from burstfront.maps.limits import DEFAULT_LIMITS, Limits
from burstfront.maps.number_formats import settle_numbers
from burstfront.maps.numerals import DecimalMark
from burstfront.maps.readers.archives import unpacked
from burstfront.maps.readers.tables import only_table, read_grid
from burstfront.maps.tables.keyed import keyed_table
from burstfront.maps.tables.keys import MapKeys

Joined = tuple[dict[str, Column], list[Notice]]


def join_table(
    graph: DualGraph,
    path: Path,
    limits: Limits = DEFAULT_LIMITS,
    keep: Collection[str] = (),
    *,
    id_column: str | None = None,
    table_id: str | None = None,
    decimal: DecimalMark | None = None,
) -> Joined:
    """The columns to add or replace. One that clashes with a name in `keep` is renamed instead."""
    keys = MapKeys(graph.unit_ids, id_column, graph.columns)
    return joined_columns(keys, path, limits, keep, table_id, decimal)


def joined_columns(
    keys: MapKeys,
    path: Path,
    limits: Limits,
    keep: Collection[str],
    table_id: str | None,
    decimal: DecimalMark | None,
) -> Joined:
    notices: list[Notice] = []
    with unpacked(path, limits) as (members, scratch):
        grid = read_grid(only_table(members), keys, scratch, limits, notices)
    table = keyed_table(grid, keys, table_id, "table", notices)
    if conflicts := {unit: None for units in table.conflicts.values() for unit in units}:
        raise InvalidInput(
            f"The table has differing duplicate rows for ids: {name_some(list(conflicts))}. "
            "Keep one row for each unit."
        )
    if table.absent:
        names = name_some(table.absent)
        detail = f"The table has no row for these units, which get no values: {names}."
        notices.append(Notice("units_without_row", detail))
    if not table.has_header:
        names = name_some(list(table.columns))
        detail = f"The table has no header, so its columns are named {names}."
        notices.append(Notice("no_header", detail))
    blank = text_column([None] * len(keys.unit_ids))
    columns = {n: text_column(c) if any(c) else blank for n, c in table.columns.items()}
    columns = settle_numbers(columns, grid.delimiter, decimal, notices)
    columns = _settle_clashes(columns, keys.columns, keep, notices)
    limits.check("columns", len({*keys.columns, *columns}))
    return columns, notices


def _settle_clashes(
    columns: dict[str, Column],
    existing: Mapping[str, Column],
    keep: Collection[str],
    notices: list[Notice],
) -> dict[str, Column]:
    settled, replaced, renamed = {}, [], []
    for name, column in columns.items():
        if name not in existing:
            settled[name] = column
        elif _is_same(existing[name], column):
            continue
        elif name in keep:
            (other,) = distinct_names([name], taken=[*existing, *columns, *settled])
            settled[other] = column
            renamed.append(f"{name} as {other}")
        else:
            settled[name] = column
            replaced.append(name)
    if replaced:
        detail = f"The table replaced these columns of the map: {name_some(replaced)}."
        notices.append(Notice("columns_replaced", detail))
    if renamed:
        detail = f"The map keeps its own columns of the same name. Added {name_some(renamed)}."
        notices.append(Notice("columns_renamed", detail))
    return settled


def _is_same(old: Column, new: Column) -> bool:
    """The same text may have been read with another decimal mark."""
    if list(old.text) != new.text:
        return False
    if old.numbers is None or new.numbers is None:
        return True
    return np.array_equal(old.numbers, new.numbers, equal_nan=True)
