"""Which rows above a table's body are its header, and the titles that they make."""

import re
from itertools import pairwise

from burstfront.maps.numerals import parse_number
from burstfront.maps.readers.grids import Grid, Row, cell_at
from burstfront.maps.tables.keys import MapKeys

_YEAR = re.compile(r"(19|20)\d\d")
# Excel stores a carriage return as _x000D_.
_LINE_BREAK = re.compile(r"\s*(?:[\r\n]|_x000D_)\s*")
_MOST_ROWS = 6


def is_wording(cell: str | None) -> bool:
    return parse_number(cell) is None


def _may_be_title(cell: str | None) -> bool:
    return is_wording(cell) or bool(_YEAR.fullmatch(cell or ""))


def find_header(grid: Grid, key: int, first: int, keys: MapKeys) -> int | None:
    """The row, above `first`, that has the title of the ids; else the one with the most titles."""
    rows = grid.rows
    above = [number for number in range(first) if len(rows[number]) > max(key, 1)]
    # pandas gives the title of the ids a row of its own, under a header of several.
    alone = [n for n in range(1, first) if len(rows[n]) == 1 and n - 1 in above]
    for is_title in (keys.is_named, keys.is_title):
        if titled := [n for n in (*above, *alone) if is_title(cell_at(rows[n], key))]:
            return max(titled, key=lambda number: len(rows[number]))
    width = max(map(len, rows[first:]), default=None)
    titles = {number: sum(map(_may_be_title, rows[number][:width])) for number in above}
    most = max(titles.values(), default=None)
    best = [number for number in above if titles[number] == most]
    if not best:
        return None
    # Census tables have codes, then descriptions. A preamble stands apart, or ends in colons.
    header = best.pop()
    alike = [n for n in best if len(rows[n]) == len(rows[header]) and not _is_remark(rows[n])]
    while header - 1 in alike and _follows(grid, header):
        header -= 1
    return header


def header_titles(grid: Grid, header: int, key: int, first: int) -> tuple[list[int], Row]:
    """The header's rows, and each column's title.

    The rows around `header` count only if it cannot tell the columns apart by itself, or if the
    title of the ids spans them. Otherwise they are captions, descriptions or units of measure.
    """
    rows = grid.rows
    own = [title and _LINE_BREAK.sub(" ", title) for title in rows[header]]
    width = max(map(len, rows[first : first + _MOST_ROWS]), default=0)
    top, bottom = header, header + 1
    while header - top < _MOST_ROWS and top and _follows(grid, top):
        row = rows[top - 1]
        is_aligned = cell_at(row, key) in (None, cell_at(own, key)) or len(row) == width
        if len(row) < 2 or not is_aligned or _is_remark(row):
            break
        top -= 1
    while bottom < min(first, header + _MOST_ROWS) and _continues_header(rows[bottom], key):
        bottom += 1
    stacked = _stacked(rows[top:bottom], key)
    stacked[key : key + 1] = [cell_at(own, key)]
    is_merged = (
        bool(cell_at(own, key))
        and sum(cell_at(row, key) == own[key] for row in rows[top:bottom]) > 1
    )
    start = 0 if key and own[0] else 1  # pandas names the header's rows in the first column.
    if is_merged or len(set(stacked[start:]) - {None}) > len(set(own[start:]) - {None}):
        return list(range(top, bottom)), stacked
    return [header], own


def _follows(grid: Grid, number: int) -> bool:
    """Whether no blank line stands above the row, in a file that is not double-spaced."""
    breaks = (
        sum((cell or "").count("\n") for cell in grid.rows[number - 1]) if grid.delimiter else 0
    )
    step = min(below - line for line, below in pairwise(grid.lines[number - 1 : number + 9]))
    return grid.lines[number] - grid.lines[number - 1] - breaks <= step


def _is_remark(row: Row) -> bool:
    return (row[0] or "").endswith(":")


def _continues_header(row: Row, key: int) -> bool:
    cells = [cell for position, cell in enumerate(row) if cell and position != key]
    return len(row) > 1 and all(map(_may_be_title, cells))


def _stacked(rows: list[Row], key: int) -> Row:
    """Each column's titles from the top down, joined by dots."""
    width = max(map(len, rows))
    columns = [[cell_at(row, position) for row in rows] for position in range(width)]
    for position in range(1, width):
        if key in (position, position - 1):
            continue
        # A title that stands over several columns is written in the first of them only.
        left, cells = columns[position - 1], columns[position]
        depth = next((n for n, cell in enumerate(cells) if cell), 0)
        if any(title not in (None, *left[:depth]) for title in left[depth:]):
            cells[:depth] = left[:depth]
    return [
        _LINE_BREAK.sub(" ", ".".join(dict.fromkeys(filter(None, cells)))) or None
        for cells in columns
    ]
