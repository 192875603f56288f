"""What a plan keeps of the one before it: its districts, and a seat for each incumbent."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from burstfront.maps.columns import find_column, numbers_of
from burstfront.maps.graph import DualGraph
from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criterion import Criterion, Holds
from burstfront.spec.fields import Text, omitted_if_none, refusal
from burstfront.spec.plan_source import OnePlan, unpack_partition


class Likeness(Criterion):
    default_goal = "max"
    column: Annotated[Text | None, Holds.PLAN] = omitted_if_none(
        "The plan to compare with, unless `plan` gives it."
    )
    plan: Annotated[OnePlan | None, Holds.PLAN_SOURCE] = omitted_if_none(
        "In place of `column`: any plan source. A job keeps its own copy."
    )

    @model_validator(mode="after")
    def _names_one_plan(self) -> Self:
        if (self.column is None) == (self.plan is None):
            raise refusal("Give the plan to compare with as either `column` or `plan`.", "column")
        return self

    def earlier_districts(self, graph: DualGraph) -> NDArray[np.intp]:
        """Each unit's district in that plan, numbered as they appear; -1 where it has none."""
        if self.plan is not None:
            assert self.plan.packed, "a request's plans are packed before it is checked"
            return unpack_partition(graph.unit_ids, self.plan.packed).astype(np.intp)
        numbers: dict[str | None, int] = {None: -1}
        text = graph.columns[find_column(graph.columns, str(self.column))].text
        return np.array([numbers.setdefault(each, len(numbers) - 1) for each in text])


class StatusQuo(Likeness):
    """Likeness to another plan: `1 - VI / (2 ln k)`, where VI is the variation of information
    between the two, weighted by population, and k the number of districts."""

    title = "Status quo"
    criterion: Literal["status_quo"]

    def limits(self, apportionment: Apportionment) -> tuple[float, float]:
        """It can fall below 0 when the other plan has more districts."""
        return -math.inf, 1


class CoreRetention(Likeness):
    """The share of people who stay in their district of another plan, when old and new districts
    are paired one to one in the best way."""

    title = "Core retention"
    criterion: Literal["core_retention"]


class IncumbentPairs(Criterion):
    """How many more incumbents live in a district than it has members, added up over the
    districts that have too many."""

    title = "Incumbent pairs"
    default_goal = "min"
    counts = True
    criterion: Literal["incumbent_pairs"]
    column: Annotated[Text, Holds.COUNTS] = Field(description="The incumbents in each unit.")

    def extent(self, apportionment: Apportionment) -> tuple[float, float]:
        return 0, math.inf

    def limits(self, apportionment: Apportionment) -> tuple[float, float]:
        homes = numbers_of(apportionment.graph, self.column)
        neighbours = (homes - max(apportionment.members)).clip(0).sum()
        return max(float(neighbours), float(homes.sum()) - apportionment.seats), math.inf
