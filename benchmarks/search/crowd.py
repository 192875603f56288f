"""The five ratings beside the best maps that people published. The book's own judge rates ours."""

import importlib
import json
import sys
from dataclasses import asdict
from statistics import median, median_low
from typing import Any

from benchmarks.harness import Results, budget, map_file, seeds, spread, table
from benchmarks.pool import later

SECONDS = 120


def judge(name: str) -> Any:
    """A module of the judge that comes with the book."""
    folder = str(map_file("ratings.py").parent)
    sys.path += [folder] * (folder not in sys.path)
    return importlib.import_module(name)


def book() -> list[Results]:
    return json.loads((judge("crowd").CROWD / "book.json").read_text(encoding="utf-8"))


def measure(quick: bool) -> Results:
    return {
        case["name"]: [later(_trial, case, seed, budget(quick, SECONDS)) for seed in seeds(quick)]
        for case in book()
    }


def _trial(case: Results, seed: int, seconds: float) -> Results:
    crowd = judge("crowd")
    return asdict(crowd.run(case, crowd.CROWD / "maps", seed, seconds))


def report(results: Results) -> str:
    by_seed = list(zip(*results.values(), strict=True))
    points = sum(each["points"] for each in by_seed[0])
    matched = [sum(each["matched"] for each in seed) for seed in by_seed]
    shortfall = [
        sum(each["shortfall"] * each["points"] for each in seed) / points for seed in by_seed
    ]
    ahead = [sum(each["total"] >= each["published_total"] for each in seed) for seed in by_seed]
    rows = [
        (
            name,
            trials[0]["points"],
            spread([each["matched"] for each in trials], "g"),
            f"{median(each['shortfall'] for each in trials):.1f}",
            trials[0]["published_total"],
            spread([each["total"] for each in trials], "g"),
        )
        for name, trials in results.items()
    ]
    header = ["Chamber", "People's points", "Matched", "Shortfall", "People's best total", "Ours"]
    return f"""
## The crowd's best maps

People compete on Dave's Redistricting to top its five ratings. For seven chambers, the *points*
below are the ratings of the published maps that no other published map beats, out of 661. We run
one search of the five ratings for {SECONDS} CPU seconds, with no start. A point is *matched* if one
of our plans is at least as good on all five. Its *shortfall* is the largest gap on any rating, for
our nearest plan. Seeds: {len(by_seed)}.

We match **{spread(matched, "g")} of {points} points**, with a mean shortfall of \
{spread(shortfall, ".1f")}. Our best total of
the five ratings reaches people's in {median_low(ahead)} of {len(results)} chambers.

{table(header, rows)}

People may split precincts and may have rated their maps on other elections, so some points cannot
be reached on these units, above all those with the highest compactness. A plan counts if its
districts are connected, none is enclosed by another, and their range of population is within 0.75%
for Congress or 10% for a legislature. The cases measure the search. They say nothing of what the
law asks, or of what makes a map fair.

The maps and their ratings are the work of the site's users, as collected up to 2024-09-26 by Alec
Ramsay and Todd Proebsting in rdatools/tradeoffs. Precincts, counts and votes are from Dave's
Redistricting, dra2020/vtd_data.
"""
