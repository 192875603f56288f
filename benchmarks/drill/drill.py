"""The fault drill: break every part of a busy stack at random, and see that nothing is lost."""

import contextlib
import math
import shutil
import statistics
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from typing import Any

from benchmarks.drill.faults import OVERLAP_SECONDS, Fault, Injector
from benchmarks.drill.receiver import Receiver
from benchmarks.drill.recipes import GENERATED_UNITS, PATIENCE_SECONDS, draw_recipes
from benchmarks.drill.users import User, make_references
from benchmarks.drill.watch import Watch
from benchmarks.harness import BUILD, table
from benchmarks.service.stack import query, throwaway_stack
from burstfront.client.api import Client
from burstfront.stack.faults import BreakableStack
from burstfront.stack.ports import HOST

RESUME_SECONDS = 30
LOGS = BUILD / "drill-logs"
USERS = 3
WORKERS = 3
_COUNTS = (
    "uploads",
    "layers",
    "jobs",
    "cooperating",
    "scoring",
    "identical",
    "saved_plans",
    "events",
)


@dataclass(frozen=True)
class Drill:
    faults: int
    mean_gap: float
    recipes: int
    bursts: int
    slice_seconds: float
    lease_seconds: float
    seed: int = 1

    @property
    def settings(self) -> dict[str, object]:
        return {
            "slice_seconds": self.slice_seconds,
            "lease_seconds": self.lease_seconds,
            "webhook_allowed_hosts": HOST,
            "webhook_timeout_seconds": 2,
        }


FULL = Drill(1_000, 0.2, 12, 300, 0.25, 2)
SHORT = Drill(12, 0.3, 3, 200, 0.1, 2)


def run_drill(stack: BreakableStack, drill: Drill) -> dict[str, Any]:
    """On a stack that has the drill's settings. Anything that went wrong is in `failures`."""
    calm, done = threading.Event(), threading.Event()
    watch = Watch(stack)
    with contextlib.ExitStack() as cleanup:
        admin = cleanup.enter_context(Client(stack.url, stack.key))
        references = make_references(
            admin, draw_recipes(stack, drill.recipes, drill.bursts, drill.seed)
        )
        receiver, users = cleanup.enter_context(Receiver()), []
        for number in range(USERS):
            key = admin.request("POST", "/v1/users", {"name": f"drill {number}"})["key"]
            client = cleanup.enter_context(Client(stack.url, key, retry_seconds=PATIENCE_SECONDS))
            users.append(User(client, receiver, references, drill.seed + number, calm))
        pool = cleanup.enter_context(ThreadPoolExecutor(USERS + 1))
        cleanup.callback(calm.set)
        cleanup.callback(done.set)
        tasks = [pool.submit(watch.keep, done), *(pool.submit(u.work) for u in users)]
        faults = Injector(stack, receiver, drill.lease_seconds, drill.seed).inject(
            drill.faults, drill.mean_gap, lambda fault: watch.seconds_to_resume(fault) is not None
        )
        resumes = _resume_times(watch, faults)
    for task in tasks:
        task.result()
    return {
        "drill": asdict(drill),
        "seconds": faults[-1].ended - faults[0].began,
        "resumes": resumes,
        **{name: sum(user.counts[name] for user in users) for name in _COUNTS},
        "snapshots": query(stack, "SELECT sum(published)::int FROM runs")[0][0],
        "failures": [failure for user in users for failure in user.failures],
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
    with throwaway_stack(WORKERS, own_disk=True, **drill.settings) as (stack, _):
        try:
            results = run_drill(stack, drill)
        finally:
            shutil.copytree(stack.path / "logs", LOGS, dirs_exist_ok=True)
    late = [
        f"{kind}: work resumed after {max(seconds)} s"
        for kind, seconds in results["resumes"].items()
        if max(seconds) > RESUME_SECONDS
    ]
    if failures := results["failures"] + late:
        raise RuntimeError("\n".join([f"The drill failed (logs: {LOGS}):", *failures]))
    return results


def report(results: dict[str, Any]) -> str:
    drill = results["drill"]
    rows = [
        [kind, str(len(seconds)), f"{statistics.median(seconds):.1f} s", f"{max(seconds):.1f} s"]
        for kind, seconds in sorted(results["resumes"].items())
    ]
    return f"""## Fault drill

{USERS} users upload maps and run jobs on {WORKERS} search workers while {drill["faults"]:,} faults
come at random in {results["seconds"]:.0f} s. The jobs are {drill["recipes"]} requests with
objectives and methods drawn at random, on Iowa and on {GENERATED_UNITS:,} generated units. Kills
are SIGKILL, and a fault waits only for recovery from those over {OVERLAP_SECONDS} s old. So that
more faults meet a checkpoint, slices are cut to {drill["slice_seconds"]:g} s. Leases are cut to
{drill["lease_seconds"]:g} s: with longer ones, work resumes that much later after a worker's death.
Where the drill may mount one, the database, the logs and `TMPDIR` share a tmpfs, which it fills.

All {results["uploads"]} uploads, {results["layers"]} layers, {results["saved_plans"]} saved plans
and {results["jobs"]} jobs were completed, none twice. In {results["cooperating"]} jobs the runs
cooperated, and in {results["scoring"]} a worker scored the starts. {results["identical"]} of
{results["jobs"]} frontiers were identical to an undisturbed run's, unit for unit. All
{results["events"]} events reached the webhooks' receiver, correctly signed. The drill fails
otherwise, or if work takes over {RESUME_SECONDS} s to resume.

Work has resumed when the API is ready, every lease from before the fault has ended or changed
hands, and a slice begun after it has been stored. So a time may include another fault's lease.

{table(["Fault", "Times", "Median to resume", "Longest"], rows)}
"""
