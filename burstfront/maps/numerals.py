"""Numbers as people write them, and numbers as labels."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Literal

import numpy as np
from numpy.typing import NDArray

DecimalMark = Literal[".", ","]

EXACT_INTEGERS = 2**53
# What programs write for no value, and what a spreadsheet shows where a formula failed.
_MISSING = frozenset(
    {"", "-", "na", "n/a", "<na>", "nan", "null", "<null>", "none"}
    | {"#n/a", "#div/0!", "#ref!", "#value!", "#name?", "#num!", "#null!"}
)
_MISSING_CODES = [
    *(-int("9" * length + last) for length in range(1, 10) for last in "789"),
    *(-int(digit * length) for length in range(3, 10) for digit in "678"),
    *(-int(digit * 9) for digit in "235"),
    *(-999.9, -999.99, -9999.9, -9999.99, -(2**15), -(2**31)),
]
_SPELLING = str.maketrans(
    {"\u2212": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u2019": "'"}
    | {chr(ord(narrow) + 0xFEE0): narrow for narrow in "0123456789.,+-"}  # Full-width forms.
)
_PLAIN_DIGITS = re.compile(r"(?:[0-9]{1,30}+,)*+[0-9]{1,30}")
_SWAP_MARKS = str.maketrans(".,", ",.")
_DROP_GROUPING = str.maketrans("", "", ", '")
_NUMERAL = re.compile(
    r"[-+]?(?=\.?\d)(?:\d*|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})"
    r"(?:\.\d*)?(?:[eE][-+]?\d+)?",
    re.ASCII,
)


class Numeral(str):
    """The label of a value that its file stores as a number, which no decimal mark changes."""

    __slots__ = ()


def is_missing(text: str) -> bool:
    return text.lower() in _MISSING


def parse_number(text: str | None, mark: DecimalMark = ".") -> float | None:
    """NaN for a missing value, and None for text that is not a number."""
    if text is None:
        return math.nan
    if not (text.isascii() and text.isdigit()):
        if is_missing(text):
            return math.nan
        text = text.translate(_SPELLING)
        if mark == ",":
            text = text.translate(_SWAP_MARKS)
        if not _NUMERAL.fullmatch(text):
            return None
        text = text.translate(_DROP_GROUPING)
    number = float(text)
    return number if math.isfinite(number) else None


def parse_numbers(text: Sequence[str | None], mark: DecimalMark) -> NDArray[np.float64] | None:
    """None unless every value is a number or missing."""
    kinds = set(map(type, text))
    # Ids and counts are mostly plain digits, which need no look at each one.
    if kinds == {str} and _PLAIN_DIGITS.fullmatch(",".join(map(str, text))):
        with suppress(ValueError):  # A value has a comma of its own.
            return np.fromiter(map(float, map(str, text)), np.float64, len(text))
    if Numeral in kinds:
        numbers = parse_numbers([None if isinstance(t, Numeral) else t for t in text], mark)
        stored = [float(t) if isinstance(t, Numeral) else np.nan for t in text]
        return None if numbers is None else np.where(np.isnan(stored), numbers, stored)
    known: dict[str | None, float] = {}
    for value in dict.fromkeys(text):
        number = parse_number(value, mark)
        if number is None:
            return None
        known[value] = number
    return np.fromiter(map(known.__getitem__, text), np.float64, len(text))


def missing_codes(numbers: NDArray[np.float64]) -> NDArray[np.bool_]:
    """The values that stand for no data, such as -999 and the Census Bureau's -666666666.

    Such a number is a real value only in a column that has others nearly as far below zero.
    """
    is_code = np.isin(numbers, _MISSING_CODES)
    lowest = np.nan_to_num(numbers[~is_code]).min(initial=0)
    return is_code & (numbers < 3 * lowest)


def number_label(number: float) -> str | None:
    if not math.isfinite(number):
        return None
    return str(int(number)) if number.is_integer() and abs(number) < 1e21 else repr(number)


def json_number(number: float) -> int | float | None:
    """A count as an integer, a missing value as None."""
    if not math.isfinite(number):
        return None
    return int(number) if number.is_integer() and abs(number) <= EXACT_INTEGERS else number
