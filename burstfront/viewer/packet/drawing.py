"""The packet's maps, as the paths of SVG drawings."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.export.outlines import Outlines
from burstfront.maps.geometry.polygons import Shapes
from burstfront.maps.graph import DualGraph
from burstfront.plan import Plan
from burstfront.spec.regions import Regions
from burstfront.viewer.packet.frames import Area, Framer, widest_place
from burstfront.viewer.projection import Projection, metres_across_world

COLOURS = 7

# The whole map is this many grid cells across: a district a fiftieth of that still prints well.
_CELLS = 100_000
_MOST_UNITS_DRAWN = 20_000
_MOST_REGIONS_DRAWN = 500


class Drawing:
    def __init__(self, outlines: Outlines, shapes: Shapes, plan: Plan, regions: Regions | None):
        self._outlines, self._shapes, self._plan = outlines, shapes, plan
        districts = outlines.districts(plan)
        points = shapely.get_coordinates(districts)
        self._project = Projection.of(points, outlines.geographic)
        points = self._project(points)
        self._origin = points.min(axis=0)
        self._scale = _CELLS / np.ptp(points, axis=0).max()
        self.districts = self._areas(districts, plan.labels)
        self.regions: list[Area] = []
        # One region that covers the map has no border to show.
        if regions and regions.of_unit.any() and 0 < len(regions.names) <= _MOST_REGIONS_DRAWN:
            self.regions = self._areas(self._dissolve(regions.of_unit), regions.names)
        scale = self._metres_per_cell if outlines.geographic else None
        self.frames = Framer(self.districts, self.regions, scale)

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

    def _areas(self, shapes: Shapes, names: Sequence[object]) -> list[Area]:
        shapes = self._on_grid(shapes[: len(names)])
        return [
            Area(index, str(name), _path(shapes[index : index + 1]), shape, *widest_place(shape))
            for index, (name, shape) in enumerate(zip(names, shapes, strict=True))
        ]

    def _metres_per_cell(self, y: float) -> float:
        return float(metres_across_world(self._origin[1] + y / self._scale) / self._scale)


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


def _path(shapes: Shapes) -> str:
    """Without detail too fine to print, and with each point as a step from the last."""
    simple = shapely.simplify(shapes, np.sqrt(shapely.area(shapes).sum()) / 2_000)
    commands = []
    for ring in shapely.get_rings(shapely.get_parts(simple)):
        points = np.rint(shapely.get_coordinates(ring)[:-1]).astype(int)
        steps = " ".join(map(str, np.diff(points, axis=0).ravel().tolist()))
        commands.append(f"M{points[0, 0]} {points[0, 1]}l{steps}z")
    return "".join(commands)
