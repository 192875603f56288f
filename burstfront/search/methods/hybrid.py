"""The hybrid method: batches of attempts, with the aims, moves and settings that have paid."""

import math
from dataclasses import dataclass, field, replace
from random import Random

from burstfront.search.methods.aims import Aim, Aims
from burstfront.search.methods.bandit import Bandit, Choices
from burstfront.search.methods.enumeration import ENUMERATE, Enumeration, Spent
from burstfront.search.methods.moves import KERNELS, MOVES, Move, make_attempts
from burstfront.search.methods.options import (
    LARGE_DISTRICT,
    MOST_IN_LAYOUT,
    Options,
    Purpose,
    Situation,
)
from burstfront.search.methods.subproblems import Subproblems, SubproblemState
from burstfront.search.moves.attempt import Workspace
from burstfront.search.moves.settings import AttemptSettings
from burstfront.search.problem import Problem

ALL_MOVES = frozenset([ENUMERATE, *(move.name for move in MOVES)])
_EVEN_SHARE_OF_MOVES = 0.3
# Bandits forget at a rate that leaves them about the last third of the run.
_FORGETTING = 3
# Work is roughly in nanoseconds. A batch is long enough to hide the cost of choosing it.
_BATCH_WORK = 4_000_000
# No stage of an attempt may cost much of the work so far, nor keep a run from stopping.
_STAGE_SHARE, _LEAST_STAGE_WORK, _MOST_STAGE_WORK = 0.25, 20_000_000, 400_000_000
_STAGE_WORK_PER_NODE = 800
# In a subproblem, many short attempts do better than one long one.
_LAYOUT_WORK_PER_NODE, _STAGE_PART_OF_PATIENCE = 12_000, 0.25
# A new layout seldom wins, and wins much when it does, so its share is mostly fixed.
_EVEN_SHARE_OF_LAYOUTS = 0.8
# Where a layout covers only a part of the map, other moves get more of the work.
_ODDS_AGAINST_PART_LAYOUTS = 3


@dataclass
class Experience:
    """All that the method has learnt. A checkpoint holds it as JSON."""

    bandits: dict[str, Bandit] = field(default_factory=dict)
    typical_gains: dict[str, float] = field(default_factory=dict)
    work: int = 0
    work_by_move: dict[str, int] = field(default_factory=dict)
    gaps: Spent = field(default_factory=dict)
    subproblem: SubproblemState = field(default_factory=SubproblemState)


class Hybrid:
    """`allowed` names the moves that it may use, which are all of them except in experiments."""

    def __init__(
        self, problem: Problem, space: Workspace, burst_work: int, allowed: frozenset[str]
    ) -> None:
        request, criteria = problem.request, [*problem.request.objectives, *problem.constraints]
        self._space, self._plan, self._evaluator = space, space.plan, space.evaluator
        self._burst_size, self._burst_work, self._allowed = request.burst_size, burst_work, allowed
        # Runs that act as one search have the patience of one long run.
        self._runs = request.runs if request.cooperates else 1
        self._subproblems = Subproblems(problem, space.steering)
        self._aims = Aims(space.steering, bool(self._subproblems.constraints))
        self._enumeration = Enumeration(space, criteria)
        self._moves = [move for move in MOVES if move.name in allowed]
        # Enumeration chooses its own aim, so it is weighed against all other moves together.
        self._priors = [bool(self._moves), self._enumeration.prior * (ENUMERATE in allowed)]
        self._has_steps = any(guide.is_stepwise for guide in space.annealer.guides)
        self._has_blur = any(guide.term.blurs for guide in space.annealer.guides)
        nodes = space.plan.graph.node_count
        self._least_stage_work = max(_LEAST_STAGE_WORK, _STAGE_WORK_PER_NODE * nodes)
        self._least_work_for_layout = min(self._least_stage_work, _LAYOUT_WORK_PER_NODE * nodes)
        self.experience = Experience()

    def make_batch(self) -> int:
        """Returns its work."""
        plan, random, experience = self._plan, self._evaluator.random, self.experience
        choices = Choices(experience.bandits, random.state)
        random.state = choices.random.getrandbits(63)
        least = self._least_stage_work
        stage_work = int(min(least + _STAGE_SHARE * experience.work, _MOST_STAGE_WORK))
        began, self._evaluator.gain = plan.work, 0.0
        if choices.choose("enumerates", [False, True], self._priors.__getitem__):
            self._enumeration.attempt(choices, experience.gaps, stage_work)
            name, gain = ENUMERATE, self._evaluator.gain
        else:
            name, gain = self._pursue(choices, stage_work)
        work = plan.work - began
        experience.work += work
        experience.work_by_move[name] = experience.work_by_move.get(name, 0) + work
        self._learn(choices, "frontier", gain, work)
        return work

    def _pursue(self, choices: Choices, stage_work: int) -> tuple[str, float]:
        """Choose an aim, and make a batch for it. Returns the move's name and its gain."""
        evaluator = self._evaluator
        aim = self._aims.choose(choices)
        if aim.purpose is Purpose.SUBPROBLEM:
            return self._work_on_subproblem(aim, choices.random, stage_work), evaluator.gain
        if aim.end is None:
            move = self._make_attempts(aim, choices, stage_work)
            return move.name, move.credit * evaluator.gain
        # Filling in the frontier behind an end is easy, and must not pass for moving the end.
        before = self._least_cost(aim.end)
        move = self._make_attempts(aim, choices, stage_work)
        progress = (before - self._least_cost(aim.end)) / evaluator.archive.span[aim.end]
        return move.name, move.credit * max(float(progress), 0.0)

    def _work_on_subproblem(self, aim: Aim, random: Random, stage_work: int) -> str:
        """Its moves and their options are judged by the subproblem's loss, and not the frontier."""
        state, began = self.experience.subproblem, self._plan.work
        whole_work = self._runs * self.experience.work
        self._subproblems.open_if_due(state, random, whole_work)
        choices = Choices(self.experience.bandits, random.getrandbits(63))
        odds = (1 if self._plan.districts <= MOST_IN_LAYOUT else _ODDS_AGAINST_PART_LAYOUTS, 1)
        if state.is_drawing or choices.choose(
            "layout", (0, 1), odds.__getitem__, _EVEN_SHARE_OF_LAYOUTS
        ):
            aim = replace(aim, name="new layout", purpose=Purpose.NEW_LAYOUT)
        due = int(_STAGE_PART_OF_PATIENCE * self._subproblems.patience(state, whole_work))
        stage_work = min(stage_work, max(due, self._least_work_for_layout))
        loss = self._evaluator.subproblem.loss
        move = self._make_attempts(aim, choices, stage_work)
        work = self._plan.work - began
        self._learn(choices, "subproblem", self._subproblems.note_batch(state, loss, work), work)
        return move.name

    def _make_attempts(self, aim: Aim, choices: Choices, stage_work: int) -> Move:
        situation = self._situation(aim.purpose, stage_work)

        def prior(move: Move) -> float:
            if aim.purpose is Purpose.NEW_LAYOUT and not move.draws_layouts:
                return 0
            return move.name == "coarsen" if situation.is_rough else move.prior(situation)

        move = choices.choose(f"{aim.name} move", self._moves, prior, _EVEN_SHARE_OF_MOVES)
        move.options(options := Options(choices, move.name, situation))
        settings = AttemptSettings(
            move=KERNELS.number(MOVES[move]),
            batch_work=max(min(self.experience.work // 16, _BATCH_WORK), self._burst_work),
            stage_work=stage_work,
            **aim.fields,
            **options.fields,
        )
        make_attempts(self._space, settings)
        return move

    def _situation(self, purpose: Purpose, stage_work: int) -> Situation:
        plan, evaluator = self._plan, self._evaluator
        nodes = plan.graph.node_count / plan.districts
        is_first = self.experience.work == 0 and not evaluator.balancing
        may_coarsen = not self._aims.splits and {"coarsen", "anneal"} <= self._allowed
        return Situation(
            purpose=purpose,
            allowed=self._allowed,
            districts=plan.districts,
            nodes_per_district=nodes,
            cut_edges=plan.cut_edges,
            border_columns=len(self._space.drawer.overlaps),
            has_steps=self._has_steps,
            has_blur=self._has_blur,
            is_drawing=purpose is Purpose.NEW_LAYOUT and self.experience.subproblem.is_drawing,
            has_donors=not evaluator.balancing
            and (evaluator.archive.count > 1 or evaluator.subproblem.pooled > 0),
            is_balancing=evaluator.balancing,
            is_rough=is_first and nodes > LARGE_DISTRICT and may_coarsen,
            stage_work=stage_work,
            burst_size=self._burst_size,
        )

    def _least_cost(self, objective: int) -> float:
        archive = self._evaluator.archive
        return float(archive.scaled[objective, : archive.count].min(initial=math.inf))

    def _learn(self, choices: Choices, measure: str, gain: float, work: int) -> None:
        """Gains shrink as a search goes on, so each is judged against the recent ones."""
        experience, reward = self.experience, 0.0
        if gain > 0:
            typical = experience.typical_gains.get(measure, 0.0)
            experience.typical_gains[measure] = typical = typical + (gain - typical) / 8
            reward = gain / typical
        choices.learn(reward, work, 1 / (1 + _FORGETTING * work / max(experience.work, work)))
