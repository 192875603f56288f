"""`improve` on enacted plans, by the five ratings of Dave's Redistricting."""

from pathlib import Path

import burstfront
from benchmarks.harness import Results, budget, map_file, table
from benchmarks.pool import later
from burstfront.spec.presets import preset_request

SECONDS = 30
# The map, the plan's column, its districts, and the site's limit on the range of population.
ENACTED = {
    "Alabama, Congress": ("AL.parquet", "CONGRESS_OFFICIAL", 7, 0.0075),
    "South Carolina, Congress": ("SC.parquet", "CONGRESS_OFFICIAL", 7, 0.0075),
    "Virginia, Senate": ("VA.parquet", "UPPER_OFFICIAL", 40, 0.1),
}


def measure(quick: bool) -> Results:
    seconds = budget(quick, SECONDS)
    trials = {
        title: later(_trial, map_file(file), column, districts, most_range, seconds)
        for title, (file, column, districts, most_range) in ENACTED.items()
    }
    return {"seconds": seconds, "plans": trials}


def report(results: Results) -> str:
    def shown(plan: Results | None) -> str:
        if plan is None:
            return "none"
        return f"{', '.join(f'{n:g}' for n in plan['ratings'])}; {plan['kept']:.2%} stay"

    rows = [
        [title, ", ".join(f"{n:g}" for n in found["enacted"]), found["count"]]
        + [shown(found[which]) for which in ("closest", "best_of_close", "best")]
        for title, found in results["plans"].items()
    ]
    header = ["Enacted plan", "Its ratings", "Better plans", "The closest"]
    header += ["The best that keeps 90% of people", "The best"]
    return f"""## Improving an enacted plan

`improve` has {results["seconds"]:g} CPU seconds and seed 1. Its objectives are the five ratings of
Dave's Redistricting: proportionality, competitiveness, minority representation, compactness and
splitting. Results must meet that site's limit on the range of population, and enclose no district.
The enacted plans are rounded to whole precincts. "Best" is
by the sum of the ratings, as Burstfront scores them.

{table(header, rows)}
"""


def _trial(path: Path, column: str, districts: int, most_range: float, seconds: float) -> Results:
    frontier = burstfront.optimize(
        path,
        "POP",
        districts,
        "GEOID",
        improve=column,
        objectives=preset_request("five_ratings")["objectives"],
        tolerance=most_range,
        constraints=[
            {"criterion": "population_range", "max": most_range},
            {"criterion": "enclosed_districts", "max": 0},
        ],
        seed=1,
        stop={"seconds": seconds},
        progress=False,
    )
    *enacted, _ = frontier.document["starts"][0]["scores"].values()
    scores = (list(plan["scores"].values()) for plan in frontier.document["plans"])
    plans = [{"ratings": ratings, "kept": kept} for *ratings, kept in scores]

    def best(least_kept: float) -> Results | None:
        close = [plan for plan in plans if plan["kept"] >= least_kept]
        return max(close, key=lambda plan: sum(plan["ratings"]), default=None)

    return {
        "enacted": enacted,
        "count": len(plans),
        "closest": max(plans, key=lambda plan: plan["kept"], default=None),
        "best_of_close": best(0.9),
        "best": best(0),
    }
