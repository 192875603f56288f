"""The rows of a map: ids, population and other columns."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import complete_numbers, find_column, number_column, take_rows
from burstfront.maps.dissolve import dissolve
from burstfront.maps.graph import Column
from burstfront.maps.ids import choose_ids
from burstfront.maps.limits import Limits
from burstfront.maps.number_formats import settle_numbers
from burstfront.maps.numerals import missing_codes
from burstfront.maps.options import MapOptions, TableOptions
from burstfront.maps.readers.layer import Layer
from burstfront.maps.tables.joins import join_table
from burstfront.maps.tables.keys import MapKeys

# Disaggregation leaves populations a little under zero; a code for "no data" is far under.
_NEGATIVE_SHARE_OF_MEAN = 0.05
_NEGATIVE_PEOPLE = 10
_MOST_PEOPLE = 1e15


@dataclass(frozen=True)
class Units:
    ids: list[str]
    population: NDArray[np.float64]
    columns: dict[str, Column]
    id_column: str
    population_column: str

    def ids_where(self, mask: NDArray[np.bool_]) -> list[str]:
        return [self.ids[unit] for unit in np.flatnonzero(mask)]

    def only(self, kept: NDArray[np.bool_], fault: str, notices: list[Notice]) -> "Units":
        """Skip the other units, which have the `fault`, provided that nobody lives there."""
        if kept.all():
            return self
        if inhabited := self.ids_where(~kept & (self.population > 0)):
            raise InvalidInput(
                f"These units {fault}, but people live there: {name_some(inhabited)}. "
                "Give each a polygon of its own, or add its population to another unit."
            )
        detail = f"Skipped empty units that {fault}: {name_some(self.ids_where(~kept))}."
        notices.append(Notice("features_skipped", detail))
        rows = np.flatnonzero(kept)
        columns = {name: take_rows(column, rows) for name, column in self.columns.items()}
        return replace(
            self, ids=self.ids_where(kept), population=self.population[rows], columns=columns
        )


def read_units(
    layer: Layer, options: MapOptions, table: Path | None, limits: Limits, notices: list[Notice]
) -> Units:
    id_column, ids, guessed = choose_ids(layer, options.id, options.dissolve)
    notices += guessed
    id_parts = [id_column, *id_column.split(",")]
    others = {name: column for name, column in layer.columns.items() if name not in id_parts}
    layer.columns = layer.columns | settle_numbers(others, None, options.decimal, notices)
    if options.dissolve:
        ids = dissolve(layer, ids, options, notices)
    elif options.sum_columns:
        raise InvalidInput("`sum_columns` applies to rows that are joined. Set `dissolve` too.")
    columns = layer.columns
    for option in ("table_id", "rows", "pivot"):
        if table is None and getattr(options, option):
            raise InvalidInput(f"`{option}` applies to a table. Send that as `attributes`.")
    if table is not None:
        keys = MapKeys(ids, id_column, columns)
        # The table is the newer source, so its population is never mixed with the map's.
        stated = {n: v for n, v in vars(options).items() if n in TableOptions.__annotations__}
        join = join_table(keys, Path(table), TableOptions(**stated, replace=True), limits, id_parts)
        columns = columns | join.columns
        notices += join.warnings
    name = _population_column(columns, options.population, has_table=table is not None)
    population = complete_numbers(_zero_without_area(columns[name], layer), name, ids)
    units = Units(ids, np.maximum(population, 0), columns, id_column, name)
    _check_population(units, population, notices)
    return units


def _population_column(columns: dict[str, Column], wanted: str, has_table: bool) -> str:
    try:
        return find_column(columns, wanted)
    except InvalidInput as error:
        if has_table:
            raise
        hint = "If the counts are in a separate table, send that as `attributes`."
        raise InvalidInput(f"{error.detail} {hint}") from None


def _zero_without_area(population: Column, layer: Layer) -> Column:
    """A stray point or a blank row needs no population in order to be skipped."""
    if layer.geometries is None or population.numbers is None:
        return population
    stray = np.isnan(population.numbers) & layer.without_area()
    return number_column(np.where(stray, 0, population.numbers))


def _check_population(units: Units, given: NDArray[np.float64], notices: list[Notice]) -> None:
    subject = f"The population column '{units.population_column}'"
    if not 0 < units.population.max() < _MOST_PEOPLE:
        raise InvalidInput(
            f"{subject} has {units.population.max():g} as its largest value. "
            "Choose the column that counts people."
        )
    slight = max(_NEGATIVE_PEOPLE, _NEGATIVE_SHARE_OF_MEAN * units.population.mean())
    if names := units.ids_where((given < -slight) | missing_codes(given)):
        raise InvalidInput(
            f"{subject} is far below zero for these units: {name_some(names)}. "
            "If that is a code for missing data, fill in the counts."
        )
    if names := units.ids_where(given < 0):
        detail = f"{subject} is slightly negative, and counts as 0, for {name_some(names)}."
        notices.append(Notice("negative_population", detail, units=names))
