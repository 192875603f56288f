"""Build a map's columns from raw values, and find them by name."""

import difflib
import json
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, name_some
from burstfront.maps.graph import Column, DualGraph
from burstfront.maps.numerals import (
    EXACT_INTEGERS,
    Numeral,
    number_label,
    parse_number,
    parse_numbers,
)

# NUL and lone surrogates cannot be stored; the others are invisible and come from pasting.
_UNWANTED = re.compile("[\0\u200b\ufeff\ud800-\udfff]")


class NumberText(Sequence[str | None]):
    """The labels of a numeric column, made on demand: most such columns never need them."""

    def __init__(self, numbers: NDArray[np.float64]) -> None:
        self._numbers = numbers

    def __len__(self) -> int:
        return len(self._numbers)

    def __iter__(self) -> Iterator[str | None]:
        return map(number_label, self._numbers.tolist())

    @overload
    def __getitem__(self, index: int) -> str | None: ...
    @overload
    def __getitem__(self, index: slice) -> "NumberText": ...
    def __getitem__(self, index: int | slice) -> "str | NumberText | None":
        if isinstance(index, slice):
            return NumberText(self._numbers[index])
        return number_label(float(self._numbers[index]))


def as_label(value: object) -> str | None:
    """Any raw value as trimmed text; None if it is missing."""
    if isinstance(value, str):
        return (value if value.isprintable() else _UNWANTED.sub("", value)).strip() or None
    if value is None:
        return None
    if isinstance(value, float):
        return number_label(float(value))
    if isinstance(value, int):
        return str(int(value))
    if isinstance(value, list | dict):
        return json.dumps(value, default=str)
    return as_label(value.hex() if isinstance(value, bytes) else str(value))


def cell_text(value: object) -> str | None:
    """As `as_label`, but a stored number is marked as one."""
    text = as_label(value)
    return Numeral(text) if text and isinstance(value, float | Decimal) else text


def number_column(numbers: NDArray[Any]) -> Column:
    finite = numbers.astype(np.float64)
    finite[~np.isfinite(finite)] = np.nan
    return Column(NumberText(finite), finite)


def text_column(text: Sequence[str | None]) -> Column:
    """A point is the decimal mark wherever it can be; `settle_numbers` looks at that again."""
    numbers = parse_numbers(text, ".")
    return Column(text, parse_numbers(text, ",") if numbers is None else numbers)


def column_from_values(values: Sequence[object] | NDArray[Any]) -> Column:
    if isinstance(values, np.ndarray):
        kind = values.dtype.kind
        if kind == "f" or (kind in "biu" and (np.abs(values) <= EXACT_INTEGERS).all()):
            return number_column(values)
        values = values.tolist()
    numbers = exact_numbers(values)
    if numbers is not None:
        return number_column(numbers)
    # Labels such as a county's repeat, and one copy of each is enough.
    seen: dict[str, str | None] = {}
    return text_column(
        [
            (seen.get(value) or seen.setdefault(value, as_label(value)))
            if type(value) is str
            else cell_text(value)
            for value in values
        ]
    )


def stored_values(column: Column) -> list[object]:
    """The values that would make this column again: a number for each that was stored as one."""
    if isinstance(column.text, NumberText):
        return np.asarray(column.numbers).tolist()
    return [float(text) if isinstance(text, Numeral) else text for text in column.text]


def exact_numbers(values: Sequence[Any]) -> NDArray[np.float64] | None:
    """None unless every value is missing or a number that a float holds exactly."""
    types = set(map(type, values))
    if not types <= {int, float, bool, type(None)}:
        return None
    integers = values if types == {int} else [v for v in values if type(v) is int]
    if max(map(abs, integers), default=0) > EXACT_INTEGERS:
        return None
    return np.array(values, np.float64)


def take_rows(column: Column, rows: NDArray[np.intp]) -> Column:
    """The values at `rows`; a row of -1 is missing."""
    numbers = None if column.numbers is None else np.append(column.numbers, np.nan)[rows]
    if numbers is not None and isinstance(column.text, NumberText):
        return number_column(numbers)
    padded = [*column.text, None]
    text = [padded[row] for row in rows.tolist()]
    # The values that were not numbers may be the ones left behind.
    return text_column(text) if numbers is None else Column(text, numbers, column.summed)


def distinct_names(names: Iterable[object], taken: Iterable[str] = ()) -> list[str]:
    """Trimmed column names; a blank or repeated one gets a number."""
    used = set(taken)
    distinct = []
    for position, raw in enumerate(names, 1):
        name = stem = as_label(raw) or f"column_{position}"
        copies = 1
        while name in used:
            copies += 1
            name = f"{stem}_{copies}"
        used.add(name)
        distinct.append(name)
    return distinct


def named_columns(values: Mapping[str, Sequence[object] | NDArray[Any]]) -> dict[str, Column]:
    return dict(zip(distinct_names(values), map(column_from_values, values.values()), strict=True))


def folded_title(title: str | None) -> str:
    """The same for a title that wraps in its cell and for one that is typed on a line."""
    return " ".join(unicodedata.normalize("NFKC", title or "").split()).casefold()


def find_columns(columns: Iterable[str], names: str, owner: str = "map") -> list[str]:
    """The columns that `names` lists with commas, unless one has that whole name."""
    known = list(columns)
    if folded_title(names) in map(folded_title, known):
        return [find_column(known, names, owner)]
    parts = list(filter(str.strip, names.split(","))) or [names]
    return list(dict.fromkeys(find_column(known, part, owner) for part in parts))


def find_column(columns: Iterable[str], name: str, owner: str = "map") -> str:
    """The name as the map spells it. Letter case and spacing may differ if only one column fits."""
    names = list(columns)
    if name in names:
        return name
    wanted = folded_title(name)
    matches = [known for known in names if folded_title(known) == wanted]
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise InvalidInput(
            f"The column '{name}' could be any of {name_some(matches)}. Use the exact letter case."
        )
    folded = {known.casefold(): known for known in names}
    nearest = difflib.get_close_matches(wanted[:200], folded, n=1, cutoff=0.5)
    hint = f" Did you mean '{folded[nearest[0]]}'?" if nearest else ""
    listing = f"The columns are {name_some(names)}." if names else f"The {owner} has no columns."
    raise InvalidInput(f"There is no column '{name}'.{hint} {listing}")


def complete_numbers(column: Column, name: str, unit_ids: Sequence[str]) -> NDArray[np.float64]:
    """A number for every unit, or an error that names the units without one."""
    if column.numbers is None:
        faulty = [
            f"{unit} ('{text[:30]}')"
            for unit, text in zip(unit_ids, column.text, strict=True)
            if text is not None and parse_number(text) is None
        ]
        raise InvalidInput(
            f"The column '{name}' is not a number for these units: {name_some(faulty)}. "
            "Correct the values or choose a numeric column."
        )
    missing = [unit_ids[unit] for unit in np.flatnonzero(np.isnan(column.numbers)).tolist()]
    if missing:
        raise InvalidInput(
            f"The column '{name}' is missing for these units: {name_some(missing)}. "
            "Fill in the values, with 0 where there is nothing to count."
        )
    return column.numbers


def numbers_of(graph: DualGraph, name: str) -> NDArray[np.float64]:
    name = find_column(graph.columns, name)
    return complete_numbers(graph.columns[name], name, graph.unit_ids)
