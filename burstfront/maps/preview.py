"""A map file's columns, so that a form can offer them before the map is made."""

import contextlib
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from burstfront.errors import InvalidInput
from burstfront.maps.graph import Column
from burstfront.maps.ids import choose_ids
from burstfront.maps.limits import Limits
from burstfront.maps.readers.formats import read_layer

# From the surest name of a population column to the loosest.
_POPULATION_NAMES = (
    r"(tot(al)?_?)?pop(ulation)?_?\d*|p0010001|p1_001n|(datasets\.)?t_\d+_cens[._]total|.*census.*\.total",
    r"persons|people|residents|inhabitants|total",
    r"(.*[^a-z])?(tot(al)?_?)?pop(ulation)?([^a-z].*)?",
)
_EXAMPLE_LENGTH = 30


@dataclass(frozen=True)
class ColumnPreview:
    name: str
    total: float | None
    example: str | None


@dataclass(frozen=True)
class Preview:
    """`population` and `id` are the likeliest columns. A person is to confirm them."""

    rows: int
    columns: list[ColumnPreview]
    population: str | None
    id: str | None


def preview_columns(
    path: Path, layer_name: str | None, limits: Limits, encoding: str | None = None
) -> Preview:
    layer = read_layer(path, layer_name, limits, [], encoding)
    columns = [_describe(name, column) for name, column in layer.columns.items()]
    id_column = None
    with contextlib.suppress(InvalidInput):  # The upload will say what is wrong with the ids.
        id_column = choose_ids(layer, None)[0]
    id_column = id_column if id_column in layer.columns else None
    return Preview(layer.count, columns, _likely_population(columns), id_column)


def _describe(name: str, column: Column) -> ColumnPreview:
    total = None if column.numbers is None else float(np.nansum(column.numbers))
    example = next(filter(None, column.text), None)
    return ColumnPreview(name, total, example and example[:_EXAMPLE_LENGTH])


def _likely_population(columns: list[ColumnPreview]) -> str | None:
    counts = [column.name for column in columns if (column.total or 0) > 0]
    for pattern in _POPULATION_NAMES:
        if names := [name for name in counts if re.fullmatch(pattern, name, re.IGNORECASE)]:
            return max(names, key=_year)
    return None


def _year(name: str) -> int:
    """The census that a name such as POP20 or POP_1990 speaks of, or 0."""
    found = re.search(r"(?<!\d)(?:19|20)?(\d\d)(?!\d)", name)
    return 1950 + (int(found[1]) + 50) % 100 if found else 0
