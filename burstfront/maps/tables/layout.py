"""Find a table's header and body, and check that every row fits the header."""

from collections import Counter
from dataclasses import dataclass

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import distinct_names, folded_title
from burstfront.maps.ids import ID_NAME
from burstfront.maps.numerals import parse_number
from burstfront.maps.readers.grids import Grid, Row, cell_at
from burstfront.maps.tables.headers import find_header, header_titles, is_wording
from burstfront.maps.tables.keys import MapKeys


@dataclass(frozen=True)
class Layout:
    """`headers` and `body` number rows of the grid. A column without a title has a name too.

    `header` is the longest of the `headers`.
    """

    header: int | None
    headers: list[int]
    body: list[int]
    titles: Row
    names: list[str]


def with_title_for_row_names(grid: Grid, index: MapKeys) -> Grid:
    """R's write.table gives its row names no title.

    With commas that could be an unquoted 1,204, so there the ids must show it.
    """
    rows, widths = grid.rows, grid.widths
    is_one_short = grid.delimiter and {widths[0] + 1} == set(map(len, rows[1:]))
    if is_one_short and _ids_to_the_right(rows, index) >= (grid.delimiter == ","):
        return grid._replace(rows=[[None, *rows[0]], *rows[1:]], widths=[widths[1], *widths[1:]])
    return grid


def _ids_to_the_right(rows: list[Row], index: MapKeys) -> int:
    """How many more of the map's ids stand one column right of their title than under it."""

    def ids_at(position: int) -> int:
        return len({index.find(row[position]) for row in rows[1:]} - {-1})

    titled = [at for at, t in enumerate(rows[0]) if index.is_named(t) or ID_NAME.fullmatch(t or "")]
    # Only a title in first place has no number before it that a comma could have shifted.
    gains = {at: ids_at(at + 1) - ids_at(at) for at in titled}
    return min((min(gain, 0) if at else gain for at, gain in gains.items()), default=0)


def find_layout(grid: Grid, key: int, index: MapKeys, header: int | None = None) -> Layout:
    """`key` is a column that holds ids of the map. `header` is the row with its title, if known."""
    rows = grid.rows
    first = _first_data_row(rows, key, index, 0 if header is None else header + 1)
    header = find_header(grid, key, first, index) if header is None else header
    headers, titles = ([], []) if header is None else header_titles(grid, header, key, first)
    repeated = [rows[number] for number in headers]
    body = [number for number in range(first, len(rows)) if rows[number] not in repeated]
    titles = titles + [None] * (max(map(len, rows)) - len(titles))
    longest = max(headers, key=lambda number: len(rows[number]), default=None)
    return Layout(longest, headers, body, titles, distinct_names(titles))


def _first_data_row(rows: list[Row], key: int, index: MapKeys, start: int) -> int:
    """The first row with an id of the map, or that looks like the row of another place."""
    found = (n for n in range(start, len(rows)) if index.find(cell_at(rows[n], key)) >= 0)
    if (known := next(found, None)) is None:
        if start:
            return start
        known = len(rows) - 1
    model = cell_at(rows[known], key)
    # A preamble may hold what looks like an id, such as a year. It ends at the header.
    titled = (n for n in range(known) if index.is_title(cell_at(rows[n], key)))
    worded = (n for n in range(known) if _is_all_titles(rows[n], rows[known], key))
    start = start or next(titled, next(worded, -1)) + 1
    for number in range(start, known):
        cell = cell_at(row := rows[number], key)
        if not (cell and model and len(row) > 1 and _digit_ends(cell) == _digit_ends(model)):
            continue
        if cell[0].isdigit() or (number and not _heads_numbers(row, rows[known])):
            return number
    return known


def _is_all_titles(row: Row, below: Row, key: int) -> bool:
    is_number = parse_number(below[key]) is not None if key < len(below) else False
    return is_number and len(row) >= len(below) and all(map(is_wording, row[key:]))


def _digit_ends(text: str) -> tuple[bool, bool]:
    return text[0].isdigit(), text[-1].isdigit()


def _heads_numbers(row: Row, below: Row) -> bool:
    return any(
        value and parse_number(value) is not None and parse_number(cell) is None
        for cell, value in zip(row, below, strict=False)
    )


def check_widths(grid: Grid, layout: Layout, rows: list[int], what: str) -> list[Notice]:
    """An unquoted 1,204 shifts the cells after it, and would be read as 1."""
    cells = grid.rows
    if layout.header is None:
        titled = Counter(grid.widths[row] for row in rows).most_common(1)[0][0]
    else:
        titled = len(cells[layout.header])
    # Some programs end the header, or every row but the header, with a separator.
    width = max(titled, min(grid.widths[row] for row in rows))
    if layout.header is not None and grid.widths[layout.header] in (grid.widths[r] for r in rows):
        width = grid.widths[layout.header]
    shortest = min((len(cells[row]) for row in rows if grid.widths[row] <= width), default=0)

    def is_shifted(row: int) -> bool:
        beyond = cell_at(cells[row], titled)
        if beyond and layout.header is not None and parse_number(beyond) is not None:
            return True
        if grid.delimiter is None:
            return False
        if beyond and layout.header is not None and grid.widths[layout.header] == titled:
            return True
        # A shift makes a row longer than the others, which further empty cells do not.
        return grid.widths[row] > width and any(cells[row][shortest : width + 1])

    def listed(faulty: list[int]) -> str:
        return name_some([f"line {grid.lines[row]}" for row in faulty])

    if shifted := list(filter(is_shifted, rows)):
        raise InvalidInput(
            f"These rows of the {what} have more cells than it has columns: {listed(shifted)}. "
            f"The first reads {name_some([(cell or '')[:30] for cell in cells[shifted[0]]])}. "
            "Name every column, and put quotes around values that contain the separator."
        )
    if grid.delimiter and (short := [row for row in rows if grid.widths[row] < titled]):
        detail = (
            f"These rows of the {what} have fewer cells than it has columns, and their last "
            f"columns were left blank: {listed(short)}. Check that no cell is missing before those."
        )
        return [Notice("short_rows", detail)]
    return []


def check_headers(grid: Grid, layout: Layout, key: int, rows: list[int], what: str) -> list[Notice]:
    """Tables that were pasted under each other may order their columns differently.

    `rows` are those of the body that are of no unit, but have one below them.
    """
    if layout.header is None:
        return []

    def folded(row: Row) -> list[str]:
        return list(map(folded_title, row))

    headers = [folded(grid.rows[row]) for row in layout.headers]
    id_title = folded_title(layout.titles[key])
    for row in rows if id_title else ():
        cells = folded(grid.rows[row])
        if id_title in cells and len(cells) > 1 and cells not in headers:
            raise InvalidInput(
                f"Line {grid.lines[row]} of the {what} begins another table, whose columns differ: "
                f"{name_some([cell[:30] for cell in grid.rows[row] if cell])}. "
                "Put all rows under one header, or send each table by itself."
            )
    pairs = zip(layout.titles, layout.names, strict=True)
    if renamed := [name for title, name in pairs if title and title != name]:
        detail = f"The {what} repeats titles. The later columns are named {name_some(renamed)}."
        return [Notice("columns_renamed", detail)]
    return []
