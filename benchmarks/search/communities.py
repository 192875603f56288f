"""What 500 overlapping communities add to the cost of a step."""

from dataclasses import replace
from statistics import median

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import breadth_first_order

from benchmarks.harness import Results, seeds, table
from benchmarks.inputs.real_maps import CAROLINA, CAROLINA_CRITERIA, PROVIDENCE, RealMap
from benchmarks.search.trials import step_cost
from burstfront.maps.graph import Communities, DualGraph
from burstfront.maps.plans import plan_from_column
from burstfront.search.problem import Problem
from burstfront.search.scoring import assignment_scorer
from burstfront.spec.request import SearchRequest, parse

COUNT = 500
PAIR = CAROLINA_CRITERIA[:2]
# Each map with the most units in a community.
CASES = [(CAROLINA, 30), (CAROLINA, 150), (PROVIDENCE, 60)]


def grown_communities(graph: DualGraph, most_units: int) -> list[set[int]]:
    """Each is the units nearest to one that was drawn at random."""
    random, units = np.random.default_rng(0), len(graph.unit_ids)
    matrix = coo_array((np.ones(len(graph.edges)), graph.edges.T), (units, units)).tocsr()
    sizes = random.integers(2, most_units + 1, COUNT)
    return [
        set(breadth_first_order(matrix, random.integers(units), False, False)[:size].tolist())
        for size in sizes
    ]


def measure(quick: bool) -> Results:
    return {"cases": [_case(real_map, size, quick) for real_map, size in CASES]}


def _case(real_map: RealMap, most_units: int, quick: bool) -> Results:
    groups = grown_communities(real_map.graph, most_units)
    community, unit = np.array(
        [(n, u) for n, group in enumerate(groups) for u in group], np.int32
    ).T
    layer = Communities(list(map(str, range(COUNT))), unit, community)
    graph = replace(real_map.graph, communities={"C": layer})
    start = plan_from_column(graph, str(real_map.start))[0]

    def problem(seed: int, *counts: str) -> Problem:
        more = [{"criterion": "communities", "layer": "C", "count": c, "name": c} for c in counts]
        request = real_map.request(seed, method="short_bursts", objectives=PAIR + more)
        return Problem(graph, parse(SearchRequest, request), [start])

    both = problem(1, "split", "people")
    ours = assignment_scorer(both.apportionment, both.request.objectives)(start.assignment)[2:]
    pieces = [(start.assignment[list(group)], graph.population[list(group)]) for group in groups]
    split = sum(len(set(districts)) > 1 for districts, _ in pieces)
    apart = sum(people.sum() - np.bincount(districts, people).max() for districts, people in pieces)
    if ours != (split, apart):
        raise AssertionError(f"scored {ours}, and counted {split} and {apart}")
    costs = [
        [step_cost(problem(seed, *c), 0.3 if quick else 0.7) for c in ([], ["split"], ["people"])]
        for seed in seeds(quick, 3)
    ]
    depth = len(unit) / len(graph.unit_ids)
    return {"map": real_map.title, "units": most_units, "depth": depth, "microseconds": costs}


def report(results: Results) -> str:
    rows = []
    for case in results["cases"]:
        pair, *more = (median(costs) for costs in zip(*case["microseconds"], strict=True))
        ratios = (f"{cost / pair:.2f}" for cost in more)
        rows.append((case["map"], case["units"], f"{case['depth']:.1f}", f"{pair:.1f}", *ratios))
    header = [
        "Map",
        "Most units in one",
        "Communities on a unit",
        "The pair",
        "`split`",
        "`people`",
    ]
    return f"""
## Cost of communities

CPU microseconds per step of `short_bursts` with deviation and Polsby-Popper, and the ratio when
`communities` is added, on {COUNT} overlapping communities of random sizes. The starting plan's
scores are checked against a plain count.

{table(header, rows)}
"""
