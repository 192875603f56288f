"""Time to a first plan, progress and memory on very large maps, each in a new process."""

import multiprocessing
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

from benchmarks.harness import Results, seeds, spread, table
from benchmarks.inputs.generated_maps import generated_graph
from benchmarks.pool import later
from benchmarks.search.trials import first_frontier, run_out, warm_up
from burstfront.errors import SearchFailed
from burstfront.search.problem import Problem
from burstfront.search.run import Run
from burstfront.spec.request import SearchRequest, parse

_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


class Case(NamedTuple):
    units: int
    districts: int
    tolerance: float
    seconds: float


CASES = [Case(250_000, 20, 0.01, 15), Case(50_000, 200, 0.001, 15)]
QUICK_CASES = [Case(5_000, 20, 0.01, 0.5)]


def measure(quick: bool) -> Results:
    warm_up()
    return {
        "cases": [
            {"case": case, "trials": [later(_apart, case, seed) for seed in seeds(quick)]}
            for case in (QUICK_CASES if quick else CASES)
        ]
    }


def _apart(case: Case, seed: int) -> Results | None:
    # A child of this process would inherit its peak memory; one of the fork server does not.
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        try:
            return pool.submit(_trial, case, seed).result()
        except SearchFailed:
            return None


def _trial(case: Case, seed: int) -> Results:
    warm_up()
    ready = time.process_time()
    graph = generated_graph(case.units)
    fields = {"districts": case.districts, "tolerance": case.tolerance, "seed": seed}
    request = parse(SearchRequest, fields | {"stop": {"seconds": case.seconds}})
    began = time.process_time()
    run = Run(Problem(graph, request, []), 0)
    first = first_frontier(run)
    to_first_plan = time.process_time() - began
    last = run_out(run)
    return {
        "ready": ready,
        "start": to_first_plan,
        "first_compactness": max(plan.scores[1] for plan in first.plans),
        "compactness": max(plan.scores[1] for plan in last.plans),
        "first_deviation": min(plan.scores[0] for plan in first.plans),
        "deviation": min(plan.scores[0] for plan in last.plans),
        "mebibytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * _RSS_UNIT / 2**20,
    }


def report(results: Results) -> str:
    cases = results["cases"]
    titles = [
        "{:,} units, {} districts, tolerance {}, {:g} s".format(*each["case"]) for each in cases
    ]
    found = [list(filter(None, each["trials"])) for each in cases]
    seeds_found = (
        f"{len(good)} of {len(each['trials'])}" for good, each in zip(found, cases, strict=True)
    )
    rows = [("Seeds that found a valid plan", *seeds_found)]
    rows += [
        (label, *(spread([trial[key] for trial in good], form) if good else "" for good in found))
        for label, key, form in (
            ("CPU seconds to import and load the cached kernels", "ready", ".1f"),
            ("CPU seconds from there to a valid plan", "start", ".1f"),
            ("Best Polsby-Popper, first frontier", "first_compactness", ".3f"),
            ("Best Polsby-Popper, last frontier", "compactness", ".3f"),
            ("Least deviation, first frontier", "first_deviation", ".1e"),
            ("Least deviation, last frontier", "deviation", ".1e"),
            ("Peak memory, MiB", "mebibytes", ",.0f"),
        )
    ]
    return f"""
## Large maps

`hybrid` from a drawn start on generated maps, each seed in a new process. Memory is the whole
process's, with the map and its making.

{table(["", *titles], rows)}
"""
