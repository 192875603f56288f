"""The cost of a step against units, districts and criteria."""

from functools import cache

from benchmarks import plots
from benchmarks.harness import Results, table
from benchmarks.inputs.generated_maps import generated_graph
from benchmarks.inputs.real_maps import CAROLINA, CAROLINA_CRITERIA
from benchmarks.search.trials import step_cost
from burstfront.search.problem import Problem
from burstfront.spec.request import SearchRequest, parse

UNITS_PER_DISTRICT = 250
FLIPS = {"method": "sample", "chain": "flip", "burst_size": 1_000}


def measure(quick: bool) -> Results:
    common, seconds = {"method": "short_bursts"}, 0.3 if quick else 1.5
    graph_of = cache(generated_graph)

    def generated(units: int, districts: int, **fields: object) -> float:
        request = parse(SearchRequest, {"districts": districts, "seed": 1} | common | fields)
        return step_cost(Problem(graph_of(units), request, []), seconds)

    def with_criteria(count: int) -> float:
        return step_cost(
            CAROLINA.problem(1, objectives=CAROLINA_CRITERIA[:count], **common), seconds
        )

    sizes = (1_000, 4_000) if quick else (1_000, 4_000, 16_000, 50_000)
    counts = (2, 10) if quick else (2, 5, 20, 50, 200)
    return {
        "Units": {
            "20 districts": {units: generated(units, 20) for units in sizes[1:]},
            f"{UNITS_PER_DISTRICT} units per district": {
                units: generated(units, units // UNITS_PER_DISTRICT) for units in sizes
            },
            "flips, 20 districts": {units: generated(units, 20, **FLIPS) for units in sizes[1:]},
        },
        "Districts": {
            f"{sizes[-1]:,} units": {count: generated(sizes[-1], count) for count in counts}
        },
        "Criteria": {"North Carolina": {count: with_criteria(count) for count in (1, 2, 4, 6, 8)}},
    }


def report(results: Results) -> str:
    rows = [
        (
            f"{varied}, {label}",
            " / ".join(f"{int(size):,}" for size in costs),
            " / ".join(f"{cost:,.1f}" for cost in costs.values()),
        )
        for varied, series in results.items()
        for label, costs in series.items()
    ]
    header = ["Varied, and held fixed", "Values", "Microseconds per step"]
    return f"""
## Cost against size

`short_bursts` on generated maps at tolerance 0.01, one seed, with scoring and the archive. A
recombination works on two districts, so their size matters most; the series with a fixed number of
units per district shows what the map's size adds. Flips are steps of `sample` with
`"chain": "flip"`. Criteria are added as in the published experiments above.

{table(header, rows)}

![The cost of a step against units, districts and criteria](images/scaling.png)
"""


def plot(results: Results) -> plots.Figures:
    figure, panels = plots.panels(len(results))
    for axes, (varied, series) in zip(panels, results.items(), strict=True):
        for label, costs in series.items():
            axes.plot(list(map(int, costs)), list(costs.values()), marker="o", label=label)
        axes.set(xlabel=varied, ylabel="CPU microseconds per step")
        if varied == "Criteria":
            axes.set_ylim(0, 1.2 * axes.get_ylim()[1])
        else:
            axes.set(xscale="log", yscale="log")
            sizes = sorted({int(size) for costs in series.values() for size in costs})
            axes.set_xticks(sizes, [f"{size:,}" for size in sizes])
            axes.set_xticks([], minor=True)
            axes.yaxis.set_major_formatter("{x:,g}")
        axes.legend()
    return {"scaling": figure}
