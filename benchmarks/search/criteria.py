"""What criteria add to the cost of a step."""

from statistics import median
from typing import Any

from benchmarks.harness import Results, seeds, table
from benchmarks.inputs.real_maps import (
    CAROLINA,
    CAROLINA_CRITERIA,
    IOWA,
    PROVIDENCE,
    VOTES,
    RealMap,
)
from benchmarks.search.trials import step_cost

PAIR = CAROLINA_CRITERIA[:2]
BLACK = {"group": "BLACK_VAP", "total": "TOTAL_VAP"}
MARGIN = "abs(DEM_VOTES - REP_VOTES) / (DEM_VOTES + REP_VOTES)"

# Criteria beside the default pair. Between them the sets of three hold every costly kind.
CASES: list[tuple[RealMap, list[dict[str, Any]]]] = [
    (CAROLINA, CAROLINA_CRITERIA[2:5]),
    (
        CAROLINA,
        [
            {"criterion": "opportunity_districts", "threshold": 0.3, **BLACK},
            {"criterion": "mean_median", "votes": VOTES},
            {"criterion": "formula", "district": MARGIN, "aggregate": "mean", "goal": "min"},
        ],
    ),
    (
        CAROLINA,
        [
            {"criterion": "status_quo", "column": "QUEEN_PLAN"},
            {"criterion": "core_retention", "column": "QUEEN_PLAN"},
            {"criterion": "splits", "column": "COUNTY", "count": "pieces"},
        ],
    ),
    (CAROLINA, [{"criterion": "core_retention", "column": "COUNTY"}]),
    (
        IOWA,
        [
            {"criterion": "cut_edges"},
            {"criterion": "status_quo", "column": "CD2021"},
            {"criterion": "core_retention", "column": "CD2021"},
        ],
    ),
    *(
        (real_map, [{"criterion": shape}])
        for real_map in (IOWA, PROVIDENCE)
        for shape in ("reock", "convex_hull", "length_width")
    ),
]


def measure(quick: bool) -> Results:
    def cost(real_map: RealMap, seed: int, objectives: list[dict[str, Any]]) -> float:
        problem = real_map.problem(seed, method="short_bursts", objectives=objectives)
        return step_cost(problem, 0.3 if quick else 0.7)

    cases = []
    for real_map, extra in CASES:
        pairs = [
            (cost(real_map, seed, PAIR), cost(real_map, seed, PAIR + extra))
            for seed in seeds(quick, 3)
        ]
        names = [each["criterion"] for each in extra]
        cases.append({"map": real_map.title, "criteria": names, "microseconds": pairs})
    return {"cases": cases}


def report(results: Results) -> str:
    rows = []
    for case in results["cases"]:
        pair, more = (median(costs) for costs in zip(*case["microseconds"], strict=True))
        names = ", ".join(f"`{name}`" for name in case["criteria"])
        rows.append((case["map"], names, f"{pair:.1f}", f"{more:.1f}", f"{more / pair:.2f}"))
    return f"""
## Cost of criteria

CPU microseconds per step of `short_bursts`, the archive included, with deviation and Polsby-Popper
alone and with more objectives.

{table(["Map", "Objectives added", "The pair", "With them", "Ratio"], rows)}
"""
