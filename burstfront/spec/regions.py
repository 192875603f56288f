"""A column read as regions, such as counties or cities, which need not cover the map."""

import re
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import Notice, name_some
from burstfront.maps.columns import find_column
from burstfront.maps.graph import Column, DualGraph
from burstfront.maps.ids import look_alike

NO_REGION = -1
# How programs write a blank. Other spellings, such as Nan, are names of places.
_BLANKS = (
    *("NA", "N/A", "n/a", "#N/A", "<NA>", "NULL", "null", "<Null>"),
    *("None", "NONE", "none", "NaN", "nan"),
)
_TWO_LETTER_CODE = re.compile("[A-Z]{2}")


@dataclass(frozen=True, eq=False)
class Regions:
    """`of_unit` indexes `names`, which are in the order in which they appear."""

    of_unit: NDArray[np.int32]
    names: list[str]
    warnings: list[Notice]

    def sum(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        inside = self.of_unit != NO_REGION
        return np.bincount(self.of_unit[inside], values[inside], len(self.names)).astype(np.float64)

    def with_blanks_apart(self) -> NDArray[np.intp]:
        """`of_unit`, with a number of its own for each unit that has no region."""
        is_blank = self.of_unit == NO_REGION
        return np.where(is_blank, len(self.names) + np.cumsum(is_blank) - 1, self.of_unit)


# Checks, criteria and moves all read the same columns, and a large one takes a while.
_READ: WeakKeyDictionary[Column, dict[str, Regions]] = WeakKeyDictionary()


def read_regions(graph: DualGraph, name: str) -> Regions:
    name = find_column(graph.columns, name)
    known = _READ.setdefault(graph.columns[name], {})
    if name not in known:
        known[name] = _read(graph.columns[name], name)
    return known[name]


def _read(column: Column, name: str) -> Regions:
    text = list(column.text)
    values = dict.fromkeys(text)
    blanks = [word for word in _BLANKS if word in values]
    names = [value for value in values if value is not None and value not in blanks]
    warnings = []
    if blanks == ["NA"] and len(names) > 1 and all(map(_TWO_LETTER_CODE.fullmatch, names)):
        names.append("NA")
        detail = (
            f"In the column {name!r}, NA is taken for a region, since the others have codes of "
            "two letters too. If it means no region, leave those cells blank."
        )
        warnings.append(Notice("na_is_a_region", detail))
    elif blanks:
        detail = (
            f"In the column {name!r}, units with {name_some(blanks)} are taken to lie in no "
            "region. If that is a region's name, rename it."
        )
        warnings.append(Notice("blank_regions", detail))
    if alike := look_alike(names):
        detail = (
            f"In the column {name!r}, these count as different regions: {name_some(alike)}. "
            "If they are one, spell them the same."
        )
        warnings.append(Notice("region_label_doubtful", detail))
    numbers: dict[str | None, int] = {value: number for number, value in enumerate(names)}
    of_unit = np.array([numbers.get(value, NO_REGION) for value in text], np.int32)
    of_unit.flags.writeable = False
    return Regions(of_unit, names, warnings)
