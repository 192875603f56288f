"""How much sooner two workers whose runs cooperate reach what one worker finds."""

from statistics import median
from typing import Any

import numpy as np

from benchmarks.harness import Results, seeds, spread, table
from benchmarks.service.stack import (
    DISTRICTS,
    MANY_OBJECTIVES,
    UNITS,
    generated_map,
    throwaway_stack,
    timed_job,
)
from burstfront.client.api import Client
from burstfront.io.documents import Map
from burstfront.search.archive.hypervolume import Axis, hypervolume

# The time of each cooperating run, as a share of the single run's, until they match it.
_SHARES = (0.35, 0.5, 0.65, 0.9)


def measure(quick: bool) -> Results:
    seconds = 2 if quick else 16
    with throwaway_stack(workers=2) as (stack, client):
        ready = generated_map(stack, UNITS).upload(client)
        _jobs(client, ready, True, 0.5, runs=2)  # Both workers read the map.
        alone, together = _jobs(client, ready, quick, seconds), []
        for share in _SHARES:
            together.append(_jobs(client, ready, quick, share * seconds, runs=2, cooperate=True))
            if median(together[-1]["volumes"]) >= median(alone["volumes"]):
                break
    return {"alone": alone, "together": together}


def report(results: Results) -> str:
    alone, together = results["alone"], results["together"]
    goal = median(alone["volumes"])
    volumes = [median(each["volumes"]) for each in together]
    shares = [median(each["elapsed"]) / median(alone["elapsed"]) for each in together]
    if volumes[-1] < goal:
        verdict = f"more than {shares[-1]:.2f}"
    elif len(together) == 1:
        verdict = f"at most {shares[0]:.2f}"
    else:
        verdict = f"{np.interp(goal, volumes[-2:], shares[-2:]):.2f}"
    rows = [
        [
            name,
            f"{each['seconds']:g}",
            spread(each["elapsed"], ".1f"),
            spread(each["volumes"], ".4f"),
        ]
        for name, each in (("One", alone), *(("Two, cooperating", each) for each in together))
    ]
    return f"""## Two workers that cooperate

Jobs have five objectives, on a generated map of {UNITS:,} units and {DISTRICTS} districts. Time on
the clock is from a job's submission to its end, so it includes checkpoints and waiting for
snapshots. Two workers reach one worker's median hypervolume in **{verdict}** of its time.
Where the ranges of hypervolume over seeds overlap widely, that ratio is weak evidence.

{table(["Runs and workers", "CPU s for each run", "Seconds on the clock", "Hypervolume"], rows)}
"""


def _jobs(client: Client, ready: Map, quick: bool, seconds: float, **request: Any) -> Results:
    request |= {"objectives": MANY_OBJECTIVES, "stop": {"seconds": seconds}}
    found: Results = {"seconds": seconds, "elapsed": [], "volumes": []}
    for seed in seeds(quick):
        job, elapsed = timed_job(client, ready, seed=seed, **request)
        # The axes depend on the map and the objectives alone.
        axes = client.request("GET", f"/v1/jobs/{job['id']}/history")["reference"].values()
        scores = [list(plan["scores"].values()) for plan in client.plans(job)]
        found["elapsed"].append(elapsed)
        found["volumes"].append(hypervolume([Axis(**axis) for axis in axes], scores))
    return found
