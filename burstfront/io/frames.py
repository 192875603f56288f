"""GeoDataFrames on their way in and out. geopandas is slow to import, so it waits until needed."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


def is_geodataframe(value: object) -> bool:
    return hasattr(value, "set_geometry") and hasattr(value, "active_geometry_name")


def flattened(frame: "GeoDataFrame") -> "GeoDataFrame":
    """A copy with one geometry, a named index as a column, and columns of mixed types as text."""
    index_names = [name for name in frame.index.names if name and name not in frame.columns]
    frame = frame.reset_index(index_names) if index_names else frame
    geometries = frame.select_dtypes("geometry").columns
    frame = frame.drop(columns=geometries.drop(frame.active_geometry_name))
    mixed = [name for name, kind in frame.dtypes.items() if kind == "object"]
    return frame.astype(dict.fromkeys(mixed, "string")).rename(columns=str)


def districts_frame(collection: Mapping[str, Any]) -> "GeoDataFrame":
    return _from_geojson(collection, ("plan", "district", "population"))


def units_frame(collection: Mapping[str, Any]) -> "GeoDataFrame":
    return _from_geojson(collection, ("unit", "population"))


def _from_geojson(collection: Mapping[str, Any], columns: tuple[str, ...]) -> "GeoDataFrame":
    """`columns` are those of an empty frame. A map on a plane has a null `crs`."""
    from geopandas import GeoDataFrame

    crs = collection.get("crs", "EPSG:4326")
    if not collection["features"]:
        return GeoDataFrame({name: [] for name in columns}, geometry=[], crs=crs)
    frame = GeoDataFrame.from_features(collection["features"])
    # A service of release 0.1 states no `crs`, even for coordinates that cannot be degrees.
    west, south, east, north = frame.total_bounds
    in_degrees = west >= -180 and east <= 180 and south >= -90 and north <= 90
    return frame.set_crs(crs) if crs and in_degrees else frame
