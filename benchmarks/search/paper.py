"""The experiments with which Pareto short bursts were published."""

from statistics import median

from benchmarks import plots
from benchmarks.harness import Results, seeds, spread, table
from benchmarks.inputs.published import SHORT_BURSTS_IOWA
from benchmarks.inputs.real_maps import CAROLINA, CAROLINA_CRITERIA, IOWA
from benchmarks.pool import gathered, later
from benchmarks.search.trials import finish, frontier, summarise
from burstfront.spec.request import MAX_PLANS

BURSTS = (10, 100, 1_000, 10_000)
SIZES = (5, 10, 20)
SIZE_BURSTS = 200
CRITERIA_BURSTS = 1_000
SAMPLES = 1_000


def measure(quick: bool) -> Results:
    def iowa(bursts: int, burst_size: int = 10, method: str = "short_bursts") -> Results:
        fields = {"method": method, "burst_size": burst_size, "stop": {"bursts": bursts}}
        return summarise(
            gathered([later(frontier, IOWA, seed, **fields) for seed in seeds(quick, 5)])
        )

    bursts = 100 if quick else CRITERIA_BURSTS
    return {
        "bursts": {f"{count:,} bursts": iowa(count) for count in BURSTS},
        "plain": iowa(SAMPLES, 1, "sample"),
        "sizes": {size: iowa(SIZE_BURSTS, size) for size in SIZES},
        "criteria": {
            count: [later(_frontier_size, seed, count, bursts) for seed in seeds(quick, 5)]
            for count in range(1, len(CAROLINA_CRITERIA) + 1)
        },
    }


def _frontier_size(seed: int, criteria: int, bursts: int) -> int:
    problem = CAROLINA.problem(
        seed,
        method="short_bursts",
        objectives=CAROLINA_CRITERIA[:criteria],
        max_plans=MAX_PLANS,
        stop={"bursts": bursts},
    )
    return len(finish(problem).plans)


def report(results: Results) -> str:
    rows = [
        (f"{SAMPLES:,} plain samples", spread(results["plain"]["scores"])),
        *((f"{label} of 10", spread(each["scores"])) for label, each in results["bursts"].items()),
        *(
            (f"{SIZE_BURSTS} bursts of {size}", spread(each["scores"]))
            for size, each in results["sizes"].items()
        ),
    ]
    sizes = [
        "Plans on the frontier",
        *(f"{median(each):,.0f}" for each in results["criteria"].values()),
    ]
    order = ", ".join(f"`{each['criterion']}`" for each in CAROLINA_CRITERIA)
    return f"""
## The published experiments

Cory McCartan's experiments with Pareto short bursts, repeated with `short_bursts` on Iowa. The
frontiers in the plots are those of the median seed.

{table(["Search", "Frontier score"], rows)}

![Iowa's frontier after 10 to 10,000 bursts, and from plain samples](images/paper-bursts.png)

The frontier grows quickly with the number of criteria. These are {CRITERIA_BURSTS:,} bursts on
North Carolina, with criteria added in this order: {order}.

{table(["Criteria", *results["criteria"]], [sizes])}

![Frontiers by burst size, and frontier size by number of criteria](images/paper-sizes.png)
"""


def plot(results: Results) -> plots.Figures:
    growth, [axes] = plots.panels(1)
    for label, each in results["bursts"].items():
        plots.draw_frontier(axes, each["median_frontier"], label)
    plots.draw_frontier(
        axes, results["plain"]["median_frontier"], f"{SAMPLES:,} plain samples", color="grey"
    )
    plots.draw_frontier(axes, SHORT_BURSTS_IOWA, "As published", color="black", linestyle=":")
    axes.set_title("Iowa, short_bursts")
    growth.legend(loc="outside right center")

    sizes, [by_size, by_criteria] = plots.panels(2)
    for size, each in results["sizes"].items():
        plots.draw_frontier(by_size, each["median_frontier"], f"Bursts of {size}")
    by_size.set_title(f"Iowa, {SIZE_BURSTS} bursts")
    by_size.legend()
    counts = results["criteria"]
    by_criteria.plot(list(map(int, counts)), list(map(median, counts.values())), marker="o")
    by_criteria.set(xlabel="Criteria", ylabel="Plans on the frontier", yscale="log")
    by_criteria.yaxis.set_major_formatter("{x:,g}")
    by_criteria.set_title(f"North Carolina, {CRITERIA_BURSTS:,} bursts")
    return {"paper-bursts": growth, "paper-sizes": sizes}
