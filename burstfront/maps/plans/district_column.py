"""Which column of a plan's file holds the districts."""

import re
from collections.abc import Mapping

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import find_column
from burstfront.maps.plans.unassigned import is_blank
from burstfront.maps.readers.grids import Row
from burstfront.maps.tables.id_column import COUNTER_TITLE

# Titles that say "district" and no more, and those that may be of other districts than the plan's.
_PLAIN = (
    r"(dist(rict)?|assignment|ward|zone|plan)[ _.]?(id|no|num(ber)?|\d*)"
    r"|(cd|sld[ul]|hd|sd)\d*(fp|st)?\d*"
)
_LOOSE = rf".*(district|assign).*|{_PLAIN}"
# From the surest title to the loosest. Outlines may go by any name, since each row is a district.
_OUTLINE_NAMES = (
    r"district|assignment",
    _LOOSE,
    r"dist\w*",
    r"name(lsad)?\d*|label",
    r"(geo)?id\d*|code|number",
)
# What block assignment files say of a unit beside its district.
_OF_THE_UNIT = r"((state|county|tract|block|vtd|precinct)[ _.]?(fp|fips|ce|code|id|name)?|name)\d*"
_UNTITLED = re.compile(r"column_\d+")


def district_column(columns: Mapping[str, Row], wanted: str | None, notices: list[Notice]) -> str:
    """A name decides only if no other column could be a plan."""
    if wanted is not None:
        return _refuse_empty(columns, find_column(columns, wanted, "plan"))
    names = [name for name, cells in columns.items() if any(cells) or not _UNTITLED.fullmatch(name)]
    names = [name for name in names if not _counts_rows(name, columns[name])] or names
    if len(names) == 1:
        return _refuse_empty(columns, names[0])
    titled = [name for name in names if re.fullmatch(_LOOSE, name, re.IGNORECASE)]
    if not titled:
        raise _unclear(names)
    plain = [name for name in titled if re.fullmatch(_PLAIN, name, re.IGNORECASE)]
    chosen = _refuse_empty(columns, (plain or titled)[0])
    grouping = _grouping(columns[chosen])

    def is_rival(name: str) -> bool:
        cells = columns[name]
        if _grouping(cells) == grouping or len(_labels(cells)) < 2:
            return False
        if name in titled:
            return True
        if re.fullmatch(_OF_THE_UNIT, name, re.IGNORECASE):
            return False
        # Beside a plain title, only about as many labels make another plan.
        own, theirs = len(_labels(columns[chosen])), len(_labels(cells))
        return theirs < len(cells) and (not plain or own <= 2 * theirs <= 4 * own)

    if rivals := list(filter(is_rival, names)):
        raise _unclear([chosen, *rivals])
    return _guessed(chosen, notices)


def _labels(cells: Row) -> set[str]:
    return {cell for cell in set(cells) if cell and not is_blank(cell)}


def _refuse_empty(columns: Mapping[str, Row], name: str) -> str:
    if _labels(columns[name]):
        return name
    others = [other for other, cells in columns.items() if _labels(cells)]
    way_out = f", or set `column` to another: {name_some(others)}" if others else ""
    raise InvalidInput(f"The plan's column '{name}' is empty. Fill in the districts{way_out}.")


def _counts_rows(name: str, cells: Row) -> bool:
    filled = [cell for cell in cells if cell]
    is_unique = 0 < len(filled) == len(set(filled))
    return is_unique and bool(COUNTER_TITLE.fullmatch(name))


def outline_labels(
    columns: Mapping[str, Row], count: int, wanted: str | None, notices: list[Notice]
) -> Row:
    if wanted is not None:
        return columns[find_column(columns, wanted, "plan")]
    # A column with one value throughout, such as the plan's name, does not tell districts apart.
    names = [name for name, cells in columns.items() if len(set(cells)) > 1 or count == 1]
    for pattern in _OUTLINE_NAMES:
        matches = [name for name in names if re.fullmatch(pattern, name, re.IGNORECASE)]
        if len({_grouping(columns[name]) for name in matches}) > 1:
            raise _unclear(matches)
        if matches:
            return columns[matches[0] if len(columns) == 1 else _guessed(matches[0], notices)]
    if len(names) == 1:
        return columns[_guessed(names[0], notices)]
    if any(len(set(columns[name])) < count for name in names):
        raise _unclear(names)
    detail = "Each outline is one district, numbered from 1. Set `column` to label them."
    notices.append(Notice("district_column_guessed", detail))
    return [str(number) for number in range(1, count + 1)]


def _grouping(cells: Row) -> tuple[int, ...]:
    numbers: dict[str | None, int] = {}
    return tuple(numbers.setdefault(cell, len(numbers)) for cell in cells)


def _guessed(name: str, notices: list[Notice]) -> str:
    detail = f"The plan's column '{name}' was taken for the districts. Set `column` for another."
    notices.append(Notice("district_column_guessed", detail))
    return name


def _unclear(names: list[str]) -> InvalidInput:
    return InvalidInput(
        f"It is unclear which column holds the districts: {name_some(names) or 'none has values'}. "
        "Set `column` to the right one."
    )
