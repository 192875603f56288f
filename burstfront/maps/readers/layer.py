"""What every map reader returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, name_some
from burstfront.maps.columns import column_from_values, distinct_names, exact_numbers
from burstfront.maps.graph import Column
from burstfront.maps.limits import Limits

_SHAPES_AT_ONCE = 1_024


class GivenGraph(NamedTuple):
    """The fields of a DualGraph that a graph file states."""

    edges: NDArray[np.int32]
    shared_length: NDArray[np.float64] | None = None
    outer_length: NDArray[np.float64] | None = None
    area: NDArray[np.float64] | None = None


@dataclass(eq=False)
class Layer:
    """Rows with either `geometries` or a `graph`. `own_ids` are ids outside the columns."""

    count: int
    columns: dict[str, Column]
    geometries: NDArray[Any] | None = None
    crs: str | None = None
    graph: GivenGraph | None = None
    own_ids: Sequence[str | None] | None = None

    def without_area(self) -> NDArray[np.bool_]:
        """The rows whose geometry is missing, empty, or points or lines."""
        if self.geometries is None:
            return np.zeros(self.count, bool)
        return (shapely.get_dimensions(self.geometries) < 2) | shapely.is_empty(self.geometries)


class UnclearLayer(InvalidInput):
    """The file has several layers, or none of the name that was given."""


def choose_layer(names: Sequence[str], wanted: str | None) -> int:
    if not names:
        raise InvalidInput("The file has no layer of polygons. Upload the outlines of the units.")
    if wanted is None and len(names) == 1:
        return 0
    for spell in (str, str.casefold, lambda name: name.casefold().rpartition("/")[2]):
        matches = [i for i, name in enumerate(names) if wanted and spell(name) == spell(wanted)]
        if len(matches) == 1:
            return matches[0]
    problem = f"no single layer '{wanted}'" if wanted else "several layers"
    raise UnclearLayer(f"The file has {problem}. Set `layer` to one of: {name_some(names)}.")


def parse_wkb(blobs: Sequence[bytes | None] | NDArray[Any]) -> NDArray[Any]:
    """Unclosed rings are closed; what cannot be read becomes None."""
    shapes = np.asarray(blobs, object)
    try:
        # An array is converted in place, so that the map is not held twice.
        for first in range(0, len(shapes), _SHAPES_AT_ONCE):
            batch = shapes[first : first + _SHAPES_AT_ONCE]
            batch[:] = shapely.from_wkb(batch, on_invalid="fix")
    except NotImplementedError as error:
        raise InvalidInput(
            "The file has curved geometry, which cannot be read in this format. Save it as a "
            "GeoPackage, or straighten the curves: ogr2ogr -nlt CONVERT_TO_LINEAR."
        ) from error
    return shapes


class Records:
    """Gathers JSON objects, whose keys may differ, into columns. Nested keys are joined by dots."""

    def __init__(self, limits: Limits) -> None:
        self.count = 0
        self._limits = limits
        # Each column's values by the row at which a batch begins. Numbers are kept as arrays.
        self._batches: dict[tuple[str, ...], dict[int, Sequence[object] | NDArray[Any]]] = {}

    def extend(self, records: Sequence[Mapping[str, object]], skip: str | None = None) -> None:
        self._add(records, (), skip)
        self.count += len(records)

    def _add(
        self, records: Sequence[Mapping[str, Any]], parents: tuple[str, ...], skip: str | None
    ) -> None:
        keys = dict.fromkeys(chain.from_iterable(records))
        self._limits.check("columns", len(keys.keys() - {skip}))
        for key in filter(lambda key: key != skip, keys):
            path, values = (*parents, key), [record.get(key) for record in records]
            if dict in set(map(type, values)):
                self._add([v if type(v) is dict else {} for v in values], path, None)
                values = [None if type(v) is dict else v for v in values]
                if values.count(None) == len(values):
                    continue
            numbers = exact_numbers(values)
            self._batches.setdefault(path, {})[self.count] = values if numbers is None else numbers
            self._limits.check("columns", len(self._batches))

    def columns(self) -> dict[str, Column]:
        """Can be called once."""
        paths = list(self._batches)
        columns = {}
        for name, path in zip(distinct_names(map(".".join, paths)), paths, strict=True):
            batches = self._batches.pop(path)
            is_numeric = all(isinstance(batch, np.ndarray) for batch in batches.values())
            values = np.full(self.count, np.nan, float if is_numeric else object)
            for first, batch in batches.items():
                values[first : first + len(batch)] = np.fromiter(batch, values.dtype, len(batch))
            columns[name] = column_from_values(values)
        return columns
