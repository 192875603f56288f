"""Workers: scaling, latency, overhead, load on PostgreSQL, and memory."""

from typing import Any

from benchmarks.harness import table
from benchmarks.service import worker_costs as workers
from benchmarks.service.stack import throwaway_stack
from burstfront.settings import Settings

_SLICE_SECONDS = Settings.model_fields["slice_seconds"].default
_SHORT_SLICE_SECONDS = 0.005
_SMALL_CACHE_MIB = 4


def measure(quick: bool) -> dict[str, Any]:
    scale = 0.1 if quick else 1
    with throwaway_stack(workers=2) as (stack, client):
        results: dict[str, Any] = {
            "tiny": workers.measure_tiny_jobs(client, round(10 * scale)),
            "start": workers.measure_start(stack, client, 1 if quick else 3),
            "scaling": workers.measure_scaling(stack, client, 3 * scale),
            "slices": {
                "Default pair": workers.measure_slices(stack, client, 60 * scale, False),
                "Five": workers.measure_slices(stack, client, 20 * scale, True),
            },
        }
    settings = {
        "slice_seconds": _SHORT_SLICE_SECONDS,
        "worker_cache_bytes": _SMALL_CACHE_MIB * 2**20,
    }
    with throwaway_stack(workers=1, **settings) as (stack, client):
        results["memory"] = workers.measure_memory(stack, client, round(2_000 * scale))
    return results


def report(results: dict[str, Any]) -> str:
    tiny, scaling, start = results["tiny"], results["scaling"], results["start"]
    return f"""## Workers

One machine holds PostgreSQL, Redis, the API, two workers and the clients, with default settings.
Searches are `hybrid` on a generated map of {workers.UNITS:,} units and {workers.DISTRICTS}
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

### Cost of a slice

One run alone. Overhead is the time from submission to the end, over the search's own CPU time,
less one. It includes time that a virtual machine's host took from the worker; "Stolen" is that
time over all cores. PostgreSQL's CPU time is that of all its processes, polling and the sweep
included; the last column is how many workers would keep one of its cores busy if each stored such
a checkpoint every {_SLICE_SECONDS:g} s, as they do when work waits.

{_slice_table(results["slices"])}

### Memory of a worker

One worker goes through job after job on new maps of 1,000 units, with five objectives. Slices are
cut to {_SHORT_SLICE_SECONDS * 1000:g} ms, and its cache to {_SMALL_CACHE_MIB} MiB so that it fills.

{_memory_table(results["memory"])}
"""


def _slice_table(cases: dict[str, dict[str, float]]) -> str:
    header = ["Objectives", "Plans", "Search", "Overhead", "Stolen"]
    header += ["PostgreSQL CPU per checkpoint", "WAL per checkpoint", "Workers per core"]
    rows = [
        [
            name,
            f"{case['plans']:,}",
            f"{case['search_seconds']:.0f} s",
            f"{case['elapsed_seconds'] / case['search_seconds'] - 1:.1%}",
            f"{case['stolen_seconds'] / case['search_seconds']:.1%}",
            f"{case['postgres_cpu_seconds'] / case['slices'] * 1000:.0f} ms",
            f"{case['wal_bytes'] / case['slices'] / 1024:,.0f} KiB",
            f"{_SLICE_SECONDS * case['slices'] / case['postgres_cpu_seconds']:.0f}",
        ]
        for name, case in cases.items()
    ]
    return table(header, rows)


def _memory_table(samples: list[dict[str, int]]) -> str:
    shown = [samples[n] for n in sorted({round(n * (len(samples) - 1) / 5) for n in range(6)})]
    header = ["Slices", *(f"{sample['slices']:,}" for sample in shown)]
    return table(header, [["Resident, MiB", *(f"{each['bytes'] / 2**20:.1f}" for each in shown)]])
