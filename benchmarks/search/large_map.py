"""Very large maps: against graph partitioners, at one person, and at a million units."""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from statistics import median
from typing import Any

import numpy as np
from scipy.sparse import coo_array

from benchmarks.harness import Results, budget, cpu_time, seeds, spread, table
from benchmarks.inputs.generated_maps import generated_graph
from benchmarks.inputs.published import OBJECTIVES
from benchmarks.judge import Judge, JudgedPlan
from benchmarks.pool import later
from benchmarks.search.trials import first_frontier, run_out, warm_up
from burstfront.maps.graph import DualGraph
from burstfront.plan import unpack_assignment
from burstfront.search.problem import Problem
from burstfront.search.run import Run
from burstfront.spec.request import SearchRequest, parse

DISTRICTS, TOLERANCE, SECONDS = 20, 0.01, 60
LEAST_MEAN_SHAPE = 0.25
METIS_TRIES = 5
ONE_PERSON = {"criterion": "population_range", "unit": "people", "max": 1}
_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


def measure(quick: bool) -> Results:
    warm_up()
    units, seconds = 5_000 if quick else 250_000, budget(quick, SECONDS)

    def trials(trial: Callable[..., Results], *arguments: float) -> list[object]:
        return [later(_apart, trial, *arguments, seed) for seed in seeds(quick)]

    return {
        "units": units,
        "seconds": seconds,
        "shapes": trials(_shapes, units, 2 * seconds),
        "splits": trials(_splits, units, 2 * seconds),
        "cuts": trials(_cuts, units, seconds),
        "largest": later(_apart, _shapes, 4 * units, 2 * seconds, 1),
    }


def _apart(trial: Callable[..., Results], *arguments: float) -> Results:
    # A child of this process would inherit its peak memory; one of the fork server does not.
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        return pool.submit(trial, *arguments).result()


def _start(graph: DualGraph, seconds: float, seed: int, *objectives: str, **fields: Any) -> Run:
    usual = {"districts": DISTRICTS, "tolerance": TOLERANCE, "stop": {"seconds": seconds}}
    requested = [OBJECTIVES[name].request for name in objectives]
    request = parse(SearchRequest, usual | {"seed": seed, "objectives": requested} | fields)
    return Run(Problem(graph, request, []), 0)


def _judge(graph: DualGraph) -> Judge:
    columns = {
        "POP": graph.population,
        "COUNTY": np.array(graph.columns["COUNTY"].text),
        "area": np.asarray(graph.area),
        "boundary_perim": np.asarray(graph.outer_length),
    }
    return Judge(columns, "POP", graph.edges, np.asarray(graph.shared_length))


def _finish(graph: DualGraph, run: Run) -> list[JudgedPlan]:
    judge, plans = _judge(graph), run_out(run).plans
    return [judge.valid(unpack_assignment(plan.packed), DISTRICTS, TOLERANCE) for plan in plans]


def _shapes(units: int, seconds: float, seed: int) -> Results:
    warm_up()
    graph, began = generated_graph(units), time.process_time()
    run = _start(graph, seconds, seed, "deviation", "worst_pp")
    first_frontier(run)
    start, longest_round = time.process_time() - began, 0.0
    while not run.finished:
        longest_round = max(longest_round, cpu_time(lambda: run.advance(0))[1])
    run.checkpoint()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * _RSS_UNIT / 2**20
    plans = _finish(graph, run)
    best = max(plan.polsby_popper for plan in plans)
    exact = max((plan.polsby_popper for plan in plans if np.ptp(plan.people) <= 1), default=0)
    return {
        "start": start,
        "round": longest_round,
        "best": best,
        "exact": exact,
        "ratio": exact / best,
        "mebibytes": peak,
    }


def _splits(units: int, seconds: float, seed: int) -> Results:
    graph = generated_graph(units)
    run = _start(graph, seconds, seed, "splits", "mean_pp", constraints=[ONE_PERSON])
    plans = [plan for plan in _finish(graph, run) if plan.shapes.mean() >= LEAST_MEAN_SHAPE]
    assert all(np.ptp(plan.people) <= 1 for plan in plans)
    fewest = min(plans, key=JudgedPlan.splits)
    return {"splits": fewest.splits(), "shape": fewest.shapes.mean()}


def _cuts(units: int, seconds: float, seed: int) -> Results:
    warm_up()
    graph = generated_graph(units)
    results = _cuts_of_peers(graph, seed)
    began, as_good = time.process_time(), None
    run = _start(graph, seconds, seed, "cut_edges")
    while as_good is None and not run.finished:
        run.advance(0)
        if any(plan.scores[0] <= results["METIS"]["cut"] for plan in run.checkpoint().plans):
            as_good = time.process_time() - began
    [plan] = _finish(graph, run)
    return results | {"`hybrid`": _figures(plan, seconds), "as_good_as_metis": as_good}


def _cuts_of_peers(graph: DualGraph, seed: int) -> Results:
    import kahip
    import pymetis

    ends, units = np.vstack([graph.edges, graph.edges[:, ::-1]]).T, len(graph.unit_ids)
    arcs = coo_array((np.ones(ends.shape[1], int), tuple(ends)), (units, units)).tocsr()
    starts, neighbours = arcs.indptr.astype(int), arcs.indices.astype(int)
    people = graph.population.astype(int)

    def by_metis() -> Any:
        options = pymetis.Options(
            ufactor=round(1000 * TOLERANCE), contig=1, ncuts=METIS_TRIES, seed=seed
        )
        adjacency = pymetis.CSRAdjacency(starts, neighbours)
        return pymetis.part_graph(DISTRICTS, adjacency, vweights=people, options=options)[1]

    def by_kahip() -> Any:
        arrays = (each.tolist() for each in (people, starts, arcs.data, neighbours))
        return kahip.kaffpa(*arrays, DISTRICTS, TOLERANCE, True, seed, kahip.STRONG)[1]

    results = {}
    for name, partition in (("METIS", by_metis), ("KaHIP", by_kahip)):
        parts, seconds = cpu_time(partition)
        results[name] = _figures(JudgedPlan(_judge(graph), np.array(parts)), seconds)
    return results


def _figures(plan: JudgedPlan, seconds: float) -> Results:
    return {"cut": plan.cut_edges, "deviation": plan.population_deviation, "seconds": seconds}


def report(results: Results) -> str:
    units, seconds, cuts = results["units"], results["seconds"], results["cuts"]
    cut_rows = [
        (
            name,
            *(
                spread([trial[name][key] for trial in cuts], form)
                for key, form in (("seconds", ".1f"), ("cut", ",.0f"), ("deviation", ".3f"))
            ),
            spread([trial[name]["cut"] / trial["KaHIP"]["cut"] for trial in cuts]),
        )
        for name in ("`hybrid`", "METIS", "KaHIP")
    ]
    times = [trial["as_good_as_metis"] or np.inf for trial in cuts]
    shape_rows = [
        (
            label,
            *(
                spread([trial[key] for trial in each], form)
                for each in (results["shapes"], [results["largest"]])
            ),
        )
        for label, key, form in (
            ("CPU seconds to a first valid plan", "start", ".1f"),
            ("CPU seconds of the longest round, which no checkpoint can interrupt", "round", ".1f"),
            ("Best worst-district Polsby-Popper", "best", ".3f"),
            ("The same, with districts at most one person apart", "exact", ".3f"),
            ("Ratio of the two", "ratio", ".3f"),
            ("Peak memory of the process, with the making of the map, MiB", "mebibytes", ",.0f"),
        )
    ]
    splits, shapes = ([trial[key] for trial in results["splits"]] for key in ("splits", "shape"))
    return f"""
## Large maps

Generated maps with 100 counties, in {DISTRICTS} districts at tolerance {TOLERANCE}, with no start.

**Cut edges**, on {units:,} units. METIS takes the best of {METIS_TRIES} tries. KaHIP runs in its
strong mode, and bounds only its largest part. `hybrid` had as few cut edges as METIS after
{median(times):.1f} CPU seconds.

{table(["", "CPU seconds", "Cut edges", "Deviation", "Cut edges over KaHIP's"], cut_rows)}

**Deviation against compactness**, in {2 * seconds:g} CPU seconds.

{table(["", f"{units:,} units", f"{4 * units:,} units, one seed"], shape_rows)}

**County splits at one person**, against mean Polsby-Popper, on {units:,} units in
{2 * seconds:g} CPU seconds. Among plans with a mean of at least {LEAST_MEAN_SHAPE}, the fewest
splits are {spread(splits, "g")}, at a mean of {spread(shapes)}.
"""
