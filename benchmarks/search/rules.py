"""Rules as laws write them: several members, nesting, one person, and what measures cost."""

from dataclasses import replace
from statistics import median
from typing import Any

import numpy as np

from benchmarks.harness import Results, budget, cpu_time, seeds, table
from benchmarks.inputs.real_maps import CAROLINA, CAROLINA_CRITERIA, PROVIDENCE
from benchmarks.pool import later
from benchmarks.search.trials import finish
from burstfront.maps.columns import number_column
from burstfront.plan import Assignment, unpack_assignment
from burstfront.search.checkpoint import Checkpoint
from burstfront.search.problem import Problem
from burstfront.spec.request import SearchRequest, parse

SECONDS = 60
MEMBERS = [1] * 10 + [2] * 10 + [3] * 10
COMPACTNESS = [{"criterion": "polsby_popper"}]
HISPANIC_MAJORITY = {"criterion": "opportunity_districts", "group": "HVAP", "total": "VAP"}
ONE_PERSON = [
    {"criterion": "population_range", "unit": "people", "max": 1},
    HISPANIC_MAJORITY | {"strict": True, "min": 6},
]


def measure(quick: bool) -> Results:
    stop = {"seconds": budget(quick, SECONDS)}
    return {
        "seconds": stop["seconds"],
        "members": later(_members, stop),
        "within": later(_within, stop),
        "wards": [later(_wards, seed, stop) for seed in seeds(quick, 3)],
        "measures": later(_cost_of_measures, {"seconds": budget(quick, 5)}),
    }


def _members(stop: dict[str, float]) -> Results:
    request = {"districts": len(MEMBERS), "members": MEMBERS, "tolerance": 0.05, "start": []}
    found = finish(CAROLINA.problem(1, stop=stop, **request))
    for plan in found.plans:
        people = np.bincount(unpack_assignment(plan.packed), CAROLINA.graph.population)
        assert np.abs(people / MEMBERS / (people.sum() / sum(MEMBERS)) - 1).max() <= 0.05
    replace(CAROLINA, districts=len(MEMBERS)).judge(found.plans, tolerance=1)
    return _ends(found)


def _within(stop: dict[str, float]) -> Results:
    senate_stop = {"seconds": stop["seconds"] / 6}
    fields = {"districts": 50, "tolerance": 0.02, "start": [], "objectives": COMPACTNESS}
    senate = unpack_assignment(
        finish(CAROLINA.problem(1, stop=senate_stop, **fields)).plans[0].packed
    )
    graph = replace(CAROLINA.graph, columns={"SENATE": number_column(senate)})
    request = {"districts": 100, "tolerance": 0.05, "within": "SENATE", "seed": 1, "stop": stop}
    found = finish(Problem(graph, parse(SearchRequest, request), []))
    replace(CAROLINA, districts=100).judge(found.plans, tolerance=0.05)
    for plan in found.plans:
        assert len(set(zip(unpack_assignment(plan.packed), senate, strict=True))) == 100
    return _ends(found)


def _ends(found: Checkpoint) -> Results:
    deviations, shapes = zip(*(plan.scores for plan in found.plans), strict=True)
    return {"plans": len(shapes), "deviation": min(deviations), "polsby_popper": max(shapes)}


def _wards(seed: int, stop: dict[str, float]) -> float:
    problem = PROVIDENCE.problem(seed, objectives=COMPACTNESS, constraints=ONE_PERSON, stop=stop)
    [plan] = finish(problem).plans
    wards = unpack_assignment(plan.packed)
    assert np.ptp(np.bincount(wards, PROVIDENCE.graph.population)) <= 1
    assert (2 * _by_ward(wards, "HVAP") > _by_ward(wards, "VAP")).sum() >= 6
    return float(PROVIDENCE.judge([plan])[0].polsby_popper)


def _by_ward(wards: Assignment, column: str) -> Any:
    return np.bincount(wards, PROVIDENCE.graph.columns[column].numbers)


def _cost_of_measures(stop: dict[str, float]) -> Results:
    """Runs know nothing of measures, so all that they cost is scoring the plans."""
    fields = {"objectives": CAROLINA_CRITERIA[:3], "measures": CAROLINA_CRITERIA[3:]}
    problem = CAROLINA.problem(1, stop=stop, **fields)
    found = finish(problem)
    _, seconds = cpu_time(lambda: [*map(problem.with_measures, found.plans)])
    return {"plans": len(found.plans), "search": found.progress.cpu_seconds, "seconds": seconds}


def report(results: Results) -> str:
    requests = {
        "members": "30 districts, ten each with one, two and three members",
        "within": "100 districts within 50 that were drawn at tolerance 0.02",
    }
    rows = [
        (title, each["plans"], f"{each['deviation']:.4f}", f"{each['polsby_popper']:.3f}")
        for name, title in requests.items()
        for each in [results[name]]
    ]
    wards, cost = results["wards"], results["measures"]
    return f"""
## Members, nesting and measures

North Carolina at tolerance 0.05, with the default objectives and no start, in
{results["seconds"]:g} CPU seconds.

{table(["Request", "Plans", "Lowest deviation", "Best Polsby-Popper"], rows)}

In the same time, Providence gets 15 wards at most one person apart, six of them with a strict
Hispanic majority of adults. The worst ward's Polsby-Popper is {median(wards):.3f}
(by seed: {", ".join(f"{each:.3f}" for each in wards)}).

Five measures of {cost["plans"]} plans of North Carolina take {cost["seconds"]:.3f} CPU seconds:
{cost["seconds"] / cost["search"]:.1%} of the {cost["search"]:.0f} seconds of the search.
"""
