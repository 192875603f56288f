"""Tables with several rows for a unit: adding them up, and turning long tables into wide ones."""

import re
from collections import Counter
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import (
    distinct_names,
    find_columns,
    folded_title,
    take_rows,
    text_column,
)
from burstfront.maps.graph import Column
from burstfront.maps.limits import Limits
from burstfront.maps.options import TableOptions
from burstfront.maps.readers.grids import Row
from burstfront.maps.row_groups import RowGroups, may_count
from burstfront.maps.tables.keyed import KeyedTable

_TOTAL = re.compile(
    r"(grand |sub-?)?totals?( .*)?|.* totals?|sum"
    r"|all( (\w+ )?(votes|ballots|modes|methods|types|parties|candidates|ages|people|persons))?",
    re.IGNORECASE,
)


def one_row_each(
    table: KeyedTable,
    columns: Mapping[str, Column],
    options: TableOptions,
    limits: Limits,
    notices: list[Notice],
) -> dict[str, Column]:
    """From `columns` with a value for each of the table's rows, those with one for each unit."""
    if options.pivot is not None:
        return _pivoted(table, columns, options, limits, notices)
    groups = RowGroups(table.units, table.keys.unit_ids)
    if options.rows == "sum" and groups.is_several.any():
        return _summed(columns, groups, notices)
    if table.conflicts:
        raise InvalidInput(_several_rows(table, groups))
    if groups.is_several.any():
        detail = (
            f"These units have several rows that are the same, which were counted once: "
            f"{groups.ids_where(groups.is_several)}. Set `rows` to 'sum' to add them up."
        )
        notices.append(Notice("repeated_rows", detail))
    return {name: take_rows(column, table.row_of) for name, column in columns.items()}


def _several_rows(table: KeyedTable, groups: RowGroups) -> str:
    """A column whose few values each occur once in a unit makes the table a long one."""
    units = table.units.tolist()
    sizes = {
        name: len(set(table.cells[name]))
        for name in table.conflicts
        if len(set(zip(units, table.cells[name], strict=True))) == len(units)
    }
    is_number = {name: text_column(table.cells[name]).numbers is not None for name in sizes}
    likely = min(sizes, key=lambda name: (is_number[name], sizes[name]), default=None)
    column = f"'{likely}'" if likely else "the columns that tell them apart, such as the party,"
    return (
        f"The table has several rows for these units, and they differ: "
        f"{groups.ids_where(groups.is_several)}. Set `rows` to 'sum' to add them up, or set "
        f"`pivot` to {column} to get a column for each of its values."
    )


def _summed(
    columns: Mapping[str, Column], groups: RowGroups, notices: list[Notice]
) -> dict[str, Column]:
    joined, summed, repeated, gaps, dropped = {}, [], [], [], []
    for name, column in columns.items():
        main = groups.main_rows(column)
        differ = groups.differ(column, main)
        joined[name] = take_rows(column, np.where(differ, -1, main))
        if not may_count(name, column):
            _refuse_totals(name, column, differ[groups.unit])
            dropped += [name] * bool(differ.any())
        else:
            joined[name] = groups.summed(column, joined[name])
            summed.append(name)
            is_gap = np.isnan(np.asarray(column.numbers))
            gaps += [name] * bool((groups.sum(is_gap) * groups.sum(~is_gap)).any())
            repeated += [name] * bool(not differ.any() and groups.repeats(column).any())
    reports = [
        ("counts_summed", summed, "These columns were added up over the rows of each unit: {}."),
        (
            "repeated_counts_summed",
            repeated,
            "These columns were added up, though every row of a unit has the same value: {}. "
            "If that is the unit's total, keep it in one row.",
        ),
        ("gaps_as_zero", gaps, "In the sums of these columns, missing values counted as 0: {}."),
        (
            "values_dropped",
            dropped,
            "These columns do not hold counts, and are blank for the units whose rows differ: {}.",
        ),
    ]
    notices += [Notice(code, text.format(name_some(n))) for code, n, text in reports if n]
    return joined


def _refuse_totals(name: str, column: Column, rows: NDArray[np.bool_]) -> None:
    labels = {text for text, counts in zip(column.text, rows, strict=True) if counts and text}
    if totals := sorted(filter(_TOTAL.fullmatch, labels)):
        raise InvalidInput(
            f"The rows with '{totals[0]}' in '{name}' seem to hold the total of a unit's other "
            f"rows, and would be counted twice. Remove them, or add '{name}' to `pivot`."
        )


def _pivoted(
    table: KeyedTable,
    columns: Mapping[str, Column],
    options: TableOptions,
    limits: Limits,
    notices: list[Notice],
) -> dict[str, Column]:
    """A column that is the same in all of a unit's rows describes the unit, and stays as it is."""
    by = find_columns(columns, str(options.pivot), "table")
    ids, units = table.keys.unit_ids, table.units
    parts = [_one_spelling(table.cells[name], notices) for name in by]
    labels = list(map(".".join, zip(*parts, strict=True)))
    values = {value: number for number, value in enumerate(dict.fromkeys(labels))}
    others = [name for name in columns if name not in by]
    counts = [name for name in others if may_count(name, columns[name])]
    spread = [name for name in others if name in table.conflicts]
    if all(columns[name].numbers is None for name in spread):
        spread += counts
    if not spread:
        raise InvalidInput(f"Beside `pivot`, the table needs a column of values: {name_some(by)}.")
    limits.check("columns", len(spread) * len(values))

    # One group for each pair of a value and a unit that the table has.
    pair = np.array([values[label] for label in labels]) * len(ids) + units
    pairs, group = np.unique(pair, return_inverse=True)
    groups = RowGroups(group, [ids[each % len(ids)] for each in pairs.tolist()])
    long = {name: columns[name] for name in spread}
    if options.rows == "sum" and groups.is_several.any():
        long = _summed(long, groups, notices)
        long = {name: each for name, each in long.items() if name in counts or any(each.text)}
    elif groups.is_several.any():
        raise InvalidInput(
            f"These units have several rows for one value of {name_some(by)}: "
            f"{groups.ids_where(groups.is_several)}. Set `rows` to 'sum' to add those up, "
            "or name more columns in `pivot`, with commas."
        )
    else:
        long = {name: take_rows(column, np.argsort(group)) for name, column in long.items()}

    wide = {n: take_rows(columns[n], table.row_of) for n in others if n not in spread}
    lacking = []
    for value, number in values.items():
        rows = np.full(len(ids), -1)
        chosen = np.flatnonzero(pairs // len(ids) == number)
        rows[pairs[chosen] % len(ids)] = chosen
        is_zero = (rows < 0) & (table.row_of >= 0)
        lacking += [value] * bool(is_zero.any())
        for name, column in long.items():
            (title,) = distinct_names([f"{name}.{value}"], taken=wide)
            wide[title] = take_rows(column, rows)
            if name in counts:
                wide[title] = _with_zeros(wide[title], is_zero)
    if lacking:
        detail = f"Units that have no row for these values got 0 for them: {name_some(lacking)}."
        notices.append(Notice("absent_rows_as_zero", detail))
    return wide


def _one_spelling(cells: Row, notices: list[Notice]) -> list[str]:
    """Were DEM and Dem. two columns, each would have a false 0 where the other has the votes."""
    commonest: dict[str, str] = {}
    spelt = {
        cell: commonest.setdefault(folded_title(cell).rstrip("."), cell or "blank")
        for cell, _ in Counter(cells).most_common()
    }
    if respelt := [f"{cell} as {other}" for cell, other in spelt.items() if cell and cell != other]:
        detail = (
            f"Values of `pivot` that are spelt almost alike count as one: {name_some(respelt)}."
        )
        notices.append(Notice("pivot_values_merged", detail))
    return [spelt[cell] for cell in cells]


def _with_zeros(column: Column, is_zero: NDArray[np.bool_]) -> Column:
    assert column.numbers is not None
    text = ["0" if zero else each for each, zero in zip(column.text, is_zero, strict=True)]
    return Column(text, np.where(is_zero, 0, column.numbers), column.summed)
