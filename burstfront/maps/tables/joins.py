"""Join a table of attributes to a map, on the unit id."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import distinct_names, text_column
from burstfront.maps.graph import Column, DualGraph
from burstfront.maps.ids import IdIndex
from burstfront.maps.limits import DEFAULT_LIMITS, Limits
from burstfront.maps.numerals import DecimalMark, parse_numbers
from burstfront.maps.readers.archives import unpacked
from burstfront.maps.readers.tables import Row, only_table, read_grid
from burstfront.maps.tables.keyed import KeyedTable, keyed_table

Joined = tuple[dict[str, Column], list[Notice]]


def join_table(
    graph: DualGraph, path: Path, limits: Limits = DEFAULT_LIMITS, keep: Collection[str] = ()
) -> Joined:
    """The columns to add or replace. One that clashes with a name in `keep` is renamed instead."""
    return joined_columns(graph.unit_ids, graph.columns, path, limits, keep)


def joined_columns(
    unit_ids: Sequence[str],
    existing: Mapping[str, Column],
    path: Path,
    limits: Limits,
    keep: Collection[str],
) -> Joined:
    notices: list[Notice] = []
    index = IdIndex(unit_ids)
    with unpacked(path, limits) as (members, scratch):
        grid = read_grid(only_table(members), index, scratch, limits, notices)
    table = keyed_table(grid.rows, index, "table", notices)
    rows = _row_of_each_unit(table, index, notices).tolist()
    text = {
        name: [cells[row] if row >= 0 else None for row in rows]
        for name, cells in table.columns.items()
    }
    if not table.has_header:
        detail = f"The table has no header, so its columns are named {name_some(list(text))}."
        notices.append(Notice("no_header", detail))
    columns = _parse_columns(text, grid.delimiter, notices)
    columns = _settle_clashes(columns, existing, keep, notices)
    limits.check("columns", len({*existing, *columns}))
    return columns, notices


def _row_of_each_unit(table: KeyedTable, index: IdIndex, notices: list[Notice]) -> NDArray[np.intp]:
    units, matched = index.match(table.ids, "table")
    notices += matched
    known = np.flatnonzero(units >= 0)
    rows = np.full(len(index.unit_ids), -1)
    rows[units[known]] = known
    conflicts = {
        index.unit_ids[units[row]]: None
        for row in known[rows[units[known]] != known]
        if any(cells[row] != cells[rows[units[row]]] for cells in table.columns.values())
    }
    if conflicts:
        raise InvalidInput(
            f"The table has differing duplicate rows for ids: {name_some(list(conflicts))}. "
            "Keep one row for each unit."
        )
    if absent := [index.unit_ids[unit] for unit in np.flatnonzero(rows < 0).tolist()]:
        detail = f"The table has no row for these units, which get no values: {name_some(absent)}."
        notices.append(Notice("units_without_row", detail))
    return rows


def _parse_columns(
    text: Mapping[str, Row], delimiter: str | None, notices: list[Notice]
) -> dict[str, Column]:
    """Read 1,204 and 1.204 by the decimal mark that the table's other values use."""
    evident: set[DecimalMark] = set()
    open_to_both: dict[str, DecimalMark] = {}
    for name, cells in text.items():
        marked = [cell for cell in set(cells) if cell and ("," in cell or "." in cell)]
        by_point, by_comma = parse_numbers(marked, "."), parse_numbers(marked, ",")
        if (by_point is None) != (by_comma is None):
            evident.add("," if by_point is None else ".")
        elif by_point is not None and marked:
            # Counts are whole, so a comma groups thousands; so does a point where semicolons
            # suggest a European spreadsheet.
            open_to_both[name] = "," if delimiter == ";" and "." in marked[0] else "."
    marks = dict.fromkeys(text, *evident) if len(evident) == 1 else open_to_both
    columns = {name: text_column(cells, marks.get(name, ".")) for name, cells in text.items()}
    if len(evident) != 1 and open_to_both:
        readings = [_reading(name, columns[name]) for name in open_to_both]
        detail = (
            f"A separator could mark thousands or decimals. Read {name_some(readings)}. "
            "If that is wrong, save the numbers without thousands separators."
        )
        notices.append(Notice("number_format_assumed", detail))
    return columns


def _reading(name: str, column: Column) -> str:
    row = next(row for row, cell in enumerate(column.text) if cell and ("," in cell or "." in cell))
    number = "text" if column.numbers is None else f"{column.numbers[row]:.12g}"
    return f"'{column.text[row]}' in {name} as {number}"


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
        elif list(existing[name].text) == column.text:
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
