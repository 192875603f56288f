"""Who changes district between two plans."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from burstfront.maps.graph import DualGraph
from burstfront.maps.numerals import json_number
from burstfront.plan import Label, Plan
from burstfront.spec.results import MovedUnit, Moves

# Lets the number of units decide where people do not, as the viewer's comparison does.
_UNIT_WEIGHT = 1e-6


@dataclass(frozen=True)
class Changes:
    """`sources` has, for each district, the earlier districts that its people come from."""

    moved: NDArray[np.bool_]
    people: float
    sources: list[list[tuple[Label, float]]]


def find_changes(plan: Plan, earlier: Plan, population: NDArray[np.float64]) -> Changes:
    """Districts are first paired so that as many people as possible stay."""
    from scipy.optimize import linear_sum_assignment  # Slow to import.

    count = len(plan.labels)
    cells = plan.assignment.astype(np.int64) * count + earlier.assignment
    shared = np.bincount(cells, population + _UNIT_WEIGHT, count * count).reshape(count, count)
    moved = linear_sum_assignment(shared, maximize=True)[1][plan.assignment] != earlier.assignment
    sources = [
        [(earlier.labels[old], row[old]) for old in np.argsort(-row, kind="stable") if row[old] > 0]
        for row in np.bincount(cells, population, count * count).reshape(count, count)
    ]
    return Changes(moved, float(population[moved].sum()), sources)


def describe_moves(graph: DualGraph, plan: Plan, earlier: Plan) -> Moves:
    changes = find_changes(plan, earlier, graph.population)
    moved = np.flatnonzero(changes.moved)
    units = [
        MovedUnit(
            unit=graph.unit_ids[unit],
            population=json_number(float(graph.population[unit])) or 0,
            old_district=earlier.labels[earlier.assignment[unit]],
            new_district=plan.labels[plan.assignment[unit]],
        )
        for unit in moved[np.argsort(-graph.population[moved], kind="stable")].tolist()
    ]
    share = changes.people / graph.population.sum()
    return Moves(people=json_number(changes.people) or 0, share=share, units=units)
