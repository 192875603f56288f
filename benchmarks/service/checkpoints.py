"""What checkpoints cost a search and PostgreSQL."""

import time
from typing import Any

import psutil

from benchmarks.harness import Results, table
from benchmarks.service.stack import (
    DISTRICTS,
    MANY_OBJECTIVES,
    UNITS,
    checkpoints_stored,
    cpu_seconds,
    generated_map,
    query,
    throwaway_stack,
    timed_job,
)
from burstfront.client.api import Client
from burstfront.io.documents import Map
from burstfront.stack.faults import BreakableStack


def measure(quick: bool) -> Results:
    scale = 0.1 if quick else 1
    five = {"objectives": MANY_OBJECTIVES}
    with throwaway_stack(workers=1) as (stack, client):
        ready = generated_map(stack, UNITS).upload(client)
        timed_job(client, ready, stop={"bursts": 1}, **five)  # Opens connections, fills caches.
        # Or autovacuum would tidy the new database once, at the cost of whichever case then runs.
        query(stack, "VACUUM ANALYZE")
        idle = _idle_share(stack, 20 * scale)
        cases = {
            "Default pair, alone": _case(stack, client, ready, 1, 15 * scale),
            "Default pair, in turns": _case(stack, client, ready, 2, 7 * scale),
            "Five, alone": _case(stack, client, ready, 1, 30 * scale, **five),
            "Five, in turns": _case(stack, client, ready, 2, 20 * scale, **five),
        }
    return {name: case | {"idle_share": idle} for name, case in cases.items()}


def report(results: Results) -> str:
    header = ["Objectives", "Plans", "Search", "Overhead", "Stolen", "Checkpoints"]
    header += ["PostgreSQL CPU for each", "WAL for each", "Workers per core", "Less idle"]
    rows = [
        [
            name,
            f"{case['plans']:,}",
            f"{case['search_seconds']:.0f} s",
            f"{case['elapsed_seconds'] / case['search_seconds'] - 1:.1%}",
            f"{case['stolen_seconds'] / case['search_seconds']:.1%}",
            f"{case['checkpoints']:.0f}",
            f"{case['postgres_cpu_seconds'] / case['checkpoints'] * 1000:.0f} ms",
            f"{case['wal_bytes'] / case['checkpoints'] / 1024:,.0f} KiB",
            f"{case['search_seconds'] / case['postgres_cpu_seconds']:.0f}",
            f"{case['search_seconds'] / _beyond_idle(case):.0f}",
        ]
        for name, case in results.items()
    ]
    return f"""## Cost of a slice

One worker with default settings runs `hybrid` on a generated map of {UNITS:,} units and {DISTRICTS}
districts: one run alone, or two that take turns, as on a busy service. A run searches for one
slice between checkpoints, or for up to four if they are costly.

Overhead is the time from submission to the end, over the search's own CPU time, less one. It
includes time that a virtual machine's host took from the worker; "Stolen" is that time over all
cores. PostgreSQL's CPU time is that of all its processes, polling, the sweep and autovacuum
included, after a first vacuum of the new database. "Workers per core" is how many such workers
would keep one of its cores busy. The last column leaves out what PostgreSQL uses while no job runs,
which a deployment pays once and not for each worker.

{table(header, rows)}
"""


def _idle_share(stack: BreakableStack, seconds: float) -> float:
    time.sleep(0.2)  # The vacuum's session ends, and is not counted.
    before = cpu_seconds(stack, "postgres")
    time.sleep(seconds)
    return (cpu_seconds(stack, "postgres") - before) / seconds


def _beyond_idle(case: dict[str, float]) -> float:
    return max(case["postgres_cpu_seconds"] - case["idle_share"] * case["elapsed_seconds"], 0.01)


def _case(
    stack: BreakableStack, client: Client, ready: Map, runs: int, seconds: float, **request: Any
) -> dict[str, float]:
    before = _totals(stack)
    time.sleep(0.2)  # The sessions of those queries end, and are not counted.
    cpu_before = cpu_seconds(stack, "postgres")
    job, elapsed = timed_job(client, ready, runs=runs, stop={"seconds": seconds}, **request)
    return {
        "plans": job["frontier_size"],
        "search_seconds": job["progress"]["cpu_seconds"],
        "elapsed_seconds": elapsed,
        # It is counted in steps of 10 ms.
        "postgres_cpu_seconds": max(cpu_seconds(stack, "postgres") - cpu_before, 0.01),
        **{name: total - before[name] for name, total in _totals(stack).items()},
    }


def _totals(stack: BreakableStack) -> dict[str, float]:
    return {
        "checkpoints": checkpoints_stored(stack),
        "wal_bytes": float(query(stack, "SELECT pg_current_wal_lsn() - '0/0'")[0][0]),
        "stolen_seconds": getattr(psutil.cpu_times(), "steal", 0.0),
    }
