"""The hybrid method: batches of attempts, whose moves and settings are chosen by what pays."""

import math
from dataclasses import dataclass, field

from burstfront.search.criteria.term import Combine
from burstfront.search.methods.bandit import Choices, Totals
from burstfront.search.methods.enumeration import Enumeration, Spent
from burstfront.search.methods.options import OPTIONS, Focus, Move
from burstfront.search.methods.settings import LARGE_DISTRICT, Settings
from burstfront.search.moves.attempt import Attempt, make_attempts
from burstfront.search.moves.target import CAP_BANDS, LEAST_SO_FAR, Parent
from burstfront.search.partition.nodes import Numbers

_EVEN_SHARE_OF_MOVES, _EVEN_SHARE_OF_FOCUS = 0.3, 0.6
# Bandits forget at a rate that leaves them about the last third of the run.
_FORGETTING = 3
# Work is roughly in nanoseconds. A batch is long enough to hide the cost of choosing it.
_BATCH_WORK = 4_000_000
# No stage of an attempt may cost much of the work so far, nor keep a run from stopping.
_STAGE_SHARE, _LEAST_STAGE_WORK, _MOST_STAGE_WORK = 0.25, 20_000_000, 400_000_000
_STAGE_WORK_PER_NODE = 800
_FEWEST_DISTRICTS_TO_CROSS = 6
_CLUSTERING_FOR_SPLITS = 32
_CHANCE_TO_HOLD = 0.75
_PRIOR_OF_ENDS, _RECOMBINING_AT_ENDS = 8, 0.25
_PRIOR_OF_DEEPENING, _GROWTH_WHILE_DEEPENING = 4, 1.15
# Crossing mostly spreads what other moves have found, so it gets only this part of the credit.
_CREDIT_FOR_CROSSING = 0.2


@dataclass
class MoveTotals:
    batches: int = 0
    work: int = 0
    gain: float = 0.0


@dataclass
class Experience:
    """All that the method has learnt."""

    bandits: dict[str, Totals] = field(default_factory=dict)
    typical_gain: float = 0.0
    work: int = 0
    gaps: Spent = field(default_factory=dict)
    # The limits at which the search deepens, until it has done so much work.
    limits: list[float] = field(default_factory=list)
    deepens_until: int = 0


class Hybrid:
    """`moves` are those that it may use, which are all of them except in experiments."""

    def __init__(
        self, attempt: Attempt, enumeration: Enumeration, burst_work: int, moves: frozenset[Move]
    ) -> None:
        self._attempt, self._enumeration, self._burst_work = attempt, enumeration, burst_work
        self._moves = [move for move in Move if move in moves - {Move.ENUMERATE}]
        # Enumeration chooses its own focus, so it is weighed against all other moves together.
        self._priors = [bool(self._moves), enumeration.prior if Move.ENUMERATE in moves else 0]
        self._plan, self._evaluator = attempt.plan, attempt.target.evaluator
        self._objectives = range(len(attempt.target.weights))
        self._guided = [each for each in self._objectives if not attempt.target.is_balance[each]]
        guides = zip(attempt.annealer.guides, attempt.annealer.counts_splits, strict=True)
        self._splits = {guide.score for guide, counts in guides if counts and guide.is_whole}
        self._blended = sorted(
            {
                guide.score
                for guide in attempt.annealer.guides
                if not guide.is_constraint
                and not (guide.is_whole and guide.term.combine == Combine.COUNT)
            }
        )
        self._smooth = [each for each in self._blended if each not in self._splits]
        self.totals = {move: MoveTotals() for move in Move}
        self.restore(Experience())

    def restore(self, experience: Experience) -> None:
        self.experience, self._choices = experience, Choices(experience.bandits)

    def make_batch(self) -> int:
        """Returns its work."""
        attempt, plan, work = self._attempt, self._plan, self.experience.work
        self._choices.random.seed(attempt.target.random.state)
        attempt.target.random.state = self._choices.random.getrandbits(63)
        attempt.batch_work = max(min(work // 16, _BATCH_WORK), self._burst_work)
        least = max(_LEAST_STAGE_WORK, _STAGE_WORK_PER_NODE * plan.graph.node_count)
        attempt.stage_work = int(min(least + _STAGE_SHARE * work, _MOST_STAGE_WORK))
        began, self._evaluator.gain = plan.work, 0.0
        if self._choices.choose("enumerates", [False, True], self._priors.__getitem__):
            move = Move.ENUMERATE
            self._enumeration.attempt(self._choices, self.experience.gaps, attempt.stage_work)
        else:
            move = self._make_attempts()
        self._learn(move, self._evaluator.gain, plan.work - began)
        return plan.work - began

    def _make_attempts(self) -> Move:
        focus, purpose = self._choose_focus()
        move = self._choices.choose(
            f"{focus} move",
            self._moves,
            lambda move: self._prior(move, purpose),
            _EVEN_SHARE_OF_MOVES,
        )
        Settings(self._attempt, self._choices, move, purpose).apply(self._moves, self._is_rough())
        before, weights = self._least_costs(), self._attempt.target.weights
        make_attempts(self._attempt)
        if focus.startswith(Focus.END) and weights.any():
            # Filling in the frontier behind an end is easy, and must not pass for moving it.
            progress = (before - self._least_costs()) / self._evaluator.archive.span
            self._evaluator.gain = max(progress[weights.argmax()].item(), 0.0)
        return move

    def _is_rough(self) -> bool:
        """A large map's start has long borders, which only coarsening all of it soon shortens."""
        plan, is_first = self._plan, self.experience.work == 0 and not self._evaluator.balancing
        is_large = plan.graph.node_count > LARGE_DISTRICT * plan.districts
        return (
            is_first
            and is_large
            and not self._splits
            and {Move.COARSEN, Move.ANNEAL} <= {*self._moves}
        )

    def _least_costs(self) -> Numbers:
        archive = self._evaluator.archive
        return archive.scaled[:, : archive.count].min(axis=1, initial=math.inf)

    def _choose_focus(self) -> tuple[str, str]:
        """Set the target's weights, parent and cap. Returns names for the focus and its purpose."""
        target, choices, guided = self._attempt.target, self._choices, self._guided
        weights, holds = target.weights, target.holds
        weights[:] = holds[:] = 0
        if self._evaluator.balancing or self._evaluator.archive.count == 0:
            return "start", "start"
        focus = choices.choose("focus", list(Focus), self._focus_prior, _EVEN_SHARE_OF_FOCUS)
        target.parent_rule = Parent.BEST_WITHIN_CAP
        if focus == Focus.DEEPEN:
            return f"{focus} {self._deepen()}", focus
        if focus == Focus.BLEND:
            blended = self._blended
            weights[blended] = [1 / (choices.random.random() + 0.05) - 0.9 for _ in blended]
            self._hold([other for other in guided if other not in blended], 1)
            self._choose_cap()
            return focus, focus
        objective = self._choose_objective(focus)
        weights[objective] = objective in guided
        if focus == Focus.END and objective in guided:
            target.cap_band = CAP_BANDS
        else:
            self._choose_cap()
        if focus == Focus.PUSH:
            self._hold([other for other in guided if other != objective], _CHANCE_TO_HOLD)
            target.parent_rule = choices.choose("parent", list(Parent))
        name = f"{focus} {objective}"
        if objective in self._splits and not holds.any():
            return name, "splits"
        return name, focus if focus == Focus.END and objective in guided else "other"

    def _deepen(self) -> int:
        """Gains add up only in one plan and its offspring. Other plans then take them over.

        A count is hard enough to improve, so no smooth objective is held while one is pushed.
        """
        target, experience, guided = self._attempt.target, self.experience, self._guided
        if experience.work >= experience.deepens_until:
            # What is found under tight limits serves under loose ones too, but not the reverse.
            self._hold(guided, 1, favours_tight=True)
            experience.limits = target.limits.tolist()
            experience.deepens_until = int(experience.work * _GROWTH_WHILE_DEEPENING)
        objective = self._choices.choose(
            "deepen objective", guided, lambda each: 1 + (each in self._smooth), even_share=1
        )
        target.limits[:], target.holds[guided] = experience.limits, True
        target.holds[self._smooth] = objective in self._smooth
        target.weights[objective], target.holds[objective] = 1, False
        self._choose_cap()
        return objective

    def _focus_prior(self, focus: Focus) -> float:
        if focus == Focus.DEEPEN:
            return _PRIOR_OF_DEEPENING * (len(self._guided) > 1)
        if focus == Focus.END:
            # With more objectives than two, nearly all of a frontier lies between its ends.
            if len(self._guided) == 2:
                return _PRIOR_OF_ENDS
            return len(self._objectives) > 1 and bool(self._guided)
        return focus == Focus.PUSH or len(self._blended) > 1

    def _hold(self, objectives: list[int], chance: float, favours_tight: bool = False) -> None:
        """Limits are drawn over the frontier's whole range, so that its hollows get their share."""
        target, archive, draw = (
            self._attempt.target,
            self._evaluator.archive,
            self._choices.random.random,
        )
        for objective in objectives:
            costs = archive.costs[objective, : archive.count]
            best, worst = costs.min(), costs.max()
            target.holds[objective] = draw() < chance
            share = draw()
            target.limits[objective] = best + (worst - best) * share * (
                share if favours_tight else 1
            )

    def _choose_cap(self) -> None:
        target = self._attempt.target
        if target.seeks_balance:
            target.cap_band = self._choices.choose(
                "cap",
                range(LEAST_SO_FAR, CAP_BANDS),
                lambda band: band > LEAST_SO_FAR or bool(target.weights.any()),
            )

    def _choose_objective(self, focus: Focus) -> int:
        """Balance is the cap's business, except at its own end while that can still improve."""
        archive, lowest = self._evaluator.archive, self._attempt.target.lowest_cap
        can_tighten = (
            focus == Focus.END and archive.deviation[: archive.count].min() > 1.001 * lowest
        )
        return self._choices.choose(
            f"{focus} objective",
            self._objectives,
            lambda objective: objective in self._guided or can_tighten,
            _EVEN_SHARE_OF_FOCUS,
        )

    def _prior(self, move: Move, purpose: str) -> float:
        """How much the request speaks for a move, before anything is learnt. 0 rules it out."""
        attempt, plan = self._attempt, self._plan
        if self._is_rough():
            return move == Move.COARSEN
        if move == Move.COARSEN:
            return (
                Move.ANNEAL in self._moves
                and plan.graph.node_count >= 2 * OPTIONS["coarsest"][1] * plan.districts
            )
        if move == Move.CLUSTER:
            has_regions = bool(attempt.drawer.overlaps) and not self._evaluator.balancing
            has_regions &= purpose != Focus.END
            return has_regions * (_CLUSTERING_FOR_SPLITS if purpose == "splits" else 1)
        if move == Move.RECOMBINE and purpose == Focus.END:
            return _RECOMBINING_AT_ENDS
        if move == Move.CROSS:
            has_donors = self._evaluator.archive.count > 1 and purpose != Focus.DEEPEN
            return has_donors and plan.districts >= _FEWEST_DISTRICTS_TO_CROSS
        return 1

    def _learn(self, move: Move, gain: float, work: int) -> None:
        """Gains shrink as a search goes on, so each is judged against the recent ones."""
        experience, totals, reward = self.experience, self.totals[move], 0.0
        totals.batches += 1
        totals.work += work
        totals.gain += gain
        if gain > 0:
            gain *= _CREDIT_FOR_CROSSING if move == Move.CROSS else 1
            experience.typical_gain += (gain - experience.typical_gain) / 8
            reward = gain / experience.typical_gain
        experience.work += work
        self._choices.learn(reward, work, 1 / (1 + _FORGETTING * work / experience.work))
