"""Choosing the subproblems that cover a frontier of many objectives, or meet tight constraints.

A subproblem is worked on for as long as it improves, so most work goes where the frontier is weak.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from random import Random

import numpy as np
from numpy.typing import NDArray

from burstfront.plan import Assignment
from burstfront.search.archive.subproblem import Candidate, consider
from burstfront.search.criteria.term import Combine
from burstfront.search.methods.bandit import Option
from burstfront.search.moves.roles import Steering
from burstfront.search.partition.nodes import Numbers
from burstfront.spec.criterion import Criterion

_CHANCE_TO_IGNORE, _CHANCE_TO_PRICE, _CHANCE_OF_BEST = 0.3, 0.15, 0.35
_CHANCE_OF_NEW_LAYOUT, _CHANCE_OF_NEW_LAYOUT_IF_CONSTRAINED = 0.25, 0.5
# Losses are in spans of the frontier, and the leading objective has a price of 1.
_PRICES, _PENALTIES = (0.25, 0.5, 1, 2, 4), (1, 2, 4, 8, 16, 32)
_REAL_PROGRESS, _MOST_PROGRESS, _WORTH_OF_CATCHING_UP = 0.002, 0.2, 0.1
# A part of the search's work so far, which the objectives share.
_PATIENCE, _LEAST_PATIENCE = 0.015, 2_000_000
# The archive's plans that are scored in full, to find a subproblem's first plan.
_CANDIDATES = 4
_NO_SPAN = 1e-200
_EFFORTS = (0.2, 0.2, 0.2, 0.2, 1, 1, 3)
_PAYING_PROGRESS, _CHANCE_OF_NEIGHBOUR = 0.02, 0.7
# A constraint's penalty, for a miss as large as its limit, and the factors by which it is adapted.
_FIRST_PENALTY, _LEAST_PENALTY, _MOST_PENALTY = 4.0, 0.25, 4096.0
_AFTER_SUCCESS, _AFTER_MISS = 0.8, 1.5


@dataclass
class Pursuit:
    """How the open subproblem is going, and what the earlier ones have shown."""

    # The work that it has had since its loss last fell by much, and that loss.
    idle_work: int = 0
    marked_loss: float = math.inf
    is_open: bool = False
    # The loss of the best plan that was known when it was opened.
    loss_to_beat: float = math.inf
    # The objective that it prices at 1, and the factor on its patience.
    leading: int | None = None
    effort: float = 1.0
    # For each constraint, in units of its limit.
    penalties: list[float] = field(default_factory=list)


class Subproblems:
    """`criteria` are the objectives and then the constraints."""

    def __init__(self, steering: Steering, criteria: Sequence[Criterion]) -> None:
        self._steering, self._evaluator = steering, steering.evaluator
        self._subproblem, self._archive = steering.evaluator.subproblem, steering.evaluator.archive
        self._is_whole_number = [each.is_count() for each in criteria]
        # Rules such as whole districts are easily kept, and are never traded for anything.
        guides = [
            guide
            for guide in steering.annealer.guides
            if not guide.is_constraint
            or (guide.term.steers and (guide.keeps_regions or not guide.is_stepwise))
        ]
        self._objectives = sorted({each.score for each in guides if not each.is_constraint})
        self.constraints = sorted({each.score for each in guides if each.is_constraint})
        self._counts = {each.score for each in guides if each.term.combine == Combine.COUNT}
        smoothing = {each.score for each in guides if each.shortens_borders}
        priced = [each for each in self._objectives if each not in self._counts]
        self._leading = [each for each in priced if each in smoothing] or priced

    def patience(self, pursuit: Pursuit, work: int) -> int:
        """The work without progress after which a subproblem is closed."""
        return int(
            _LEAST_PATIENCE + _PATIENCE * pursuit.effort * work / max(len(self._objectives), 1)
        )

    def open_if_due(self, pursuit: Pursuit, random: Random, work: int) -> None:
        """`work` is that of the whole search."""
        if pursuit.is_open and pursuit.idle_work <= self.patience(pursuit, work):
            return
        has_paid = (
            pursuit.is_open and self._subproblem.loss < pursuit.loss_to_beat - _PAYING_PROGRESS
        )
        others = [each for each in self._objectives if each != pursuit.leading]
        if pursuit.is_open:
            self._close(pursuit)
        if has_paid and self._archive.count and others and random.random() < _CHANCE_OF_NEIGHBOUR:
            self._pose_neighbour(others, random)
        else:
            self._pose(pursuit, random)
        pursuit.effort = _pick(random, _EFFORTS)
        self._start(pursuit, random)
        pursuit.is_open, pursuit.idle_work = True, 0
        pursuit.marked_loss = self._subproblem.loss

    def note_batch(self, pursuit: Pursuit, loss_before: float, work: int) -> float:
        """Returns the batch's progress. Catching up with a known plan counts for less."""
        loss = self._subproblem.loss
        pursuit.idle_work += work
        if loss < pursuit.marked_loss - _REAL_PROGRESS:
            pursuit.idle_work, pursuit.marked_loss = 0, loss
        if loss_before == math.inf:
            return 0.0
        beyond = max(min(loss_before, pursuit.loss_to_beat) - loss, 0.0)
        return min(
            beyond + _WORTH_OF_CATCHING_UP * max(loss_before - loss - beyond, 0.0), _MOST_PROGRESS
        )

    def _close(self, pursuit: Pursuit) -> None:
        """A constraint that the best plan broke will cost more, and one that it met less."""
        subproblem = self._subproblem
        if subproblem.loss == math.inf:
            return
        for place, score in enumerate(self.constraints):
            is_met = (
                subproblem.lowest[score]
                <= subproblem.best_scores[score]
                <= subproblem.highest[score]
            )
            penalty = pursuit.penalties[place] * (_AFTER_SUCCESS if is_met else _AFTER_MISS)
            pursuit.penalties[place] = min(max(penalty, _LEAST_PENALTY), _MOST_PENALTY)
        subproblem.pool[subproblem.pooled % len(subproblem.pool)] = subproblem.best
        subproblem.pooled += 1

    def _pose(self, pursuit: Pursuit, random: Random) -> None:
        subproblem, evaluator = self._subproblem, self._evaluator
        first = len(evaluator.signs)
        subproblem.prices[:], subproblem.penalties[:first], subproblem.penalties[first:] = (
            0,
            0,
            math.inf,
        )
        subproblem.lowest[:] = [*[-math.inf] * first, *evaluator.lowest]
        subproblem.highest[:] = [*[math.inf] * first, *evaluator.highest]
        pursuit.penalties = pursuit.penalties or [_FIRST_PENALTY] * len(self.constraints)
        for score, penalty in zip(self.constraints, pursuit.penalties, strict=True):
            limits = np.abs([subproblem.lowest[score], subproblem.highest[score]])
            size = max(limits[limits < math.inf].max(), self._is_whole_number[score]) or 1.0
            subproblem.penalties[score] = penalty * _pick(random, (0.5, 1, 1, 2, 4)) / size
        subproblem.cap = self._draw_cap(random)
        pursuit.leading = leading = _pick(random, self._leading) if self._leading else None
        if self._archive.count == 0:
            if leading is not None:
                self._consider(evaluator.nearest.assignment)
                size = max(abs(evaluator.scorer.scores[leading]), self._is_whole_number[leading])
                subproblem.prices[leading] = evaluator.signs[leading] / (size or 1.0)
            return
        if leading is not None:
            subproblem.prices[leading] = evaluator.signs[leading] / self._span(leading)
        entries = self._within_cap()
        for objective in sorted(self._objectives, key=lambda _: random.random()):
            if objective != leading:
                entries = self._cast(objective, entries, random)

    def _pose_neighbour(self, others: list[int], random: Random) -> None:
        """Where the frontier has just proved weak, it is probably weak nearby."""
        subproblem, entries, changed = (
            self._subproblem,
            self._within_cap(),
            _pick(random, others),
        )
        subproblem.prices[changed] = subproblem.penalties[changed] = 0
        subproblem.lowest[changed], subproblem.highest[changed] = -math.inf, math.inf
        for objective in others:
            misses = self._misses(objective, entries)
            entries = entries[misses == misses.min()]
        self._cast(changed, entries, random)

    def _span(self, objective: int) -> float:
        """Where all plans score 0, the archive has no scale for an objective."""
        span = float(self._archive.span[objective])
        return span if span > _NO_SPAN else 1.0

    def _misses(self, objective: int, entries: NDArray[np.intp]) -> Numbers:
        lowest, highest = self._subproblem.lowest[objective], self._subproblem.highest[objective]
        scores = self._evaluator.signs[objective] * self._archive.costs[objective, entries]
        return np.abs(scores - scores.clip(lowest, highest))

    def _draw_cap(self, random: Random) -> float:
        archive, highest = self._archive, self._steering.highest_cap
        if not self._steering.seeks_balance or archive.count == 0 or random.random() < 0.5:
            return math.inf
        deviation = archive.deviation[int(random.random() * archive.count)]
        return min(max(deviation, self._steering.lowest_cap), highest)

    def _within_cap(self) -> NDArray[np.intp]:
        deviations = self._archive.deviation[: self._archive.count]
        return np.flatnonzero(deviations <= max(self._subproblem.cap, deviations.min()))

    def _cast(self, objective: int, entries: NDArray[np.intp], random: Random) -> NDArray[np.intp]:
        """Ignore an objective, price it, or limit it to what some of these plans reach, or a little
        beyond. Returns those of them that are within the limit."""
        subproblem, sign = self._subproblem, self._evaluator.signs[objective]
        span, role = self._span(objective), random.random()
        if role < _CHANCE_TO_IGNORE * (len(self._objectives) > 2):
            return entries
        if role > 1 - _CHANCE_TO_PRICE and objective not in self._counts:
            subproblem.prices[objective] = sign * _pick(random, _PRICES) / span
            return entries
        costs = self._archive.costs[objective, entries]
        best, share = costs.min(), random.random()
        if random.random() < _CHANCE_OF_BEST:
            limit = best - max(share - 0.5, 0) * 0.2 * span
            # No score is better than 0 by being of the other sign.
            limit = best / 2 if limit < 0 <= best else limit
        else:
            limit = best + (costs.max() - best) * share * share
        limit = math.floor(limit) if self._is_whole_number[objective] else limit
        (subproblem.highest if sign > 0 else subproblem.lowest)[objective] = sign * limit
        subproblem.penalties[objective] = _pick(random, _PENALTIES) / span
        return entries[costs <= max(limit, best)]

    def _start(self, pursuit: Pursuit, random: Random) -> None:
        """From the best plan known, or at times from a new layout, which may turn out better."""
        subproblem, archive = self._subproblem, self._archive
        subproblem.breach = subproblem.loss = math.inf
        for entry in self._most_promising() if archive.count else []:
            self._consider(archive.assignments[archive.row[entry]])
        if archive.count == 0:
            self._consider(self._evaluator.nearest.assignment)
        for assignment in subproblem.pool[: subproblem.pooled] if self.constraints else []:
            self._consider(assignment)
        pursuit.loss_to_beat = subproblem.loss
        chance = _CHANCE_OF_NEW_LAYOUT_IF_CONSTRAINED if self.constraints else _CHANCE_OF_NEW_LAYOUT
        if random.random() < chance:
            subproblem.breach = subproblem.loss = math.inf

    def _most_promising(self) -> NDArray[np.intp]:
        subproblem, entries = self._subproblem, self._within_cap()
        losses = np.zeros(len(entries))
        for objective in self._objectives:
            scores = self._evaluator.signs[objective] * self._archive.costs[objective, entries]
            losses += subproblem.prices[objective] * scores
            losses += subproblem.penalties[objective] * self._misses(objective, entries)
        return entries[np.argsort(losses, kind="stable")[:_CANDIDATES]]

    def _consider(self, assignment: Assignment) -> None:
        consider(self._subproblem, Candidate(assignment=assignment))


def _pick(random: Random, options: Sequence[Option]) -> Option:
    return options[int(random.random() * len(options))]
