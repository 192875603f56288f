"""What sets a plan's districts apart from each other, and which label each one gets."""

from dataclasses import dataclass

import numpy as np

from burstfront.plan import Assignment
from burstfront.search.partition.nodes import Indices, Numbers
from burstfront.spec.apportionment import Apportionment


@dataclass(frozen=True, eq=False)
class Places:
    """Each label has its members, and its part of the map. Without `within` there is one part."""

    apportionment: Apportionment
    part_of_unit: Indices
    part_of_district: Indices
    region_names: list[str]

    def people_by_part(self, assignment: Assignment) -> Numbers:
        """A row for each district. Empty units weigh a little, so that no row is all 0."""
        weights = np.maximum(self.apportionment.graph.population, 1e-9)
        parts = len(self.region_names)
        cells = assignment.astype(np.int64) * parts + self.part_of_unit
        table = np.bincount(cells, weights, self.apportionment.districts * parts)
        return table.reshape(-1, parts).astype(np.float64)

    def relabel(self, assignment: Assignment, like: Assignment | None) -> Assignment:
        """Match districts by the most people shared, or else number them by part and first unit.

        A district keeps its members, and its part if it can. The result does not depend on how
        districts with the same members were numbered.
        """
        order = np.argsort(np.unique(assignment, return_index=True)[1])
        numbered, count = np.argsort(order).astype(np.int16)[assignment], len(order)
        members, population = (
            np.array(self.apportionment.members),
            self.apportionment.graph.population,
        )
        has_parts = len(self.region_names) > 1
        parts = self.people_by_part(numbered).argmax(axis=1) if has_parts else self.part_of_district
        if like is None:
            places = np.argsort(np.lexsort((parts, members[order])))
            return np.lexsort((self.part_of_district, members))[places].astype(np.int16)[numbered]
        # Slow to import, and not needed before a first checkpoint.
        from scipy.optimize import linear_sum_assignment

        shared = np.bincount(numbered.astype(np.int64) * count + like, population, count * count)
        misfits = (members[order, None] != members) * (count + 1)
        misfits += parts[:, None] != self.part_of_district
        worth = shared.reshape(count, count) - misfits * (population.sum() + 1)
        return linear_sum_assignment(worth, maximize=True)[1].astype(np.int16)[numbered]
