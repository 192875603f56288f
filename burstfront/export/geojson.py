"""Districts and units as RFC 7946 GeoJSON, streamed."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import shapely

from burstfront.export.outlines import Outlines, simplified
from burstfront.export.scored import ScoredPlan
from burstfront.export.streams import json_array, records
from burstfront.maps.columns import distinct_names
from burstfront.maps.geometry.polygons import Shapes
from burstfront.maps.graph import DualGraph
from burstfront.maps.numerals import json_number

_SHAPES_AT_ONCE = 2_000

JsonObject = dict[str, object]


def frontier_geojson(
    outlines: Outlines, graph: DualGraph, plans: Iterable[ScoredPlan], simplify: float = 0.0
) -> Iterator[bytes]:
    """One feature per district per plan."""
    features: Iterator[JsonObject] = (
        {"type": "Feature", "properties": properties, "geometry": geometry}
        for plan in plans
        for properties, geometry in zip(
            plan.district_properties(graph),
            _geometries(outlines.districts(plan.plan, simplify)),
            strict=True,
        )
    )
    return _collection(features, outlines.geographic)


def units_geojson(
    shapes: Shapes,
    graph: DualGraph,
    geographic: bool = True,
    simplify: float = 0.0,
    columns: Sequence[str] | None = None,
    units: Sequence[int] | None = None,
) -> Iterator[bytes]:
    """One feature per unit, in the graph's order, with the named columns or else all.

    With `units`, only the units at those positions, whose shapes `shapes` then holds.
    """
    units = range(len(graph.unit_ids)) if units is None else units
    names = list(graph.columns if columns is None else columns)
    spelt = distinct_names(names, taken=["unit", "population", "geometry"])
    chosen = {new: graph.columns[name] for new, name in zip(spelt, names, strict=True)}
    features: Iterator[JsonObject] = (
        {
            "type": "Feature",
            "id": unit_id,
            "properties": {"unit": unit_id, "population": json_number(people), **record},
            "geometry": geometry,
        }
        for unit_id, people, record, geometry in zip(
            map(graph.unit_ids.__getitem__, units),
            graph.population[list(units)].tolist(),
            records(chosen, graph.population, units),
            _geometries(simplified(shapes, simplify, geographic)),
            strict=True,
        )
    )
    return _collection(features, geographic)


def _collection(features: Iterable[JsonObject], geographic: bool) -> Iterator[bytes]:
    """A null `crs` is how the 2008 edition of GeoJSON says that coordinates are not degrees."""
    crs = b"" if geographic else b'"crs":null,'
    return json_array(features, b'{"type":"FeatureCollection",%s"features":' % crs, b"}\n")


def _geometries(shapes: Shapes) -> Iterator[JsonObject]:
    """Coordinates keep all their digits, since rounding can make a valid polygon invalid."""
    for first in range(0, len(shapes), _SHAPES_AT_ONCE):
        batch = shapely.orient_polygons(shapes[first : first + _SHAPES_AT_ONCE])
        _, points, offsets = shapely.to_ragged_array(batch, include_z=False)
        nested = points
        for starts in offsets:
            nested = [nested[start:end] for start, end in pairwise(starts.tolist())]
        for polygons in nested:
            yield {"type": "MultiPolygon", "coordinates": polygons}
