"""Workers: scaling, latency and memory."""

import signal
import statistics
import time
from datetime import datetime
from typing import Any

from benchmarks.harness import table
from benchmarks.service.stack import (
    DISTRICTS,
    IOWA,
    MANY_OBJECTIVES,
    UNITS,
    checkpoints_stored,
    generated_map,
    throwaway_stack,
    timed_job,
)
from burstfront.client.api import Client
from burstfront.stack.faults import BreakableStack

_SHORT_SLICE_SECONDS = 0.005
_SMALL_CACHE_MIB = 4


def measure(quick: bool) -> dict[str, Any]:
    scale = 0.1 if quick else 1
    with throwaway_stack(workers=2) as (stack, client):
        results: dict[str, Any] = {
            "tiny": _measure_tiny_jobs(client, round(10 * scale)),
            "start": _measure_start(stack, client, 1 if quick else 3),
            "scaling": _measure_scaling(stack, client, 2 * scale),
        }
    settings: dict[str, Any] = {
        "slice_seconds": _SHORT_SLICE_SECONDS,
        "worker_cache_bytes": _SMALL_CACHE_MIB * 2**20,
    }
    with throwaway_stack(workers=1, **settings) as (stack, client):
        results["memory"] = _measure_memory(stack, client, round(800 * scale))
    return results


def report(results: dict[str, Any]) -> str:
    tiny, scaling, start = results["tiny"], results["scaling"], results["start"]
    return f"""## Workers

One machine holds PostgreSQL, Redis, the API, two workers and the clients, with default settings.
Searches are `hybrid` on a generated map of {UNITS:,} units and {DISTRICTS}
districts unless Iowa is named.

### Scaling and latency

A job of 8 runs takes {scaling["one_seconds"]:.1f} s on one worker and
{scaling["two_seconds"]:.1f} s on two: **{scaling["one_seconds"] / scaling["two_seconds"]:.2f}
times as fast**, with {"the same" if scaling["same_frontier"] else "a different"} frontier.
The search took {scaling["one_cpu_seconds"]:.1f} and {scaling["two_cpu_seconds"]:.1f} CPU seconds:
any difference is the machine's cores slowing each other.

On an idle stack, a client sees a job of 10 bursts on Iowa succeed {tiny["median"]:.2f} s after
sending it (median of {tiny["count"]}; the longest took {tiny["longest"]:.2f} s).

With the kernels on disk, a new worker has finished such a job {start["median"]:.1f} s after its
process was started (median of {start["count"]}; the longest took {start["longest"]:.1f} s).

### Memory of a worker

One worker goes through job after job on new maps of 1,000 units, with five objectives. Slices are
cut to {_SHORT_SLICE_SECONDS * 1000:g} ms, and its cache to {_SMALL_CACHE_MIB} MiB so that it fills.

{_memory_table(results["memory"])}
"""


def _memory_table(samples: list[dict[str, int]]) -> str:
    shown = [samples[n] for n in sorted({round(n * (len(samples) - 1) / 5) for n in range(6)})]
    header = ["Slices", *(f"{sample['slices']:,}" for sample in shown)]
    return table(header, [["Resident, MiB", *(f"{each['bytes'] / 2**20:.1f}" for each in shown)]])


def _measure_scaling(stack: BreakableStack, client: Client, run_seconds: float) -> dict[str, Any]:
    ready = generated_map(stack, UNITS).upload(client)
    sample, _ = timed_job(client, ready, runs=2, stop={"seconds": run_seconds})
    request = {"runs": 8, "stop": {"bursts": max(1, sample["progress"]["bursts"] // 2)}}
    on_two, two_seconds = timed_job(client, ready, **request)
    with stack.down("worker-2", signal.SIGTERM):
        on_one, one_seconds = timed_job(client, ready, **request)
    return {
        "one_seconds": one_seconds,
        "two_seconds": two_seconds,
        "one_cpu_seconds": on_one["progress"]["cpu_seconds"],
        "two_cpu_seconds": on_two["progress"]["cpu_seconds"],
        "same_frontier": client.plans(on_one) == client.plans(on_two),
    }


def _measure_tiny_jobs(client: Client, count: int) -> dict[str, float]:
    iowa = IOWA.upload(client)
    times = []
    for seed in range(count):
        time.sleep(0.3)
        began = time.perf_counter()
        job = client.submit(iowa, 4, seed=seed, stop={"bursts": 10})
        while (status := client.job(job)["status"]) != "succeeded":
            if status == "failed" or time.perf_counter() > began + 60:
                raise RuntimeError(f"A tiny job is {status}")
            time.sleep(0.01)
        times.append(time.perf_counter() - began)
    return _summary(times)


def _measure_start(stack: BreakableStack, client: Client, count: int) -> dict[str, float]:
    """From the creation of a worker's process to the end of a tiny job that waited for it."""
    iowa = IOWA.upload(client)
    times = []
    with stack.down("worker-2", signal.SIGTERM):
        for _ in range(count):
            with stack.down("worker-1", signal.SIGTERM):
                job = client.submit(iowa, 4, stop={"bursts": 10})
                began = time.time()
            finished: Any = client.wait(job, progress=False)
            times.append(datetime.fromisoformat(finished["finished_at"]).timestamp() - began)
    return _summary(times)


def _summary(times: list[float]) -> dict[str, float]:
    return {"count": len(times), "median": statistics.median(times), "longest": max(times)}


def _measure_memory(stack: BreakableStack, client: Client, slices: int) -> list[dict[str, int]]:
    """One worker's resident memory as it goes through job after job, each on a new map."""
    worker = stack.processes("worker-1")[0]
    samples = [{"slices": 0, "bytes": worker.memory_info().rss}]
    map_file = generated_map(stack, 1_000)
    while samples[-1]["slices"] < slices:
        ready = map_file.upload(client)
        request: dict[str, Any] = {"objectives": MANY_OBJECTIVES, "max_plans": 50, "runs": 2}
        for job in [client.submit(ready, k, stop={"seconds": 0.3}, **request) for k in (4, 5, 6)]:
            client.wait(job, progress=False)
        samples.append({"slices": checkpoints_stored(stack), "bytes": worker.memory_info().rss})
    return samples
