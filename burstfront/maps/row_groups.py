"""Several rows that belong to one unit, in a map that is dissolved or in a table."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import name_some
from burstfront.maps.graph import Column
from burstfront.maps.numerals import missing_codes

_CODE_START = re.compile(r"0\d|\+")
RATE_NAME = re.compile(
    r"%|pct|percent|density|(?<![a-z])(share|mean|median|avg|average|rate|ratio)(?![a-z])",
    re.IGNORECASE,
)


class RowGroups:
    """`unit` is each row's position in `ids`. A unit may have no row."""

    def __init__(self, unit: NDArray[np.intp], ids: Sequence[str]) -> None:
        self.unit, self.ids = unit, ids
        self.is_several = np.bincount(unit, minlength=len(ids)) > 1

    @classmethod
    def by_id(cls, ids: Sequence[str]) -> "RowGroups":
        """Units are numbered in the order of their first rows."""
        numbers: dict[str, int] = {}
        unit = np.array([numbers.setdefault(text, len(numbers)) for text in ids])
        return cls(unit, list(numbers))

    def sum(self, numbers: NDArray[Any]) -> NDArray[np.float64]:
        return np.bincount(self.unit, np.nan_to_num(numbers), len(self.ids)).astype(np.float64)

    def summed(self, column: Column, labels: Column) -> Column:
        """The sums, with each unit's label. A code for missing data makes a sum missing."""
        assert column.numbers is not None
        is_known = self.sum(~np.isnan(column.numbers)) > 0
        is_known &= ~(self.is_several & (self.sum(missing_codes(column.numbers)) > 0))
        sums = np.where(is_known, self.sum(column.numbers), np.nan)
        return Column(list(labels.text), sums, summed=True)

    def main_rows(self, column: Column, weight: NDArray[Any] | float = 0) -> NDArray[np.intp]:
        """Each unit's weightiest row that has a value; -1 if it has no row."""
        filled = np.fromiter(map(bool, column.text), bool, len(self.unit))
        order = np.argsort(np.where(filled, -weight, np.inf), kind="stable")[::-1]
        main = np.full(len(self.ids), -1)
        main[self.unit[order]] = order
        return main

    def differ(self, column: Column, main: NDArray[np.intp]) -> NDArray[np.bool_]:
        """The units whose rows have different values, blanks aside."""
        values = np.array(list(column.text), object)
        return self.sum((values != values[main[self.unit]]) & values.astype(bool)) > 0

    def repeats(self, column: Column) -> NDArray[np.bool_]:
        """The units with a number other than 0 in more than one row."""
        assert column.numbers is not None
        return self.sum(np.nan_to_num(column.numbers) != 0) > 1

    def ids_where(self, mask: NDArray[np.bool_]) -> str:
        units = np.flatnonzero(mask).tolist()
        return name_some(list(dict.fromkeys(self.ids[unit] for unit in units)))


def may_count(name: str, column: Column) -> bool:
    """Text, codes such as 001, coordinates such as +41.5, and rates with decimals are no counts.

    Whole numbers may be counts or districts, which is why a summed column keeps its labels too.
    """
    if column.numbers is None or any(text and _CODE_START.match(text) for text in column.text):
        return False
    numbers = np.nan_to_num(column.numbers)
    return not ((numbers % 1 != 0).any() and (RATE_NAME.search(name) or (numbers <= 0).all()))
