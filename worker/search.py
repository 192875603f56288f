"""Advancing a run by one slice."""

import logging
import math
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from operator import attrgetter
from typing import Any

from cachetools import LRUCache
from sqlalchemy.orm import Session

from burstfront.errors import InvalidRequest, SearchFailed
from burstfront.search.archive.hypervolume import Axis
from burstfront.search.checkpoint import Checkpoint
from burstfront.search.compile import compile_kernels
from burstfront.search.problem import Problem
from burstfront.search.run import Run
from burstfront.settings import Settings
from burstfront.spec.request import JobRequest
from burstfront.store.cache.memory_cache import MemoryCache
from burstfront.store.database.models import Job
from burstfront.store.errors import LeaseLost, MapChanged
from burstfront.store.jobs import checkpoints, jobs
from burstfront.store.jobs.checkpoints import Stored
from burstfront.store.jobs.merging import Merger
from burstfront.store.maps.stored_map import StoredMap
from burstfront.store.problem_details import problem_of
from burstfront.store.queue import leases
from burstfront.store.queue.leases import Lease

from .base import Worker

log = logging.getLogger(__name__)

# A new job shows a first frontier this soon.
_FIRST_SLICE_SECONDS = 0.25
# Up to this many slices share a checkpoint, to keep it to this share of a worker's time.
_SLICES_PER_CHECKPOINT = 4
_CHECKPOINT_SHARE = 0.0125
# A run that needs more slices than this for each checkpoint gives way only to new runs.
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


def _measured_checkpoint(live: _Live) -> Checkpoint:
    """Only plans that are not stored yet need their measures."""
    checkpoint, measure = live.run.checkpoint(), live.problem.with_measures
    known = live.stored.serials
    plans = (plan if plan.serial in known else measure(plan) for plan in checkpoint.plans)
    return replace(checkpoint, plans=tuple(plans))


class SearchWorker(Worker):
    work = leases.RUNS
    subject = "job"
    advice = "It may need more memory than a worker has: lower `max_plans`, or tell the operator."

    def __init__(self, settings: Settings, stopping: Callable[[], bool]) -> None:
        super().__init__(settings, stopping)
        self._cache = MemoryCache(settings.worker_cache_bytes)
        self._live: LRUCache[tuple[Any, ...], _Live] = LRUCache(_LIVE_BYTES, attrgetter("size"))
        compile_kernels()

    def do(self, lease: Lease) -> None:
        with self.database.statements() as session:
            job, row = checkpoints.leased_run(session, lease)
        stored_map = StoredMap(self.database, self._cache, job.map_id, job.map_revision)
        with self.keeping(lease) as lost:
            try:
                job = self._take_turn(lease, job, row.slices, stored_map, lost)
            except MapChanged:
                raise LeaseLost from None
            except (SearchFailed, InvalidRequest) as error:
                axes = [Axis(*axis) for axis in job.axes]
                merger = Merger(self.database, job, self._request(job), axes, stored_map)
                job = checkpoints.end_run(merger, lease, problem_of(error))
        log.info("Slice", extra={**self.fields(lease), "status": job.status, "bursts": job.bursts})

    def fail(self, session: Session, lease: Lease, error: Mapping[str, Any]) -> None:
        checkpoints.fail_job(session, lease, error)

    def _take_turn(
        self, lease: Lease, job: Job, slices: int, stored_map: StoredMap, lost: threading.Event
    ) -> Job:
        live = self._resume(lease, job, slices, stored_map)
        self._search(lease, live, lambda: lost.is_set() or self.stopping())
        if lost.is_set():
            raise LeaseLost
        paused_at, problem = time.perf_counter(), live.problem
        checkpoint = _measured_checkpoint(live)
        axes = [Axis(*axis) for axis in job.axes] if slices else problem.axes
        merger = Merger(self.database, job, problem.request, axes, stored_map)
        job = checkpoints.save(merger, lease, checkpoint, live.stored)
        if not live.run.finished:
            costs = live.costs[1], time.perf_counter() - paused_at
            self._live[lease.key] = replace(
                live, slices=slices + 1, stored=Stored.of(checkpoint), costs=costs
            )
        return job

    def _search(self, lease: Lease, live: _Live, interrupted: Callable[[], bool]) -> None:
        seconds = self._seconds(lease, live)
        wanted = (
            1 if lease.failed_attempts else math.ceil(min(live.costs) / _CHECKPOINT_SHARE / seconds)
        )
        live.run.advance(seconds, interrupted)
        must_yield = partial(self._others_wait, only_new=wanted > _CHEAP_CHECKPOINT_SLICES)
        for _ in range(1, min(wanted, _SLICES_PER_CHECKPOINT)):
            if live.run.finished or interrupted() or self.database.retry_stale(must_yield):
                return
            live.run.advance(seconds, interrupted)

    def _others_wait(self, only_new: bool) -> bool:
        if only_new:
            return leases.new_run_waits(self.database)
        return leases.waiting(self.database)[self.work.queue] > 0

    def _seconds(self, lease: Lease, live: _Live) -> float:
        """Shorter after each failed attempt, so that a run among frequent faults still saves."""
        seconds = self.settings.slice_seconds / 2**lease.failed_attempts
        return seconds if live.slices else min(seconds, _FIRST_SLICE_SECONDS)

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
        size = len(stored_map.graph.unit_ids) * (_BYTES_PER_UNIT + 2 * problem.request.max_plans)
        run = Run(problem, lease.key[1], saved)
        cost = time.perf_counter() - began if saved else 0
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
        with self.database.statements() as session:
            starts = jobs.starts(session, job.id)
        return Problem(stored_map.graph, self._request(job), starts, is_new=False)

    def _request(self, job: Job) -> JobRequest:
        with self.database.statements() as session:
            request = jobs.request_of(session, job.id)
        if request is None:
            raise LeaseLost
        return request
