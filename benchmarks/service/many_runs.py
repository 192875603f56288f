"""A job of many runs with full archives: how much of the workers' time is search."""

from typing import Any

from benchmarks.harness import Results
from benchmarks.service.stack import (
    DISTRICTS,
    MANY_OBJECTIVES,
    UNITS,
    cpu_seconds,
    generated_map,
    query,
    throwaway_stack,
    timed_job,
)

WORKERS = 6
_TOTALS = "SELECT name, value FROM counters"
_RUN_SECONDS = "SELECT sum(cpu_seconds) FROM runs WHERE job_id = %s"


def measure(quick: bool) -> Results:
    runs, seconds = (12, 2) if quick else (64, 4)
    five: dict[str, Any] = {"objectives": MANY_OBJECTIVES}
    with throwaway_stack(WORKERS) as (stack, client):
        ready = generated_map(stack, UNITS).upload(client)
        first, _ = timed_job(client, ready, runs=2, stop={"seconds": 4}, **five)
        before = dict(query(stack, _TOTALS))
        spent = {
            "workers": cpu_seconds(stack, *stack.workers),
            "pg": cpu_seconds(stack, "postgres"),
        }
        start, stop = [{"job": first["id"]}], {"seconds": seconds}
        job, _ = timed_job(client, ready, runs=runs, start=start, stop=stop, **five)
        totals = {name: value - before.get(name, 0) for name, value in query(stack, _TOTALS)}
        return {
            "runs": runs,
            "seconds": seconds,
            "starts": first["frontier_size"],
            "job_seconds": job["progress"]["cpu_seconds"],
            "run_seconds": query(stack, _RUN_SECONDS, job["id"])[0][0],
            "worker_seconds": cpu_seconds(stack, *stack.workers) - spent["workers"],
            "postgres_seconds": cpu_seconds(stack, "postgres") - spent["pg"],
            "checkpoints": totals["checkpoints"],
            "lapsed": totals["search_recoveries"],
        }


def report(results: Results) -> str:
    share = results["run_seconds"] / results["worker_seconds"]
    return f"""## A job of many runs

{WORKERS} workers share {results["runs"]} runs of {results["seconds"]} s, with five objectives,
on a generated map of {UNITS:,} units and {DISTRICTS} districts. Each run starts from
{results["starts"]:,} plans, so its archive is full, and a worker rarely has it in memory.

The runs searched for {results["run_seconds"]:.0f} CPU s, which is **{share:.0%}** of the workers'
CPU time. With the scoring of its starts, the job counted {results["job_seconds"]:.0f} CPU s.
PostgreSQL took {results["postgres_seconds"]:.1f} CPU s. In {results["checkpoints"]:.0f}
checkpoints, {results["lapsed"]:.0f} leases lapsed.
"""
