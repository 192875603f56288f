"""How a plan divides the regions of a column, such as counties."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from burstfront.maps.ids import natural_order
from burstfront.plan import Plan
from burstfront.spec.regions import Regions

_SPLITS_LISTED = 1_000


@dataclass(frozen=True)
class SplitRegion:
    """`parts` holds each district's index and its people in the region, the most first."""

    name: str
    parts: list[tuple[int, float]]


@dataclass(frozen=True)
class RegionSplits:
    """Of the `regions`, `count` are split. The most populous of those are `listed`."""

    column: str
    regions: int
    count: int
    populated: bool
    listed: list[SplitRegion]


def find_splits(
    column: str, regions: Regions, plan: Plan, population: NDArray[np.float64], populated: bool
) -> RegionSplits:
    """If `populated`, a piece in which nobody lives is no piece."""
    inside = (regions.of_unit >= 0) & ((population > 0) | (not populated))
    width = len(plan.labels)
    cells = regions.of_unit[inside].astype(np.int64) * width + plan.assignment[inside]
    cells, people = _totals(cells, population[inside])
    region, district = np.divmod(cells, width)
    split = np.flatnonzero(np.bincount(region) > 1)
    largest = split[np.argsort(-np.bincount(region, people)[split], kind="stable")]

    def describe(number: int) -> SplitRegion:
        own = slice(*np.searchsorted(region, [number, number + 1]))
        parts = zip(district[own].tolist(), people[own].tolist(), strict=True)
        return SplitRegion(regions.names[number], sorted(parts, key=lambda part: -part[1]))

    listed = list(map(describe, largest[:_SPLITS_LISTED].tolist()))
    listed.sort(key=lambda each: natural_order(each.name))
    return RegionSplits(column, len(regions.names), len(split), populated, listed)


def _totals(
    cells: NDArray[np.int64], people: NDArray[np.float64]
) -> tuple[NDArray[np.int64], NDArray[Any]]:
    """The cells that occur, in order, and their people. Few cells need no sorting."""
    if cells.max(initial=0) < len(cells):
        occurring = np.flatnonzero(np.bincount(cells))
        return occurring, np.bincount(cells, people)[occurring]
    occurring, cell_of_unit = np.unique(cells, return_inverse=True)
    return occurring, np.bincount(cell_of_unit, people)
