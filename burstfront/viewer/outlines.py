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
    _, points, (ring_starts, *outer_starts) = shapely.to_ragged_array(shapes, include_z=False)
    first_ring_of_unit = outer_starts[0] if len(outer_starts) == 1 else np.take(*outer_starts)
    points = Projection.of(points, geographic)(points)
    origin = [points[:, axis].min() for axis in (0, 1)]
    points -= origin
    scale = max(_LEAST_CELLS, _CELLS_PER_UNIT * math.sqrt(len(shapes))) / points.max()
    points *= scale
    snapped = np.rint(points, out=points).astype("<i4")
    steps = np.diff(snapped, axis=0, prepend=np.zeros((1, 2), "<i4"))
    kept = (steps[:, 0] != 0) | (steps[:, 1] != 0)
    kept[ring_starts[:-1]] = True
    steps = steps[kept].ravel()
    is_long = np.abs(steps) >= -_LONG_STEP
    return {
        "width": max(int(snapped[:, 0].max()), 1),
        "height": max(int(snapped[:, 1].max()), 1),
        "frame": {"geographic": geographic, "origin": origin, "scale": scale},
        "rings_per_unit": np.diff(first_ring_of_unit),
        "points_per_ring": np.add.reduceat(kept, ring_starts[:-1], dtype=np.int32),
        "steps": _base64(np.where(is_long, _LONG_STEP, steps).astype(np.int8)),
        "long_steps": _base64(steps[is_long]),
    }


def _base64(array: NDArray[Any]) -> str:
    return base64.b64encode(array.tobytes()).decode()
