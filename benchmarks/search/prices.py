"""What five objectives know of two of them, and what is lost by dividing a search into runs."""

from statistics import mean
from typing import Any

from benchmarks.harness import Results, budget, map_file, seeds, spread, table
from benchmarks.pool import later
from benchmarks.search.trials import warm_up
from burstfront.local.search import LocalSearch
from burstfront.local.sources import open_map
from burstfront.search.archive.hypervolume import hypervolume
from burstfront.search.problem import Problem
from burstfront.spec.request import SearchRequest, parse

MAJORITY = {"criterion": "opportunity_districts", "group": "BVAP", "total": "VAP"}
FIVE = [
    {"criterion": "polsby_popper", "aggregate": "mean"},
    {"criterion": "competitive_districts", "votes": ["DEM", "REP"]},
    MAJORITY,
    {"criterion": "splits", "column": "COUNTY", "count": "pieces"},
    {"criterion": "efficiency_gap", "votes": ["DEM", "REP"]},
]
# Districts, tolerance, and majority-Black districts.
CHAMBERS = {"Congress": (7, 0.005, 1), "Senate": (35, 0.05, 8)}
FOCUSED_SECONDS, SECONDS, RUNS = 30, 120, 8


def measure(quick: bool) -> Results:
    map_file("AL.parquet")
    seconds, results = budget(quick, SECONDS), {}
    for name, (districts, tolerance, majorities) in CHAMBERS.items():
        searches: dict[str, Results] = {
            "five": {"stop": {"seconds": seconds}},
            "runs": {"runs": RUNS, "cooperate": True, "stop": {"seconds": seconds / RUNS}},
            "two": {
                "objectives": FIVE[:2],
                "constraints": [MAJORITY | {"min": majorities}],
                "stop": {"seconds": budget(quick, FOCUSED_SECONDS)},
            },
        }
        shared = {"districts": districts, "tolerance": tolerance, "objectives": FIVE}
        results[name] = [
            {
                key: later(_trial, majorities, shared | {"seed": seed} | each)
                for key, each in searches.items()
            }
            for seed in seeds(quick)
        ]
    return results


def _trial(majorities: int, request: dict[str, Any]) -> Results:
    """`best` is the best compactness for each number of competitive districts, from 1."""
    warm_up()
    graph = open_map(map_file("AL.parquet"), {"population": "POP", "id": "GEOID"}).unit_map.graph
    search = LocalSearch(problem := Problem(graph, parse(SearchRequest, request), []))
    search.search(1, lambda *_: None)
    scores = [plan.scores for plan in search.frontier().plans]
    enough = [each for each in scores if len(each) == 2 or each[2] >= majorities]
    levels = range(1, int(max((each[1] for each in enough), default=0)) + 1)
    return {
        "best": [max(each[0] for each in enough if each[1] >= level) for level in levels],
        "hypervolume": hypervolume(problem.axes, scores),
    }


def _share(two: list[float], five: list[float]) -> float:
    padding = [0.0] * abs(len(two) - len(five))
    pairs = zip(two + padding, five + padding, strict=False)
    return mean(own / max(own, other) for other, own in pairs)


def report(results: Results) -> str:
    rows = [
        (
            name,
            spread([len(each["two"]["best"]) for each in trials], "g"),
            spread([len(each["five"]["best"]) for each in trials], "g"),
            spread([_share(each["two"]["best"], each["five"]["best"]) for each in trials], ".2f"),
            spread(
                [each["runs"]["hypervolume"] / each["five"]["hypervolume"] for each in trials],
                ".2f",
            ),
        )
        for name, trials in results.items()
    ]
    header = [
        "Alabama",
        "Most competitive districts, focused",
        "With five objectives",
        "Share",
        f"{RUNS} runs over one",
    ]
    return f"""
## What one more competitive district costs

One search of {SECONDS} CPU seconds has five objectives: mean Polsby-Popper, competitive districts,
majority-Black districts, county splits and the efficiency gap. We read from it the best compactness
for each number of competitive districts, among plans with at least 1 majority-Black district of 7,
or 8 of 35. A focused search of {FOCUSED_SECONDS} seconds has just those two objectives and that
constraint. The *share* is the five objectives' compactness over the better of the two, as a mean
over the numbers, and a number without a plan counts as 0. The last column is the hypervolume of
{RUNS} cooperating runs of {SECONDS // RUNS} seconds, over that of the one long run. Seeds:
{len(next(iter(results.values())))}.

{table(header, rows)}
"""
