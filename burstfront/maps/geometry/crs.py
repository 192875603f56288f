"""Decide what a file's coordinates mean, and turn them into longitude and latitude."""

import math
import re
from dataclasses import dataclass

import numpy as np
import pyproj
import shapely
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, Notice
from burstfront.maps.geometry.antimeridian import unwrap_longitudes
from burstfront.maps.geometry.measures import METRES_PER_DEGREE
from burstfront.maps.geometry.polygons import Shapes

PLANE = "plane"
# RFC 7946 promises degrees, but projected GeoJSON without a `crs` member is common.
PRESUMED_DEGREES = "presumed degrees"

_WAY_OUT = "Set `crs` to the system that the coordinates are in, for example EPSG:26915."
_FILE_REFERENCE = re.compile(
    r"\binit\s*=(?!\s*(epsg|esri):)|(grids|\bfile|\bmodel)\s*=(?!\s*@null(?![^\s\"']))"
    r"|PARAMETERFILE|PROJ4_GRIDS|difference file",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class CoordinateFrame:
    """A coordinate system. `metre` is about one metre in its units."""

    metre: float
    in_degrees: bool = False
    transformer: pyproj.Transformer | None = None

    @property
    def geographic(self) -> bool:
        return self.in_degrees or self.transformer is not None

    def unwrap(self, shapes: Shapes) -> Shapes:
        return unwrap_longitudes(shapes) if self.in_degrees else shapes

    def points_to_degrees(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        if self.transformer is None:
            return points
        degrees = np.column_stack(self.transformer.transform(*points.T))
        if not (np.isfinite(degrees).all() and (np.abs(degrees[:, 1]) <= 90).all()):
            raise InvalidInput(f"The coordinates lie outside their coordinate system. {_WAY_OUT}")
        return degrees

    def to_degrees(self, shapes: Shapes) -> Shapes:
        if self.transformer is None:
            return shapes
        return shapely.transform(shapes, self.points_to_degrees)


def refuse_file_references(definition: str) -> None:
    """PROJ would open the files and URLs that a definition names."""
    if _FILE_REFERENCE.search(definition):
        raise InvalidInput(
            "The coordinate system refers to another file, which an upload may not do. "
            "Save the map in a system with an EPSG code."
        )


def choose_frame(
    geometries: Shapes, chosen: str | None, declared: str | None, notices: list[Notice]
) -> CoordinateFrame:
    polygons = geometries[(shapely.get_dimensions(geometries) == 2) & ~shapely.is_empty(geometries)]
    if not len(polygons):
        raise InvalidInput("The map has no polygons. Upload the outlines of the units.")
    west, south, east, north = extent = shapely.total_bounds(polygons)
    if not (np.abs(extent) < 1e15).all():
        raise InvalidInput("The map has coordinates that are infinite or absurd. Remove them.")
    fits_degrees = west >= -180.001 and east <= 360 and south >= -90 and north <= 90
    if chosen is not None and chosen.strip().lower() == PLANE:
        return _plane(polygons)
    crs = _parse(chosen or declared)
    if crs is None and chosen:
        raise InvalidInput(f"'{chosen[:100]}' is not a known coordinate system. {_WAY_OUT}")

    # Read as given, such a map would lie in Antarctica or beyond the pole.
    if (crs is None or crs.is_geographic) and south >= -180 and north < -60 and 0 < west < 90:
        detail = "Longitude and latitude seem to be swapped. If so, put longitude first."
        notices.append(Notice("crs_doubtful", detail))
    if crs is None:
        if not (fits_degrees and declared == PRESUMED_DEGREES):
            taken = "longitude and latitude" if fits_degrees else "a plane, in the file's own units"
            detail = f"The file has no usable CRS, so its coordinates were taken as {taken}."
            notices.append(Notice("crs_assumed", f"{detail} Set `crs` to override that."))
        return (
            CoordinateFrame(1 / METRES_PER_DEGREE, in_degrees=True)
            if fits_degrees
            else _plane(polygons)
        )
    if crs.is_geographic and not fits_degrees:
        raise InvalidInput(
            f"The CRS ({crs.name}) is in degrees, but the coordinates run from "
            f"({west:g}, {south:g}) to ({east:g}, {north:g}). {_WAY_OUT}"
        )
    if crs.is_projected and fits_degrees and not chosen:
        detail = f"The CRS ({crs.name}) is projected, but the coordinates look like degrees."
        notices.append(Notice("crs_doubtful", f"{detail} If they are, set `crs` to EPSG:4326."))
    return _frame_of(crs)


def _parse(definition: str | None) -> pyproj.CRS | None:
    if not definition or definition == PRESUMED_DEGREES:
        return None
    refuse_file_references(definition)
    try:
        crs = pyproj.CRS.from_user_input(definition.strip())
    except (pyproj.exceptions.CRSError, ValueError, RecursionError):
        return None
    refuse_file_references(crs.to_wkt())
    known = (crs.is_geographic or crs.is_projected) and not crs.name.startswith("Undefined")
    return crs if known else None


def _plane(polygons: Shapes) -> CoordinateFrame:
    """The units are likely metres or feet; a toy grid is treated as one of city blocks."""
    return CoordinateFrame(min(1, math.sqrt(np.median(shapely.area(polygons))) / 100))


def _frame_of(crs: pyproj.CRS) -> CoordinateFrame:
    # Downloaded datum grids would make a map depend on the machine that read it.
    pyproj.network.set_network_enabled(False)
    try:
        transformer = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError as error:
        raise InvalidInput(f"The CRS ({crs.name}) cannot be placed on Earth. {_WAY_OUT}") from error
    if crs.is_geographic:
        changes = not transformer.definition.startswith("proj=noop")
        return CoordinateFrame(1 / METRES_PER_DEGREE, True, transformer if changes else None)
    return CoordinateFrame(1 / crs.axis_info[0].unit_conversion_factor, False, transformer)
