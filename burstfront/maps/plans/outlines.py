"""A plan drawn as district polygons: each unit joins the district that covers most of it."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.geometry.overlay import MISFIT, TRACE, area_shares, lie_apart
from burstfront.maps.geometry.polygons import Shapes
from burstfront.maps.graph import DualGraph
from burstfront.maps.readers.grids import Row

# The share of a unit's area that shows that two plans were sent together.
_COVERED_TWICE = 1.5


def labels_from_outlines(
    graph: DualGraph, units: Shapes, outlines: Shapes, labels: Row, notices: list[Notice]
) -> Row:
    """Each unit's label. Outlines with the same label are one district."""
    names = sorted(set(labels), key=lambda label: label or "")
    number = {name: district for district, name in enumerate(names)}
    found = area_shares(units, outlines)
    district = np.array([number[label] for label in labels])[found.col]
    shares = coo_array((found.data, (found.row, district)), (len(units), len(names))).tocsr()
    covered, largest = shares.sum(axis=1), shares.max(axis=1).toarray()

    def ids_where(mask: NDArray[np.bool_]) -> str:
        worst_first = np.flatnonzero(mask)[np.argsort(largest[mask], kind="stable")]
        return name_some([graph.unit_ids[unit] for unit in worst_first])

    if not (is_met := largest > TRACE).any():
        raise lie_apart("The plan's outlines", outlines, units)
    if (twice := (covered > _COVERED_TWICE) & (covered - largest > 1 / 2)).any():
        raise InvalidInput(
            f"The plan's districts overlap on these units: {ids_where(twice)}. "
            "Send the districts of one plan."
        )
    chosen = np.asarray(shares.argmax(axis=1)).ravel()
    elsewhere = np.clip(1 - largest / np.maximum(covered, TRACE), 0, 1) * is_met
    divided, outside = elsewhere > MISFIT, covered < 1 - MISFIT
    moved = float(elsewhere @ graph.population)
    detail = (
        f"Each unit joined the district that covers most of it. {(~divided & ~outside).sum():,} of "
        f"{len(units):,} units lie at least {1 - MISFIT:.0%} within one. Going by area, about "
        f"{moved:,.0f} people ({moved / graph.population.sum():.2%}) are counted in another "
        "district than the outlines give them."
    )
    notices.append(Notice("outlines_fitted", detail))
    if divided.any():
        detail = (
            f"District lines cut through these units, the worst first: {ids_where(divided)}. "
            "The scores are those of whole units, and may differ from the plan's own."
        )
        notices.append(Notice("units_divided", detail))
    if outside.any():
        detail = f"These units lie partly or wholly outside all districts: {ids_where(outside)}."
        notices.append(Notice("units_outside_outlines", detail))
    if unused := [names[d] for d in np.setdiff1d(range(len(names)), chosen[is_met]) if names[d]]:
        detail = f"These districts got no unit, and were left out: {name_some(unused)}."
        notices.append(Notice("districts_without_units", detail))
    return [names[district] if met else None for district, met in zip(chosen, is_met, strict=True)]
