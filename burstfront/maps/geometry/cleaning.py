"""Turn polygons into a coverage whose neighbours share their borders vertex for vertex.

A map that is such a coverage already is only inspected.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from burstfront.errors import Notice, name_some
from burstfront.maps.connectivity.edges import merge_pairs, pair_keys
from burstfront.maps.geometry.mending import Findings, mend
from burstfront.maps.geometry.polygons import Shapes
from burstfront.maps.geometry.segments import Segments, match_segments
from burstfront.maps.geometry.tolerance import Tolerance

# Memory is bounded by working on tiles. Each round cuts them elsewhere, and so mends the seams.
_TILE_SEGMENTS = 300_000
_TILE_CUTS = (0.5, 0.4, 0.6, 0.45)
_LARGE_OVERLAP = 0.05
# Perimeter squared over area, of a strip ten times as long as it is wide.
_SPECK = 48


@dataclass(frozen=True, eq=False)
class Coverage:
    """The fields from `kept` to `parted` describe the given units; the rest, those that were kept.

    A border shorter than `noise` is an artefact of mending, unless its pair is among `exact_pairs`.
    So is that of `tip_pairs`, where a corner of one unit reached a little way into the other.
    """

    shapes: Shapes
    segments: Segments
    kept: NDArray[np.bool_]
    mended: NDArray[np.intp]
    overlapped: NDArray[np.intp]
    parted: NDArray[np.int64]
    noise: float
    exact_pairs: NDArray[np.int64]
    tip_pairs: NDArray[np.int64]

    def notices(self, unit_ids: Sequence[str]) -> list[Notice]:
        reports = [
            ("borders_mended", self.mended, "Slivers, overlaps or mismatched vertices were mended"),
            (
                "large_overlaps",
                self.overlapped,
                "Much area was ceded to smaller, overlapping units",
            ),
        ]
        notices = [
            Notice(code, f"{text} at these units: {name_some(ids)}.", units=ids)
            for code, units, text in reports
            if (ids := [unit_ids[unit] for unit in units])
        ]
        if pairs := [f"{unit_ids[k >> 32]} - {unit_ids[k & 0xFFFFFFFF]}" for k in self.parted]:
            detail = (
                "These units face each other across a narrow gap, such as a river, and share no "
                f"border: {name_some(pairs)}. Add edges between those that should be neighbours."
            )
            ends = [unit_ids[unit] for k in self.parted for unit in (k >> 32, k & 0xFFFFFFFF)]
            notices.append(Notice("narrow_gaps", detail, units=ends))
        return notices


def clean_coverage(given: Shapes, metre: float) -> Coverage:
    """`given` are non-empty shapes from `valid_multipolygons`."""
    shapes, segments = given.copy(), match_segments(given)
    tolerance = Tolerance.of(given, segments, metre)
    loose_before = _loose_lengths(segments, len(given))
    exact_pairs = _touching_pairs(segments)
    noise = None
    findings = Findings()
    for cut in _TILE_CUTS:
        loose = segments.loose()
        tiles = list(_tiles(shapes, segments, loose, cut))
        # A fault at the seam of a tile may yield once the tiles are cut elsewhere.
        if len(tiles) > 1:
            findings.tried.clear()
        spreads = [mend(shapes, segments, tile, tolerance, findings) for tile in tiles]
        if found := [spread for spread in spreads if spread is not None]:
            noise = float(np.median(found)) if noise is None else noise
            del segments
            segments = match_segments(shapes)
        if len(segments.loose()) == len(loose) and (len(tiles) == 1 or cut != _TILE_CUTS[0]):
            break

    kept = ~shapely.is_empty(shapes)
    mended = np.abs(_loose_lengths(segments, len(given)) - loose_before) > tolerance.rounding
    lost = 1 - shapely.area(shapes) / shapely.area(given)
    parted = np.concatenate([np.empty(0, np.int64), *findings.banks])
    if len(parted):
        parted = np.setdiff1d(parted, _touching_pairs(segments))
        parted = parted[kept[parted >> 32] & kept[parted & 0xFFFFFFFF]]
    if not kept.all():
        shapes = shapes[kept]
        segments = match_segments(shapes)
        renumbered = np.cumsum(kept) - 1
        exact_pairs = renumbered[exact_pairs >> 32] << 32 | renumbered[exact_pairs & 0xFFFFFFFF]
    overlapped = np.flatnonzero(kept & (lost > _LARGE_OVERLAP))
    changed = np.flatnonzero(mended & kept)
    tips = np.empty(0, np.int64)
    if noise is not None:
        tips = np.setdiff1d(_tip_pairs(given[kept], segments, tolerance.snap), exact_pairs)
    return Coverage(
        shapes, segments, kept, changed, overlapped, parted, noise or 0, exact_pairs, tips
    )


def _tip_pairs(given: Shapes, segments: Segments, longest: float) -> NDArray[np.int64]:
    """Reprojection can push a corner through a side. That overlap is a speck, and no strip."""
    found = []
    for once in segments.once_in_batches():
        shared = once[segments.twin[once] >= 0]
        pairs, length = merge_pairs(segments.sides(shared), segments.lengths(shared))
        short = pairs[length < longest]
        overlap = shapely.intersection(*given[short.T])
        found.append(
            pair_keys(short[shapely.length(overlap) ** 2 < _SPECK * shapely.area(overlap)])
        )
    return np.concatenate(found)


def _touching_pairs(segments: Segments) -> NDArray[np.int64]:
    sides = map(segments.sides, segments.once_in_batches())
    return np.sort(np.concatenate([np.unique(pair_keys(s[s[:, 1] >= 0])) for s in sides]))


def _loose_lengths(segments: Segments, units: int) -> NDArray[np.float64]:
    loose = segments.loose()
    return np.bincount(segments.unit[loose], segments.lengths(loose), units).astype(np.float64)


def _tiles(
    shapes: Shapes, segments: Segments, loose: NDArray[np.intp], cut: float
) -> Iterator[NDArray[np.intp]]:
    """The loose segments in compact groups of whole units."""
    pending = [loose]
    corners = shapely.bounds(shapes)[:, :2]
    while pending:
        tile = pending.pop()
        if len(tile) > _TILE_SEGMENTS:
            places = corners[segments.unit[tile]]
            along = places[:, np.ptp(places, axis=0).argmax()]
            low = along < np.quantile(along, cut)
            if low.any():
                pending += [tile[low], tile[~low]]
                continue
        if len(tile):
            yield tile
