"""How equal the districts' populations are."""

from typing import Literal

import numpy as np
from pydantic import Field

from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criterion import Criterion


class Balance(Criterion):
    default_goal = "min"
    logarithmic = True
    unit: Literal["share", "people"] = Field(
        "share", description="A share of each district's ideal, or a number of people."
    )

    def is_share(self) -> bool:
        return self.unit == "share"

    def tolerated(self, apportionment: Apportionment) -> float:
        """The largest deviation that the tolerance allows, in the criterion's unit."""
        ideal = 1 if self.is_share() else float(apportionment.ideals.max())
        return apportionment.tolerance * ideal


class PopulationDeviation(Balance):
    """How far the worst district is from its ideal: the largest `abs(population / ideal - 1)`,
    or in people the largest `abs(population - ideal)`."""

    title = "Population deviation"
    criterion: Literal["population_deviation"]

    def extent(self, apportionment: Apportionment) -> tuple[float, float]:
        return 0, self.tolerated(apportionment)

    def limits(self, apportionment: Apportionment) -> tuple[float, float]:
        in_people = float(apportionment.unavoidable_gaps.max())
        least = apportionment.least_deviation if self.is_share() else in_people
        return least, self.tolerated(apportionment)


class PopulationRange(Balance):
    """The largest district's population less the smallest's. If districts have different ideals,
    it is the range of their deviations from those ideals."""

    title = "Population range"
    criterion: Literal["population_range"]

    def extent(self, apportionment: Apportionment) -> tuple[float, float]:
        return 0, 2 * self.tolerated(apportionment)

    def limits(self, apportionment: Apportionment) -> tuple[float, float]:
        gaps = apportionment.unavoidable_gaps
        if len(set(apportionment.members)) == 1:
            gaps = np.ceil(gaps)
        least = gaps / apportionment.ideals if self.is_share() else gaps
        return float(least.max()), 2 * self.tolerated(apportionment)
