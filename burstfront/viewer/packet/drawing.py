"""The packet's maps, as the paths and labels of SVG drawings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.export.outlines import Outlines
from burstfront.maps.geometry.polygons import Shapes
from burstfront.maps.graph import DualGraph
from burstfront.plan import Plan
from burstfront.spec.regions import Regions
from burstfront.viewer.projection import Projection, metres_across_world

COLOURS = 7

# The whole map is this many grid cells across: a district a fiftieth of that still prints well.
_CELLS = 100_000
_MOST_UNITS_DRAWN = 20_000
_MOST_REGIONS_DRAWN = 500
_MOST_REGIONS_NAMED = 40
_MARGIN = 0.05
_METRES_PER_MILE = 1_609.344


class Area(NamedTuple):
    """A district or a region. Its label has `room` around `x`, `y`."""

    number: int
    path: str
    shape: shapely.Geometry
    x: int
    y: int
    room: float


class ScaleBar(NamedTuple):
    length: float
    words: str


@dataclass(frozen=True)
class Frame:
    """One drawing: its box on the grid, and what lies in it. `pixel` is the size of a hairline."""

    left: float
    top: float
    width: float
    height: float
    districts: list[Area]
    regions: list[Area]
    named_districts: list[Area]
    named_regions: list[Area]
    scale_bars: list[ScaleBar]

    @property
    def pixel(self) -> float:
        return self.width / 700


class Drawing:
    def __init__(self, outlines: Outlines, shapes: Shapes, plan: Plan, regions: Regions | None):
        self._outlines, self._shapes, self._plan = outlines, shapes, plan
        districts = outlines.districts(plan)
        points = shapely.get_coordinates(districts)
        self._project = Projection.of(points, outlines.geographic)
        points = self._project(points)
        self._origin = points.min(axis=0)
        self._scale = _CELLS / np.ptp(points, axis=0).max()
        self.districts = self._areas(districts)
        self.regions: list[Area] = []
        # One region that covers the map has no border to show.
        if regions and regions.of_unit.any() and 0 < len(regions.names) <= _MOST_REGIONS_DRAWN:
            self.regions = self._areas(self._dissolve(regions.of_unit)[: len(regions.names)])

    def whole(self) -> Frame:
        return self._frame(
            shapely.total_bounds([each.shape for each in self.districts]), (0.5, 1.1)
        )

    def around(self, district: int) -> Frame:
        return self._frame(self.districts[district].shape.bounds, (0.6, 0.95))

    def units_of(self, district: int) -> str:
        """The outlines of a district's units, unless the map has too many to print."""
        if len(self._shapes) > _MOST_UNITS_DRAWN:
            return ""
        return _path(self._on_grid(self._shapes[self._plan.assignment == district]))

    def outline_of(self, units: NDArray[np.bool_]) -> str:
        return (
            _path(self._on_grid(self._dissolve(np.where(units, 0, -1))[:1])) if units.any() else ""
        )

    def borders_of(self, plan: Plan) -> str:
        return _path(self._on_grid(self._outlines.districts(plan)))

    def _dissolve(self, groups: NDArray[np.integer]) -> Shapes:
        """One shape per group, and a last one for the units of group -1, if there are any."""
        numbers = np.where(groups < 0, groups.max() + 1, groups).astype(np.int16)
        return self._outlines.districts(Plan(tuple(range(numbers.max() + 1)), numbers))

    def _on_grid(self, shapes: Shapes) -> Shapes:
        return shapely.transform(
            shapes, lambda xy: (self._project(xy) - self._origin) * self._scale
        )

    def _areas(self, shapes: Shapes) -> list[Area]:
        shapes = self._on_grid(shapes)
        return [
            Area(index, _path(shapes[index : index + 1]), shape, *_widest_place(shape))
            for index, shape in enumerate(shapes)
        ]

    def _frame(self, bounds: Sequence[float], heights: tuple[float, float]) -> Frame:
        """`heights` bounds the frame's height, as a share of its width."""
        left, top, right, bottom = bounds
        width = max(right - left, (bottom - top) / heights[1], 1) * (1 + 2 * _MARGIN)
        height = max((bottom - top) * (1 + 2 * _MARGIN), width * heights[0])
        left, top = (left + right - width) / 2, (top + bottom - height) / 2
        box = shapely.box(left, top, left + width, top + height)

        def within(areas: list[Area]) -> list[Area]:
            return [area for area in areas if box.intersects(area.shape.envelope)]

        def labelled(areas: list[Area]) -> list[Area]:
            """Those whose labels the frame's edge would not cut."""
            inner = box.buffer(-width / 40)
            return [area for area in areas if shapely.contains_xy(inner, area.x, area.y)]

        def is_clear(region: Area) -> bool:
            """Its name goes a line below its widest place, unless a district's label is there."""
            return all(
                abs(each.x - region.x) > width / 18
                or abs(each.y - region.y - width / 47) > width / 55
                for each in districts
            )

        districts, regions = within(self.districts), within(self.regions)
        named = [each for each in labelled(regions) if each.room > width / 50 and is_clear(each)]
        named = sorted(named, key=lambda each: -each.room)[:_MOST_REGIONS_NAMED]
        bars = self._scale_bars(width, top + height / 2)
        return Frame(left, top, width, height, districts, regions, labelled(districts), named, bars)

    def _scale_bars(self, width: float, y: float) -> list[ScaleBar]:
        if not self._outlines.geographic:
            return []
        metres_per_cell = metres_across_world(self._origin[1] + y / self._scale) / self._scale
        bars = []
        for name, metres in (("km", 1_000), ("mi", _METRES_PER_MILE)):
            most = width / 6 * metres_per_cell / metres
            power = 10 ** math.floor(math.log10(most))
            count = max(step * power for step in (1, 2, 5) if step * power <= most)
            bars.append(ScaleBar(count * metres / metres_per_cell, f"{count:g} {name}"))
        return bars


def colour_districts(graph: DualGraph, plan: Plan) -> list[int]:
    """As the viewer chooses them: a district's own number, unless a neighbour has that colour."""
    import networkx as nx  # Slow to import.

    neighbours = nx.empty_graph(len(plan.labels))
    pairs = plan.assignment[graph.edges]
    neighbours.add_edges_from(np.unique(pairs[pairs[:, 0] != pairs[:, 1]], axis=0).tolist())
    waiting, order = neighbours.copy(), []
    while waiting:
        order.append(max(waiting, key=lambda each: (waiting.degree[each] < COLOURS, each)))
        waiting.remove_node(order[-1])
    chosen = [-1] * len(order)
    for district in reversed(order):
        taken = {chosen[other] for other in neighbours[district]}
        wishes = [(district + offset) % COLOURS for offset in range(COLOURS)]
        chosen[district] = next((each for each in wishes if each not in taken), wishes[0])
    return chosen


def _widest_place(shape: shapely.Geometry) -> tuple[int, int, float]:
    tolerance = math.sqrt(shape.area) / 50
    radius = shapely.maximum_inscribed_circle(shape.simplify(tolerance / 2), tolerance)
    x, y = radius.coords[0]
    return round(x), round(y), radius.length


def _path(shapes: Shapes) -> str:
    """Without detail too fine to print, and with each point as a step from the last."""
    simple = shapely.simplify(shapes, np.sqrt(shapely.area(shapes).sum()) / 2_000)
    commands = []
    for ring in shapely.get_rings(shapely.get_parts(simple)):
        points = np.rint(shapely.get_coordinates(ring)[:-1]).astype(int)
        steps = " ".join(map(str, np.diff(points, axis=0).ravel().tolist()))
        commands.append(f"M{points[0, 0]} {points[0, 1]}l{steps}z")
    return "".join(commands)
