"""The beginning of a run: draw or rebalance its starts, and put them in the archive."""

import math
from dataclasses import dataclass, field

import numpy as np

from burstfront.errors import Notice, SearchFailed
from burstfront.messages import figure
from burstfront.plan import Assignment
from burstfront.search.checkpoint import STARTS_CUT_SHORT
from burstfront.search.methods.hybrid import Experience
from burstfront.search.methods.search import Search
from burstfront.search.problem import Problem

# Work without real progress, and work in all, after which a start is given up.
_PATIENCE, _PATIENCE_PER_NODE = 3_000_000_000, 50_000
# A tiny map runs out of plans to try much sooner.
_MOST_PATIENCE_PER_NODE = 20_000_000
_MOST_PATIENCES = 12
_REAL_PROGRESS = 0.9
# The nearest plan may be a dead end, so it is let go after this much work without progress.
_ESCAPE_WORK_PER_NODE = 500_000
# A round admits starts of so many nodes together, so that thousands do not hold a worker.
_NODES_ADMITTED = 200_000


@dataclass
class Initialisation:
    """`balanced` holds the starts that have been made so; `tried` counts the failures too."""

    balanced: list[Assignment] = field(default_factory=list)
    tried: int = 0
    admitted: int = 0
    is_over: bool = False
    # The run's steps before this stage, whose own are not counted.
    earlier_steps: int = 0
    began_at: int = 0
    progressed_at: int = 0
    escaped_at: int = 0
    shortfall: float = math.inf
    # The worst district's deviation and number, in the nearest plan that was let go.
    nearest_miss: tuple[float, int] = (math.inf, 0)

    def advance(self, problem: Problem, search: Search, is_late: bool) -> list[Notice]:
        """Do one round's work. Returns what the user should be told."""
        starts = problem.starts
        if search.evaluator.balancing:
            if is_late and search.evaluator.nearest.shortfall > 0:
                return self._give_up(problem, search)
            return self._balance(problem, search)
        if self.tried < len(starts.unbalanced):
            self._begin(search)
            search.admit(starts.load(starts.unbalanced[self.tried]))
        elif not self.tried and not starts.balanced:
            self._begin(search)
            search.draw()
        else:
            self._admit_some(problem, search)
        return []

    def _admit_some(self, problem: Problem, search: Search) -> None:
        if not self.admitted:
            _reset(search)
        starts, count = problem.starts, max(1, _NODES_ADMITTED // problem.nodes.count)
        for place in starts.balanced[self.admitted : self.admitted + count]:
            search.admit(starts.load(place))
            self.admitted += 1
        if self.admitted == len(starts.balanced):
            for start in self.balanced:
                search.admit(start)
            self.is_over, self.balanced = True, []
        search.evaluator.steps, search.plan.work = self.earlier_steps, 0

    def _begin(self, search: Search) -> None:
        _reset(search)
        search.evaluator.balancing = True
        self.began_at = self.progressed_at = self.escaped_at = search.plan.work
        self.shortfall, self.nearest_miss = math.inf, (math.inf, 0)

    def _note_miss(self, problem: Problem, search: Search) -> tuple[float, int]:
        people = np.bincount(search.evaluator.nearest.assignment, problem.nodes.population)
        deviations = np.abs(people / problem.apportionment.ideals - 1)
        if deviations.max() < self.nearest_miss[0]:
            self.nearest_miss = float(deviations.max()), int(deviations.argmax())
        return self.nearest_miss

    def _give_up(self, problem: Problem, search: Search) -> list[Notice]:
        if not self.balanced and not problem.starts.balanced:
            miss = self._note_miss(problem, search)
            raise SearchFailed(_explain_failure(problem, *miss, "Raise `seconds`, raise"))
        search.evaluator.balancing, self.tried = False, len(problem.starts.unbalanced)
        return [STARTS_CUT_SHORT]

    def _balance(self, problem: Problem, search: Search) -> list[Notice]:
        nearest = search.evaluator.nearest
        if nearest.shortfall > 0:
            search.run_round()
        work = search.plan.work
        if nearest.shortfall < _REAL_PROGRESS * self.shortfall:
            self.shortfall, self.progressed_at = nearest.shortfall, work
        nodes = problem.nodes.count
        patience = min(_PATIENCE + _PATIENCE_PER_NODE * nodes, _MOST_PATIENCE_PER_NODE * nodes)
        is_stuck = work > min(
            self.progressed_at + patience, self.began_at + _MOST_PATIENCES * patience
        )
        if nearest.shortfall > 0 and not is_stuck:
            if work > max(self.progressed_at, self.escaped_at) + _ESCAPE_WORK_PER_NODE * nodes:
                self._note_miss(problem, search)
                nearest.shortfall, self.escaped_at = math.inf, work
            return []
        search.evaluator.balancing = False
        self.tried += 1
        if nearest.shortfall == 0:
            self.balanced.append(nearest.assignment.copy())
            return []
        failure = _explain_failure(problem, *self._note_miss(problem, search))
        if self.balanced or problem.starts.balanced or self.tried < len(problem.starts.unbalanced):
            return [Notice("start_dropped", "A starting plan is not used. " + failure)]
        raise SearchFailed(failure)


def _reset(search: Search) -> None:
    """What paid while balancing one plan says little about what will pay next."""
    search.evaluator.nearest.shortfall = math.inf
    search.hybrid.experience = Experience()


def _explain_failure(problem: Problem, deviation: float, worst: int, lead: str = "Raise") -> str:
    request = problem.request
    remedy = "freeze fewer districts" if problem.frozen else "use fewer districts or smaller units"
    return (
        f"No plan of {request.districts} districts within a tolerance of "
        + figure(request.tolerance, "share")
        + f" was found. In the nearest, district {problem.labels[worst]} deviates by "
        + figure(deviation, "share", ".3g")
        + f". {lead} `tolerance` above that, or {remedy}."
    )
