"""A plan as the exports need it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from burstfront.maps.columns import distinct_names
from burstfront.maps.graph import DualGraph
from burstfront.maps.numerals import json_number
from burstfront.plan import Plan


@dataclass(frozen=True, eq=False)
class ScoredPlan:
    id: str
    scores: Mapping[str, float]
    plan: Plan
    measures: Mapping[str, float] = field(default_factory=dict)

    def district_properties(self, graph: DualGraph) -> list[dict[str, object]]:
        """One flat record per district, in the order of the labels."""
        people = np.bincount(self.plan.assignment, graph.population).tolist()
        records: list[dict[str, object]] = [
            {"plan": self.id, "district": label, "population": json_number(count)}
            for label, count in zip(self.plan.labels, people, strict=True)
        ]
        for record, members in zip(records, self.plan.members or (), strict=False):
            record["members"] = members
        names = distinct_names([*self.scores, *self.measures], taken=[*records[0], "geometry"])
        values = map(float, [*self.scores.values(), *self.measures.values()])
        shared = dict(zip(names, map(json_number, values), strict=True))
        return [record | shared for record in records]
