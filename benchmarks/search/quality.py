"""What the default search finds on real maps in a fixed time, and what GerryChain does."""

from dataclasses import replace

from benchmarks.harness import Results, budget, seeds, spread, table
from benchmarks.inputs.published import SHORT_BURSTS_IOWA
from benchmarks.inputs.real_maps import CAROLINA, IOWA, PROVIDENCE, RealMap
from benchmarks.judge import Point, frontier_score
from benchmarks.pool import later
from benchmarks.search import peer
from benchmarks.search.trials import finish, frontier, readings

BALANCE_CAP = 0.001
TIGHT_IOWA = replace(IOWA, tolerance=0.005)


def measure(quick: bool) -> Results:
    second, ten, minute = (budget(quick, seconds) for seconds in (1, 10, 60))
    runs = seeds(quick)
    # The long trials come first, so that no process is left with one at the end.
    return {
        "seconds": [second, ten, minute],
        "carolina": [later(_scores, CAROLINA, seed, [ten, minute]) for seed in runs],
        "providence": [later(_balanced_compactness, seed, minute) for seed in runs],
        "peer_carolina": [later(_peer_score, CAROLINA, 1, minute)],
        "peer_providence": [later(_peer_balanced_compactness, 1, minute)],
        "iowa": [later(_scores, IOWA, seed, [second, ten]) for seed in runs],
        "inverse": [later(_inverse_compactness, seed, ten) for seed in runs],
        "peer_inverse": [later(peer.least_inverse, TIGHT_IOWA, seed, ten) for seed in runs],
        "peer_iowa": [later(_peer_score, IOWA, seed, ten) for seed in runs],
        "peer_iowa_early": [later(_peer_score, IOWA, seed, second) for seed in runs],
    }


def _scores(real_map: RealMap, seed: int, times: list[float]) -> list[float]:
    problem = real_map.problem(seed, stop={"seconds": times[-1]})
    return [real_map.frontier_score(each.plans) for each in readings(problem, times)]


def _inverse_compactness(seed: int, seconds: float) -> float:
    objectives = [{"criterion": "polsby_popper", "aggregate": "inverse_mean"}]
    problem = TIGHT_IOWA.problem(seed, start=[], objectives=objectives, stop={"seconds": seconds})
    [best] = TIGHT_IOWA.judge(finish(problem).plans)
    return float((1 / best.shapes).mean())


def _balanced_compactness(seed: int, seconds: float) -> float:
    return _best_within_cap(frontier(PROVIDENCE, seed, stop={"seconds": seconds}))


def _peer_score(real_map: RealMap, seed: int, seconds: float) -> float:
    return frontier_score(peer.pareto_bursts(real_map, seed, seconds).points)


def _peer_balanced_compactness(seed: int, seconds: float) -> float:
    return _best_within_cap(peer.pareto_bursts(PROVIDENCE, seed, seconds).points)


def _best_within_cap(points: list[Point]) -> float:
    return max((shape for deviation, shape in points if deviation <= BALANCE_CAP), default=0)


def report(results: Results) -> str:
    def cell(values: list[float]) -> str:
        return spread(values) if any(values) else "no such plan"

    second, ten, minute = (f"{seconds:g}" for seconds in results["seconds"])
    iowa_early, iowa = map(list, zip(*results["iowa"], strict=True))
    carolina_early, carolina = map(list, zip(*results["carolina"], strict=True))
    paper = f"{frontier_score(SHORT_BURSTS_IOWA):.3f} as published, at 10,000 bursts"
    rows = [
        ("Iowa, frontier score", second, cell(iowa_early), cell(results["peer_iowa_early"]), ""),
        ("Iowa, frontier score", ten, cell(iowa), cell(results["peer_iowa"]), paper),
        ("North Carolina, frontier score", ten, cell(carolina_early), "", ""),
        (
            "North Carolina, frontier score",
            minute,
            cell(carolina),
            cell(results["peer_carolina"]),
            "",
        ),
        (
            f"Providence, tolerance 0.05: best Polsby-Popper at deviation up to {BALANCE_CAP}",
            minute,
            cell(results["providence"]),
            cell(results["peer_providence"]),
            "0.234 enacted, at deviation 0.049",
        ),
        (
            f"Iowa, tolerance {TIGHT_IOWA.tolerance}, drawn start: mean inverse Polsby-Popper "
            "(lower is better)",
            ten,
            spread(results["inverse"], ".4f"),
            spread(results["peer_inverse"], ".4f"),
            "2.057 is the published optimum",
        ),
    ]
    return f"""
## What the search finds

`hybrid` at tolerance 0.01 unless stated. A map's shorter time is a reading taken during its
longer run. GerryChain runs short bursts of its `recom` for the same time. Seeds: {len(iowa)}, but 1
for GerryChain on the two larger maps.

{table(["Measure", "CPU seconds", "`hybrid`", "GerryChain", "For comparison"], rows)}
"""
