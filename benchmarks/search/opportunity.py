"""Majority-Hispanic wards in Providence, against GerryChain's Gingleator."""

import numpy as np

from benchmarks.harness import Results, budget, seeds, table
from benchmarks.inputs.real_maps import PROVIDENCE
from benchmarks.pool import later
from benchmarks.search import peer
from benchmarks.search.trials import finish
from burstfront.plan import unpack_assignment

GROUP, TOTAL = "HVAP", "VAP"
OBJECTIVES = [{"criterion": "opportunity_districts", "group": GROUP, "total": TOTAL}]
PEER_TIME_FACTOR = 20


def measure(quick: bool) -> Results:
    seconds, runs = budget(quick, 1.5), seeds(quick)
    longer = PEER_TIME_FACTOR * seconds
    return {
        "seconds": seconds,
        "theirs": [later(peer.gingleator, PROVIDENCE, GROUP, TOTAL, seed, longer) for seed in runs],
        "ours": [later(_wards, seed, seconds) for seed in runs],
        "start": round(PROVIDENCE.problem(1, objectives=OBJECTIVES).start_scores[0][0]),
    }


def _wards(seed: int, seconds: float) -> int:
    plans = finish(PROVIDENCE.problem(seed, objectives=OBJECTIVES, stop={"seconds": seconds})).plans
    PROVIDENCE.judge(plans)
    districts, columns = unpack_assignment(plans[0].packed), PROVIDENCE.graph.columns
    group, total = (np.bincount(districts, columns[name].numbers) for name in (GROUP, TOTAL))
    return int((2 * group >= total).sum())


def report(results: Results) -> str:
    rows = [
        (label, f"{factor * results['seconds']:g}", ", ".join(map(str, results[key])))
        for label, key, factor in (
            ("`hybrid`", "ours", 1),
            ("Gingleator", "theirs", PEER_TIME_FACTOR),
        )
    ]
    return f"""
## Opportunity districts

Wards of Providence in which `{GROUP}` is at least half of `{TOTAL}`, at tolerance 0.05. The enacted
plan has {results["start"]}. GerryChain's Gingleator runs bursts of 10 with partial credit
(`reward_partial_dist`), and gets {PEER_TIME_FACTOR} times as long.

{table(["Search", "CPU seconds", "Wards, by seed"], rows)}
"""
