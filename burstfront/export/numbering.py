"""Numbering a plan's districts in geographic order."""

from dataclasses import replace
from typing import Literal

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.maps.geometry.polygons import Shapes
from burstfront.plan import Plan

Numbering = Literal["plan", "geographic"]

# Centres this close, as a share of the map's extent, are level.
_LEVEL = 1e-6


def unit_centres(shapes: Shapes) -> NDArray[np.float64]:
    """Each unit's x, y and area."""
    return np.column_stack(
        [shapely.get_coordinates(shapely.centroid(shapes)), shapely.area(shapes)]
    )


def numbered_north_to_south(plan: Plan, centres: NDArray[np.float64]) -> Plan:
    """Label the districts 1, 2, ... by their centres of area; level ones go from west to east.

    Only the labels change, so whatever is kept by a district's index stays with it.
    """
    x, y, area = centres.T
    totals = np.bincount(plan.assignment, area)
    east, north = (np.bincount(plan.assignment, area * place) / totals for place in (x, y))
    rows = np.rint((north.max() - north) / (_LEVEL * max(np.ptp(x), np.ptp(y))))
    numbers = np.argsort(np.lexsort((east, rows))) + 1
    return replace(plan, labels=tuple(numbers.tolist()))
