"""When to open the next subproblem, and from which plan.

A subproblem is worked on for as long as it improves, and one that beat the archive is followed by
its neighbours. So most work goes where the frontier is weak.
"""

import math
from dataclasses import dataclass, field
from random import Random

import numpy as np
from numpy.typing import NDArray

from burstfront.plan import Assignment
from burstfront.search.archive.subproblem import Candidate, consider
from burstfront.search.methods.bandit import pick
from burstfront.search.methods.options import MOST_IN_LAYOUT
from burstfront.search.methods.posing import Poser
from burstfront.search.moves.roles import Steering
from burstfront.search.problem import Problem

# Falls in the loss: one that keeps a subproblem open, one for which its neighbours are tried, and
# the most that a batch is credited with.
_REAL_PROGRESS, _PAYING_PROGRESS, _MOST_PROGRESS = 0.002, 0.02, 0.2
_CHANCE_OF_NEIGHBOUR = 0.7
# A part of the search's work so far, which the objectives share, and the factors on it.
_PATIENCE, _LEAST_PATIENCE, _EFFORTS = 0.015, 2_000_000, (0.3, 0.3, 1, 1, 3)
# A level of a count that has no plan yet is a hole in the frontier.
_EFFORT_FOR_NEW_LEVEL = 3
# A new layout that is further behind the best plan known is not improved.
_CHANCE_OF_NEW_LAYOUT, _MOST_LAG_OF_LAYOUT = 0.5, 0.3
# The archive's plans that are scored in full, to find a subproblem's first plan.
_CANDIDATES = 4
# A constraint's penalty, for a miss as large as its limit, and the factors by which it is adapted.
_FIRST_PENALTY, _LEAST_PENALTY, _MOST_PENALTY = 4.0, 0.25, 4096.0
_AFTER_SUCCESS, _AFTER_MISS = 0.8, 1.5


@dataclass
class SubproblemState:
    """How the open subproblem is going, and what the earlier ones have shown."""

    # The work that it has had since its loss last fell by much, and that loss.
    idle_work: int = 0
    marked_loss: float = math.inf
    is_open: bool = False
    # It has let go of the best plan known, and is still drawing layouts to go on from the best.
    is_drawing: bool = False
    # The loss of the best plan that was known when it was opened.
    loss_to_beat: float = math.inf
    # The row of the pool from which it began, if it did.
    row: int | None = None
    # The objective that it prices at 1, and the factor on its patience.
    leading: int | None = None
    effort: float = 1.0
    # For each constraint, in units of its limit.
    penalties: list[float] = field(default_factory=list)
    is_adapted: bool = False


class Subproblems:
    def __init__(self, problem: Problem, steering: Steering) -> None:
        self._evaluator, self._subproblem = steering.evaluator, steering.evaluator.subproblem
        self._poser = Poser(problem, steering)
        self.constraints = self._poser.constraints

    def patience(self, state: SubproblemState, work: int) -> int:
        """The work without progress after which a subproblem is closed."""
        return int(
            _LEAST_PATIENCE + _PATIENCE * state.effort * work / max(len(self._poser.objectives), 1)
        )

    def open_if_due(self, state: SubproblemState, random: Random, work: int) -> None:
        """`work` is that of the whole search."""
        subproblem, is_idle = self._subproblem, state.idle_work > self.patience(state, work)
        if is_idle and state.is_drawing:
            state.is_drawing, state.idle_work, state.marked_loss = False, 0, subproblem.loss
            is_idle = subproblem.loss > state.loss_to_beat + _MOST_LAG_OF_LAYOUT
        if state.is_open and not is_idle:
            return
        has_paid = state.is_open and subproblem.loss < state.loss_to_beat - _PAYING_PROGRESS
        others = [each for each in self._poser.objectives if each != state.leading]
        if state.is_open and subproblem.loss < math.inf:
            self._close(state)
        if (
            has_paid
            and self._evaluator.archive.count
            and others
            and random.random() < _CHANCE_OF_NEIGHBOUR
        ):
            self._poser.pose_neighbour(random, others)
        else:
            self._pose(state, random)
        self._start(state, random)

    def note_batch(self, state: SubproblemState, loss_before: float, work: int) -> float:
        """Returns how far the batch went beyond the best plan that was known."""
        loss = self._subproblem.loss
        state.idle_work += work
        if loss < state.marked_loss - _REAL_PROGRESS and not state.is_drawing:
            state.idle_work, state.marked_loss = 0, loss
        known = min(loss_before, state.loss_to_beat)
        return min(known - loss, _MOST_PROGRESS) if loss < known else 0.0

    def _close(self, state: SubproblemState) -> None:
        """A near miss goes to the pool, so that a later subproblem can take it further."""
        subproblem, hard, is_met = self._subproblem, self._poser.hard_scores, self._limits_met()
        if subproblem.loss > state.loss_to_beat:
            return
        if not hard or not is_met[hard].all():
            row = subproblem.pooled % len(subproblem.pool) if state.row is None else state.row
            subproblem.pool[row] = subproblem.best
            subproblem.pooled += state.row is None
        for place, score in enumerate(self.constraints if state.is_adapted else []):
            penalty = state.penalties[place] * (_AFTER_SUCCESS if is_met[score] else _AFTER_MISS)
            state.penalties[place] = min(max(penalty, _LEAST_PENALTY), _MOST_PENALTY)

    def _pose(self, state: SubproblemState, random: Random) -> None:
        if self._evaluator.archive.count == 0:
            self._consider(self._evaluator.nearest.assignment)
        first = [_FIRST_PENALTY] * len(self.constraints)
        # High penalties turn a near miss into a plan, but keep annealing from good layouts.
        state.penalties, state.is_adapted = state.penalties or first, random.random() < 0.5
        state.leading = self._poser.pose(random, state.penalties if state.is_adapted else first)

    def _start(self, state: SubproblemState, random: Random) -> None:
        """From the best plan known, or at times from a new layout, which may turn out better."""
        subproblem, archive = self._subproblem, self._evaluator.archive
        subproblem.breach = subproblem.loss = math.inf
        for entry in self._poser.most_promising(_CANDIDATES) if archive.count else []:
            self._consider(archive.assignments[archive.row[entry]])
        if archive.count == 0:
            self._consider(self._evaluator.nearest.assignment)
        state.row = None
        for row in range(
            min(subproblem.pooled, len(subproblem.pool)) if self._poser.hard_scores else 0
        ):
            before = subproblem.breach, subproblem.loss
            self._consider(subproblem.pool[row])
            state.row = row if (subproblem.breach, subproblem.loss) < before else state.row
        state.loss_to_beat = state.marked_loss = subproblem.loss
        state.is_open, state.idle_work, state.effort = True, 0, pick(random, _EFFORTS)
        if not self._limits_met()[self._poser.counts].all():
            state.effort *= _EFFORT_FOR_NEW_LEVEL
        is_small = self._evaluator.plan.districts <= MOST_IN_LAYOUT
        state.is_drawing = (
            is_small and state.effort >= 1 and random.random() < _CHANCE_OF_NEW_LAYOUT
        )
        if state.is_drawing:
            subproblem.breach = subproblem.loss = math.inf

    def _limits_met(self) -> NDArray[np.bool_]:
        scores, subproblem = self._subproblem.best_scores, self._subproblem
        return (subproblem.lowest <= scores) & (scores <= subproblem.highest)

    def _consider(self, assignment: Assignment) -> None:
        consider(self._subproblem, Candidate(assignment=assignment))
