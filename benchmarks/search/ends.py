"""Each end of a frontier of two objectives, against that objective searched alone."""

from dataclasses import replace
from statistics import median

from benchmarks.harness import Results, budget, seeds, spread, table
from benchmarks.inputs.published import OBJECTIVES
from benchmarks.inputs.real_maps import CAROLINA, PROVIDENCE, RealMap
from benchmarks.pool import later
from benchmarks.search.records import LABELS
from benchmarks.search.trials import finish
from burstfront.search.bounds import objective_bounds

SECONDS = 30
CASES = [
    *(
        (
            replace(CAROLINA, districts=districts, tolerance=tolerance, start=None),
            ("splits", "mean_pp"),
        )
        for districts, tolerance in ((14, 0.005), (50, 0.05), (120, 0.05))
    ),
    (CAROLINA, ("deviation", "worst_pp")),
    (PROVIDENCE, ("deviation", "worst_pp")),
]


def measure(quick: bool) -> Results:
    seconds = budget(quick, SECONDS)

    def trials(real_map: RealMap, *names: str) -> list[object]:
        return [later(_best, real_map, names, seed, seconds) for seed in seeds(quick)]

    cases = [
        {
            "map": f"{real_map.title}, {real_map.districts} districts, {real_map.tolerance}",
            "both": trials(real_map, *names),
            "alone": {name: trials(real_map, name) for name in names},
        }
        for real_map, names in CASES
    ]
    return {"seconds": seconds, "cases": cases}


def _best(real_map: RealMap, names: tuple[str, ...], seed: int, seconds: float) -> Results:
    objectives = [OBJECTIVES[name].request | {"name": name} for name in names]
    stop: dict[str, object] = {"seconds": seconds}
    problem = real_map.problem(seed, objectives=objectives, stop=stop)
    # Nothing can follow a proven optimum, so a search for one objective ends there.
    if len(names) == 1 and (bound := objective_bounds(problem.graph, problem.request)[0]):
        stop["targets"] = {names[0]: bound * (1 + 1e-9)}
        problem = real_map.problem(seed, objectives=objectives, stop=stop)
    plans = real_map.judge(finish(problem).plans)
    return {
        name: (min if each.sign > 0 else max)(map(each.judged, plans))
        for name in names
        for each in [OBJECTIVES[name]]
    }


def report(results: Results) -> str:
    rows = []
    for case in results["cases"]:
        for name, trials in case["alone"].items():
            end, alone = ([trial[name] for trial in each] for each in (case["both"], trials))
            ratio = median(end) / median(alone) if median(alone) else 1 + median(end)
            rows.append(
                (
                    case["map"],
                    LABELS[name],
                    spread(end, ".3g"),
                    spread(alone, ".3g"),
                    f"{ratio:.3f}",
                )
            )
    header = ["Map and tolerance", "Objective", "Best on the frontier", "Searched alone", "Ratio"]
    return f"""
## The ends of a frontier

Each map is searched for its two objectives together, and for each alone. Every search gets
{results["seconds"]:g} CPU seconds.

{table(header, rows)}
"""
