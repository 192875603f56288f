"""`hybrid` against the other ways to get a frontier, at equal CPU time."""

import moocore
import numpy as np

from benchmarks import plots
from benchmarks.harness import Results, budget, seeds, spread, table
from benchmarks.inputs.real_maps import RealMap, counties_and_precincts
from benchmarks.judge import Point
from benchmarks.pool import gathered, later
from benchmarks.search import peer
from benchmarks.search.trials import frontier, summarise

# A tenfold change in deviation is worth a few hundredths of compactness anywhere on a frontier,
# so these weights aim at deviations from 0.01 down to 0.000001.
WEIGHTS = [3, 10, 30, 100, 300, 1_000, 3_000, 10_000]


def measure(quick: bool) -> Results:
    results: Results = {}
    for real_map, full_seconds in zip(counties_and_precincts(), (4, 8), strict=True):
        seconds = budget(quick, full_seconds)
        frontiers = {
            label: [later(method, real_map, seed, seconds) for seed in seeds(quick)]
            for label, method in METHODS.items()
        }
        methods = {label: summarise(each) for label, each in gathered(frontiers).items()}
        results[real_map.title] = {"seconds": seconds, "methods": methods}
    return results


def _hybrid(real_map: RealMap, seed: int, seconds: float) -> list[Point]:
    return frontier(real_map, seed, stop={"seconds": seconds})


def _short_bursts(real_map: RealMap, seed: int, seconds: float) -> list[Point]:
    return frontier(real_map, seed, method="short_bursts", stop={"seconds": seconds})


def _gerrychain(real_map: RealMap, seed: int, seconds: float) -> list[Point]:
    return peer.pareto_bursts(real_map, seed, seconds).points


def _sweep(real_map: RealMap, seed: int, seconds: float) -> list[Point]:
    points = []
    for weight in WEIGHTS:
        terms = [
            {"criterion": "population_deviation", "weight": weight},
            {"criterion": "polsby_popper", "weight": -1},
        ]
        objectives = [{"criterion": "weighted_sum", "goal": "min", "terms": terms}]
        stop = {"seconds": seconds / len(WEIGHTS)}
        points += frontier(real_map, seed, objectives=objectives, stop=stop)
    kept = moocore.is_nondominated(np.array(points), maximise=[False, True])
    return [point for point, keep in zip(points, kept, strict=True) if keep]


METHODS = {
    "hybrid": _hybrid,
    "short_bursts": _short_bursts,
    "Sweep of weights": _sweep,
    "GerryChain": _gerrychain,
}


def report(results: Results) -> str:
    header = [
        "Frontier score",
        *(f"{title}, {each['seconds']:g} s" for title, each in results.items()),
    ]
    rows = [
        (
            f"`{label}`" if label.islower() else label,
            *(spread(each["methods"][label]["scores"]) for each in results.values()),
        )
        for label in METHODS
    ]
    return f"""
## Methods at equal time

The sweep divides its time among {len(WEIGHTS)} `hybrid` searches, each minimising a `weighted_sum`
of deviation (weights {WEIGHTS[0]} to {WEIGHTS[-1]:,}) less compactness, and keeps each one's best
plan. GerryChain runs the published method. The plot shows each method's median seed.

{table(header, rows)}

![Each method's frontier on the two maps](images/methods.png)
"""


def plot(results: Results) -> plots.Figures:
    figure, panels = plots.panels(len(results))
    for axes, (title, each) in zip(panels, results.items(), strict=True):
        for label, summary in each["methods"].items():
            plots.draw_frontier(axes, summary["median_frontier"], label)
        axes.set_title(f"{title}, {each['seconds']:g} CPU seconds")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return {"methods": figure}
