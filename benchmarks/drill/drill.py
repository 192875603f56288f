"""The fault drill: break every part of a busy stack at random, and see that nothing is lost."""

import contextlib
import math
import statistics
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from typing import Any

from benchmarks.drill.faults import OVERLAP_SECONDS, Fault, Saboteur
from benchmarks.drill.users import User, make_references
from benchmarks.drill.watch import Watch
from benchmarks.harness import table
from benchmarks.service.stack import throwaway_stack
from burstfront.client.api import Client
from burstfront.settings import Settings
from burstfront.stack.faults import BreakableStack

RESUME_SECONDS = 30
USERS = 3
WORKERS = 3


@dataclass(frozen=True)
class Drill:
    faults: int
    mean_gap: float
    job_seconds: float
    slice_seconds: float
    lease_seconds: float
    seed: int = 1


FULL = Drill(209, 1.2, 1, 0.25, Settings.model_fields["lease_seconds"].default)
SHORT = Drill(9, 0.5, 0.4, 0.1, 2)


def run_drill(stack: BreakableStack, drill: Drill) -> dict[str, Any]:
    """On a stack that has the drill's lease. Anything that went wrong is in `problems`."""
    calm, done = threading.Event(), threading.Event()
    watch = Watch(stack)
    with contextlib.ExitStack() as cleanup:
        admin = cleanup.enter_context(Client(stack.url, stack.key))
        references = make_references(stack, admin, drill.job_seconds)
        users = []
        for number in range(USERS):
            key = admin.request("POST", "/v1/users", {"name": f"drill {number}"})["key"]
            client = cleanup.enter_context(Client(stack.url, key))
            users.append(User(client, references, drill.seed + number, calm))
        pool = cleanup.enter_context(ThreadPoolExecutor(USERS + 1))
        cleanup.callback(calm.set)
        cleanup.callback(done.set)
        tasks = [pool.submit(watch.keep, done), *(pool.submit(u.work) for u in users)]
        faults = Saboteur(stack, drill.lease_seconds, drill.seed).inject(
            drill.faults, drill.mean_gap, lambda fault: watch.seconds_to_resume(fault) is not None
        )
        resumes = _resume_times(watch, faults)
    for task in tasks:
        task.result()
    return {
        "drill": asdict(drill),
        "seconds": faults[-1].struck - faults[0].began,
        "resumes": resumes,
        "uploads": sum(user.uploads for user in users),
        "jobs": sum(user.jobs for user in users),
        "identical": sum(user.identical for user in users),
        "problems": [problem for user in users for problem in user.problems],
    }


def _resume_times(watch: Watch, faults: list[Fault]) -> dict[str, list[float]]:
    deadline = time.monotonic() + 4 * RESUME_SECONDS
    resumes: dict[str, list[float]] = {}
    for fault in faults:
        while (seconds := watch.seconds_to_resume(fault)) is None and time.monotonic() < deadline:
            time.sleep(0.2)
        resumes.setdefault(fault.kind, []).append(round(seconds or math.inf, 2))
    return resumes


def measure(quick: bool) -> dict[str, Any]:
    drill = SHORT if quick else FULL
    settings = {"slice_seconds": drill.slice_seconds, "lease_seconds": drill.lease_seconds}
    with throwaway_stack(WORKERS, **settings) as (stack, _):
        results = run_drill(stack, drill)
    late = [
        f"{kind}: work resumed after {max(seconds)} s"
        for kind, seconds in results["resumes"].items()
        if max(seconds) > RESUME_SECONDS
    ]
    if problems := results["problems"] + late:
        raise RuntimeError("\n".join(["The drill failed:", *problems]))
    return results


def report(results: dict[str, Any]) -> str:
    drill = results["drill"]
    rows = [
        [kind, str(len(seconds)), f"{statistics.median(seconds):.1f} s", f"{max(seconds):.1f} s"]
        for kind, seconds in sorted(results["resumes"].items())
    ]
    return f"""## Fault drill

{USERS} users upload maps and run jobs on {WORKERS} search workers while {drill["faults"]} faults
strike at random in {results["seconds"]:.0f} s. Kills are SIGKILL, and a fault waits only for
recovery from those over {OVERLAP_SECONDS} s old. Leases last {drill["lease_seconds"]:g} s,
and slices are cut to {drill["slice_seconds"]:g} s so that more faults meet a checkpoint.

All {results["uploads"]} uploads and {results["jobs"]} jobs finished, none twice, and
{results["identical"]} of {results["jobs"]} frontiers were identical to an undisturbed run's, unit
for unit. The drill fails otherwise, or if work takes over {RESUME_SECONDS} s to resume.

Work has resumed when the API is ready, every lease from before the fault has ended or changed
hands, and a slice begun after it has been stored. So a time may include another fault's lease.

{table(["Fault", "Times", "Median to resume", "Longest"], rows)}
"""
