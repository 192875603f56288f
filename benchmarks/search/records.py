"""The record book: how soon the default search matches what integer programs found."""

from statistics import median, median_low
from typing import Any

import numpy as np

from benchmarks.harness import Results, budget, map_file, seeds, spread, table
from benchmarks.inputs.published import OBJECTIVES, Case, record_book
from benchmarks.pool import later
from benchmarks.search.trials import warm_up
from burstfront.search.run import Run

SECONDS = {"frontier": 20, "one-person": 20, "cuts": 10, "splits": 30, "three-way": 120}
LABELS = {
    "deviation": "deviation",
    "range": "population range",
    "majority_black": "majority-Black districts",
    "worst_pp": "worst Polsby-Popper",
    "mean_pp": "mean Polsby-Popper",
    "cut_edges": "cut edges",
    "splits": "county splits",
}
# Published scores are rounded.
_ROUNDING = 1e-6


def measure(quick: bool) -> Results:
    book = record_book()
    for case in book:
        map_file(case.real_map.file)
    # The long trials come first, so that no process is left with one at the end.
    trials = {
        case: [
            later(_trial, case, book[case], seed, budget(quick, SECONDS[case.family]))
            for seed in seeds(quick)
        ]
        for case in reversed(book)
    }
    cases = [
        {
            "family": case.family,
            "map": f"{case.real_map.title}, {case.real_map.districts} districts",
            "objectives": case.objectives,
            "published": published,
            "trials": trials[case],
        }
        for case, published in book.items()
    ]
    return {"cases": cases}


def _trial(case: Case, published: list[list[float]], seed: int, seconds: float) -> Results:
    """It ends once all is matched, except where the published plan is far from the best."""
    objectives = [OBJECTIVES[name] for name in case.objectives]
    signs = np.array([each.sign for each in objectives])
    goals = signs * published + _ROUNDING * np.abs(published)
    requested = [each.request for each in objectives]
    warm_up()
    run = Run(case.real_map.problem(seed, objectives=requested, stop={"seconds": seconds}), 0)
    saved, matched_at = run.checkpoint(), None
    while not run.finished and (matched_at is None or case.family == "three-way"):
        run.advance(saved.progress.cpu_seconds / 20)
        saved = run.checkpoint()
        costs = [signs * plan.scores for plan in saved.plans]
        if matched_at is None and costs and _is_matched(costs, goals).all():
            matched_at = saved.progress.cpu_seconds
    plans = case.real_map.judge(saved.plans)
    scores = np.array([[each.judged(plan) for each in objectives] for plan in plans], float)
    return {
        "seconds": matched_at,
        "matched": _is_matched(signs * scores, goals).sum(),
        "best": [_best_beside(signs * scores, goals[0], each) for each in range(len(signs))]
        * signs,
    }


def _is_matched(costs: Any, goals: Any) -> Any:
    return (np.array(costs)[:, None] <= goals).all(axis=2).any(axis=0)


def _best_beside(costs: Any, goal: Any, objective: int) -> float:
    """The least cost among the plans that match the goal on all other objectives."""
    others_match = np.delete(costs <= goal, objective, axis=1).all(axis=1)
    return float(costs[others_match, objective].min(initial=np.inf))


def report(results: Results) -> str:
    cases = results["cases"]
    splits = [case for case in cases if case["family"] == "splits"]
    total = sum(median(trial["best"][0] for trial in case["trials"]) for case in splits)
    summary = [
        (
            f"`{family}`",
            seconds,
            sum(len(case["published"]) for case in cases if case["family"] == family),
            sum(
                median_low(trial["matched"] for trial in case["trials"])
                for case in cases
                if case["family"] == family
            ),
        )
        for family, seconds in SECONDS.items()
    ]
    header = ["Family", "Map", "Objectives", "Published", "Found", "CPU seconds to match"]
    return f"""
## The record book

Operations researchers published these plans, most of them from integer programs that ran for hours.
The search gets no start and no setting. A plan is *matched* if one of ours is at least as good on
every objective. Seeds: {len(cases[0]["trials"])}.

{table(["Family", "CPU seconds allowed", "Published plans", "Matched"], summary)}

The `splits` cases add up to {total:g} splits, and their proven bounds to \
{sum(case["published"][0][0] for case in splits):g}. Those bounds were
proven on census blocks, so these coarser maps may not allow them. In `three-way`, each score found
is the best among the plans that match on the other two. Our outlines are simpler than those of the
published plans, which raises Polsby-Popper by about 0.8%. The cases measure the search, and say
nothing of what any law asks.

{table(header, map(_row, cases))}

| Family | Credit |
| --- | --- |
| `frontier`, `one-person` | Ezazipour, Belotti, Buchanan and Walteros. Of the frontiers' \
points, 57 are proven optimal, and so are the one-person plans |
| `cuts` | Validi and Buchanan, "Political districting to minimize cut edges". Utah's and \
Mississippi's are the best known, and the others are proven |
| `splits` | Shahmizad and Buchanan, "Political districting to minimize county splits" |
| `three-way` | Belotti, Buchanan and Ezazipour, "Political districting to optimize the \
Polsby-Popper compactness score with application to voting rights". These are the best known |
"""


def _row(case: Results) -> list[str]:
    trials, published = case["trials"], case["published"]
    if len(published) > 1:
        figures = [f"{len(published)} plans", spread([each["matched"] for each in trials], "g")]
    else:
        best = zip(*(trial["best"] for trial in trials), strict=True)
        figures = [
            "; ".join(f"{score:.4g}" for score in published[0]),
            "; ".join(spread(scores, ".4g") for scores in best),
        ]
    times = ", ".join(
        "no" if each["seconds"] is None else f"{each['seconds']:.1f}" for each in trials
    )
    objectives = "; ".join(LABELS[name] for name in case["objectives"])
    return [f"`{case['family']}`", case["map"], objectives, *figures, times]
