"""How many people each district should have."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from burstfront.maps.graph import DualGraph

Numbers = NDArray[np.float64]

DEFAULT_TOLERANCE = 0.01
# A district exactly at the tolerance is within it, however the product rounds.
_ROUNDING = 1e-15


@dataclass(frozen=True, eq=False)
class Apportionment:
    """A map's people, shared among districts in proportion to the members that each elects."""

    graph: DualGraph
    members: Sequence[int]
    tolerance: float = DEFAULT_TOLERANCE

    @property
    def districts(self) -> int:
        return len(self.members)

    @cached_property
    def seats(self) -> int:
        return sum(self.members)

    @cached_property
    def population(self) -> float:
        return math.fsum(self.graph.population.tolist())

    @cached_property
    def has_whole_people(self) -> bool:
        return bool(np.array_equal(self.graph.population, np.round(self.graph.population)))

    @property
    def ideal(self) -> float:
        """The people for one member."""
        return self.population / self.seats

    @cached_property
    def ideals(self) -> Numbers:
        return np.array(self.members, np.float64) * self.population / self.seats

    @cached_property
    def least(self) -> Numbers:
        """The fewest people that the tolerance allows each district."""
        least = self.ideals - self.ideals * (self.tolerance + _ROUNDING)
        return np.ceil(least) if self.has_whole_people else least

    @cached_property
    def most(self) -> Numbers:
        most = self.ideals + self.ideals * (self.tolerance + _ROUNDING)
        return np.floor(most) if self.has_whole_people else most

    @cached_property
    def unavoidable_gaps(self) -> Numbers:
        """Whole people leave some district at least this many people from its ideal."""
        if not self.has_whole_people:
            return np.zeros(self.districts)
        down, up = self.ideals - np.floor(self.ideals), np.ceil(self.ideals) - self.ideals
        # Among equal districts, some must round up and others down.
        return np.maximum(down, up) if len(set(self.members)) == 1 else np.minimum(down, up)

    @property
    def least_deviation(self) -> float:
        return float((self.unavoidable_gaps / self.ideals).max())

    def fewest_districts(self, people: ArrayLike) -> NDArray[np.intp]:
        """For each number of people, the fewest districts that could hold them: at least one."""
        room = np.cumsum(np.sort(self.most)[::-1])
        return np.minimum(np.searchsorted(room * (1 + 1e-12), people) + 1, self.districts)
