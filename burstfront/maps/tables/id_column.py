"""Choose a table's column of unit ids by the evidence, or say why none can be chosen.

Long ids match only where they are meant. Small whole numbers also match row counters and counts by
chance, so those need a title or a complete match to vouch for them.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import find_column, folded_title
from burstfront.maps.ids import ID_NAME
from burstfront.maps.numerals import parse_number
from burstfront.maps.readers.grids import Grid, Row, cell_at
from burstfront.maps.tables.keys import MapKeys, plain_title
from burstfront.maps.tables.layout import Layout, find_layout

_SAMPLE_ROWS = 2_000
HEADING_ROWS = 30
# The titles that R and pandas give their row labels when they read their own files.
INDEX_TITLE = re.compile(r"|X(\.\d+|1)?|V1|\.\.\.\d+|Unnamed: \d+(\.\d+)?|field_?1", re.IGNORECASE)
COUNTER_TITLE = re.compile(
    rf"{INDEX_TITLE.pattern}|index|(__index_)?level_0_*|row[ _.]?(id|names?|no|num(ber)?)?"
    # A GIS keeps the counters of the layers that it joins, with those layers' names.
    r"|(.*[_.])?(object_?|[fo])id(_.*| \*|\d*)|(g|_|cartodb_)id|#|_n_?|obs|seq|s\.? ?no\.?",
    re.IGNORECASE,
)
_SHOWN_FORM = re.compile(r"Label( \(Grouping\))?")
# What R and pandas add to a title that they have already read.
_REPEAT_MARK = re.compile(r"\.+\d+$")


def choose_id_column(
    grid: Grid, keys: MapKeys, table_id: str | None, what: str, notices: list[Notice]
) -> tuple[Layout, int]:
    hits = _hits(grid.rows, keys)
    _refuse_transposed(grid, hits, keys, what)
    if table_id is not None:
        return _stated(grid, keys, hits, table_id, what)
    fullest = max(sorted(hits), key=lambda position: len(hits[position]), default=None)
    layout = find_layout(grid, _titled_like_ids(grid, keys) if fullest is None else fullest, keys)
    if fullest is None:
        return layout, _titled_like_ids(grid, keys)

    def with_layout(key: int) -> tuple[Layout, int]:
        return (layout if key == fullest else find_layout(grid, key, keys)), key

    for position, title in enumerate(layout.titles):
        enough = 2 * len(hits.get(position, ())) >= len(hits[fullest])
        if keys.is_named(title) and (enough or keys.are_small_numbers):
            # Tables that were pasted side by side each bring their own ids.
            bare = {p: _REPEAT_MARK.sub("", layout.titles[p] or "") for p in sorted(hits)}
            again = [p for p in bare if p > position and keys.is_named(bare[p])]
            _refuse_rivals(_different_joins([position, *again], grid, layout, keys), layout, what)
            return with_layout(position)
    meant = {p: found for p, found in hits.items() if not _is_counter(layout, p)}
    by_chance = keys.are_small_numbers or any(_numbers_rows(grid.rows, p) for p in hits)
    candidates = _contenders(meant if by_chance else hits, grid, layout, keys)
    _refuse_rivals(candidates, layout, what)
    if by_chance:
        if not candidates or not _is_convincing(grid, layout, candidates[0], keys):
            raise InvalidInput(_no_shared_id(layout, hits, keys, what))
        detail = (
            f"The {what} was joined on its column '{layout.names[candidates[0]]}'. "
            "Set `table_id` to choose another."
        )
        notices.append(Notice("table_id_guessed", detail))
    return with_layout(candidates[0])


def _refuse_transposed(
    grid: Grid, hits: Mapping[int, Counter[int]], keys: MapKeys, what: str
) -> None:
    """data.census.gov shows a column for each place, and saves it so."""
    if max(map(len, hits.values()), default=0) > 1:
        return
    heading = grid.rows[:HEADING_ROWS]
    is_shown_form = not hits and any(_SHOWN_FORM.fullmatch(row[0] or "") for row in heading)
    ids_across = max(len(set(map(keys.find, row)) - {-1}) for row in heading)
    units = len(keys.unit_ids)
    is_wide = len(grid.rows) <= units and max(map(len, heading)) == units + 1
    has_names = not hits and (is_wide or _has_names_across(heading, keys))
    if is_shown_form or ids_across > 2 or has_names:
        raise InvalidInput(
            f"The {what} has its places in columns, and needs one row for each unit, with its id. "
            "Transpose it. From data.census.gov, download the table as ZIP, which has that form."
        )


def _has_names_across(rows: list[Row], keys: MapKeys) -> bool:
    """Whether the names that some column of the map has stand in a row, as in 'Polk, Iowa'."""
    names = [{folded_title(cell).partition(",")[0] for cell in row if cell} for row in rows]
    columns = (column for column in keys.columns.values() if column.numbers is None)
    own = (set(map(folded_title, set(column.text))) for column in columns)
    return any(len(known & row) > 2 for known in own for row in names)


def _refuse_rivals(positions: list[int], layout: Layout, what: str) -> None:
    if len(positions) > 1:
        raise InvalidInput(
            f"More than one column of the {what} could hold the map's ids, and they would join "
            f"different rows: {name_some([layout.names[p] for p in positions])}. "
            "Set `table_id` to the right one."
        )


def _hits(rows: list[Row], keys: MapKeys) -> dict[int, Counter[int]]:
    """For each column with ids of the map, how often each unit occurs in a sample of rows."""
    hits: dict[int, Counter[int]] = defaultdict(Counter)
    # A table of a whole state may have few rows of a city's map, so the map sets the stride.
    sample = rows[:: 1 + min(len(rows), len(keys.unit_ids)) // _SAMPLE_ROWS]
    for position in range(max(map(len, sample))):
        sample = [row for row in sample if len(row) > position]
        for cell, count in Counter(row[position] for row in sample).items():
            if (unit := keys.find(cell)) >= 0:
                hits[position][unit] += count
    return dict(hits)


def _stated(
    grid: Grid, keys: MapKeys, hits: Mapping[int, Counter[int]], name: str, what: str
) -> tuple[Layout, int]:
    for spell in (str, folded_title):
        for number, row in enumerate(grid.rows[:HEADING_ROWS]):
            titles = [spell(cell or "") for cell in row]
            is_header = len(row) > 1 or (number and len(grid.rows[number - 1]) > 1)
            if is_header and titles.count(spell(name)) == 1:
                key = titles.index(spell(name))
                return find_layout(grid, key, keys, number), key
    layout = find_layout(grid, max(hits, key=lambda p: len(hits[p]), default=0), keys)
    try:
        return layout, layout.names.index(find_column(layout.names, name, what))
    except InvalidInput as error:
        raise InvalidInput(f"`table_id` must be a column of the {what}. {error.detail}") from None


def _titled_like_ids(grid: Grid, keys: MapKeys) -> int:
    """The column to quote when no id matches."""
    for row in grid.rows[:HEADING_ROWS]:
        for position, cell in enumerate(row):
            if keys.is_title(cell):
                return position
    return int(bool(COUNTER_TITLE.fullmatch(grid.rows[0][0] or "")) and len(grid.rows[0]) > 2)


def _is_counter(layout: Layout, position: int) -> bool:
    return layout.header is not None and bool(
        COUNTER_TITLE.fullmatch(layout.titles[position] or "")
    )


def _numbers_rows(rows: list[Row], position: int) -> bool:
    """The counter of a long table reaches ids such as 1001, in whatever order it was sorted."""
    sample = [cell_at(row, position) or "" for row in rows[:: 1 + len(rows) // _SAMPLE_ROWS]]
    counted = {n for n in sample if n.isdecimal() and len(n) < 20 and int(n) <= len(rows)}
    return len(counted) > 0.9 * len(sample)


def _contenders(
    hits: Mapping[int, Counter[int]], grid: Grid, layout: Layout, keys: MapKeys
) -> list[int]:
    """The columns that match many units and repeat as few as the best, one for each join."""
    if not hits:
        return []
    best = max(hits.values(), key=len)
    rivals = [
        position
        for position, found in sorted(hits.items(), key=lambda item: (-len(item[1]), item[0]))
        if 2 * len(found) > len(best)
        and len(found) / found.total() >= 0.9 * len(best) / best.total()
    ]
    return _different_joins(rivals, grid, layout, keys)


def _different_joins(rivals: list[int], grid: Grid, layout: Layout, keys: MapKeys) -> list[int]:
    """The first, and the others that would give some row to another unit."""
    if len(rivals) == 1:
        return rivals
    chosen, *others = ([keys.find(cell_at(grid.rows[r], p)) for r in layout.body] for p in rivals)
    return rivals[:1] + [
        position
        for position, units in zip(rivals[1:], others, strict=True)
        if any(unit not in (-1, other) for unit, other in zip(units, chosen, strict=True))
    ]


def _is_convincing(grid: Grid, layout: Layout, key: int, keys: MapKeys) -> bool:
    """Another numbering, such as one that starts at 1, leaves both rows and units over."""
    title = layout.titles[key]
    if keys.are_row_numbers and title and not ID_NAME.fullmatch(title):
        return False
    cells = [cell_at(grid.rows[row], key) for row in layout.body]
    units = [keys.find(cell) for cell in cells if cell and cell[0].isdigit()]
    matched = len(set(units) - {-1})
    if matched == len(keys.unit_ids):
        return True
    own, other = sorted((plain_title(title), plain_title(keys.id_column)), key=len)
    is_alike = len(own) > 4 and own in other
    return is_alike or (-1 not in units and 2 * matched > len(units))


def _no_shared_id(layout: Layout, hits: Mapping[int, object], keys: MapKeys, what: str) -> str:
    source = f"like {name_some(keys.unit_ids[:3])}"
    if keys.are_row_numbers:
        source = "only row numbers"
    return (
        f"The {what} and the map share no id. The map's ids are {source}, and the numbers in "
        f"{name_some([layout.names[position] for position in sorted(hits)])} may match those by "
        "chance. Give both files the same column of ids and name it in the map's `id`, or set "
        f"`table_id` to the column that does hold the map's ids: {name_some(layout.names)}."
    )


def refuse_crossed_rows(columns: Mapping[str, Row], keys: MapKeys, key: str, what: str) -> None:
    """Two programs may each number their rows as 'ID'. A column that both files have shows it.

    Numbers must have the same title in both. Names need not, if the ids' column was guessed.
    """
    for name, cells in columns.items():
        filled = [cell for cell in cells if cell]
        if not filled or len(set(filled)) < len(filled):
            continue
        any_title = not keys.is_named(key) and parse_number(filled[0]) is None
        for own in (own for own in keys.columns if any_title or own.casefold() == name.casefold()):
            if any_title and keys.columns[own].numbers is not None:
                continue
            unit_of = {text: unit for unit, text in enumerate(keys.columns[own].text) if text}
            if len(unit_of) < len(cells) or not unit_of.keys() >= set(filled):
                continue
            crossed = sum(unit_of[cell] != unit for unit, cell in enumerate(cells) if cell)
            if crossed > 1:
                raise InvalidInput(
                    f"Joined on '{key}', the {what} gives {crossed:,} units the '{name}' of "
                    "another, so the two files number their rows differently. Set the map's `id` "
                    f"to '{own}', or set `table_id` to '{key}' if that join is meant."
                )
