"""The faults of the drill, and their injection at random moments."""

import contextlib
import random
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from dataclasses import dataclass

import psutil
import psycopg2

from benchmarks.drill.receiver import Receiver
from benchmarks.service.stack import query
from burstfront.stack.faults import BreakableStack, filled
from burstfront.store.queue.wakeups import INGEST, SEARCH, Wakeups, connect_to_redis

OVERLAP_SECONDS = 15
_CATCH_UP_SECONDS = 2
_FULL_SECONDS = 1.5
_TARGET_WAIT_SECONDS = 120
_DISK = "disk"


@dataclass(frozen=True)
class Fault:
    """Monotonic times just before the fault and once it had taken effect."""

    kind: str
    began: float
    ended: float


@dataclass(frozen=True)
class Kind:
    """`weight` is its number in each shuffled round of faults."""

    name: str
    weight: int
    targets: Sequence[str]
    apply: Callable[[str], object]


def _wait_for_old(faults: Sequence[Fault], is_over: Callable[[Fault], bool]) -> None:
    old = [fault for fault in faults if time.monotonic() > fault.began + OVERLAP_SECONDS]
    while old and not is_over(old[-1]):
        if time.monotonic() > old[-1].began + _TARGET_WAIT_SECONDS:
            raise TimeoutError(f"Work did not resume after this fault: {old[-1].kind}")
        time.sleep(0.1)


class Injector:
    def __init__(
        self, stack: BreakableStack, receiver: Receiver, lease_seconds: float, seed: int
    ) -> None:
        self._stack, self._receiver = stack, receiver
        self._pause_seconds = lease_seconds * 1.2 + 0.5
        self._random = random.Random(seed)
        self._paused: set[str] = set()
        self._pauses = ThreadPoolExecutor(len(stack.workers) + 1)
        # A new Python process costs seconds of CPU, which bounds how often one can be killed.
        self.kinds = [
            Kind("Search worker killed", 2, stack.workers, stack.kill),
            Kind("Search worker paused past its lease", 4, stack.workers, self._pause),
            Kind("Ingest worker killed", 1, ["ingest"], stack.kill),
            Kind("Sweep and webhook sender killed", 1, ["sweep"], stack.kill),
            Kind("API killed", 1, ["api"], stack.kill),
            Kind("One of the API's processes killed", 6, ["api"], self._kill_api_process),
            Kind("Redis emptied", 7, ["redis"], self._empty_redis),
            Kind("Redis killed", 4, ["redis"], stack.kill),
            Kind("PostgreSQL killed", 2, ["postgres"], self._kill_postgres),
            Kind("All database connections cut", 8, ["postgres"], self._cut_connections),
            Kind("Tasks delivered again", 8, ["redis"], self._deliver_again),
            Kind("Webhook refused or left unanswered", 6, ["sweep"], self._fail_a_webhook),
        ]
        if stack.path.is_mount():
            self.kinds.append(Kind("Disk full", 1, [_DISK], self._fill_disk))

    def inject(self, count: int, mean_gap: float, is_over: Callable[[Fault], bool]) -> list[Fault]:
        """Faults overlap, within a bound: on a slow machine, nothing would ever be up for long."""
        faults: list[Fault] = []
        due = time.monotonic()
        with self._pauses:
            for kind in self._schedule(count):
                # By a timetable, so that waiting for one target does not put off all that follow.
                due = max(due, time.monotonic() - _CATCH_UP_SECONDS)
                due += self._random.uniform(0, 2 * mean_gap)
                time.sleep(max(0, due - time.monotonic()))
                _wait_for_old(faults, is_over)
                target = self._live_target(kind)
                began = time.monotonic()
                kind.apply(target)
                faults.append(Fault(kind.name, began, time.monotonic()))
        return faults

    def _schedule(self, count: int) -> list[Kind]:
        """Each kind once, so that the shortest drill has them all, and then weighted rounds."""
        schedule = self._random.sample(self.kinds, len(self.kinds))
        one_round = [kind for kind in self.kinds for _ in range(kind.weight)]
        while len(schedule) < count:
            schedule += self._random.sample(one_round, len(one_round))
        return schedule[:count]

    def _live_target(self, kind: Kind) -> str:
        """Killing what is already down would not be a fault."""
        candidates = self._random.sample(kind.targets, len(kind.targets))
        deadline = time.monotonic() + _TARGET_WAIT_SECONDS
        while time.monotonic() < deadline:
            for name in candidates:
                if name not in self._paused and (name == _DISK or self._stack.is_ready(name)):
                    return name
            time.sleep(0.1)
        raise TimeoutError(f"None of {candidates} came back in {_TARGET_WAIT_SECONDS} s")

    def _pause(self, name: str) -> None:
        self._keep_up(name, self._stack.paused(name), self._pause_seconds)

    def _fill_disk(self, name: str) -> None:
        self._keep_up(name, filled(self._stack.path), _FULL_SECONDS)

    def _keep_up(self, name: str, fault: AbstractContextManager[None], seconds: float) -> None:
        """Other faults come meanwhile."""
        pause = contextlib.ExitStack()
        self._paused.add(name)
        pause.callback(self._paused.remove, name)
        pause.enter_context(fault)

        def end_later() -> None:
            with pause:
                time.sleep(seconds)

        self._pauses.submit(end_later)

    def _kill_postgres(self, name: str) -> None:
        """Half the time its sessions and writers die with it, as in a crash of their machine."""
        others = self._stack.processes(name)[1:] if self._random.random() < 0.5 else []
        for process in others:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()
        self._stack.kill(name)

    def _kill_api_process(self, name: str) -> None:
        server = self._stack.processes(name)[0]
        with contextlib.suppress(psutil.NoSuchProcess):
            self._random.choice(server.children()).kill()

    def _cut_connections(self, _: str) -> None:
        ours = "FROM pg_stat_activity WHERE application_name = 'burstfront'"
        with contextlib.suppress(psycopg2.OperationalError):  # A full disk has just stopped it.
            query(self._stack, f"SELECT pg_terminate_backend(pid) {ours}")

    def _fail_a_webhook(self, _: str) -> None:
        self._receiver.failures.append(self._random.choice([500, None]))

    def _empty_redis(self, _: str) -> None:
        with connect_to_redis(self._stack.redis_url) as redis:
            redis.flushall()

    def _deliver_again(self, _: str) -> None:
        """Tasks carry no arguments, so these are exact copies of those already delivered."""
        for queue in (SEARCH, INGEST):
            Wakeups(self._stack.redis_url).send(queue, self._random.randint(1, 8))
