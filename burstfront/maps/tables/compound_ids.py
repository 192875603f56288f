"""Tables whose ids are in several columns, such as a county and a precinct."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product
from operator import add

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import folded_title
from burstfront.maps.ids import plain_form
from burstfront.maps.readers.grids import Grid, Row, cell_at
from burstfront.maps.tables.id_column import HEADING_ROWS
from burstfront.maps.tables.keys import MapKeys, plain_title

Parts = tuple[str, ...]

# The parts of a GEOID in their order, as the Census Bureau's API and files title them.
_CENSUS_WIDTHS = {
    r"st(ate)?(fp|fips|a|code)?\d*": 2,
    r"c(ou)?nty(fp|fips|a|code)?\d*": 3,
    r"countysubdivision|cousub(fp|a)?\d*": 5,
    r"place(fp|a)?\d*": 5,
    r"votingdistrict|vtd(st)?\d*": 6,
    r"tract(ce|a)?\d*": 6,
    r"blockgroup|blkgrp(ce|a)?\d*": 1,
    r"block(ce|a)?\d*": 4,
}
_SEPARATORS = ("-", "_", " ", ":", ".", "/", "|", ",", " - ", ", ", "")
_MOST_PADDINGS = 9


def with_joined_ids(
    grid: Grid, keys: MapKeys, table_id: str | None, what: str, notices: list[Notice]
) -> tuple[Grid, str | None]:
    """If the ids are in several columns, the grid with one more that joins them, and its title."""
    heading = [list(map(folded_title, row)) for row in grid.rows[:HEADING_ROWS]]
    wanted = table_id or keys.id_column or ""
    if any(folded_title(wanted) in row for row in heading):
        return grid, table_id
    names = [folded_title(name) for name in wanted.split(",") if name.strip()]
    header = next((n for n, row in enumerate(heading) if names and {*names} <= {*row}), None)
    if header is not None:
        choices = [[heading[header].index(name) for name in names]]
    elif table_id is not None and len(names) > 1:
        known = max(grid.rows[:HEADING_ROWS], key=len)
        raise InvalidInput(
            f"`table_id` must name columns of the {what}, and not all of '{table_id}' are. "
            f"The columns are {name_some(list(filter(None, known)))}."
        )
    elif table_id is None and not _has_titled_ids(grid, heading, keys):
        header = max(range(len(heading)), key=lambda n: len(_census_parts(heading[n])))
        choices = _census_choices(heading[header])
    else:
        return grid, table_id
    if not choices:
        return grid, table_id

    body = grid.rows[header + 1 :]
    found = [(at, _joined(body, at, [heading[header][p] for p in at], keys)) for at in choices]
    positions, ids = max(found, key=lambda each: _matched(each[1], keys))
    title = ",".join(str(grid.rows[header][position]) for position in positions)
    if {*names} != {heading[header][position] for position in positions}:
        if _matched(ids, keys) <= _best_single(body, keys):
            return grid, table_id
        detail = f"The {what} was joined on its columns {title}. Set `table_id` to choose others."
        notices.append(Notice("table_id_guessed", detail))
    cells = [*[None] * header, title, *ids]
    rows = [
        [title if row == grid.rows[header] else cell, *row]
        for cell, row in zip(cells, grid.rows, strict=True)
    ]
    return grid._replace(rows=rows, widths=[width + 1 for width in grid.widths]), title


def _has_titled_ids(grid: Grid, heading: list[list[str]], keys: MapKeys) -> bool:
    """A column titled ID may only count the rows."""
    titled = {at for row in heading for at, cell in enumerate(row) if keys.is_title(cell)}
    return any(keys.find(cell_at(row, at)) >= 0 for at in titled for row in grid.rows)


def _census_parts(titles: Sequence[str]) -> list[list[int]]:
    """For each part of a GEOID that the table has, the columns that could hold it."""
    plain = list(map(plain_title, titles))
    found = ([at for at, t in enumerate(plain) if re.fullmatch(p, t)] for p in _CENSUS_WIDTHS)
    return list(filter(None, found))


def _census_choices(titles: Sequence[str]) -> list[list[int]]:
    """The parts that could make a GEOID. That of a block has no place or block group in it."""
    # Of STATE and STATEFP, the first may be the name.
    parts = [max(columns, key=lambda at: len(titles[at])) for columns in _census_parts(titles)]
    return [[parts[0], *run] for size in (1, 2, 3) for run in combinations(parts[1:], size)]


def _joined(body: list[Row], positions: list[int], titles: list[str], keys: MapKeys) -> Row:
    """The rows' ids, in the spelling that finds the most units."""
    rows = [tuple(cell_at(row, at) or "" for at in positions) for row in body]
    distinct = list(dict.fromkeys(filter(all, rows)))
    best: list[str] = ["-".join(parts) for parts in distinct]
    most = 0
    for ids in _spellings(distinct, titles, keys):
        # 1 and 12 must not meet 11 and 2.
        plain = {
            (each, tuple(map(plain_form, parts))) for each, parts in zip(ids, distinct, strict=True)
        }
        if len(plain) == len(set(ids)) and (matched := _matched(ids, keys)) > most:
            best, most = ids, matched
        if most == min(len(distinct), len(keys.unit_ids)):
            break
    id_of = dict(zip(distinct, best, strict=True))
    return [id_of.get(parts) for parts in rows]


def _spellings(rows: list[Parts], titles: list[str], keys: MapKeys) -> Iterator[list[str]]:
    by_title = {folded_title(name): name for name in keys.columns}
    own = [name for name in (keys.id_column or "").split(",") if name in keys.columns]
    is_compound = len(own) == len(titles) > 1
    if all(title in by_title for title in titles):
        yield _through_columns(rows, [by_title[title] for title in titles], keys)
    elif is_compound:
        yield _through_columns(rows, own, keys)
    if is_compound:
        return
    widths = [_width(title, {row[n] for row in rows}) for n, title in enumerate(titles)]
    padded = [tuple(map(_padded, row, widths)) for row in rows]
    for separator in ("", *_SEPARATORS[:-1]):
        yield list(map(separator.join, padded))
    for separator in _SEPARATORS:
        yield list(map(separator.join, rows))
    # A spreadsheet drops the zeros of county 001, and an unknown title does not say how many.
    spare = [(0,) if n == 0 or _known_width(t) else (0, 1, 2) for n, t in enumerate(titles)]
    for extra in islice(product(*spare), 1, _MOST_PADDINGS):
        wider = list(map(add, widths, extra))
        yield ["".join(map(_padded, row, wider)) for row in rows]


def _through_columns(rows: list[Parts], names: list[str], keys: MapKeys) -> list[str]:
    """The id of the one unit that has each row's parts in its own columns."""
    own = zip(*(keys.columns[name].text for name in names), strict=True)
    exact: dict[Parts, str | None] = {}
    loose: dict[Parts, str | None] = {}
    for unit_id, cells in zip(keys.unit_ids, own, strict=True):
        parts = tuple(cell or "" for cell in cells)
        for known, key in ((exact, parts), (loose, tuple(map(plain_form, parts)))):
            known[key] = None if key in known else unit_id
    return [
        exact.get(row) or loose.get(tuple(map(plain_form, row))) or " + ".join(row) for row in rows
    ]


def _width(title: str, values: set[str]) -> int:
    return _known_width(title) or max((len(v) for v in values if v.isdecimal()), default=0)


def _known_width(title: str) -> int:
    known = (size for p, size in _CENSUS_WIDTHS.items() if re.fullmatch(p, plain_title(title)))
    return next(known, 0)


def _padded(part: str, width: int) -> str:
    return part.zfill(width) if part.isdecimal() else part


def _matched(ids: Sequence[str | None], keys: MapKeys) -> int:
    return len(set(map(keys.find, set(ids))) - {-1})


def _best_single(body: list[Row], keys: MapKeys) -> int:
    """The most units that any one column finds."""
    width = max(map(len, body), default=0)
    return max(
        (_matched([cell_at(row, at) for row in body], keys) for at in range(width)), default=0
    )
