"""Where `hybrid` enumerates, and with how much work.

Deviation against another objective is a staircase. A new plan lies in one of its gaps: it deviates
less than one plan does, and is better on the objective than the next more balanced one. The gaps
take turns, and each turn doubles the work that a gap has had.
"""

import math
from collections.abc import Sequence
from random import Random

import numpy as np

from burstfront.plan import Assignment
from burstfront.search.methods.aims import nothing_weighed
from burstfront.search.methods.bandit import Choices
from burstfront.search.moves.attempt import Workspace
from burstfront.search.moves.enumeration.move import Enumerator
from burstfront.search.moves.settings import AttemptSettings
from burstfront.spec.criterion import Criterion

ENUMERATE = "enumerate"
# Borders of larger districts are too long to list, and larger maps take long to draw in the plane.
_MOST_NODES_PER_DISTRICT, _MOST_NODES = 250, 1000
# With so few districts, of so few nodes, a whole map can be searched almost exhaustively.
_FEW_DISTRICTS, _FEW_NODES_PER_DISTRICT = 5, 80
_PRIOR_IF_EXHAUSTIVE, _PRIOR = 4, 0.25
_GROUP_SIZES = (2, 3, 4, 6, 9)
# A part of the map gets this much less work than the whole would.
_PARTS_OF_BUDGET = (2, 8, 32)
_LEAST_BUDGET = 4_000_000
_JUST_BELOW = 1 - 1e-7

# For each objective, the work that each gap has had, by its cap on deviation.
Spent = dict[str, dict[str, int]]


class Enumeration:
    """`criteria` are the objectives and then the constraints."""

    def __init__(self, space: Workspace, criteria: Sequence[Criterion]) -> None:
        self._enumerator = Enumerator(space.steering, space.group, criteria)
        self._steering, self._evaluator = space.steering, space.evaluator
        self._districts = int(np.count_nonzero(space.plan.frozen == 0))
        self._guided = np.flatnonzero(space.steering.is_balance == 0).tolist()

    @property
    def prior(self) -> float:
        """How much the request speaks for enumeration, against 1 for all other moves."""
        plan = self._steering.plan
        nodes = plan.graph.node_count
        if self._districts < 2 or nodes > min(
            _MOST_NODES, _MOST_NODES_PER_DISTRICT * plan.districts
        ):
            return 0
        is_small = (
            self._districts <= _FEW_DISTRICTS and nodes <= _FEW_NODES_PER_DISTRICT * plan.districts
        )
        is_bounded = len(self._enumerator.bounding_guides) == self._enumerator.steering_guides
        return _PRIOR_IF_EXHAUSTIVE if is_small and is_bounded else _PRIOR

    def attempt(self, choices: Choices, spent: Spent, most_work: int) -> None:
        plan, guided = self._steering.plan, self._guided
        objective = choices.choose("enumerate objective", guided) if guided else None
        settings = self._choose_settings(choices, objective)
        earlier = spent.get(str(objective), {})
        gaps = {str(cap): earlier.get(str(cap), _LEAST_BUDGET) for cap in self._caps(objective)}
        # A narrower window needs more work, by about the root of its width.
        gap = min(gaps, key=lambda cap: gaps[cap] * math.sqrt(float(cap)))
        budget, cap, began = min(gaps[gap], most_work), float(gap), plan.work
        if settings.group_size < self._districts:
            budget = max(
                budget // choices.choose("enumerate part", _PARTS_OF_BUDGET), _LEAST_BUDGET
            )
        parent = self._choose_parent(
            None if settings.holds.any() else objective, cap, choices.random
        )
        self._enumerator.attempt(settings, parent, cap, budget, choices.random)
        gaps[gap] += plan.work - began
        spent[str(objective)] = gaps

    def _choose_settings(self, choices: Choices, objective: int | None) -> AttemptSettings:
        """Push one objective, if there is any but balance, and hold some of the others."""
        fields = nothing_weighed(len(self._steering.is_balance))
        for other in self._guided:
            fields["weights"][other] = other == objective
            fields["holds"][other] = other != objective and choices.random.random() < 0.5
        return AttemptSettings(group_size=self._choose_size(choices), **fields)

    def _choose_size(self, choices: Choices) -> int:
        districts = self._districts
        if districts <= _FEW_DISTRICTS:
            sizes, prior_of_all = sorted({max(districts - 1, 2), districts}), 3
        else:
            sizes, prior_of_all = sorted({min(size, districts) for size in _GROUP_SIZES}), 1
        return choices.choose(
            "enumerate size", sizes, lambda size: prior_of_all if size == districts else 1
        )

    def _caps(self, objective: int | None) -> list[float]:
        """The highest deviation in each gap."""
        steering, archive = self._steering, self._evaluator.archive
        if not steering.seeks_balance or self._evaluator.balancing or archive.count == 0:
            return [steering.highest_cap]
        deviations = archive.deviation[: archive.count]
        costs = deviations if objective is None else archive.costs[objective, : archive.count]
        order = np.lexsort((costs, deviations))
        is_step = np.diff(np.minimum.accumulate(costs[order]), prepend=math.inf) < 0
        below_steps = (deviations[order][is_step] * _JUST_BELOW).tolist()
        caps = [cap for cap in below_steps if cap >= steering.lowest_cap]
        return caps if caps and objective is None else [*caps, steering.highest_cap]

    def _choose_parent(self, objective: int | None, cap: float, random: Random) -> Assignment:
        """The plan on either side of the gap, or with no objective any plan within the cap."""
        archive = self._evaluator.archive
        if self._evaluator.balancing or archive.count == 0:
            return self._evaluator.nearest.assignment
        deviations = archive.deviation[: archive.count]
        reach = cap / _JUST_BELOW / _JUST_BELOW if random.random() < 0.5 else cap
        entries = np.flatnonzero(deviations <= max(reach, deviations.min()))
        if objective is None:
            entry = entries[int(random.random() * len(entries))]
        else:
            entry = entries[archive.costs[objective, entries].argmin()]
        return archive.assignments[archive.row[entry]]
