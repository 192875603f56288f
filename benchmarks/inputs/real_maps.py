"""The real maps, as the product reads them and as the independent judge does."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from benchmarks.harness import shared_file, yardstick
from burstfront.maps.graph import DualGraph
from burstfront.maps.ingest import MapOptions, read_map
from burstfront.maps.plans import plan_from_column
from burstfront.plan import unpack_assignment
from burstfront.search.checkpoint import FoundPlan
from burstfront.search.problem import Problem
from burstfront.spec.request import SearchRequest, parse

VOTES = ["DEM_VOTES", "REP_VOTES"]

# Deviation and worst Polsby-Popper.
Point = tuple[float, float]


@dataclass(frozen=True)
class RealMap:
    title: str
    file: str
    id_column: str
    population: str
    districts: int
    start: str
    tolerance: float = 0.01

    @property
    def path(self) -> Path:
        return shared_file(self.file)

    @property
    def graph_path(self) -> Path:
        return shared_file(f"{self.file.split('.')[0]}.graph.json")

    @property
    def graph(self) -> DualGraph:
        return _graph(self)

    def problem(self, seed: int, **fields: Any) -> Problem:
        usual = {"districts": self.districts, "tolerance": self.tolerance, "seed": seed}
        request = parse(SearchRequest, usual | {"start": [{"column": self.start}]} | fields)
        starts = [plan_from_column(self.graph, self.start)[0]] if request.start else []
        return Problem(self.graph, request, starts)

    def judge(self, plans: Iterable[FoundPlan], tolerance: float | None = None) -> list[Any]:
        """The plans as measured independently. An invalid one ends the benchmark."""
        measured = []
        for plan in plans:
            districts = unpack_assignment(plan.packed).tolist()
            measures = _judge(self).measure(dict(zip(self.graph.unit_ids, districts, strict=True)))
            balanced = measures.population_deviation <= (tolerance or self.tolerance) + 1e-12
            if not (balanced and measures.contiguous and measures.districts == self.districts):
                raise AssertionError(f"an invalid plan of {self.title}: {measures}")
            measured.append(measures)
        return measured

    def points(self, plans: Iterable[FoundPlan]) -> list[Point]:
        return [(each.population_deviation, each.polsby_popper) for each in self.judge(plans)]

    def frontier_score(self, plans: Iterable[FoundPlan]) -> float:
        return float(yardstick().frontier_score(self.points(plans)))


# Cached here and not on the map, which is sent to other processes.
@cache
def _graph(real_map: RealMap) -> DualGraph:
    return read_map(real_map.path, MapOptions(real_map.population, real_map.id_column)).graph


@cache
def _judge(real_map: RealMap) -> Any:
    return yardstick().DualGraph(real_map.graph_path, real_map.id_column, real_map.population)


IOWA = RealMap("Iowa", "iowa_counties.zip", "GEOID", "POP20", 4, "CD2021")
CAROLINA = RealMap("North Carolina", "nc_precincts.graph.json", "GEOID", "TOTAL_POP", 14, "START")
PROVIDENCE = RealMap("Providence", "providence_blocks.zip", "GEOID10", "TOTPOP", 15, "WARD", 0.05)

# Experiments on the number of criteria take the first few of these.
CAROLINA_CRITERIA: list[dict[str, Any]] = [
    {"criterion": "population_deviation"},
    {"criterion": "polsby_popper"},
    {"criterion": "splits", "column": "COUNTY"},
    {"criterion": "efficiency_gap", "votes": VOTES},
    {"criterion": "group_share", "group": "BLACK_VAP", "total": "TOTAL_VAP"},
    {"criterion": "mean_median", "votes": VOTES},
    {"criterion": "cut_edges"},
    {"criterion": "status_quo", "column": "QUEEN_PLAN"},
]
