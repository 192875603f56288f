"""A table's columns, with one cell for each unit of a map."""

from dataclasses import dataclass

import numpy as np

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.readers.grids import Grid, Row, cell_at
from burstfront.maps.tables.id_column import INDEX_TITLE, choose_id_column, refuse_crossed_rows
from burstfront.maps.tables.keys import MapKeys
from burstfront.maps.tables.layout import Layout, check_headers, check_widths, completed


@dataclass(frozen=True)
class KeyedTable:
    """`absent` lists the units without a row, and `conflicts` those with rows that differ."""

    columns: dict[str, Row]
    has_header: bool
    absent: list[str]
    conflicts: dict[str, list[str]]


def keyed_table(
    grid: Grid, keys: MapKeys, table_id: str | None, what: str, notices: list[Notice]
) -> KeyedTable:
    if not any(len(row) > 1 for row in grid.rows):
        raise InvalidInput(
            f"The {what} needs a column of unit ids and at least one more, "
            "separated by commas, semicolons, tabs or pipes."
        )
    if len(grid.rows) == 1 and max(map(keys.find, grid.rows[0])) < 0:
        raise InvalidInput(f"The {what} has a header but no rows. Export it again.")
    grid = completed(grid, keys)
    layout, key = choose_id_column(grid, keys, table_id, what, notices)
    above = [row for row in range(min(layout.body, default=0)) if row != layout.header]
    if skipped := [next(filter(None, grid.rows[row]))[:40] for row in above]:
        detail = f"Skipped lines above the rows of the {what}: {name_some(skipped)}."
        notices.append(Notice("lines_skipped", detail))

    units, matched = keys.match([cell_at(grid.rows[row], key) for row in layout.body], what)
    notices += matched
    body = np.array(layout.body)
    others, rows, units = body[units < 0], body[units >= 0], units[units >= 0]
    notices += check_headers(grid, layout, key, others[others < rows[-1]].tolist(), what)
    # A shift before the id column moves the id too.
    moved = [r for r in others.tolist() if keys.find(cell_at(grid.rows[r], key + 1)) >= 0]
    notices += check_widths(grid, layout, sorted(rows.tolist() + (moved if key else [])), what)
    row_of = np.full(len(keys.unit_ids), -1)
    row_of[units] = rows
    of_units = [grid.rows[row] if row >= 0 else [] for row in row_of.tolist()]
    positions = _data_positions(of_units, layout, key)
    columns = _columns(of_units, layout, positions)

    conflicts: dict[str, list[str]] = {}
    for row, unit in zip(rows[row_of[units] != rows], units[row_of[units] != rows], strict=True):
        for position in positions:
            if cell_at(grid.rows[row], position) != cell_at(of_units[unit], position):
                conflicts.setdefault(layout.names[position], []).append(keys.unit_ids[unit])
    if table_id is None and keys.are_small_numbers:
        refuse_crossed_rows(
            columns | _columns(of_units, layout, [key]), keys, layout.names[key], what
        )
    absent = [keys.unit_ids[unit] for unit in np.flatnonzero(row_of < 0).tolist()]
    return KeyedTable(columns, layout.header is not None, absent, conflicts)


def _data_positions(rows: list[Row], layout: Layout, key: int) -> list[int]:
    """The columns with a title or with values, but for the row labels of R and pandas."""
    titled = [position for position, title in enumerate(layout.titles) if title]
    untitled = {position for position, title in enumerate(layout.titles) if not title}
    filled = {p for row in rows for p, cell in enumerate(row) if cell} if untitled else set()
    positions = sorted({*titled, *filled} - {key})
    if key and layout.header is not None and INDEX_TITLE.fullmatch(layout.titles[0] or ""):
        labels = [row[0] or "" for row in rows if row]
        is_index = not layout.titles[0] or len(set(labels)) == len(labels)
        if is_index and all(map(str.isdecimal, labels)) and len(positions) > 1:
            return positions[1:]
    return positions


def _columns(rows: list[Row], layout: Layout, positions: list[int]) -> dict[str, Row]:
    # The columns past the longest row are all blank, and share one list.
    blank: Row = [None] * len(rows)
    longest = max(map(len, rows))
    return {
        layout.names[at]: [row[at] if at < len(row) else None for row in rows]
        if at < longest
        else blank
        for at in positions
    }
