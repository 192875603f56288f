"""A table's rows, matched to the units of a map."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.readers.grids import Grid, Row, cell_at
from burstfront.maps.tables.compound_ids import with_joined_ids
from burstfront.maps.tables.id_column import INDEX_TITLE, choose_id_column, refuse_crossed_rows
from burstfront.maps.tables.keys import MapKeys
from burstfront.maps.tables.layout import (
    Layout,
    check_headers,
    check_widths,
    with_title_for_row_names,
)


@dataclass(frozen=True, eq=False)
class KeyedTable:
    """`cells` has each column's cells in the rows of the map's units, and `units` those units.

    `id_title` is the title of the table's column of ids.
    """

    cells: dict[str, Row]
    units: NDArray[np.intp]
    keys: MapKeys
    has_header: bool
    id_title: str

    @cached_property
    def row_of(self) -> NDArray[np.intp]:
        """Each unit's last row, or -1."""
        row_of = np.full(len(self.keys.unit_ids), -1)
        row_of[self.units] = np.arange(len(self.units))
        return row_of

    @cached_property
    def columns(self) -> dict[str, Row]:
        """One cell for each unit, from its last row."""
        rows = self.row_of.tolist()
        blank: Row = [None] * len(rows)
        return {
            name: list(map([*cells, None].__getitem__, rows)) if any(cells) else blank
            for name, cells in self.cells.items()
        }

    @cached_property
    def conflicts(self) -> dict[str, list[str]]:
        """For each column, the units whose rows differ in it."""
        last = self.row_of[self.units]
        earlier = np.flatnonzero(last != np.arange(len(last)))
        pairs = list(zip(earlier.tolist(), last[earlier].tolist(), strict=True))
        found = {
            name: [self.keys.unit_ids[self.units[a]] for a, b in pairs if cells[a] != cells[b]]
            for name, cells in self.cells.items()
        }
        return {name: units for name, units in found.items() if units}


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
    given = with_title_for_row_names(grid, keys)
    grid, table_id = with_joined_ids(given, keys, table_id, what, notices)
    layout, key = choose_id_column(grid, keys, table_id, what, notices)
    above = [row for row in range(min(layout.body, default=0)) if row not in layout.headers]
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
    of_units = [grid.rows[row] for row in rows.tolist()]
    positions = _data_positions(of_units, layout, key)
    if grid is not given:  # The parts of an id are no data.
        parts = layout.names[key].split(",")
        positions = [position for position in positions if layout.names[position] not in parts]
    cells = _columns(of_units, layout, positions)
    table = KeyedTable(cells, units, keys, layout.header is not None, layout.names[key])
    if table_id is None and keys.are_small_numbers:
        with_ids = replace(table, cells=cells | _columns(of_units, layout, [key]))
        refuse_crossed_rows(with_ids.columns, keys, layout.names[key], what)
    return table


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
