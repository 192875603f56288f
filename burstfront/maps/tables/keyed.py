"""Find the header and the column of unit ids in a table, by looking for the map's ids in it."""

from collections import Counter
from dataclasses import dataclass
from itertools import zip_longest

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import distinct_names
from burstfront.maps.ids import ID_NAME, IdIndex
from burstfront.maps.numerals import parse_number
from burstfront.maps.readers.tables import Row

_SAMPLE_ROWS = 2_000
_HEADING_ROWS = 30
_GEOID_PARTS = {
    "state": 2,
    "county": 3,
    "county subdivision": 5,
    "voting district": 6,
    "tract": 6,
    "block group": 1,
    "block": 4,
}


@dataclass(frozen=True)
class KeyedTable:
    ids: Row
    columns: dict[str, Row]
    has_header: bool


def keyed_table(rows: list[Row], index: IdIndex, what: str, notices: list[Notice]) -> KeyedTable:
    if not any(len(row) > 1 for row in rows):
        raise InvalidInput(
            f"The {what} needs a column of unit ids and at least one more, "
            "separated by commas, semicolons, tabs or pipes."
        )
    if len(rows) == 1 and max(map(index.find, rows[0])) < 0:
        raise InvalidInput(f"The {what} has a header but no rows. Export it again.")
    rows = _with_geoid(rows, index)
    key = _key_column(rows, index)
    first = _first_data_row(rows, key, index)
    header = _header(rows[:first], key)
    body = rows[first:]
    if header is not None:
        body = [row for row in body if row != header]
        _refuse_spilled_rows(body, header, key, index, what)
    cells = [list(column) for column in zip_longest(*body)]
    cells += [[None] * len(body)] * (max(len(header or ()), key + 1) - len(cells))
    titles = [*(header or ()), *[None] * len(cells)][: len(cells)]
    columns = {
        name: column
        for position, (name, title, column) in enumerate(
            zip(distinct_names(titles), titles, cells, strict=True)
        )
        if position != key and (title or any(column))
    }
    if skipped := [next(filter(None, row))[:40] for row in rows[:first] if row is not header]:
        detail = f"Skipped lines above the rows of the {what}: {name_some(skipped)}."
        notices.append(Notice("lines_skipped", detail))
    return KeyedTable(cells[key], columns, header is not None)


def _at(row: Row, position: int) -> str | None:
    return row[position] if position < len(row) else None


def _with_geoid(rows: list[Row], index: IdIndex) -> list[Row]:
    """The Census API gives an id in parts. Join them, if that makes ids of the map."""
    header = [(cell or "").casefold() for cell in rows[0]]
    if "block" in header:  # A block's number begins with that of its group.
        header = [name.replace("block group", "") for name in header]
    parts = [(header.index(name), width) for name, width in _GEOID_PARTS.items() if name in header]
    if len(parts) < 2 or any(map(ID_NAME.fullmatch, header)):
        return rows
    ids = ["".join((_at(row, at) or "").zfill(width) for at, width in parts) for row in rows[1:]]
    if all(index.find(geoid) < 0 for geoid in ids):
        return rows
    return [[geoid, *row] for geoid, row in zip(["GEOID", *ids], rows, strict=True)]


def _key_column(rows: list[Row], index: IdIndex) -> int:
    """The column with the most of the map's ids; on a tie, one named like an id, or the first."""
    found = {
        (position, unit)
        for row in rows[:: 1 + len(rows) // _SAMPLE_ROWS]
        for position, unit in enumerate(map(index.find, row))
        if unit >= 0
    }
    if not found and len(rows) > _SAMPLE_ROWS:
        # A small map's rows may all lie between the samples of a large table.
        found = {(p, u) for row in rows for p, u in enumerate(map(index.find, row[:8])) if u >= 0}
    matches = Counter(position for position, _ in found)
    named = {
        position
        for row in rows[:_HEADING_ROWS]
        for position, cell in enumerate(row)
        if cell and ID_NAME.fullmatch(cell)
    }
    # Row numbers can pass for ids, so a name outweighs a slightly better count.
    return max(
        range(max(map(len, rows))),
        key=lambda position: (matches[position] + 0.5) * (1.5 if position in named else 1),
    )


def _first_data_row(rows: list[Row], key: int, index: IdIndex) -> int:
    """The first row with an id of the map, or with what looks like the id of another place."""
    known = next((n for n, row in enumerate(rows) if index.find(_at(row, key)) >= 0), len(rows) - 1)
    for number, row in enumerate(rows[:known]):
        cell, model = _at(row, key), _at(rows[known], key)
        if (
            cell
            and model
            and len(row) > 1
            and _pattern(cell) == _pattern(model)
            and number + _is_digits(cell)
        ):
            return number
    return known


def _pattern(text: str) -> tuple[bool, bool]:
    return text[0].isdigit(), text[-1].isdigit()


def _is_digits(text: str) -> bool:
    return text[0].isdigit()


def _header(above: list[Row], key: int) -> Row | None:
    """The fullest row above the data. Census tables have two such: codes, then descriptions."""
    candidates = [row for row in above if len(row) > max(key, 1)]
    return max(candidates, key=lambda row: sum(map(bool, row)), default=None)


def _refuse_spilled_rows(body: list[Row], header: Row, key: int, index: IdIndex, what: str) -> None:
    """An unquoted 1,204 shifts the cells after it, and would be read as 1."""
    spilled = [
        row[key]
        for row in body
        if len(row) > len(header)
        and index.find(row[key]) >= 0
        and parse_number(row[len(header)]) is not None
    ]
    if spilled:
        raise InvalidInput(
            f"These rows of the {what} have more cells than its header: {name_some(spilled)}. "
            "Name every column, and put quotes around values that contain the separator."
        )
