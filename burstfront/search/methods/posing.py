"""Drawing a subproblem's prices and limits, so that many of them cover a frontier.

Losses are in spans of the frontier, and the leading objective has a price of 1.
"""

import math
from collections.abc import Sequence
from random import Random

import numpy as np
from numpy.typing import NDArray

from burstfront.search.criteria.term import Combine
from burstfront.search.methods.bandit import pick
from burstfront.search.moves.roles import Steering
from burstfront.search.partition.nodes import Numbers
from burstfront.search.problem import Problem

# Some of the archive's plans.
Entries = NDArray[np.intp]

_CHANCE_OF_COMPROMISE, _CHANCE_OF_COUNTS_ALONE = 0.06, 0.55
_CHANCE_TO_IGNORE, _CHANCE_TO_PRICE = 0.25, 0.15
# That a limit is the best score within the other limits, and that it is then a little beyond.
_CHANCE_OF_BEST, _CHANCE_OF_BEST_LAST, _CHANCE_OF_BEYOND, _FARTHEST_BEYOND = 0.25, 0.6, 0.6, 0.1
_CHANCE_TO_GO_FURTHER = 0.5
_PRICES = (0.25, 0.5, 1, 2, 4)
_PENALTIES, _PENALTIES_OF_COUNTS = (2, 4, 8, 16, 32), (16, 32)
_FACTORS_ON_CONSTRAINTS = (0.5, 1, 1, 2, 4)
_NO_SPAN = 1e-200


class Poser:
    """It writes the prices and limits of the evaluator's subproblem. Scores go by their numbers."""

    def __init__(self, problem: Problem, steering: Steering) -> None:
        self._steering, self._evaluator = steering, steering.evaluator
        self._subproblem, self._archive = steering.evaluator.subproblem, steering.evaluator.archive
        criteria = [*problem.request.objectives, *problem.constraints]
        self._is_whole_number = [each.is_count() for each in criteria]
        self._least_costs = [
            min(sign * limit for limit in objective.limits(problem.apportionment))
            for sign, objective in zip(self._evaluator.signs, criteria, strict=False)
        ]
        # Constraints such as whole districts are easily kept, and are never traded for anything.
        guides = [
            guide
            for guide in steering.annealer.guides
            if not guide.is_constraint
            or (guide.term.steers and (guide.keeps_regions or not guide.is_stepwise))
        ]
        self.objectives = sorted({each.score for each in guides if not each.is_constraint})
        self.constraints = sorted({each.score for each in guides if each.is_constraint})
        self.counts = sorted({each.score for each in guides if each.term.combine == Combine.COUNT})
        # Limits on these take many subproblems to reach.
        self.hard_scores = sorted({*self.counts, *self.constraints})
        smoothing = {each.score for each in guides if each.shortens_borders}
        priced = [each for each in self.objectives if each not in self.counts]
        self._may_lead = [each for each in priced if each in smoothing] or priced

    def pose(self, random: Random, penalties: Sequence[float]) -> int | None:
        """Returns the leading objective. `penalties` are for the constraints."""
        subproblem, evaluator = self._subproblem, self._evaluator
        self._pose_constraints(random, penalties)
        subproblem.cap = self._draw_cap(random)
        leading = pick(random, self._may_lead) if self._may_lead else None
        if leading is not None:
            subproblem.prices[leading] = evaluator.signs[leading] / self._span(leading)
        if self._archive.count:
            self._pose_others(random, [each for each in self.objectives if each != leading])
        return leading

    def pose_neighbour(self, random: Random, others: list[int]) -> None:
        """Change the role of one of these objectives, often by asking for more of it."""
        subproblem, entries = self._subproblem, self._within_cap()
        limited = [each for each in others if subproblem.penalties[each]]
        goes_further = bool(limited) and random.random() < _CHANCE_TO_GO_FURTHER
        changed = pick(random, limited if goes_further else others)
        was_ignored = not (subproblem.prices[changed] or subproblem.penalties[changed])
        self._ignore(changed)
        for objective in others:
            misses = self._misses(objective, entries)
            entries = entries[misses == misses.min()]
        if goes_further or was_ignored or random.random() > _CHANCE_TO_IGNORE:
            self._limit(random, changed, entries, 1 if goes_further else _CHANCE_OF_BEST)

    def most_promising(self, count: int) -> Entries:
        """The plans of least loss, as far as their scores tell."""
        subproblem, entries = self._subproblem, self._within_cap()
        losses = np.zeros(len(entries))
        for objective in self.objectives:
            losses += subproblem.prices[objective] * self._scores(objective, entries)
            losses += subproblem.penalties[objective] * self._misses(objective, entries)
        return entries[np.argsort(losses, kind="stable")[:count]]

    def _pose_constraints(self, random: Random, penalties: Sequence[float]) -> None:
        subproblem, evaluator = self._subproblem, self._evaluator
        first = len(evaluator.signs)
        for objective in range(first):
            self._ignore(objective)
        subproblem.lowest[first:], subproblem.highest[first:] = evaluator.lowest, evaluator.highest
        subproblem.penalties[first:] = math.inf
        for score, penalty in zip(self.constraints, penalties, strict=True):
            limits = np.abs([subproblem.lowest[score], subproblem.highest[score]])
            size = self._size(score, limits[limits < math.inf].max())
            subproblem.penalties[score] = penalty * pick(random, _FACTORS_ON_CONSTRAINTS) / size

    def _pose_others(self, random: Random, others: list[int]) -> None:
        counts = [each for each in others if each in self.counts]
        if not counts and random.random() < _CHANCE_OF_COMPROMISE:
            for objective in others:
                self._subproblem.prices[objective] = self._evaluator.signs[objective] / self._span(
                    objective
                )
            return
        # Where two counts meet, a new level is hard enough without limits on other objectives.
        if len(counts) > 1 and random.random() < _CHANCE_OF_COUNTS_ALONE:
            others = counts
        elif len(others) > 1:
            others = [each for each in others if random.random() > _CHANCE_TO_IGNORE]
        entries, others = self._within_cap(), sorted(others, key=lambda _: random.random())
        for objective in others:
            chance = _CHANCE_OF_BEST_LAST if objective == others[-1] else _CHANCE_OF_BEST
            entries = self._limit(random, objective, entries, chance)

    def _ignore(self, objective: int) -> None:
        subproblem = self._subproblem
        subproblem.prices[objective] = subproblem.penalties[objective] = 0
        subproblem.lowest[objective], subproblem.highest[objective] = -math.inf, math.inf

    def _limit(
        self, random: Random, objective: int, entries: Entries, chance_of_best: float
    ) -> Entries:
        """Limit an objective to what some of these plans reach, or to a little beyond the best.

        At times it gets a price instead. Returns the plans that are within the limit.
        """
        subproblem, sign = self._subproblem, self._evaluator.signs[objective]
        span, is_count = self._span(objective), objective in self.counts
        if random.random() < _CHANCE_TO_PRICE and not is_count:
            subproblem.prices[objective] = sign * pick(random, _PRICES) / span
            return entries
        costs, share = self._archive.costs[objective, entries], random.random()
        limit = best = costs.min()
        half_step, least = self._is_whole_number[objective] / 2, self._least_costs[objective]
        if random.random() >= chance_of_best:
            # What is found under tight limits serves under loose ones too, but not the reverse.
            limit += (costs.max() - best) * share * share
        elif random.random() < _CHANCE_OF_BEYOND:
            limit -= half_step + min(_FARTHEST_BEYOND * share * span, (best - least) / 2)
        limit = max(math.floor(limit + half_step) if half_step else limit, least)
        (subproblem.highest if sign > 0 else subproblem.lowest)[objective] = sign * limit
        subproblem.penalties[objective] = (
            pick(random, _PENALTIES_OF_COUNTS if is_count else _PENALTIES) / span
        )
        return entries[costs <= max(limit, best)]

    def _span(self, objective: int) -> float:
        """While there is no frontier, the working plan's score stands in for it."""
        if self._archive.count == 0:
            return self._size(objective, abs(self._evaluator.scorer.scores[objective]))
        return self._size(objective, self._archive.span[objective])

    def _size(self, score: int, size: float) -> float:
        return max(size, self._is_whole_number[score]) if size > _NO_SPAN else 1.0

    def _scores(self, objective: int, entries: Entries) -> Numbers:
        return self._evaluator.signs[objective] * self._archive.costs[objective, entries]

    def _misses(self, objective: int, entries: Entries) -> Numbers:
        scores, subproblem = self._scores(objective, entries), self._subproblem
        return np.abs(
            scores - scores.clip(subproblem.lowest[objective], subproblem.highest[objective])
        )

    def _draw_cap(self, random: Random) -> float:
        archive, steering = self._archive, self._steering
        if not steering.seeks_balance or archive.count == 0 or random.random() < 0.5:
            return math.inf
        deviation = archive.deviation[int(random.random() * archive.count)]
        return min(max(deviation, steering.lowest_cap), steering.highest_cap)

    def _within_cap(self) -> Entries:
        deviations = self._archive.deviation[: self._archive.count]
        return np.flatnonzero(deviations <= max(self._subproblem.cap, deviations.min()))
