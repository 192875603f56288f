"""What `hybrid` loses without each of its moves."""

from collections import defaultdict
from statistics import mean, median

from benchmarks import plots
from benchmarks.harness import Results, budget, seeds, spread, table
from benchmarks.inputs.real_maps import RealMap, counties_and_precincts
from benchmarks.pool import later
from benchmarks.search.trials import run_out, warm_up
from burstfront.search.methods.hybrid import ALL_MOVES
from burstfront.search.run import Run

EVERYTHING = "All moves"


def measure(quick: bool) -> Results:
    variants = {EVERYTHING: ALL_MOVES} | {
        _without(move): ALL_MOVES - {move} for move in sorted(ALL_MOVES - {"cluster", "graft"})
    }
    results: Results = {}
    for real_map, full_seconds in zip(counties_and_precincts(), (2, 7), strict=True):
        seconds = budget(quick, full_seconds)
        results[f"{real_map.title}, {seconds:g} s"] = {
            label: [later(_trial, real_map, seed, seconds, moves) for seed in seeds(quick)]
            for label, moves in variants.items()
        }
    return results


def _without(move: str) -> str:
    return f"Without {move}"


def _trial(real_map: RealMap, seed: int, seconds: float, moves: frozenset[str]) -> Results:
    warm_up()
    run = Run(real_map.problem(seed, stop={"seconds": seconds}), 0, moves=moves)
    score = real_map.frontier_score(run_out(run).plans)
    spent = sum(run.work_by_move.values())
    work = {_without(move): work / spent for move, work in run.work_by_move.items()}
    return {"score": score, "work": work}


def report(results: Results) -> str:
    header = ["Frontier score"]
    rows: dict[str, list[str]] = defaultdict(list)
    for title, variants in results.items():
        header += [f"{title}, {len(variants[EVERYTHING])} seeds", "Share of work"]
        for label, trials in variants.items():
            share = mean(trial["work"].get(label, 1) for trial in variants[EVERYTHING])
            rows[label] += [spread([trial["score"] for trial in trials]), f"{share:.0%}"]
    return f"""
## What each move contributes

`hybrid` with one [move](method.md#moves) left out, also as a later stage of other moves, and its
time given to the rest. The share of work is what that move gets when all are allowed. A
difference that is smaller than the range over seeds is not evidence either way.
`cluster` runs only in requests that count splits, and `graft` only in subproblems.

{table(header, ([label, *cells] for label, cells in rows.items()))}

![Frontier scores with each move left out](images/moves.png)
"""


def plot(results: Results) -> plots.Figures:
    figure, panels = plots.panels(len(results))
    for axes, (title, variants) in zip(panels, results.items(), strict=True):
        for label, trials in variants.items():
            scores = [trial["score"] for trial in trials]
            axes.barh(label, median(scores), height=0.6, color=plots.COLOURS[label != EVERYTHING])
            axes.plot(scores, [label] * len(scores), ".", color="black")
        axes.set(title=title, xlabel="Frontier score: median and seeds")
        axes.invert_yaxis()
    return {"moves": figure}
