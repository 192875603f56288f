"""A job's runs on this machine's cores. Threads do, since the kernels release the GIL."""

import sys
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import AbstractContextManager

from numba.core import event

from burstfront.errors import SearchFailed
from burstfront.io.progress import ShowProgress
from burstfront.job.outcome import RunEnd
from burstfront.search.archive.frontier import MergedFrontier, merge_runs
from burstfront.search.checkpoint import Checkpoint, FoundPlan
from burstfront.search.compile import compile_kernels
from burstfront.search.improving import only_improvements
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

    def interrupt(self) -> None:
        """End the search early, with what it has found."""
        self._interrupted.set()

    def search(self, threads: int, show: ShowProgress) -> None:
        """Whatever is raised here, the runs stop and keep their checkpoints."""
        with ThreadPoolExecutor(threads) as pool:
            try:
                running = {pool.submit(self._advance, index) for index in range(self._runs)}
                while running:
                    ended, running = wait(running, timeout=_SLICE_SECONDS)
                    for future in ended:
                        future.result()
                    self._report(show)
            finally:
                self.interrupt()

    def frontier(self) -> MergedFrontier[FoundPlan]:
        request, axes = self._problem.request, self._problem.axes
        plans = [saved.plans if saved else () for saved in self.checkpoints]
        results = only_improvements(request, axes, plans, self._problem.start_scores)
        return merge_runs(results, axes, request.max_plans)

    def run_ends(self) -> list[RunEnd]:
        return [
            RunEnd(saved.stop_reason if saved else None, self._failures.get(index))
            for index, saved in enumerate(self.checkpoints)
        ]

    def _advance(self, index: int) -> None:
        if self._interrupted.is_set():
            return
        try:
            run = Run(self._problem, index)
            while True:
                run.advance(_SLICE_SECONDS, self._interrupted.is_set)
                self.checkpoints[index] = run.checkpoint()
                if run.finished or self._interrupted.is_set():
                    return
        except SearchFailed as failure:
            self._failures[index] = failure.detail

    def _report(self, show: ShowProgress) -> None:
        progress = {n: saved.progress for n, saved in enumerate(self.checkpoints) if saved}
        done = sum(each.fraction for n, each in progress.items() if n not in self._failures)
        show(
            (done + len(self._failures)) / self._runs,
            sum(each.bursts for each in progress.values()),
            len(self.frontier().plans),
        )
