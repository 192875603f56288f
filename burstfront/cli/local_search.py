"""A job's runs on this machine's cores. Threads do, since the kernels release the GIL."""

import statistics
import threading
from concurrent.futures import ThreadPoolExecutor, wait

from burstfront.client.progress import ShowProgress
from burstfront.errors import Notice, SearchFailed
from burstfront.search.archive.frontier import Frontier, merge_runs
from burstfront.search.checkpoint import Checkpoint, FoundPlan
from burstfront.search.problem import Problem
from burstfront.search.run import Run
from burstfront.spec.request import SearchRequest

_SLICE_SECONDS = 0.5


class LocalSearch:
    """`checkpoints` has each run's latest state, or None before its first."""

    def __init__(self, problem: Problem, request: SearchRequest) -> None:
        self.problem = problem
        self.request = request
        self.checkpoints: list[Checkpoint | None] = [None] * request.runs
        self._failures: dict[int, SearchFailed] = {}
        self._interrupted = threading.Event()

    def interrupt(self) -> None:
        """End the search early, with what it has found."""
        self._interrupted.set()

    def search(self, threads: int, show: ShowProgress) -> None:
        """Raises SearchFailed if no run finds a plan."""
        with ThreadPoolExecutor(threads) as pool:
            running = {pool.submit(self._advance, index) for index in range(self.request.runs)}
            try:
                while running:
                    ended, running = wait(running, timeout=_SLICE_SECONDS)
                    for future in ended:
                        future.result()
                    self._report(show)
            except BaseException:
                self.interrupt()
                raise
        if self.frontier().plans:
            return
        if self._failures:
            raise self._failures[min(self._failures)]
        raise SearchFailed("The search stopped before it had a plan, so there is none to write.")

    def frontier(self) -> Frontier[FoundPlan]:
        plans = [saved.plans if saved else () for saved in self.checkpoints]
        return merge_runs(plans, self.problem.axes, self.request.max_plans)

    @property
    def stop_reason(self) -> str:
        reasons = [
            saved.stop_reason if saved else None
            for index, saved in enumerate(self.checkpoints)
            if index not in self._failures
        ]
        if None in reasons:
            return "cancelled"
        return str(statistics.mode(reasons))

    @property
    def warnings(self) -> list[Notice]:
        """Those that arose during the search."""
        notices = [notice for saved in self.checkpoints if saved for notice in saved.warnings]
        for index, failure in sorted(self._failures.items()):
            notices.append(Notice("run_failed", f"Run {index} found no plan. {failure.detail}"))
        return [notice for notice in dict.fromkeys(notices) if notice not in self.problem.warnings]

    def _advance(self, index: int) -> None:
        if self._interrupted.is_set():
            return
        try:
            run = Run(self.problem, index)
            while True:
                run.advance(_SLICE_SECONDS, self._interrupted.is_set)
                self.checkpoints[index] = run.checkpoint()
                if run.finished or self._interrupted.is_set():
                    return
        except SearchFailed as failure:
            self._failures[index] = failure

    def _report(self, show: ShowProgress) -> None:
        progress = {n: saved.progress for n, saved in enumerate(self.checkpoints) if saved}
        done = sum(each.fraction for n, each in progress.items() if n not in self._failures)
        show(
            (done + len(self._failures)) / self.request.runs,
            sum(each.bursts for each in progress.values()),
            len(self.frontier().plans),
        )
