"""A group's share of each district."""

import math
from typing import Annotated, Literal

import numpy as np
from pydantic import Discriminator, Field, Tag

from burstfront.maps.columns import numbers_of
from burstfront.maps.graph import DualGraph
from burstfront.spec.apportionment import Apportionment, Numbers
from burstfront.spec.criterion import SEVERAL, Criterion, Holds, Rank
from burstfront.spec.fields import Text

MAX_COALITION = 16
_ROUNDING = 1e-9

Group = Annotated[
    Annotated[Text, Tag("one")]
    | Annotated[list[Text], Field(min_length=1, max_length=MAX_COALITION), Tag("several")],
    Discriminator(lambda value: "several" if isinstance(value, list) else "one"),
]


class GroupCriterion(Criterion):
    default_goal = "max"
    group: Annotated[Group, Holds.NUMBERS, SEVERAL] = Field(
        description="The group's people in each unit. Several columns are added up: a coalition."
    )
    total: Annotated[Text | None, Holds.NUMBERS] = Field(
        None, description="What the group is a share of. By default the map's population."
    )

    def group_columns(self) -> list[str]:
        return self.group if isinstance(self.group, list) else [self.group]

    def figure_title(self) -> str:
        return "+".join(self.group_columns()) + "_share"

    def by_unit(self, graph: DualGraph) -> tuple[Numbers, Numbers]:
        """The group and its total."""
        group = np.sum([numbers_of(graph, name) for name in self.group_columns()], axis=0)
        return group, graph.population if self.total is None else numbers_of(graph, self.total)


class GroupShare(GroupCriterion):
    """A group's share in the district where it is highest, or in the one with a given rank.
    Where the total is 0, so is the share."""

    title = "Group share"
    criterion: Literal["group_share"]
    rank: Rank = Field(1, description="The district's place by share; 1 is the highest.")

    def limits(self, apportionment: Apportionment) -> tuple[float, float]:
        group, total = self.by_unit(apportionment.graph)
        return -math.inf if (group < 0).any() else 0, math.inf if (group > total).any() else 1


class OpportunityDistricts(GroupCriterion):
    """The number of districts in which a group's share reaches a threshold."""

    title = "Opportunity districts"
    counts = True
    criterion: Literal["opportunity_districts"]
    threshold: float = Field(0.5, ge=0, le=1, description="The share to reach, as a fraction.")
    strict: bool = Field(False, description="The share must be above the threshold.")
    partial: bool = Field(
        False, description="Add the highest share among the districts that fall short."
    )

    def is_count(self) -> bool:
        return not self.partial

    def limits(self, apportionment: Apportionment) -> tuple[float, float]:
        """Districts that each reach the threshold do so together, which limits their people."""
        group, total = self.by_unit(apportionment.graph)
        if self.threshold <= _ROUNDING or (total < 0).any():
            return self.extent(apportionment)
        surplus = group - (self.threshold - _ROUNDING) * total
        people = _most_people(surplus, apportionment.graph.population) * (1 + _ROUNDING)
        count = int((np.cumsum(np.sort(apportionment.least)) <= people).sum())
        return 0, min(count + self.partial * self.threshold, apportionment.districts)


def _most_people(surplus: Numbers, people: Numbers) -> float:
    """In units, or parts of units, whose surpluses add up to 0 or more: a fractional knapsack."""
    short = (surplus < 0) & (people > 0)
    order = np.argsort(-surplus[short] / people[short])
    spent, gained = (np.append(0, np.cumsum(each[short][order])) for each in (-surplus, people))
    return float(people[~short].sum() + np.interp(surplus.clip(0).sum(), spent, gained))
