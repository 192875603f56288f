"""Join a table of attributes to a map, on the unit id."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import Notice, name_some
from burstfront.maps.columns import distinct_names, text_column
from burstfront.maps.graph import Column
from burstfront.maps.limits import Limits
from burstfront.maps.number_formats import settle_numbers
from burstfront.maps.options import TableOptions
from burstfront.maps.readers.archives import unpacked
from burstfront.maps.readers.tables import read_table
from burstfront.maps.tables.keyed import keyed_table
from burstfront.maps.tables.keys import MapKeys
from burstfront.maps.tables.reshaping import one_row_each

# The units that a warning names, for each column.
Masks = dict[str, NDArray[np.bool_]]

# These tell what one join did, and say nothing of the map afterwards.
_PASSING = ("columns_replaced", "columns_renamed", "values_blanked")


@dataclass
class Join:
    """`columns` are those to store: the `added` and the `changed`.

    `supplied` are the columns that this join accounts for: those, and any unchanged one that has
    no values but the table's. Earlier warnings about them no longer hold.
    """

    units_with_row: int
    columns: dict[str, Column] = field(default_factory=dict)
    added: list[str] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    unchanged: list[str] = field(default_factory=list)
    supplied: list[str] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)

    def lasting_warnings(self) -> list[Notice]:
        """Those that describe the map's columns from now on."""
        return [
            replace(each, columns=names)
            for each in self.warnings
            if each.code not in _PASSING
            if (names := tuple(name for name in each.columns if name in self.supplied))
        ]


def join_table(
    keys: MapKeys, path: Path, options: TableOptions, limits: Limits, keep: Collection[str] = ()
) -> Join:
    """A column that clashes with a name in `keep` is renamed, and any other replaces the map's."""
    notices: list[Notice] = []
    with unpacked(path, limits, options.encoding) as (members, scratch):
        grid = read_table(members, options.layer, keys, scratch, limits, notices)
    table = keyed_table(grid, keys, options.table_id, "table", notices)
    if not table.has_header:
        detail = f"The table has no header, so its columns are named {name_some([*table.cells])}."
        notices.append(Notice("no_header", detail))
    blank = text_column([None] * len(table.units))
    columns = {n: text_column(c) if any(c) else blank for n, c in table.cells.items()}
    columns = settle_numbers(columns, grid.delimiter, options.decimal, notices)
    columns = one_row_each(table, columns, options, limits, notices)
    has_row = table.row_of >= 0
    columns = _renamed(columns, keys.columns, keep, notices)
    join = Join(int(has_row.sum()), warnings=[replace(n, columns=[*columns]) for n in notices])
    _add(join, columns, keys, has_row, options.replace)
    limits.check("columns", len({*keys.columns, *join.columns}))
    return join


def _renamed(
    columns: dict[str, Column],
    existing: Mapping[str, Column],
    keep: Collection[str],
    notices: list[Notice],
) -> dict[str, Column]:
    names: dict[str, str] = {}
    for name in (name for name in columns if name in keep and name in existing):
        filled = np.array([text is not None for text in columns[name].text])
        if not _is_same(existing[name], _merged(existing[name], columns[name], filled)):
            (names[name],) = distinct_names([name], [*existing, *columns, *names.values()])
        else:
            columns = columns | {name: existing[name]}
    if names:
        listed = name_some([f"{name} as {other}" for name, other in names.items()])
        detail = f"The map keeps its own columns of the same name. Added {listed}."
        notices.append(Notice("columns_renamed", detail))
    return {names.get(name, name): column for name, column in columns.items()}


def _add(
    join: Join, columns: dict[str, Column], keys: MapKeys, has_row: NDArray[np.bool_], whole: bool
) -> None:
    """With `whole`, a column replaces the map's even for the units that have no row."""
    lacking: Masks = {}
    kept: Masks = {}
    blanked: Masks = {}
    for name, new in columns.items():
        old = keys.columns.get(name)
        if old is not None and not whole:
            new = _merged(old, new, has_row)
        if old is not None and _is_same(old, new):
            join.unchanged.append(name)
        else:
            join.columns[name] = new
            (join.added if old is None else join.changed).append(name)
        if old is None and has_row.all():
            continue
        is_filled = _filled(new)
        lacking[name] = ~has_row & ~is_filled
        if old is not None:
            kept[name], blanked[name] = ~has_row & is_filled, _filled(old) & ~is_filled
    join.supplied = [n for n in columns if n in join.columns or not kept[n].any()]

    if join.changed:
        detail = f"The table replaced values in these columns: {name_some(join.changed)}."
        join.warnings.append(Notice("columns_replaced", detail, columns=join.changed))
    reports = [
        (
            "units_without_row",
            lacking,
            "The table has no row for these units, which have no values in {columns}: {units}.",
        ),
        (
            "values_kept",
            kept,
            "The table has no row for these units, which keep the values that they had in "
            "{columns}: {units}. Set `replace` to make them blank.",
        ),
        (
            "values_blanked",
            blanked,
            "These units lost their values in {columns}, since the table has none: {units}.",
        ),
    ]
    for code, masks, text in reports:
        if names := [name for name, mask in masks.items() if mask.any()]:
            units = np.flatnonzero(np.any([masks[name] for name in names], axis=0))
            ids = [keys.unit_ids[unit] for unit in units.tolist()]
            detail = text.format(columns=name_some(names), units=name_some(ids))
            join.warnings.append(Notice(code, detail, ids, columns=names))


def _filled(column: Column) -> NDArray[np.bool_]:
    if column.numbers is not None:
        return ~np.isnan(column.numbers)
    return np.array([text is not None for text in column.text])


def _merged(old: Column, new: Column, is_new: NDArray[np.bool_]) -> Column:
    if is_new.all():
        return new
    text = [b if take else a for a, b, take in zip(old.text, new.text, is_new, strict=True)]
    if old.numbers is None or new.numbers is None:
        return text_column(text)
    return Column(text, np.where(is_new, new.numbers, old.numbers), old.summed or new.summed)


def _is_same(old: Column, new: Column) -> bool:
    """The same text may have been read with another decimal mark."""
    if list(old.text) != list(new.text):
        return False
    if old.numbers is None or new.numbers is None:
        return True
    return np.array_equal(old.numbers, new.numbers, equal_nan=True)
