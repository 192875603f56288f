"""A table's cells as text, whatever kind of file they came from."""

import re
from array import array
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from burstfront.maps.columns import cell_text
from burstfront.maps.limits import EXTRA_ROWS, Limits

Row = list[str | None]

# A workbook may list every one of its million rows, though they are empty.
_EMPTY_ROWS = 2**21
_ESCAPED_FORMULA = re.compile(r"'(?='*[=+\-@])")


class Grid(NamedTuple):
    """The rows that are not empty, headings included, without their last empty cells.

    `lines` has each row's line in the file, and `widths` how many cells it had there.
    `delimiter` is None but for a CSV.
    """

    rows: list[Row]
    lines: Sequence[int]
    widths: Sequence[int]
    delimiter: str | None = None


def cell_at(row: Row, position: int) -> str | None:
    return row[position] if position < len(row) else None


def gather(numbered_rows: Iterable[tuple[int, Sequence[object]]], limits: Limits) -> Grid:
    rows: list[Row] = []
    lines, widths = array("q"), array("q")
    # Most values of a column repeat, and one copy of each is enough.
    seen: dict[object, str | None] = {}
    for line, raw in numbered_rows:
        row = [seen[cell] if cell in seen else seen.setdefault(cell, _text(cell)) for cell in raw]
        while row and row[-1] is None:
            row.pop()
        if row:
            rows.append(row)
            lines.append(line)
            widths.append(len(raw))
            limits.check("columns", len(row))
        limits.check("units", max(len(rows) - EXTRA_ROWS, line - _EMPTY_ROWS))
    return Grid(rows, lines, widths)


def _text(value: object) -> str | None:
    text = cell_text(value)
    return text[1:] if text and _ESCAPED_FORMULA.match(text) else text
