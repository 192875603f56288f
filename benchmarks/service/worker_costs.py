"""What workers, the queue and checkpoints cost."""

import contextlib
import signal
import statistics
import time
from datetime import datetime
from typing import Any

import psutil

from benchmarks.service.stack import (
    IOWA,
    MANY_OBJECTIVES,
    checkpoints_stored,
    generated_map,
    query,
)
from burstfront.client.api import Client
from burstfront.client.documents import Map
from burstfront.stack.faults import BreakableStack

UNITS, DISTRICTS = 3_000, 14


def _timed(client: Client, ready: Map, **request: Any) -> tuple[Any, float]:
    """A finished job, and the seconds from its submission to its end by the database's clock."""
    job: Any = client.wait(client.submit(ready, DISTRICTS, seed=1, **request), progress=False)
    created, finished = (datetime.fromisoformat(job[at]) for at in ("created_at", "finished_at"))
    return job, (finished - created).total_seconds()


def measure_scaling(stack: BreakableStack, client: Client, run_seconds: float) -> dict[str, Any]:
    ready = generated_map(stack, UNITS).upload(client)
    sample, _ = _timed(client, ready, runs=2, stop={"seconds": run_seconds})
    request = {"runs": 8, "stop": {"bursts": max(1, sample["progress"]["bursts"] // 2)}}
    on_two, two_seconds = _timed(client, ready, **request)
    with stack.down("worker-2", signal.SIGTERM):
        on_one, one_seconds = _timed(client, ready, **request)
    return {
        "one_seconds": one_seconds,
        "two_seconds": two_seconds,
        "one_cpu_seconds": on_one["progress"]["cpu_seconds"],
        "two_cpu_seconds": on_two["progress"]["cpu_seconds"],
        "same_frontier": client.plans(on_one) == client.plans(on_two),
    }


def measure_slices(
    stack: BreakableStack, client: Client, seconds: float, many_objectives: bool
) -> dict[str, float]:
    """One run alone on the stack: the time that it does not search, and its load on Postgres."""
    ready = generated_map(stack, UNITS).upload(client)
    request: dict[str, Any] = {"objectives": MANY_OBJECTIVES} if many_objectives else {}
    before, stolen = _postgres_totals(stack), _stolen_seconds()
    job, elapsed = _timed(client, ready, stop={"seconds": seconds}, **request)
    slices, cpu_seconds, wal_bytes = (
        after - start for start, after in zip(before, _postgres_totals(stack), strict=True)
    )
    return {
        "plans": job["frontier_size"],
        "search_seconds": job["progress"]["cpu_seconds"],
        "elapsed_seconds": elapsed,
        "stolen_seconds": _stolen_seconds() - stolen,
        "slices": slices,
        "postgres_cpu_seconds": cpu_seconds,
        "wal_bytes": wal_bytes,
    }


def _stolen_seconds() -> float:
    return getattr(psutil.cpu_times(), "steal", 0.0)


def _postgres_totals(stack: BreakableStack) -> tuple[float, float, float]:
    slices = checkpoints_stored(stack)
    wal_bytes = float(query(stack, "SELECT pg_current_wal_lsn() - '0/0'")[0][0])
    cpu_seconds = 0.0
    for process in stack.processes("postgres"):
        with contextlib.suppress(psutil.NoSuchProcess):
            cpu_seconds += sum(process.cpu_times()[:4])  # its own, and its ended children's
    return slices, cpu_seconds, wal_bytes


def measure_tiny_jobs(client: Client, count: int) -> dict[str, float]:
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


def measure_start(stack: BreakableStack, client: Client, count: int) -> dict[str, float]:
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


def measure_memory(stack: BreakableStack, client: Client, slices: int) -> list[dict[str, int]]:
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
