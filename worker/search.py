"""Advancing a run by one slice."""

import contextlib
import logging
import math
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from operator import attrgetter
from typing import Any

from cachetools import LRUCache
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session

from burstfront.errors import InvalidRequest, SearchFailed
from burstfront.search.archive.hypervolume import Axis
from burstfront.search.checkpoint import FoundPlan
from burstfront.search.compile import compile_kernels
from burstfront.search.problem import Problem
from burstfront.search.run import Run
from burstfront.settings import Settings
from burstfront.spec.request import JobRequest
from burstfront.store.cache.memory_cache import MemoryCache
from burstfront.store.database.models import Job
from burstfront.store.errors import LeaseLost, MapChanged
from burstfront.store.jobs import checkpoints, jobs, snapshots, starts
from burstfront.store.jobs.checkpoints import Stored
from burstfront.store.jobs.merging import Merger
from burstfront.store.maps.stored_map import StoredMap
from burstfront.store.problem_details import problem_of
from burstfront.store.queue import leases
from burstfront.store.queue.leases import Lease
from burstfront.store.queue.wakeups import Wakeups

from .base import Worker
from .starts import give_as_scored, score_some

log = logging.getLogger(__name__)

# A new job shows a first frontier this soon.
_FIRST_SLICE_SECONDS = 0.25
# Up to this many slices share a checkpoint, to keep it to this share of a worker's time.
_SLICES_PER_CHECKPOINT = 4
_CHECKPOINT_SHARE = 0.0125
# A run that needs more slices than this for each checkpoint gives way only to new jobs.
_CHEAP_CHECKPOINT_SLICES = 2
# Runs stay in memory between their slices: this many small ones, or fewer that are large.
_LIVE_RUNS = 8
_LIVE_BYTES = 2**28
_BYTES_PER_UNIT = 1_000


@dataclass(frozen=True)
class _Live:
    """A run in memory, and what PostgreSQL holds of it after `slices` slices."""

    problem: Problem
    run: Run
    size: int
    slices: int
    stored: Stored
    # Seconds that the last two checkpoints took, or restoring it. One alone may have been unlucky.
    costs: tuple[float, float] = (0, 0)
    # The plans that have their measures and are not stored yet, by serial.
    measured: dict[int, FoundPlan] = field(default_factory=dict)


def _with_measures(live: _Live, plans: Sequence[FoundPlan]) -> tuple[FoundPlan, ...]:
    """Only plans that are not stored yet need their measures."""
    for plan in plans:
        if plan.serial not in live.stored.serials and plan.serial not in live.measured:
            live.measured[plan.serial] = live.problem.with_measures(plan)
    return tuple(live.measured.get(plan.serial, plan) for plan in plans)


class SearchWorker(Worker):
    work = leases.RUNS
    subject = "job"
    advice = "It may need more memory than a worker has: lower `max_plans`, or tell the operator."

    def __init__(self, settings: Settings, stopping: Callable[[], bool]) -> None:
        super().__init__(settings, stopping)
        self._cache = MemoryCache(settings.worker_cache_bytes)
        self._live: LRUCache[tuple[Any, ...], _Live] = LRUCache(_LIVE_BYTES, attrgetter("size"))
        self._last_problem: dict[str, Problem] = {}
        self._wakeups = Wakeups(settings.redis_url)
        compile_kernels()

    def do(self, lease: Lease) -> None:
        with self.database.statements() as session:
            job, row = checkpoints.leased_run(session, lease)
        stored_map = StoredMap(self.database, self._cache, job.map_id, job.map_revision)
        with self.keeping(lease) as lost:
            try:
                if job.has_unscored_starts:
                    job = self._score_starts(lease, job, stored_map, lost)
                else:
                    job = self._take_turn(lease, job, row.slices, stored_map, lost)
            except MapChanged:
                raise LeaseLost from None
            except (SearchFailed, InvalidRequest) as error:
                if job.has_unscored_starts:
                    with self.database.transaction() as session:
                        return self.fail(session, lease, problem_of(error))
                axes = [Axis(*axis) for axis in job.axes]
                merger = Merger(self.database, job, self._request(job), axes, stored_map)
                job = checkpoints.end_run(merger, lease, problem_of(error))
        log.info("Slice", extra={**self.fields(lease), "status": job.status, "bursts": job.bursts})

    def fail(self, session: Session, lease: Lease, error: Mapping[str, Any]) -> None:
        checkpoints.fail_job(session, lease, error)

    def _score_starts(
        self, lease: Lease, job: Job, stored_map: StoredMap, lost: threading.Event
    ) -> Job:
        began, problem = time.thread_time(), self._problem(job, stored_map)
        # The slice begins once the scorers are built. On a large map that would take all of it.
        problem.score_start(0)
        deadline = time.monotonic() + self._slice_seconds(lease)

        def must_stop() -> bool:
            return time.monotonic() >= deadline or lost.is_set() or self.stopping()

        scored, notices = score_some(self.database, job.id, problem, must_stop)
        seconds = time.thread_time() - began
        job = checkpoints.save_starts(self.database, lease, scored, notices, seconds)
        if not job.has_unscored_starts:
            self._wake_others()
        return job

    def _take_turn(
        self, lease: Lease, job: Job, slices: int, stored_map: StoredMap, lost: threading.Event
    ) -> Job:
        live = self._resume(lease, job, slices, stored_map)
        if (awaited := live.run.awaited) is not None:
            with self.database.statements() as session:
                found = snapshots.of_other_runs(session, job.id, lease.key[1], awaited)
            live.run.take_in(found)
        start_seconds = self._search(lease, live, job, lambda: lost.is_set() or self.stopping())
        if lost.is_set():
            raise LeaseLost
        paused_at, problem = time.perf_counter(), live.problem
        checkpoint = live.run.checkpoint()
        checkpoint = replace(checkpoint, plans=_with_measures(live, checkpoint.plans))
        axes = [Axis(*axis) for axis in job.axes] if slices else problem.axes
        merger = Merger(self.database, job, problem.request, axes, stored_map)
        job = checkpoints.save(merger, lease, checkpoint, live.stored, start_seconds)
        if problem.request.cooperates:
            self._wake_others()
        if not live.run.finished:
            costs = live.costs[1], time.perf_counter() - paused_at
            self._live[lease.key] = replace(
                live, slices=slices + 1, stored=Stored.of(checkpoint), costs=costs, measured={}
            )
        return job

    def _search(
        self, lease: Lease, live: _Live, job: Job, interrupted: Callable[[], bool]
    ) -> float:
        """Returns the CPU seconds that went into measuring starts."""
        seconds, run, start_seconds = self._slice_seconds(lease), live.run, 0.0
        seconds = (
            seconds if live.slices or job.frontier_size else min(seconds, _FIRST_SLICE_SECONDS)
        )

        def after_round() -> bool:
            """Starts come in so fast that a slice's worth would take many slices to measure."""
            nonlocal start_seconds
            if run.is_admitting_starts:
                began = time.thread_time()
                _with_measures(live, run.plans())
                start_seconds += time.thread_time() - began
            return interrupted()

        wanted = (
            1 if lease.failed_attempts else math.ceil(min(live.costs) / _CHECKPOINT_SHARE / seconds)
        )
        run.advance(seconds, after_round)
        must_yield = partial(self._others_wait, only_new=wanted > _CHEAP_CHECKPOINT_SLICES)
        for _ in range(1, min(wanted, _SLICES_PER_CHECKPOINT)):
            must_save = run.finished or run.published > live.stored.published
            if must_save or interrupted() or self.database.retry_stale(must_yield):
                break
            run.advance(seconds, after_round)
        return start_seconds

    def _wake_others(self) -> None:
        """Runs may have been released, and should not wait for the sweep. This worker takes one."""
        with contextlib.suppress(SQLAlchemyError):
            if (waiting := leases.waiting(self.database)[self.work.queue]) > 1:
                self._wakeups.top_up(self.work.queue, waiting - 1)

    def _others_wait(self, only_new: bool) -> bool:
        if only_new:
            return leases.new_job_waits(self.database)
        return leases.waiting(self.database)[self.work.queue] > 0

    def _slice_seconds(self, lease: Lease) -> float:
        """Shorter after each failed attempt, so that a run among frequent faults still saves."""
        return float(self.settings.slice_seconds / 2**lease.failed_attempts)

    def _resume(self, lease: Lease, job: Job, slices: int, stored_map: StoredMap) -> _Live:
        """From memory, unless another worker has advanced the run since."""
        live = self._live.pop(lease.key, None)
        if live is not None and live.slices == slices:
            return live
        problem = live.problem if live else self._problem(job, stored_map)
        del live
        began = time.perf_counter()
        with self.database.snapshot() as session:
            saved = checkpoints.restore(session, lease)
        if job.start_count > starts.FEW_STARTS and not (saved and saved.history):
            give_as_scored(self.database, job.id, problem)
        size = len(stored_map.graph.unit_ids) * (_BYTES_PER_UNIT + 2 * problem.request.max_plans)
        run = Run(problem, lease.key[1], saved)
        # A run that begins will cost what another of its job did.
        alike = (each.costs[1] for key, each in self._live.items() if key[0] == job.id)
        cost = time.perf_counter() - began if saved else min(alike, default=0)
        return _Live(
            problem,
            run,
            costs=(cost, cost),
            size=min(max(size, _LIVE_BYTES // _LIVE_RUNS), _LIVE_BYTES),
            slices=slices,
            stored=Stored.of(saved, is_restored=True) if saved else Stored(),
        )

    def _problem(self, job: Job, stored_map: StoredMap) -> Problem:
        for key in self._live:
            if key[0] == job.id:
                return self._live[key].problem
        if job.id not in self._last_problem:
            self._last_problem.clear()
            graph, request = stored_map.graph, self._request(job)
            given = starts.as_given(self.database, job.id, len(graph.unit_ids))
            self._last_problem[job.id] = Problem(graph, request, given, is_new=False)
        return self._last_problem[job.id]

    def _request(self, job: Job) -> JobRequest:
        with self.database.statements() as session:
            request = jobs.request_of(session, job.id)
        if request is None:
            raise LeaseLost
        return request
