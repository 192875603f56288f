"""GeoJSON and TopoJSON.

GDAL is not used for these: it follows a `crs` member to a URL, and changes the types of values.
"""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.errors import InvalidInput
from burstfront.maps.columns import as_label
from burstfront.maps.geometry.crs import PRESUMED_DEGREES
from burstfront.maps.limits import Limits
from burstfront.maps.readers.json_file import JsonFile
from burstfront.maps.readers.layer import Layer, Records, choose_layer

Points = NDArray[np.float64]
JsonObject = dict[str, Any]

_MISSHAPEN = (TypeError, ValueError, LookupError, AttributeError, OverflowError)
_FEATURES_AT_ONCE = 1_024


def read_geojson(document: JsonFile, limits: Limits) -> Layer:
    features = _Features(
        limits, lambda feature: feature.get("geometry"), "coordinates", lambda r: r
    )
    for batch in document.batches("features"):
        features.extend(batch)
    return features.layer(document)


def read_topojson(document: JsonFile, wanted: str | None, limits: Limits) -> Layer:
    try:
        objects = {
            name: members
            for name, value in document.get("objects").items()
            if (members := value.get("geometries", [value])) and any(map(_may_be_area, members))
        }
        transform = document.get("transform")
        arcs = [_arc(arc, transform) for batch in document.batches("arcs") for arc in batch]
    except _MISSHAPEN as error:
        raise InvalidInput(f"The TopoJSON is malformed ({error}). Export it again.") from error
    geometries = list(objects.values())[choose_layer(list(objects), wanted)]
    limits.check("units", len(geometries))
    # Rings may use one long arc many times over, so count before any is built.
    with suppress(*_MISSHAPEN):
        limits.check("vertices", sum(len(arcs[max(i, ~i)]) - 1 for i in _arc_indices(geometries)))

    def ring(indices: Sequence[int]) -> Points:
        pieces = [arcs[index] if index >= 0 else arcs[~index][::-1] for index in indices]
        limits.check("vertices", sum(map(len, pieces)))
        return np.concatenate([piece[:-1] for piece in pieces] + [pieces[-1][-1:]])

    features = _Features(limits, lambda geometry: geometry, "arcs", ring)
    for first in range(0, len(geometries), _FEATURES_AT_ONCE):
        features.extend(geometries[first : first + _FEATURES_AT_ONCE])
    return features.layer(document)


class _Features:
    """Gathers features. `ring` makes positions of an item of a `geometry`'s member `key`."""

    def __init__(
        self,
        limits: Limits,
        geometry: Callable[[JsonObject], Any],
        key: str,
        ring: Callable[[Any], Any],
    ) -> None:
        self._limits, self._geometry, self._key, self._ring = limits, geometry, key, ring
        self._records = Records(limits)
        self._geometries: list[NDArray[Any]] = [np.empty(0, object)]
        self._ids: list[str | None] = []
        self._vertices = 0

    def extend(self, features: list[JsonObject]) -> None:
        try:
            shapes = self._shapes(features)
            properties = [dict(feature.get("properties") or {}) for feature in features]
        except _MISSHAPEN as error:
            if len(features) > 1:  # One by one, to name the feature at fault.
                for feature in features:
                    self.extend([feature])
                return
            raise InvalidInput(
                f"Feature {len(self._ids) + 1:,} is malformed ({str(error)[:200]}). "
                "Correct its geometry and properties, or export the map again."
            ) from error
        self._ids += [as_label(feature.get("id")) for feature in features]
        self._records.extend(properties)
        self._geometries.append(shapes)

    def layer(self, document: JsonFile) -> Layer:
        return Layer(
            len(self._ids),
            self._records.columns(),
            np.concatenate(self._geometries),
            _crs(document.get("crs")),
            own_ids=self._ids if any(self._ids) else None,
        )

    def _shapes(self, features: list[JsonObject]) -> NDArray[Any]:
        rings, polygon_of_ring = [], []
        feature_of_polygon: list[int] = []
        for number, feature in enumerate(features):
            for polygon in self._polygons(self._geometry(feature)):
                shell, *holes = map(self._ring, filter(None, polygon))
                if len(shell) >= 3:
                    kept = [shell, *(hole for hole in holes if len(hole) >= 3)]
                    rings += kept
                    polygon_of_ring += [len(feature_of_polygon)] * len(kept)
                    feature_of_polygon.append(number)
                else:
                    _points(shell)  # A ring at the wrong depth is a fault, not a small ring.
        shapes = np.full(len(features), None, object)
        if rings:
            is_listed = isinstance(rings[0], list)
            points = _points(list(chain.from_iterable(rings))) if is_listed else np.vstack(rings)
            self._vertices += len(points)
            self._limits.check("vertices", self._vertices)
            ring_of_point = np.repeat(np.arange(len(rings)), list(map(len, rings)))
            closed = shapely.linearrings(points, indices=ring_of_point)
            polygons = shapely.polygons(closed, indices=polygon_of_ring)
            shapely.multipolygons(polygons, indices=feature_of_polygon, out=shapes)
        if self._key == "coordinates":
            for number in np.flatnonzero(shapely.is_missing(shapes)).tolist():
                shapes[number] = _as_points(self._geometry(features[number]))
        return shapes

    def _polygons(self, geometry: JsonObject | None) -> Iterable[list[Any]]:
        kind = geometry and geometry["type"]
        if geometry and kind == "GeometryCollection":
            for member in geometry["geometries"]:
                yield from self._polygons(member)
        elif geometry and kind in ("Polygon", "MultiPolygon"):
            rings = geometry[self._key] or []
            for polygon in [rings] if kind == "Polygon" else rings:
                if polygon and polygon[0]:
                    yield polygon


def _points(positions: list[Any]) -> Points:
    if (sizes := set(map(len, positions))) != {2}:
        positions = [position[:2] for position in positions]
    points = np.fromiter(chain.from_iterable(positions), np.float64)
    if min(sizes, default=0) < 2 or not np.isfinite(points).all():
        raise ValueError("a position must be two or three numbers")
    return points.reshape(-1, 2)


def _as_points(geometry: JsonObject | None) -> shapely.Geometry | None:
    with suppress(*_MISSHAPEN):
        if geometry and geometry["type"] in ("Point", "MultiPoint"):
            given = geometry["coordinates"]
            return shapely.multipoints(_points([given] if geometry["type"] == "Point" else given))
    return None


def _arc(positions: list[Any], transform: JsonObject | None) -> Points:
    points = _points(positions)
    if not transform:
        return points
    scale, translate = _points([transform["scale"], transform["translate"]])
    return points.cumsum(axis=0) * scale + translate


def _arc_indices(value: Any) -> Iterator[int]:
    if isinstance(value, int):
        yield value
    elif isinstance(value, dict):
        yield from _arc_indices(value.get("arcs") or value.get("geometries"))
    elif isinstance(value, list):
        for item in value:
            yield from _arc_indices(item)


def _may_be_area(geometry: JsonObject) -> bool:
    return geometry.get("type") in ("Polygon", "MultiPolygon", "GeometryCollection")


def _crs(member: object) -> str:
    """The name in a `crs` member of GeoJSON's 2008 edition. A link is never followed."""
    if member is None:
        return PRESUMED_DEGREES
    properties = member.get("properties") if isinstance(member, dict) else None
    if isinstance(properties, dict):
        return str(properties.get("name") or f"EPSG:{properties.get('code')}")
    return member if isinstance(member, str) else json.dumps(member)
