"""Pieces of JSON documents that are written as they are sent."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np
import orjson
from numpy.typing import NDArray

from burstfront.maps.columns import NumberText
from burstfront.maps.graph import Column
from burstfront.maps.numerals import json_number, number_label

_CHUNK_BYTES = 2**18
_ROWS_AT_ONCE = 2_000


def json_array(items: Iterable[object], before: bytes = b"", after: bytes = b"") -> Iterator[bytes]:
    """`before`, the items as an array, and `after`, in chunks of a good size for a socket."""
    chunk = bytearray(before + b"[")
    for position, item in enumerate(items):
        if position:
            chunk += b",\n"
        chunk += orjson.dumps(item, option=orjson.OPT_SERIALIZE_NUMPY)
        if len(chunk) >= _CHUNK_BYTES:
            yield bytes(chunk)
            chunk.clear()
    yield bytes(chunk + b"]" + after)


def records(
    columns: Mapping[str, Column],
    population: NDArray[np.float64],
    units: Sequence[int] | None = None,
) -> Iterator[dict[str, object]]:
    """Each unit's values. Numbers that came as text are numbers, unless they look like codes."""
    units = range(len(population)) if units is None else units
    values = {name: _values(column, population, units) for name, column in columns.items()}
    for _ in units:
        yield {name: next(each) for name, each in values.items()}


def _values(
    column: Column, population: NDArray[np.float64], units: Sequence[int]
) -> Iterator[object]:
    numbers = column.numbers
    if numbers is not None and np.array_equal(np.maximum(numbers, 0), population):
        numbers = population  # However it was written, and as the search counted it.
    elif numbers is not None and column.summed:
        numbers = np.array(column.text, float) if _are_districts(column) else numbers
    elif numbers is None or (not isinstance(column.text, NumberText) and _are_codes(column)):
        yield from map(column.text.__getitem__, units)
        return
    for first in range(0, len(units), _ROWS_AT_ONCE):
        yield from map(json_number, numbers[list(units[first : first + _ROWS_AT_ONCE])].tolist())


def _are_districts(column: Column) -> bool:
    """A summed column has sums and labels. The labels are shown if they run from 1, and repeat."""
    labels = set(column.text)
    return len(labels) < len(column.text) and labels == {str(n + 1) for n in range(len(labels))}


def _are_codes(column: Column) -> bool:
    """Digits that a number would not keep, or of one fixed width, as FIPS codes are."""
    text = set(column.text) - {None}
    digits = [code for code in text if code and code.isascii() and code.isdigit()]
    fixed_width = (
        len(digits) == len(text) and len(set(map(len, digits))) == 1 and len(digits[0]) > 4
    )
    return fixed_width or any(number_label(float(code)) != code for code in digits)
