"""A job's runs on this machine's cores. Threads do, since the kernels release the GIL."""

import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import AbstractContextManager

from numba.core import event

from burstfront.errors import SearchFailed
from burstfront.io.progress import ShowProgress
from burstfront.job.outcome import RunEnd
from burstfront.local.turns import Turns
from burstfront.search.archive.frontier import MergedFrontier
from burstfront.search.checkpoint import Checkpoint, FoundPlan
from burstfront.search.compile import compile_kernels
from burstfront.search.improving import merge_results
from burstfront.search.problem import Problem
from burstfront.search.run import Run

_SLICE_SECONDS = 0.5


class _CompilingNotice(event.Listener):
    """Explains the wait of a first run. numba raises no event for code that it has cached."""

    _told = False

    def on_start(self, _: event.Event) -> None:
        if not self._told:
            notice = "Compiling the search. This takes a minute or two, the first time only."
            print(notice, file=sys.stderr)
        self._told = True

    def on_end(self, _: event.Event) -> None:
        pass


def explaining_compilation() -> AbstractContextManager[None]:
    return event.install_listener("numba:compile", _CompilingNotice())


def load_kernels() -> None:
    """Call this before a search, or its runs would spend their seconds on compiling."""
    with explaining_compilation():
        compile_kernels()


class LocalSearch:
    """`checkpoints` has each run's latest state, or None before its first."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._runs = problem.request.runs
        self.checkpoints: list[Checkpoint | None] = [None] * self._runs
        self._failures: dict[int, str] = {}
        self._interrupted = threading.Event()
        self._turns = Turns(self._runs)
        self._live: dict[int, Run] = {}
        self._next_checkpoint = [0.0] * self._runs

    def interrupt(self) -> None:
        """End the search early, with what it has found."""
        self._interrupted.set()

    def search(self, threads: int, show: ShowProgress) -> None:
        """Whatever is raised here, the runs stop and keep their checkpoints."""
        pool = ThreadPoolExecutor(threads)
        try:
            running = {pool.submit(self._work) for _ in range(threads)}
            while running:
                ended, running = wait(running, timeout=_SLICE_SECONDS)
                for future in ended:
                    future.result()
                self._report(show)
        finally:
            self.interrupt()
            pool.shutdown()
            for index, run in self._live.items():
                self.checkpoints[index] = run.checkpoint()

    def frontier(self) -> MergedFrontier[FoundPlan]:
        request, axes = self._problem.request, self._problem.axes
        plans = [saved.plans if saved else () for saved in self.checkpoints]
        return merge_results(request, axes, plans, self._problem.start_scores)

    def run_ends(self) -> list[RunEnd]:
        return [
            RunEnd(saved.stop_reason if saved else None, self._failures.get(index))
            for index, saved in enumerate(self.checkpoints)
        ]

    def _work(self) -> None:
        while (index := self._turns.take(self._interrupted)) is not None:
            has_ended = True
            try:
                has_ended = self._advance(index)
            except SearchFailed as failure:
                self._failures[index] = failure.detail
            finally:
                run = self._live.pop(index, None) if has_ended else self._live[index]
                self._turns.give_back(index, None if has_ended else run)

    def _advance(self, index: int) -> bool:
        """Until the run ends, which it returns, or has published a snapshot."""
        if index not in self._live:
            self._live[index] = Run(self._problem, index)
        run = self._live[index]
        if run.awaited is not None:
            run.take_in(self._turns.snapshots_for(index, run.awaited))
        published = run.published
        while not (run.finished or run.published > published or self._interrupted.is_set()):
            run.advance(_SLICE_SECONDS, self._interrupted.is_set)
            if run.finished or time.monotonic() > self._next_checkpoint[index]:
                self.checkpoints[index] = run.checkpoint()
                self._next_checkpoint[index] = time.monotonic() + _SLICE_SECONDS * len(self._live)
        return run.finished

    def _report(self, show: ShowProgress) -> None:
        progress = {n: saved.progress for n, saved in enumerate(self.checkpoints) if saved}
        done = sum(each.fraction for n, each in progress.items() if n not in self._failures)
        show(
            (done + len(self._failures)) / self._runs,
            sum(each.bursts for each in progress.values()),
            len(self.frontier().plans),
        )
