"""Whole counties, compactness and partisan fairness at once, on North Carolina."""

from collections import Counter

import numpy as np

from benchmarks.harness import Results, budget, seeds, table
from benchmarks.inputs.real_maps import CAROLINA, VOTES
from benchmarks.pool import later
from benchmarks.search.trials import finish
from burstfront.plan import Assignment, unpack_assignment

SECONDS = 60
TOLERANCE = 0.005
OBJECTIVES = [
    {"criterion": "splits", "column": "COUNTY"},
    {"criterion": "polsby_popper"},
    {"criterion": "efficiency_gap", "votes": VOTES},
]


def measure(quick: bool) -> Results:
    seconds = budget(quick, SECONDS)
    trials = [later(_trial, seed, seconds) for seed in seeds(quick, 2)]
    return {"seconds": seconds, "trials": trials}


def _trial(seed: int, seconds: float) -> Results:
    stop = {"seconds": seconds}
    problem = CAROLINA.problem(seed, tolerance=TOLERANCE, objectives=OBJECTIVES, stop=stop)
    plans = finish(problem).plans
    assignments = [unpack_assignment(plan.packed) for plan in plans]
    return {
        "splits": min(map(_split_counties, assignments)),
        "compactness": max(each.polsby_popper for each in CAROLINA.judge(plans, TOLERANCE)),
        "gap": min(map(_efficiency_gap, assignments)),
        "plans": len(plans),
    }


def _split_counties(assignment: Assignment) -> int:
    pieces = set(zip(CAROLINA.graph.columns["COUNTY"].text, assignment.tolist(), strict=True))
    return sum(count > 1 for count in Counter(county for county, _ in pieces).values())


def _efficiency_gap(assignment: Assignment) -> float:
    first, second = (np.bincount(assignment, CAROLINA.graph.columns[v].numbers) for v in VOTES)
    half = (first + second) / 2
    wasted_more = np.where(first > second, second - (first - half), (second - half) - first)
    return float(abs(wasted_more.sum()) / (2 * half.sum()))


def report(results: Results) -> str:
    trials = results["trials"]
    rows = [
        (label, *(format(trial[key], form) for trial in trials))
        for label, key, form in (
            ("Fewest split counties, of 100", "splits", ".0f"),
            ("Best Polsby-Popper", "compactness", ".3f"),
            ("Smallest efficiency gap", "gap", ".1e"),
            ("Plans", "plans", ",.0f"),
        )
    ]
    return f"""
## County splits

North Carolina at tolerance {TOLERANCE} with the objectives `splits`, `polsby_popper` and
`efficiency_gap`: {results["seconds"]:g} CPU seconds. Each best figure may be another plan's.

{table(["On the frontier", *(f"Seed {seed}" for seed, _ in enumerate(trials, 1))], rows)}
"""
