"""What a plan keeps of the one before it: its districts, and a seat for each incumbent."""

import math
from typing import Annotated, Literal

from pydantic import Field

from burstfront.maps.columns import numbers_of
from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criterion import Criterion, Holds
from burstfront.spec.fields import Text


class Likeness(Criterion):
    default_goal = "max"
    column: Annotated[Text, Holds.PLAN] = Field(description="The plan to compare with.")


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
    """The number of incumbents beyond each district's members, added up."""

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
