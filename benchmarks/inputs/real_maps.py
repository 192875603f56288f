"""The maps that searches are measured on, as the product reads them and as the judge does."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from benchmarks.harness import BUILD, Unavailable, map_file
from benchmarks.inputs.generated_maps import write_generated_map
from benchmarks.judge import Judge, JudgedPlan, Point, frontier_score
from burstfront import example
from burstfront.maps.graph import DualGraph
from burstfront.maps.ingest import MapOptions, read_map
from burstfront.maps.plans import plan_from_column
from burstfront.plan import unpack_assignment
from burstfront.search.checkpoint import FoundPlan
from burstfront.search.problem import Problem
from burstfront.spec.request import SearchRequest, parse

VOTES = ["DEM_VOTES", "REP_VOTES"]
_GENERATED_UNITS = 2_500
_EQUAL_AREA = "EPSG:5070"


@dataclass(frozen=True)
class RealMap:
    """`start` is the column of a plan to start from, if there is one."""

    title: str
    file: str
    id_column: str
    population: str
    districts: int
    start: str | None = None
    tolerance: float = 0.01

    @property
    def path(self) -> Path:
        if self.file == example.IOWA.name:
            return example.IOWA
        return _generated_file() if self.file == GENERATED.file else map_file(self.file)

    @property
    def graph_path(self) -> Path:
        """A graph that the product did not make, for the judge and for GerryChain."""
        name = f"{self.file.split('.')[0]}.graph.json"
        try:
            return map_file(name)
        except Unavailable:
            return _graph_by_gerrychain(self.path, BUILD / name)

    @property
    def graph(self) -> DualGraph:
        return _graph(self.path, self.population, self.id_column)

    def request(self, seed: int, **fields: Any) -> dict[str, Any]:
        start = [{"column": self.start}] if self.start else []
        usual = {"districts": self.districts, "tolerance": self.tolerance, "start": start}
        return usual | {"seed": seed} | fields

    def problem(self, seed: int, **fields: Any) -> Problem:
        request = parse(SearchRequest, self.request(seed, **fields))
        starts = [plan_from_column(self.graph, str(self.start))[0] for _ in request.start]
        return Problem(self.graph, request, starts)

    def judge(self, plans: Iterable[FoundPlan], tolerance: float | None = None) -> list[JudgedPlan]:
        judge, limit = _judge(self), tolerance or self.tolerance
        return [
            judge.valid(unpack_assignment(plan.packed), self.districts, limit) for plan in plans
        ]

    def points(self, plans: Iterable[FoundPlan]) -> list[Point]:
        return [(each.population_deviation, each.polsby_popper) for each in self.judge(plans)]

    def frontier_score(self, plans: Iterable[FoundPlan]) -> float:
        return frontier_score(self.points(plans))

    def or_else(self, stand_in: "RealMap") -> "RealMap":
        try:
            map_file(self.file)
        except Unavailable:
            return stand_in
        return self


# Cached here and not on the map, which is sent to other processes.
@cache
def _graph(path: Path, population: str, id_column: str) -> DualGraph:
    return read_map(path, MapOptions(population, id_column)).graph


@cache
def _judge(real_map: RealMap) -> Judge:
    ids = real_map.graph.unit_ids
    return Judge.of_file(real_map.graph_path, real_map.population, real_map.id_column, ids)


def _generated_file() -> Path:
    path = BUILD / GENERATED.file
    if not path.exists():
        BUILD.mkdir(exist_ok=True)
        write_generated_map(path, _GENERATED_UNITS)
    return path


def _graph_by_gerrychain(polygons: Path, path: Path) -> Path:
    if not path.exists() or path.stat().st_mtime < polygons.stat().st_mtime:
        import geopandas
        from gerrychain import Graph

        BUILD.mkdir(exist_ok=True)
        units = geopandas.read_file(polygons).to_crs(_EQUAL_AREA)
        Graph.from_geodataframe(units, reproject=False).to_json(str(path))
    return path


IOWA = RealMap("Iowa", "iowa_counties.zip", "GEOID", "POP20", 4, "CD2021")
CAROLINA = RealMap("North Carolina", "nc_precincts.graph.json", "GEOID", "TOTAL_POP", 14, "START")
PROVIDENCE = RealMap("Providence", "providence_blocks.zip", "GEOID10", "TOTPOP", 15, "WARD", 0.05)
BUNDLED_IOWA = replace(IOWA, title="Iowa, as bundled", file=example.IOWA.name)
GENERATED = RealMap(
    f"{_GENERATED_UNITS:,} generated units", "generated.geojson", "GEOID", "POP", 14
)


def counties_and_precincts() -> tuple[RealMap, RealMap]:
    """Iowa and North Carolina, or maps of their sizes that need no folder."""
    maps = IOWA.or_else(BUNDLED_IOWA), CAROLINA.or_else(GENERATED)
    for each in maps:
        # Any files to be made are made now, before trials that run side by side need them.
        _judge(each)
    return maps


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
