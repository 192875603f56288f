"""One run of a search, which can be stopped between any two rounds and resumed anywhere."""

import time
from collections.abc import Callable
from dataclasses import asdict, replace

import numpy as np

from burstfront.errors import Notice, SearchFailed
from burstfront.search.archive.found import FoundPlans
from burstfront.search.archive.hypervolume import hypervolume
from burstfront.search.assembly import build_search
from burstfront.search.checkpoint import FORMAT_VERSION, Checkpoint, HistoryPoint, Progress
from burstfront.search.methods.hybrid import Move
from burstfront.search.methods.initialisation import Opening
from burstfront.search.methods.rounds import run_round
from burstfront.search.problem import Problem
from burstfront.search.state import dump_state, load_state
from burstfront.search.stopping import explain_unmet, fraction_done, limit_bursts, stop_reason

ALL_MOVES = frozenset(Move)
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
        moves: frozenset[Move] = ALL_MOVES,
    ) -> None:
        self._problem, self._index = problem, index
        self._search = build_search(problem, index, moves)
        self._found = FoundPlans(problem, self._search.evaluator)
        self._opening = Opening()
        self._cpu_seconds = 0.0
        self._history: list[HistoryPoint] = []
        self._warnings: list[Notice] = []
        self._stop_reason: str | None = None
        if saved is not None:
            self._resume(saved)

    @property
    def finished(self) -> bool:
        return self._stop_reason is not None

    def advance(self, seconds: float, interrupted: Callable[[], bool] = lambda: False) -> None:
        """Search for about `seconds` on the clock, and for at least one round."""
        deadline = time.monotonic() + seconds
        while not self.finished:
            began = time.thread_time()
            self._round()
            self._cpu_seconds += time.thread_time() - began
            if time.monotonic() >= deadline or interrupted():
                return

    def checkpoint(self) -> Checkpoint:
        plans, district_labels = self._found.collect()
        opening = asdict(replace(self._opening, balanced=[]))
        arrays = {"balanced": np.array(self._opening.balanced), "district_labels": district_labels}
        numbers = {"opening": opening, "history_length": len(self._history)}
        point = self._history_point()
        has_news = self._opening.is_over and point.bursts > self._history[-1].bursts
        fraction = fraction_done(self._problem, self._index, self._search, self._cpu_seconds)
        return Checkpoint(
            format_version=FORMAT_VERSION,
            state=dump_state(self._search, numbers, arrays),
            plans=plans,
            progress=Progress(
                1.0 if self.finished else fraction, point.bursts, point.steps, point.cpu_seconds
            ),
            history=(*self._history, point) if has_news else tuple(self._history),
            stop_reason=self._stop_reason,
            thinned=self._search.evaluator.archive.thinned,
            warnings=tuple(self._warnings),
        )

    def move_statistics(self) -> dict[Move, dict[str, float]]:
        """For each kind of move: its attempts, and its shares of the work and of the gains."""
        hybrid = self._search.hybrid
        return {
            move: {
                "attempts": int(hybrid.attempts[move]),
                "work_share": float(hybrid.effort[move] / (hybrid.effort.sum() or 1)),
                "gain_share": float(hybrid.gains[move] / (hybrid.gains.sum() or 1)),
            }
            for move in Move
        }

    def _round(self) -> None:
        problem, search = self._problem, self._search
        if self._opening.is_over:
            limit_bursts(problem, self._index, search, self._cpu_seconds)
            run_round(search)
        else:
            self._warnings += self._opening.advance(problem, search)
            if not self._opening.is_over:
                return
        # On a logarithmic scale, so that even a run of days has about a hundred points.
        if not self._history or search.bursts > _HISTORY_GROWTH * self._history[-1].bursts:
            self._history.append(self._history_point())
        reason = stop_reason(problem, self._index, search, self._cpu_seconds)
        if reason and search.evaluator.archive.count == 0:
            raise SearchFailed(explain_unmet(problem, search))
        if reason and reason != "targets" and search.bursts and not search.evaluator.has_moved:
            self._warnings.append(_NO_MOVES)
        self._stop_reason = reason

    def _history_point(self) -> HistoryPoint:
        search, scores = self._search, self._found.scores()
        return HistoryPoint(
            bursts=search.bursts,
            steps=search.chain.steps + search.hybrid.annealer.flips,
            cpu_seconds=self._cpu_seconds,
            hypervolume=hypervolume(self._problem.axes, scores),
            frontier_size=len(scores),
        )

    def _resume(self, saved: Checkpoint) -> None:
        if saved.format_version != FORMAT_VERSION:
            raise SearchFailed(
                f"The checkpoint has format {saved.format_version}, and this version reads format "
                f"{FORMAT_VERSION}. Upgrade Burstfront."
            )
        numbers, arrays = load_state(self._search, saved.state)
        self._found.restore(saved.plans, arrays["district_labels"])
        self._opening = Opening(**numbers["opening"] | {"balanced": list(arrays["balanced"])})
        self._cpu_seconds = saved.progress.cpu_seconds
        self._history = list(saved.history[: numbers["history_length"]])
        self._warnings = list(saved.warnings)
        self._stop_reason = saved.stop_reason
