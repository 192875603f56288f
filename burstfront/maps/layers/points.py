"""Points, such as incumbents' homes, counted in each unit."""

import re
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, InvalidRequest, Notice, name_some
from burstfront.maps.columns import distinct_names, number_column, text_column
from burstfront.maps.geometry.crs import PRESUMED_DEGREES
from burstfront.maps.geometry.overlay import lie_apart, place_points
from burstfront.maps.geometry.polygons import Shapes
from burstfront.maps.graph import Column
from burstfront.maps.layers.options import LayerOptions
from burstfront.maps.layers.polygons import row_names
from burstfront.maps.numerals import parse_number
from burstfront.maps.readers.grids import Grid, Row, cell_at
from burstfront.maps.readers.layer import Layer

_AXES = (r"lo?ng?|longitude|(point_)?x", r"lat|latitude|(point_)?y")
_LINES_ABOVE_HEADER = 30


class Points(NamedTuple):
    """Each point's coordinates and row. A row may have several points, or none."""

    coordinates: NDArray[np.float64]
    row: NDArray[np.intp]
    row_names: list[str]
    crs: str | None


def points_of_layer(layer: Layer) -> Points:
    shapes = np.full(layer.count, None) if layer.geometries is None else layer.geometries
    shapes = np.where(shapely.get_dimensions(shapes) == 0, shapes, np.array(None))
    coordinates, row = shapely.get_coordinates(shapes, return_index=True)
    return Points(coordinates, row, row_names(layer.columns, layer.count), layer.crs)


def points_of_table(grid: Grid, options: LayerOptions, geographic: bool) -> Points:
    header, axes = _find_axes(grid.rows, options.columns)
    rows = grid.rows[header + 1 :]
    coordinates = np.array([[_coordinate(cell_at(row, at)) for at in axes] for row in rows], float)
    coordinates = coordinates.reshape(-1, 2)
    # One slip of the decimal point does not make the table's other rows projected.
    are_degrees = (abs(coordinates) <= (360, 90)).all(axis=1)
    if geographic and not options.crs and 2 * are_degrees.sum() > len(rows):
        coordinates[~are_degrees] = np.nan
    others = {
        name: text_column([cell_at(row, at) for row in rows])
        for at, name in enumerate(distinct_names(grid.rows[header]))
        if at not in axes
    }
    names = row_names(others, len(rows))
    return Points(coordinates, np.arange(len(rows)), names, PRESUMED_DEGREES)


def count_points(
    units: Shapes, geographic: bool, points: Points, options: LayerOptions, notices: list[Notice]
) -> Column:
    """A point on a border counts once, for the first of the units that meet there."""
    is_placed = np.isfinite(points.coordinates).all(axis=1)
    if not is_placed.any():
        raise InvalidInput(
            "The file has no points that can be read. Send points, or a table with their "
            "longitude and latitude as plain numbers, such as -71.41 and 41.82."
        )
    row = points.row[is_placed]
    placed = place_points(
        points.coordinates[is_placed], options.crs, points.crs, geographic, notices
    )
    point, unit = shapely.STRtree(units).query(placed, "intersects")
    if not len(point):
        raise lie_apart("The points", placed, units)
    of_point = np.full(len(placed), len(units))
    np.minimum.at(of_point, point, unit)
    on_border = np.bincount(point, minlength=len(placed)) > 1
    findings = [
        ("points_outside", row[of_point == len(units)], "lie in no unit, and were not counted"),
        ("points_on_borders", row[on_border], "lie on a border, and count for one of its units"),
        (
            "features_skipped",
            np.setdiff1d(np.arange(len(points.row_names)), row),
            "have no coordinates that can be read, and were not counted",
        ),
    ]
    for code, rows, finding in findings:
        if names := name_some([points.row_names[each] for each in rows.tolist()]):
            notices.append(
                Notice(code, f"These points of '{options.new_name}' {finding}: {names}.")
            )
    return number_column(np.bincount(of_point, minlength=len(units))[: len(units)])


def _find_axes(rows: list[Row], wanted: str | None) -> tuple[int, list[int]]:
    """The header's row, and the places in it of x and y."""
    patterns = [re.escape(name.strip()) for name in wanted.split(",")] if wanted else _AXES
    for number, row in enumerate(rows[:_LINES_ABOVE_HEADER]):
        places = [
            [at for at, title in enumerate(row) if re.fullmatch(pattern, title or "", re.I)]
            for pattern in patterns
        ]
        if list(map(len, places)) == [1, 1]:
            return number, [found[0] for found in places]
    longest = max(rows[:_LINES_ABOVE_HEADER], key=len, default=[])
    titles = name_some(list(filter(None, longest)))
    raise InvalidRequest.at(
        "/columns",
        "Set `columns` to the table's longitude and latitude, or x and y, with a comma between. "
        f"It has {titles or 'no columns'}. Addresses must be geocoded first.",
    )


def _coordinate(text: str | None) -> float:
    """41,823 is a latitude with a decimal comma, since a coordinate is seldom a whole number."""
    if text and text.count(",") == 1 and "." not in text:
        text = text.replace(",", ".")
    number = parse_number(text) if text else None
    return np.nan if number is None else number
