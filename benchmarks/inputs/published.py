"""Scores of plans that others have published. docs/performance.md credits them."""

import csv
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks.inputs.real_maps import RealMap
from benchmarks.judge import JudgedPlan

# McCartan's frontier of Iowa after 10,000 bursts, as read from the paper's figure.
SHORT_BURSTS_IOWA = [
    (1.73e-05, 0.2556),
    (2.99e-05, 0.2754),
    (6.61e-05, 0.2774),
    (0.0001746, 0.2874),
    (0.0002384, 0.3512),
    (0.0004077, 0.3707),
    (0.0004894, 0.3916),
    (0.0005966, 0.3932),
    (0.0008316, 0.4203),
    (0.0034119, 0.4361),
    (0.0070841, 0.4413),
]


class Objective(NamedTuple):
    """`sign` is -1 if higher is better."""

    request: dict[str, Any]
    sign: int
    judged: Callable[[JudgedPlan], float]


def _majority_black(plan: JudgedPlan) -> int:
    return int((2 * plan.totals("BVAP") >= plan.totals("VAP")).sum())


# By their columns in published_plans.csv.
OBJECTIVES = {
    "deviation": Objective(
        {"criterion": "population_deviation"}, 1, lambda plan: plan.population_deviation
    ),
    "range": Objective(
        {"criterion": "population_range"}, 1, lambda plan: np.ptp(plan.people) / plan.people.mean()
    ),
    "majority_black": Objective(
        {"criterion": "opportunity_districts", "group": "BVAP", "total": "VAP"}, -1, _majority_black
    ),
    "worst_pp": Objective({"criterion": "polsby_popper"}, -1, lambda plan: plan.polsby_popper),
    "mean_pp": Objective(
        {"criterion": "polsby_popper", "aggregate": "mean"}, -1, lambda plan: plan.shapes.mean()
    ),
    "cut_edges": Objective({"criterion": "cut_edges"}, 1, lambda plan: plan.cut_edges),
    "splits": Objective(
        {"criterion": "splits", "column": "COUNTY", "count": "pieces"}, 1, JudgedPlan.splits
    ),
}


class Case(NamedTuple):
    family: str
    real_map: RealMap
    objectives: tuple[str, ...]


def record_book() -> dict[Case, list[list[float]]]:
    """Each case, with the scores of its published plans."""
    book = defaultdict(list)
    with Path(__file__).with_name("published_plans.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            title, name = row["map"].replace("_", " "), f"{row['map']}.graph.json"
            districts, tolerance = int(row["districts"]), float(row["tolerance"])
            real_map = RealMap(title, name, "GEOID", "POP", districts, tolerance=tolerance)
            objectives = tuple(each for each in OBJECTIVES if row[each])
            scores = [float(row[each]) for each in objectives]
            book[Case(row["family"], real_map, objectives)].append(scores)
    return book
