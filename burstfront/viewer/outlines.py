"""A map's units in the compact form that the viewer draws.

Vertices are snapped to an integer grid. Unlike simplifying each unit, that moves a shared vertex
the same way in both units, so borders stay shared.
"""

import base64
import math
from typing import Any

import numpy as np
import orjson
import shapely
from numpy.typing import NDArray

from burstfront.maps.geometry.polygons import batches, rings_of
from burstfront.maps.graph import DualGraph
from burstfront.viewer.projection import Projection

# The grid grows with the map, so that a typical unit is a few hundred cells across.
_CELLS_PER_UNIT = 200
_LEAST_CELLS = 32_768
_LONG_STEP = -128


def encode_outlines(graph: DualGraph, shapes: NDArray[Any] | None, geographic: bool) -> bytes:
    """JSON with the units' ids, people, neighbours and rings, and none of the other columns."""
    document = {
        "ids": list(graph.unit_ids),
        "population": graph.population.ravel(),
        "edges": _base64(graph.edges.astype("<i4")),
        "shapes": None if shapes is None else _encode_shapes(shapes, geographic),
    }
    return orjson.dumps(document, option=orjson.OPT_SERIALIZE_NUMPY)


def _encode_shapes(shapes: NDArray[Any], geographic: bool) -> dict[str, Any]:
    """`steps` holds x, y differences from each vertex to the next, a byte each.

    A byte of -128 stands for the next of the `long_steps`. A grid point lies at
    `origin + point / scale` in the projection.
    """
    corners = shapely.bounds(shapes).reshape(-1, 2)
    if geographic and np.ptp(corners[:, 0]) > 180:
        corners = shapely.get_coordinates(shapes)  # A unit's box may go round the wrong way.
    project = Projection.of(corners, geographic)
    corners = project(corners)
    origin, extent = corners.min(axis=0), np.ptp(corners, axis=0)
    scale = max(_LEAST_CELLS, _CELLS_PER_UNIT * math.sqrt(len(shapes))) / extent.max()
    last, parts = np.zeros((1, 2), "<i4"), []
    for batch in batches(shapes):
        points, ring_starts, _, unit = rings_of(shapes[batch])
        snapped = np.rint((project(points) - origin) * scale).astype("<i4")
        steps, last = np.diff(snapped, axis=0, prepend=last), snapped[-1:]
        kept = (steps[:, 0] != 0) | (steps[:, 1] != 0)
        kept[ring_starts[:-1]] = True
        steps = steps.compress(kept, axis=0).ravel()
        is_long = np.abs(steps) >= -_LONG_STEP
        rings = np.bincount(unit, minlength=batch.stop - batch.start)
        sizes = rings, np.add.reduceat(kept, ring_starts[:-1], dtype=np.int32)
        parts.append((*sizes, np.where(is_long, _LONG_STEP, steps).astype(np.int8), steps[is_long]))
    rings, points, steps, long_steps = map(np.concatenate, zip(*parts, strict=True))
    width, height = np.rint(extent * scale).clip(min=1).tolist()
    return {
        "width": int(width),
        "height": int(height),
        "frame": {"geographic": geographic, "origin": origin, "scale": scale},
        "rings_per_unit": rings,
        "points_per_ring": points,
        "steps": _base64(steps),
        "long_steps": _base64(long_steps),
    }


def _base64(array: NDArray[Any]) -> str:
    return base64.b64encode(array.tobytes()).decode()
