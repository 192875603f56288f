"""The blocks that make up a map's units, from a table of them or from their polygons."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, InvalidRequest, Notice, name_some
from burstfront.maps.columns import (
    complete_numbers,
    distinct_names,
    find_column,
    take_rows,
    text_column,
)
from burstfront.maps.geometry.polygons import Shapes
from burstfront.maps.graph import Blocks, Column, DualGraph
from burstfront.maps.ids import IdIndex
from burstfront.maps.layers.options import LayerOptions
from burstfront.maps.layers.polygons import HALF, largest_of_each, overlay
from burstfront.maps.number_formats import settle_numbers
from burstfront.maps.readers.grids import Grid, Row, cell_at

# The Census Bureau's id, perhaps with its tables' prefix, or without the zero of its state.
_CENSUS_BLOCK = re.compile(r"(?:1000000US|7500000US|')?(\d{14,15})(?:\.0+)?", re.ASCII)
_ROUNDED = re.compile(r"\d[.,]\d+E\+?(09|1\d)", re.IGNORECASE)
_COUNTY_DIGITS = 5
_LINES_ABOVE_ROWS = 30


def table_columns(grid: Grid, options: LayerOptions, notices: list[Notice]) -> dict[str, Column]:
    titles, rows = _header_and_rows(grid.rows)
    if not rows:
        raise InvalidInput("The table has a header but no rows. Export it again.")
    columns = {
        name: Column([cell_at(row, at) for row in rows], None)
        for at, name in enumerate(distinct_names(titles))
    }
    if name := _named(columns, options.weight, "weight"):
        people = {name: text_column(columns[name].text)}
        columns |= settle_numbers(people, grid.delimiter, options.decimal, notices)
    return columns


def _header_and_rows(rows: list[Row]) -> tuple[Row, list[Row]]:
    """The header is the fullest line above the Census Bureau's ids. With other ids it is the first
    line as wide as most are, unless that holds a code."""
    top, width = rows[:_LINES_ABOVE_ROWS], int(np.bincount([*map(len, rows), 0]).argmax())
    wide = [n for n, row in enumerate(top) if len(row) >= max(width, 2)]
    if not wide:
        raise InvalidInput("The table needs a column of block ids and one of their units' ids.")
    census = [n for n, row in enumerate(top) if any(_CENSUS_BLOCK.fullmatch(c or "") for c in row)]
    has_code = any(sum(map(str.isdigit, c or "")) > len(c or "") / 2 for c in top[wide[0]])
    first = min([wide[0], *census]) if has_code else census[0] if census else wide[0] + 1
    above = [top[n] for n in reversed(wide) if n < first]
    fullest = max(above, key=lambda row: len(row) - row.count(None), default=None)
    return fullest or [None] * len(top[wide[0]]), rows[first:]


def blocks_of_table(
    graph: DualGraph, columns: dict[str, Column], options: LayerOptions, notices: list[Notice]
) -> Blocks:
    index = IdIndex(graph.unit_ids)
    unit_column = _named(columns, options.table_id, "table_id")
    name = _named(columns, options.column, "column") or _block_column(columns, index, unit_column)
    ids = _block_ids(columns[name].text, name, notices)
    candidates = [unit_column] if unit_column else [each for each in columns if each != name]
    spellings = {each: _unit_ids(columns[each].text, ids, index) for each in candidates}
    found = {each: _distinct_units(text, index) for each, text in spellings.items()}
    best = [each for each in candidates if found[each] == max(found.values())]
    if not best or (found[best[0]] and len({tuple(spellings[each]) for each in best}) > 1):
        detail = f"Set `table_id` to the column of the blocks' units: {name_some(list(columns))}."
        raise InvalidRequest.at("/table_id", detail)
    # Each id is matched once, so that a warning names it once.
    text = spellings[best[0]]
    distinct = list(dict.fromkeys(text))
    units, matched = index.match(distinct, "table of blocks")
    notices += matched
    unit_of = dict(zip(distinct, units.tolist(), strict=True))
    unit = np.array([unit_of[each] for each in text], np.intp)
    return _checked(graph, ids, unit, columns, options, notices)


def blocks_of_polygons(
    graph: DualGraph,
    units: Shapes,
    shapes: Shapes,
    columns: dict[str, Column],
    options: LayerOptions,
    notices: list[Notice],
) -> Blocks:
    """Each block belongs to the unit that covers most of it."""
    name = _named(columns, options.column, "column") or _block_column(columns, None, None)
    shares = overlay(shapes, units)
    (block, unit), share = shares.coords, shares.data
    main = largest_of_each(block, share)
    main = main[shares.sum(axis=1)[block[main]] > HALF]
    of_block = np.full(len(shapes), -1)
    of_block[block[main]] = unit[main]
    ids = _block_ids(columns[name].text, name, notices)
    findings = [
        ("blocks_outside", np.flatnonzero(of_block < 0), "lie outside the map, and were left out"),
        (
            "blocks_divided",
            block[main[share[main] < 0.9]],
            "lie partly beyond the unit that covers most of them, and belong to it all the same",
        ),
    ]
    for code, rows, finding in findings:
        if names := name_some([ids[row] for row in rows.tolist()]):
            notices.append(Notice(code, f"These blocks {finding}: {names}."))
    return _checked(graph, ids, of_block, columns, options, notices)


def _named(columns: dict[str, Column], name: str | None, option: str) -> str | None:
    try:
        return None if name is None else find_column(columns, name, "layer")
    except InvalidInput as error:
        raise InvalidRequest.at(f"/{option}", error.detail) from None


def _block_column(columns: dict[str, Column], index: IdIndex | None, units: str | None) -> str:
    """The one with the Census Bureau's ids, or else the only one that can hold no units."""
    first = {name: next(filter(None, each.text), "") for name, each in columns.items()}
    names = [name for name in columns if name != units and first[name]]
    census = [n for n in names if _CENSUS_BLOCK.fullmatch(first[n]) or _ROUNDED.fullmatch(first[n])]
    if census:
        # GEOID and GEOIDFQ say the same.
        same = {_CENSUS_BLOCK.sub(r"\1", first[name]) for name in census}
        names = census[:1] if len(same) == 1 else census
    elif len(names) > 1:
        counts = {name: len(set(columns[name].text)) for name in names}
        names = [name for name in names if counts[name] == max(counts.values())]
        if index and len(names) > 1:
            names = [name for name in names if index.find(first[name]) < 0]
    if len(names) != 1:
        detail = f"Set `column` to the one that holds the blocks' ids: {name_some(list(columns))}."
        raise InvalidRequest.at("/column", detail)
    return names[0]


def _block_ids(text: Sequence[str | None], name: str, notices: list[Notice]) -> Row:
    if any(_ROUNDED.fullmatch(each or "") for each in text):
        raise InvalidInput(
            f"A spreadsheet has rounded the ids in '{name}'. Export them again, as text."
        )
    census = [_CENSUS_BLOCK.fullmatch(each or "") for each in text]
    if 2 * census.count(None) >= len(census):
        return list(text)
    if any(found and len(found[1]) == 14 for found in census):
        detail = "Block ids of 14 digits were given back the leading zero of their state."
        notices.append(Notice("ids_matched_loosely", detail))
    return [found[1].zfill(15) if found else each for found, each in zip(census, text, strict=True)]


def _unit_ids(text: Sequence[str | None], blocks: Row, index: IdIndex) -> Row:
    """The Census Bureau's files give a voting district's code without its state and county."""
    within_county = [
        code and f"{(block or '')[:_COUNTY_DIGITS]}{code}"
        for block, code in zip(blocks, text, strict=True)
    ]
    return max(list(text), within_county, key=lambda ids: _distinct_units(ids, index))


def _distinct_units(ids: Row, index: IdIndex) -> int:
    return len(set(map(index.find, set(ids))) - {-1})


def _checked(
    graph: DualGraph,
    ids: Row,
    unit: NDArray[np.intp],
    columns: dict[str, Column],
    options: LayerOptions,
    notices: list[Notice],
) -> Blocks:
    first: dict[str, int] = {}
    divided = []
    for row in np.flatnonzero(unit >= 0).tolist():
        if (block := ids[row]) is None:
            raise InvalidInput(
                f"A block of the unit {graph.unit_ids[unit[row]]} has no id. Give every block one."
            )
        if unit[first.setdefault(block, row)] != unit[row]:
            divided.append(block)
    if divided:
        raise InvalidInput(
            f"These blocks are in more than one unit: {name_some(divided)}. Give each block one."
        )
    rows = np.array(list(first.values()), np.intp)
    people = None
    if name := _named(columns, options.weight, "weight"):
        people = complete_numbers(take_rows(columns[name], rows), name, list(first)).clip(0)
    if bare := [graph.unit_ids[u] for u in np.setdiff1d(np.arange(len(graph.unit_ids)), unit)]:
        detail = (
            f"These units have no block: {name_some(bare)}. A plan in block ids gives them no "
            "district, and a block equivalency file leaves them out."
        )
        notices.append(Notice("units_without_blocks", detail, bare))
    return Blocks(list(first), unit[rows].astype(np.int32), people)
