"""From a map's coordinates to the plane that the pages draw on, where y points down."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]

_EQUATOR_METRES = 40_075_017
_MERCATOR_LIMIT = 85.0511


class Projection(NamedTuple):
    """Degrees go to Web Mercator, with the world from 0 to 1, so that base maps fit."""

    geographic: bool
    # Alaska and Fiji lie on both sides of the 180th meridian.
    wraps: bool

    @classmethod
    def of(cls, points: Points, geographic: bool) -> "Projection":
        x = points[:, 0]
        return cls(geographic, bool(geographic and np.ptp(x) > 180 and np.ptp(x % 360) < np.ptp(x)))

    def __call__(self, points: Points) -> Points:
        if not self.geographic:
            return points * [1, -1]
        longitude, latitude = points.T
        north = np.arctanh(np.sin(np.radians(latitude.clip(-_MERCATOR_LIMIT, _MERCATOR_LIMIT))))
        east = longitude % 360 if self.wraps else longitude
        return np.column_stack([0.5 + east / 360, 0.5 - north / (2 * math.pi)])


def metres_across_world(y: float) -> float:
    """The length of the parallel at this projected height."""
    return _EQUATOR_METRES / math.cosh(2 * math.pi * (0.5 - y))
