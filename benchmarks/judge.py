"""Measures plans with none of the product's code."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

Array = NDArray[Any]
# Deviation and worst Polsby-Popper.
Point = tuple[float, float]

_LOWEST_CAP, _HIGHEST_CAP = 1e-6, 1e-2


@dataclass(frozen=True)
class Judge:
    """A map as plain arrays. `columns` has `area` and `boundary_perim` beside the map's own."""

    columns: Mapping[str, Array]
    population: str
    edges: Array
    lengths: Array

    @classmethod
    def of_file(cls, path: Path, population: str, id_column: str, ids: Sequence[str]) -> "Judge":
        """From a graph as GerryChain writes it, with the units in the order of `ids`."""
        graph = json.loads(path.read_text(encoding="utf-8"))
        by_id = {str(node[id_column]): node for node in graph["nodes"]}
        units = [by_id[each] for each in ids]
        place = {unit["id"]: index for index, unit in enumerate(units)}
        arcs = [
            (place[node["id"]], place[edge["id"]], edge.get("shared_perim", 0))
            for node, edges in zip(graph["nodes"], graph["adjacency"], strict=True)
            for edge in edges
        ]
        table = np.array([arc for arc in arcs if arc[0] < arc[1]])
        names = {"area", "boundary_perim", *units[0]}
        columns = {name: np.array([unit.get(name, 0) for unit in units]) for name in names}
        return cls(columns, population, table[:, :2].astype(int), table[:, 2])

    def valid(self, assignment: Array, districts: int, tolerance: float) -> "JudgedPlan":
        """An invalid plan ends the benchmark."""
        plan = JudgedPlan(self, np.unique(assignment, return_inverse=True)[1])
        if not (
            plan.districts.max() + 1 == plan.pieces == districts
            and plan.population_deviation <= tolerance + 1e-12
        ):
            raise AssertionError(
                f"an invalid plan: {plan.pieces} pieces, deviation {plan.population_deviation}"
            )
        return plan


@dataclass(frozen=True)
class JudgedPlan:
    judge: Judge
    districts: Array

    def totals(self, column: str) -> Array:
        return np.bincount(self.districts, self.judge.columns[column])

    @property
    def is_cut(self) -> Array:
        return np.not_equal(*self.districts[self.judge.edges.T])

    @property
    def cut_edges(self) -> int:
        return int(self.is_cut.sum())

    @property
    def pieces(self) -> int:
        ends, units = self.judge.edges[~self.is_cut].T, len(self.districts)
        uncut = coo_array((np.ones(ends.shape[1]), tuple(ends)), (units, units))
        return int(connected_components(uncut, directed=False)[0])

    @property
    def people(self) -> Array:
        return self.totals(self.judge.population)

    @property
    def population_deviation(self) -> float:
        return float(abs(self.people / self.people.mean() - 1).max())

    @property
    def shapes(self) -> Array:
        """Each district's Polsby-Popper."""
        is_cut, perimeters = self.is_cut, self.totals("boundary_perim")
        for side in self.districts[self.judge.edges[is_cut].T]:
            perimeters += np.bincount(side, self.judge.lengths[is_cut], len(perimeters))
        return 4 * math.pi * self.totals("area") / perimeters**2

    @property
    def polsby_popper(self) -> float:
        return float(self.shapes.min())

    def splits(self, column: str = "COUNTY") -> int:
        """Pieces beyond each region's first."""
        regions = self.judge.columns[column].tolist()
        return len(set(zip(regions, self.districts.tolist(), strict=True))) - len(set(regions))


def frontier_score(points: Iterable[Sequence[float]]) -> float:
    """The best compactness within a cap on deviation, as a mean over caps on a log scale."""
    deviations, shapes = np.array(sorted(map(tuple, points))).T
    caps = np.log(np.clip([*deviations, _HIGHEST_CAP], _LOWEST_CAP, _HIGHEST_CAP))
    area = np.diff(caps) @ np.maximum.accumulate(shapes)
    return float(area / math.log(_HIGHEST_CAP / _LOWEST_CAP))
