"""What every map reader returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, name_some
from burstfront.maps.columns import distinct_names
from burstfront.maps.graph import Column
from burstfront.maps.limits import Limits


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
    raise InvalidInput(f"The file has {problem}. Set 'layer' to one of: {name_some(names)}.")


def parse_wkb(blobs: Sequence[bytes | None] | NDArray[Any]) -> NDArray[Any]:
    """Unclosed rings are closed; what cannot be read becomes None."""
    try:
        return shapely.from_wkb(np.asarray(blobs, object), on_invalid="fix")
    except NotImplementedError as error:
        raise InvalidInput(
            "The file has curved geometry, which cannot be read in this format. Save it as a "
            "GeoPackage, or straighten the curves: ogr2ogr -nlt CONVERT_TO_LINEAR."
        ) from error


class Records:
    """Gathers JSON objects, whose keys may differ, into columns. Nested keys are joined by dots."""

    def __init__(self, limits: Limits) -> None:
        self.values: dict[str, list[object]] = {}
        self.count = 0
        self._limits = limits
        self._names: dict[tuple[str, ...], str] = {}

    def extend(self, records: Sequence[Mapping[str, object]], skip: str | None = None) -> None:
        self._add(records, (), skip)
        self.count += len(records)
        for values in self.values.values():
            values += [None] * (self.count - len(values))

    def _add(
        self, records: Sequence[Mapping[str, Any]], parents: tuple[str, ...], skip: str | None
    ) -> None:
        for key in dict.fromkeys(chain.from_iterable(records)):
            if key == skip:
                continue
            path, values = (*parents, str(key)), [record.get(key) for record in records]
            if dict in set(map(type, values)):
                self._add([v if type(v) is dict else {} for v in values], path, None)
                values = [None if type(v) is dict else v for v in values]
                if values.count(None) == len(values):
                    continue
            if path not in self._names:
                self._limits.check("columns", len(self.values) + 1)
                name = ".".join(path)
                self._names[path] = distinct_names([name], self.values)[0] if name else name
                self.values[self._names[path]] = [None] * self.count
            self.values[self._names[path]] += values
