"""An attempt that redraws its group of districts by enumeration, and offers the best plans."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from random import Random

import numpy as np

from burstfront.plan import Assignment
from burstfront.search.criteria.guides import Guide
from burstfront.search.moves.enumeration.beam_search import BeamQuery, beam_search
from burstfront.search.moves.enumeration.dual import PlanarGraph
from burstfront.search.moves.enumeration.subgraphs import PlanarMap
from burstfront.search.moves.enumeration.working_plan import Plans, begin_from, offer_all
from burstfront.search.moves.group import Group
from burstfront.search.moves.roles import Steering
from burstfront.search.moves.settings import AttemptSettings
from burstfront.spec.criteria import CutEdges, PolsbyPopper
from burstfront.spec.criterion import Criterion

_WORK_TO_PREPARE = 800_000
# Where the enumeration ranks plans as the objective does, a few are enough.
_FEW_PLANS, _MOST_PLANS, _WORK_PER_PLAN = 48, 5000, 50_000
_CHANCE_OF_LARGEST_FIRST, _CHANCE_OF_RINGS = 0.3, 0.2
_BREADTHS = (0.15, 0.3, 0.6)


@dataclass(frozen=True, eq=False)
class Enumerator:
    steering: Steering
    group: Group
    # The objectives and then the constraints.
    criteria: Sequence[Criterion]

    @cached_property
    def bounding_guides(self) -> list[Guide]:
        """Those whose limits the enumeration can keep to as it goes."""
        guides = self.steering.annealer.guides
        return [each for each in guides if each.is_whole and _can_bound(self.criteria, each)]

    @cached_property
    def steering_guides(self) -> int:
        return sum(guide.term.steers for guide in self.steering.annealer.guides)

    @cached_property
    def _map(self) -> PlanarMap:
        return PlanarMap(self.steering.plan.graph)

    def attempt(
        self, settings: AttemptSettings, parent: Assignment, cap: float, budget: int, random: Random
    ) -> None:
        """Redraw a group of districts, for a deviation within `cap`."""
        plan, group = self.steering.plan, self.group
        begin_from(Plans(assignments=parent[None]), self.steering, group, settings, cap)
        plan.work += _WORK_TO_PREPARE
        districts = sorted(group.districts[: group.size].tolist(), key=lambda _: random.random())
        is_included, guide = np.isin(parent, districts), self._choose_guide(random)
        subgraph = self._map.subgraph(is_included, self._costs_length(guide))
        if subgraph is None or len(districts) < 2:
            return
        cost_limit, stretch_limit = self._limits(guide, subgraph, parent[is_included], random)
        is_ranked_truly = self.steering_guides == (guide is not None)
        query = BeamQuery(
            least=group.least[districts],
            most=group.most[districts],
            cost_limit=cost_limit,
            stretch_limit=stretch_limit,
            most_plans=min(
                _FEW_PLANS + (0 if is_ranked_truly else budget // _WORK_PER_PLAN), _MOST_PLANS
            ),
            budget=budget,
            breadth=_BREADTHS[int(random.random() * len(_BREADTHS))],
            begins_with_largest=len(districts) > 2 and random.random() < _CHANCE_OF_LARGEST_FIRST,
            may_enclose=[random.random() < _CHANCE_OF_RINGS for _ in districts],
        )
        found = beam_search(subgraph, query)
        plan.work += found.work
        assignments = np.tile(parent, (len(found.plans), 1))
        assignments[:, is_included] = np.array(districts)[found.plans]
        offer_all(Plans(assignments=assignments), self.steering)

    def _choose_guide(self, random: Random) -> Guide | None:
        """One that is pushed, or else one that is held."""
        guides = [guide for guide in self.bounding_guides if guide.preference > 0]
        return max(guides, key=lambda guide: guide.is_pushed + random.random(), default=None)

    def _costs_length(self, guide: Guide | None) -> bool:
        criteria = self.criteria if guide is None else [self.criteria[guide.score]]
        return any(criterion.requirement() for criterion in criteria)

    def _limits(
        self, guide: Guide | None, subgraph: PlanarGraph, parent: Assignment, random: Random
    ) -> tuple[float, float | None]:
        """The guide's limit, as one on the cost of the group's borders or on their stretch."""
        if guide is None:
            return math.inf, None
        may_tie = guide.is_constraint or not guide.is_pushed
        if isinstance(self.criteria[guide.score], CutEdges):
            sides = parent[subgraph.edge_ends]
            inside = int(subgraph.edge_cost[sides[:, 0] != sides[:, 1]].sum())
            return guide.limit - guide.term.value + inside + may_tie, None
        score = -guide.limit * (1 - 1e-9 if may_tie else 1 + 1e-9)
        if score <= 0:
            # No plan is within the cap yet, and the first is seldom as compact as its parent.
            score = guide.term.value * (0.3 + 0.6 * random.random())
        return math.inf, math.sqrt(4 * math.pi / score) if score > 0 else None


def _can_bound(criteria: Sequence[Criterion], guide: Guide) -> bool:
    criterion = criteria[guide.score]
    if isinstance(criterion, PolsbyPopper):
        return guide.sign < 0 and criterion.aggregate == "min" and criterion.rank in (None, 1)
    return guide.sign > 0 and isinstance(criterion, CutEdges)
