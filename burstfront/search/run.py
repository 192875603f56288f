"""One run of a search, which can be stopped between any two rounds and resumed anywhere."""

import time
from collections.abc import Callable, Sequence
from dataclasses import asdict, replace

import numpy as np

from burstfront.errors import Notice, SearchFailed
from burstfront.search.archive.found import FoundPlans
from burstfront.search.archive.hypervolume import hypervolume
from burstfront.search.checkpoint import (
    BURST_CUT_SHORT,
    FORMAT_VERSION,
    SEARCH_UPGRADED,
    Checkpoint,
    FoundPlan,
    HistoryPoint,
    Progress,
)
from burstfront.search.cooperation import Cooperation
from burstfront.search.methods.hybrid import ALL_MOVES
from burstfront.search.methods.initialisation import Initialisation
from burstfront.search.methods.search import Search
from burstfront.search.problem import Problem
from burstfront.search.samples import Sampler
from burstfront.search.stopping import (
    explain_unmet,
    fraction_done,
    is_too_late_to_balance,
    limit_bursts,
    stop_reason,
)
from burstfront.search.tuning import dump_tuning, load_tuning

_HISTORY_GROWTH = 1.2
_NO_MOVES = Notice(
    "no_moves",
    "The search found no valid plan but its start. Raise `tolerance`, or use smaller units.",
)


class Run:
    """The path depends on the problem, its seed and `index` alone. `moves` is for experiments."""

    def __init__(
        self,
        problem: Problem,
        index: int,
        saved: Checkpoint | None = None,
        moves: frozenset[str] = ALL_MOVES,
    ) -> None:
        self._problem, self._index = problem, index
        self._search = Search(problem, index, moves)
        self._found = FoundPlans(problem, self._search.evaluator)
        self._initialisation = Initialisation()
        self._cooperation = Cooperation()
        self.snapshot: bytes | None = None
        self._cpu_seconds = self._round_seconds = self._intake_seconds = 0.0
        self._history: list[HistoryPoint] = []
        self._warnings: list[Notice] = []
        self._stop_reason: str | None = None
        self._sampler = Sampler(problem, index, saved.samples if saved else b"")
        if saved is not None:
            self._resume(saved)

    @property
    def finished(self) -> bool:
        return self._stop_reason is not None and self._sampler.is_done

    @property
    def published(self) -> int:
        return self._cooperation.published

    @property
    def awaited(self) -> int | None:
        """The number of the other runs' snapshots that this one must take in before it goes on."""
        return self._cooperation.awaited

    @property
    def is_admitting_starts(self) -> bool:
        return self._initialisation.admitted > 0 and not self._initialisation.is_over

    @property
    def work_by_move(self) -> dict[str, int]:
        return self._search.hybrid.experience.work_by_move

    def advance(self, seconds: float, interrupted: Callable[[], bool] = lambda: False) -> None:
        """Search for about `seconds` on the clock, for at least one round, or to a snapshot."""
        deadline, published = time.monotonic() + seconds, self.published
        while not self.finished and self.awaited is None and self.published == published:
            began = time.thread_time()
            self._round()
            self._round_seconds = time.thread_time() - began
            self._cpu_seconds += self._round_seconds
            if time.monotonic() >= deadline or interrupted():
                return

    def take_in(self, snapshots: Sequence[bytes]) -> None:
        """The awaited ones, in the order of the runs, but for runs that ended without one."""
        began = time.thread_time()
        self._cooperation.take_in(self._search, snapshots)
        self._intake_seconds = time.thread_time() - began

    def plans(self) -> tuple[FoundPlan, ...]:
        return self._found.collect()[0]

    def checkpoint(self) -> Checkpoint:
        plans, district_labels = self._found.collect()
        initialisation, point = self._initialisation, self._history_point()
        arrays = {"balanced": np.array(initialisation.balanced), "district_labels": district_labels}
        numbers = {
            "initialisation": asdict(replace(initialisation, balanced=[])),
            "cooperation": asdict(self._cooperation),
            "history_length": len(self._history),
        }
        has_news = initialisation.is_over and point.bursts > self._history[-1].bursts
        fraction = fraction_done(self._problem, self._index, self._search, self._cpu_seconds)
        return Checkpoint(
            format_version=FORMAT_VERSION,
            state=dump_tuning(self._search, numbers, arrays),
            plans=plans,
            progress=Progress(
                1.0 if self.finished else fraction, point.bursts, point.steps, point.cpu_seconds
            ),
            history=(*self._history, point) if has_news else tuple(self._history),
            stop_reason=self._stop_reason if self.finished else None,
            thinned=self._search.evaluator.archive.thinned,
            warnings=tuple(self._warnings),
            samples=self._sampler.pack(),
            published=self.published,
            snapshot=self.snapshot,
            awaited=self.awaited,
        )

    def _round(self) -> None:
        problem, search = self._problem, self._search
        if self._stop_reason:
            self._warnings += self._sampler.stride()
            return
        if self._initialisation.is_over:
            limit_bursts(problem, self._index, search, self._cpu_seconds)
            search.run_round()
            # Counted only now, so that a burst follows every intake and bursts can repeat the run.
            self._cpu_seconds += self._intake_seconds
            self._intake_seconds = 0.0
        else:
            is_late = is_too_late_to_balance(problem, self._cpu_seconds + self._round_seconds)
            self._warnings += self._initialisation.advance(problem, search, is_late)
            if not self._initialisation.is_over:
                return
        # On a logarithmic scale, so that even a run of days has about a hundred points.
        if not self._history or search.bursts.count > _HISTORY_GROWTH * self._history[-1].bursts:
            self._history.append(self._history_point())
        reason = stop_reason(problem, self._index, search, self._cpu_seconds)
        if reason and search.evaluator.archive.count == 0:
            raise SearchFailed(explain_unmet(problem, search))
        if (
            reason
            and reason != "targets"
            and search.bursts.count
            and not search.evaluator.has_moved
        ):
            self._warnings.append(_NO_MOVES)
        if reason and search.chain.steps_left:
            self._warnings.append(BURST_CUT_SHORT)
        self._stop_reason = reason
        if reason and not self._sampler.is_done:
            self._sampler.begin(self._found.collect()[0], reason)
        if not reason and problem.request.cooperates:
            due = self._cooperation.publish_if_due(search, problem.request.runs)
            self.snapshot = due or self.snapshot

    def _history_point(self) -> HistoryPoint:
        search, scores = self._search, self._found.scores()
        return HistoryPoint(
            bursts=search.bursts.count,
            steps=self._initialisation.earlier_steps
            if search.evaluator.balancing
            else search.evaluator.steps,
            cpu_seconds=self._cpu_seconds,
            hypervolume=hypervolume(self._problem.axes, scores),
            frontier_size=len(scores),
        )

    def _resume(self, saved: Checkpoint) -> None:
        if saved.format_version > FORMAT_VERSION:
            raise SearchFailed(
                f"The checkpoint has format {saved.format_version}, and this version reads formats "
                f"up to {FORMAT_VERSION}. Upgrade Burstfront."
            )
        self._cpu_seconds = saved.progress.cpu_seconds
        self._stop_reason = saved.stop_reason or self._sampler.stop_reason
        self._history, self._warnings = list(saved.history), list(saved.warnings)
        tuning = load_tuning(self._search, saved)
        if tuning is None:
            self._resume_from_record(saved)
            return
        numbers, arrays = tuning
        self._found.restore(saved.plans, arrays["district_labels"])
        fields = numbers["initialisation"] | {"balanced": list(arrays["balanced"])}
        self._initialisation = Initialisation(**fields)
        self._cooperation = Cooperation(**numbers["cooperation"])
        del self._history[numbers["history_length"] :]

    def _resume_from_record(self, saved: Checkpoint) -> None:
        """The plans are scored anew and get new serials. A run that has none yet begins again."""
        search, evaluator = self._search, self._search.evaluator
        evaluator.archive.next_serial = max((plan.serial + 1 for plan in saved.plans), default=0)
        for plan in saved.plans:
            search.admit(self._found.by_node(plan))
        search.bursts.count, evaluator.steps = saved.progress.bursts, saved.progress.steps
        evaluator.archive.thinned = saved.thinned
        self._cooperation = Cooperation(saved.published, saved.awaited)
        evaluator.has_moved = saved.progress.steps > 0 and bool(saved.plans)
        self._initialisation = Initialisation(
            is_over=evaluator.archive.count > 0 and bool(saved.history),
            earlier_steps=evaluator.steps if saved.history else 0,
        )
        # Or the run would draw the numbers that it drew when it began.
        evaluator.random.state ^= saved.progress.steps if saved.history else 0
        if saved.history and SEARCH_UPGRADED not in self._warnings:
            self._warnings.append(SEARCH_UPGRADED)
