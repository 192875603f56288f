"""Saving thousands of residents' plans on a public map, and comparing them with a job."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np

from benchmarks.harness import Results, table
from benchmarks.inputs.real_maps import CAROLINA, CAROLINA_CRITERIA
from benchmarks.service.stack import cpu_seconds, polling, throwaway_stack
from burstfront.client.api import Client
from burstfront.stack.faults import BreakableStack

_REDRAWN_UNITS = 3


def measure(quick: bool) -> Results:
    count, timed, compared, seconds = (300, 50, 200, 3) if quick else (5_000, 200, 1_000, 5)
    path = CAROLINA.path
    with throwaway_stack(workers=1) as (stack, operator):
        ready = operator.publish(operator.upload(path, CAROLINA.population, id=CAROLINA.id_column))
        key = operator.request("POST", "/v1/users", {"name": "platform"})["key"]
        with Client(stack.url, key) as client:
            request = CAROLINA.request(1, objectives=CAROLINA_CRITERIA[:5])
            job = client.submit(ready, **request, stop={"seconds": seconds})
            job = client.wait(job, progress=False)
            plans = _varied(client.plans(job, assignments=True, shortlist=50))
            saved: list[Any] = []

            def save(number: int) -> None:
                saved.extend(client.save_plan(ready, next(plans)) for _ in range(number))

            # Another user's plans bring the map into every API process.
            for _ in range(20):
                operator.delete_plan(operator.save_plan(ready, next(plans)))
            first = _cost(stack, lambda: save(timed))
            copies = [saved[number % timed] for number in range(count - 2 * timed)]
            with ThreadPoolExecutor(4) as pool:
                saved += pool.map(partial(client.save_plan, ready), copies)
            last = _cost(stack, lambda: save(timed))

            def poll() -> None:
                operator.request("GET", "/v1/usage")

            with polling(poll, 0.05) as idle:
                time.sleep(2)
            items: list[Any] = []
            with polling(poll, 0.05) as waits:
                comparing = _cost(
                    stack, lambda: items.extend(client.compare(job, saved[:compared]))
                )
            used = client.request("GET", "/v1/usage")["used"]["stored_bytes"]
    return {
        "units": ready["units"],
        "saved": len(saved),
        "timed": timed,
        "first": first,
        "last": last,
        "stored_bytes": used,
        "frontier_size": job["frontier_size"],
        "compared": sum(item["dominated_by"] is not None for item in items),
        "comparing": comparing,
        "worst_poll": {"idle": max(idle), "comparing": max(waits)},
    }


def report(results: Results) -> str:
    timed, polls, comparing = results["timed"], results["worst_poll"], results["comparing"]
    rows = [
        [f"Saving a plan, mean of the {end} {timed}"]
        + [f"{1000 * results[end][clock] / timed:.1f} ms" for clock in ("cpu", "wall")]
        for end in ("first", "last")
    ]
    title = f"Comparing {results['compared']:,} saved plans in one call"
    rows.append([title, f"{comparing['cpu']:.1f} s", f"{comparing['wall']:.1f} s"])
    return f"""## Saved plans

One user saves {results["saved"]:,} plans of North Carolina's {results["units"]:,} precincts on a
public map. The first and the last {timed} are a frontier's plans with {_REDRAWN_UNITS} units
redrawn at random, each sent as an `assignment`. Those between are copies, which are stored alike
and are quicker to send. The oldest are then compared with a job of five objectives and
{results["frontier_size"]:,} plans. CPU time is that of the API and PostgreSQL together.

{table(["Work", "CPU time", "Time to the answer"], rows)}

During the comparison, another user's `GET /v1/usage` took at most
{1000 * polls["comparing"]:.0f} ms, against {1000 * polls["idle"]:.0f} ms before it. The plans and
the job take {results["stored_bytes"] / 1e6:.1f} MB of the user's quota.
"""


def _cost(stack: BreakableStack, work: Callable[[], object]) -> dict[str, float]:
    before, began = cpu_seconds(stack, "api", "postgres"), time.monotonic()
    work()
    return {"wall": time.monotonic() - began, "cpu": cpu_seconds(stack, "api", "postgres") - before}


def _varied(plans: list[Any]) -> Iterator[dict[str, int]]:
    random = np.random.default_rng(1)
    units = list(plans[0]["assignment"])
    while True:
        plan = plans[random.integers(len(plans))]["assignment"]
        pairs = random.integers(len(units), size=(_REDRAWN_UNITS, 2))
        yield plan | {units[unit]: plan[units[other]] for unit, other in pairs}
