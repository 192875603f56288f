"""Find the thin gaps that a coverage encloses, and give each to a neighbour.

GEOS's coverage cleaner can do this too, but in time that grows with the square of the gaps.
"""

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.maps.connectivity.edges import least_per_group, merge_pairs
from burstfront.maps.geometry.polygons import Shapes, as_complex, valid_multipolygons
from burstfront.maps.geometry.segments import Segments, match_segments


def fill_slivers(shapes: Shapes, others: shapely.STRtree, width: float) -> Shapes:
    """`shapes` must not overlap. `others` are the map's other units, which are not gaps."""
    slivers = _slivers(shapes, others, width)
    if not len(slivers):
        return shapes
    segments = match_segments(np.concatenate([shapes, slivers]))
    banks = np.flatnonzero((segments.unit >= len(shapes)) & (segments.twin >= 0))
    sides = segments.unit[np.column_stack([banks, segments.twin[banks]])]
    pairs, length = merge_pairs(sides, segments.lengths(banks))
    pairs = pairs[least_per_group(pairs[:, 1], -length)]
    pairs = pairs[np.argsort(pairs[:, 0], kind="stable")]
    takers, first = np.unique(pairs[:, 0], return_index=True)
    filled = shapes.copy()
    for unit, taken in zip(takers, np.split(pairs[:, 1] - len(shapes), first[1:]), strict=False):
        filled[unit] = shapely.coverage_union_all([shapes[unit], *slivers[taken]])
    filled[takers] = valid_multipolygons(filled[takers])[0]
    return filled


def _slivers(shapes: Shapes, others: shapely.STRtree, width: float) -> Shapes:
    segments = match_segments(shapes)
    lines, _ = segments.lines(segments.loose())
    faces = shapely.get_parts(shapely.polygonize(lines))
    faces = faces[2 * shapely.area(faces) < shapely.length(faces) * width]
    inside = shapely.point_on_surface(faces)
    is_gap = np.ones(len(faces), bool)
    is_gap[shapely.STRtree(inside).query(shapes, predicate="contains")[1]] = False
    is_gap[others.query(inside, predicate="within")[0]] = False
    large = is_gap & (shapely.area(faces) > width**2 / 2)
    radius = shapely.length(shapely.maximum_inscribed_circle(faces[large], width / 10))
    is_gap[large] = 2 * radius < width
    return valid_multipolygons(faces[is_gap])[0]


def thin_holes(segments: Segments, loose: NDArray[np.intp], width: float) -> NDArray[np.intp]:
    """Segments of slivers inside a single unit, as dissolving smaller units leaves them."""
    rings, first, ring, size = np.unique(
        segments.ring[loose], return_index=True, return_inverse=True, return_counts=True
    )
    whole = size == np.searchsorted(segments.ring, rings + 1) - np.searchsorted(
        segments.ring, rings
    )
    start, end = map(as_complex, segments.ends(loose))
    origin = start[first][ring]
    area = np.bincount(ring, ((start - origin).conj() * (end - origin)).imag) / 2
    thin = (area < 0) & (-area < np.bincount(ring, np.abs(end - start)) * width / 2)
    return loose[first[whole & thin]]
