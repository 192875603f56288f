"""Mend the borders at a set of loose segments.

Just the units around a fault are touched: gaps are snapped shut, and each overlap and sliver that
is left goes to one unit.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.maps.connectivity.edges import least_per_group, merge_pairs, pair_keys
from burstfront.maps.geometry.faults import Faults, find_faults
from burstfront.maps.geometry.polygons import Shapes, as_complex, valid_multipolygons
from burstfront.maps.geometry.segments import Segments
from burstfront.maps.geometry.slivers import fill_slivers, thin_holes
from burstfront.maps.geometry.snapping import snapped
from burstfront.maps.geometry.tolerance import Tolerance

# Two copies of a vertex can be this many times further apart than the median gap.
_SPREAD = 16
# Two units that face each other for this many widths of their gap do not just pass at a corner.
_BANK_IN_GAPS = 40


@dataclass
class Findings:
    """What the rounds of mending gather.

    `tried` has the places that another attempt would not help, such as a narrow river, and `banks`
    the keys of pairs of units that run side by side across a gap too wide to snap shut.
    """

    tried: list[NDArray[np.complex128]] = field(default_factory=list)
    banks: list[NDArray[np.int64]] = field(default_factory=list)


def mend(
    shapes: Shapes,
    segments: Segments,
    loose: NDArray[np.intp],
    tolerance: Tolerance,
    findings: Findings,
) -> float | None:
    """Mend `shapes` in place. Says how far apart the copies of a border lay; None if none did."""
    faults = find_faults(shapes, segments, loose, tolerance.sliver)
    places = as_complex(segments.middles(faults.segment))
    is_new = ~np.isin(places, np.concatenate([[], *findings.tried]))
    holes = thin_holes(segments, loose, tolerance.sliver)
    at_fault = np.concatenate([faults.segment[is_new], faults.opposite[is_new], holes])
    units = np.union1d(segments.unit[at_fault], faults.overlapping)
    if not len(units):
        return None
    findings.tried.append(places)
    # Their neighbours share the vertices that move, and may close off the end of a sliver.
    patch = np.unique(shapely.STRtree(shapes).query(shapes[units])[1])
    fit = partial(_fitted, others=shapely.STRtree(np.delete(shapes, patch)), tolerance=tolerance)

    typical = max(_spread(faults.gap[faults.gap <= tolerance.snap]), tolerance.rounding)
    radius = np.minimum(np.maximum(typical, 3 * faults.gap), 1.5 * tolerance.snap)
    wide = np.flatnonzero(faults.gap > tolerance.snap)
    radius[wide] = 0
    findings.banks.append(_banks(segments, faults, wide))
    given = shapes[patch]
    # Where GEOS gives up, the shapes stay as the last step left them.
    with suppress(shapely.errors.GEOSException), np.errstate(all="ignore"):
        shapes[patch] = fit(snapped(given, segments, faults, radius))
        # A long sliver given to one unit would part the neighbours along it, so snap it shut too.
        if len(wide := wide[_covered(shapes[patch], segments, faults, wide)]):
            radius[wide] = 2 * faults.gap[wide]
            shapes[patch] = fit(snapped(given, segments, faults, radius))
        if (whole := _without_crumbs(shapes[patch], min(typical, tolerance.crumb))) is not None:
            shapes[patch] = fit(whole)
    return min(_spread(faults.gap), tolerance.sliver)


def _banks(segments: Segments, faults: Faults, wide: NDArray[np.intp]) -> NDArray[np.int64]:
    own, other = faults.segment[wide], faults.opposite[wide]
    in_gaps = np.minimum(segments.lengths(own), segments.lengths(other)) / faults.gap[wide]
    pairs, length = merge_pairs(segments.unit[np.column_stack([own, other])], in_gaps)
    return pair_keys(pairs[length > _BANK_IN_GAPS])


def _spread(gaps: NDArray[np.float64]) -> float:
    return _SPREAD * float(np.median(gaps)) if len(gaps) else 0.0


def _fitted(shapes: Shapes, others: shapely.STRtree, tolerance: Tolerance) -> Shapes:
    # Overlaps go to the smaller unit, so that one drawn on top of another survives.
    noded = shapely.coverage_clean(
        shapes, snapping_distance=tolerance.rounding, merge_strategy="min_area"
    )
    return fill_slivers(valid_multipolygons(noded)[0], others, tolerance.sliver)


def _covered(
    fitted: Shapes, segments: Segments, faults: Faults, which: NDArray[np.intp]
) -> NDArray[np.intp]:
    """The positions in `which` of slivers and overlaps, as against the banks of an open channel."""
    start, end = map(as_complex, segments.ends(faults.segment[which]))
    beside = (start + end) / 2 - 0.25j * faults.gap[which] * (end - start) / np.abs(end - start)
    tree = shapely.STRtree(shapely.points(beside.real, beside.imag))
    return np.unique(tree.query(fitted, predicate="intersects")[1])


def _without_crumbs(shapes: Shapes, width: float) -> Shapes | None:
    """Drop the specks that crossing borders cut off a unit. None if there are none."""
    parts, owner = shapely.get_parts(shapes, return_index=True)
    area = shapely.area(parts)
    kept = 2 * area > width * shapely.length(parts)
    kept[least_per_group(owner, -area)] = True
    if kept.all():
        return None
    return shapely.multipolygons(parts[kept], indices=owner[kept], out=shapes.copy())
