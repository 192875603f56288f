"""A request joined to its map: checked once, and shared by all of a job's runs."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import cast

import numpy as np

from burstfront.errors import InvalidRequest, name_some
from burstfront.maps.connectivity.pieces import ground_graph
from burstfront.maps.graph import DualGraph
from burstfront.plan import Assignment, Label, Plan, unpack_assignment
from burstfront.search.archive.hypervolume import Axis, reference_axes
from burstfront.search.bounds import score_limits
from burstfront.search.checkpoint import FoundPlan
from burstfront.search.improving import floors
from burstfront.search.partition.labels import Places
from burstfront.search.partition.nodes import Nodes
from burstfront.search.scoring import assignment_scorer
from burstfront.search.starts import Prepared, Starts, place_districts, prepare_start
from burstfront.spec.checks import check_request
from burstfront.spec.checks.starts import frozen_districts
from burstfront.spec.criteria.splits import Splits
from burstfront.spec.criteria.wholeness import DetachedPieces
from burstfront.spec.criterion import Criterion
from burstfront.spec.regions import read_regions
from burstfront.spec.request import SearchRequest


class Problem:
    """Raises InvalidRequest for a request that cannot work on the map.

    One that an earlier release accepted is not `is_new`, and is spared the newer refusals.
    Only the first of the `starts` is read at once, since a worker may prepare the others.
    """

    def __init__(
        self, graph: DualGraph, request: SearchRequest, starts: Sequence[Plan], is_new: bool = True
    ) -> None:
        self.warnings = check_request(graph, request, starts, score_limits, is_new)
        self.apportionment = self.window = request.apportionment(graph)
        graph = self.apportionment.graph
        self.graph, self.request = graph, request
        self.ideal = self.apportionment.ideal
        self.has_whole_people = self.apportionment.has_whole_people
        self.constraints: list[Criterion] = [
            each for each in request.constraints if _can_fail(each, graph)
        ]
        self.regions_rule: Criterion | None = None
        first = Plan(starts[0].labels, starts[0].assignment) if starts else None
        self.given_starts = [first, *starts[1:]] if first else []
        self.labels: tuple[Label, ...] = (
            first.labels if first else tuple(range(1, request.districts + 1))
        )
        self.frozen = frozen_districts(request, first) if first else []
        self.places: Places = place_districts(
            self.apportionment, request.within, first, self.frozen
        )
        self.part_of_district = self.places.part_of_district
        units = Nodes(graph, np.arange(len(graph.unit_ids)), self.places.part_of_unit)
        self.nodes = self._join_regions(units).with_enclaves_joined(self.apportionment.least.min())
        self.part_of_node = self.places.part_of_unit[self.nodes.first_unit]
        self._check_nodes()
        if request.improve:
            self.constraints += floors(request, self.start_scores[0])

    def relabel(self, by_unit: Assignment) -> Assignment:
        """A plan that the search found, with its districts numbered as `labels` are."""
        return self.places.relabel(
            by_unit, self.given_starts[0].assignment if self.given_starts else None
        )

    def with_measures(self, plan: FoundPlan) -> FoundPlan:
        """They are scored apart from any run, so cannot change its path. Not thread-safe."""
        if not (self.request.measures or self.request.constraints):
            return plan
        return replace(plan, measures=self._measure(unpack_assignment(plan.packed)))

    def prepare_start(self, place: int) -> Prepared:
        given = self.given_starts
        return prepare_start(self.nodes, self.places, given[place], given[0], self.frozen)

    def score_start(self, place: int) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """Its scores and its measures, as it was given. Not thread-safe."""
        assignment = self.given_starts[place].assignment
        return self._score(assignment), self._measure(assignment)

    @cached_property
    def starts(self) -> Starts:
        prepared = [self.prepare_start(place) for place in range(len(self.given_starts))]
        fitness = [each.fitness for each in prepared]
        return Starts(fitness, lambda place: cast(Assignment, prepared[place].mended))

    @cached_property
    def start_scores(self) -> list[tuple[float, ...]]:
        return [self._score(start.assignment) for start in self.given_starts]

    @cached_property
    def start_measures(self) -> list[tuple[float, ...]]:
        return [self._measure(start.assignment) for start in self.given_starts]

    @cached_property
    def axes(self) -> tuple[Axis, ...]:
        units = len(self.graph.unit_ids)
        in_file_order = (np.arange(units) * self.request.districts // units).astype(np.int16)
        sample = self._score(
            self.given_starts[0].assignment if self.given_starts else in_file_order
        )
        return reference_axes(self.graph, self.request, sample)

    @cached_property
    def _measure(self) -> Callable[[Assignment], tuple[float, ...]]:
        return assignment_scorer(self.apportionment, self.request.measured())

    @cached_property
    def _score(self) -> Callable[[Assignment], tuple[float, ...]]:
        return assignment_scorer(self.apportionment, self.request.objectives)

    def _join_regions(self, units: Nodes) -> Nodes:
        column = self.request.keep_together
        if column is None:
            return units
        regions = read_regions(self.graph, column).with_blanks_apart()
        nodes = units.with_regions_joined(regions)
        if nodes.count > regions.max() + 1:
            # One node for a region in separate parts would pass for a connection between them.
            fields = {"criterion": "splits", "name": "keep_together", "column": column, "max": 0}
            rule = Splits.model_validate(fields)
            self.constraints.append(rule)
            self.regions_rule = rule
        return nodes

    def _check_nodes(self) -> None:
        nodes, heaviest = self.nodes, int(self.nodes.population.argmax())
        most = self.apportionment.most[self.part_of_district == self.part_of_node[heaviest]].max()
        if nodes.population[heaviest] > most:
            units = np.flatnonzero(nodes.of_unit == heaviest).tolist()
            ids = [self.graph.unit_ids[unit] for unit in units]
            detail = (
                f"These units must share a district, since some can be reached only through the "
                f"others: {name_some(ids)}. They have {nodes.population[heaviest]:,.0f} people, "
                f"and a district may have {most:,.0f}. Raise the tolerance, use fewer "
                "districts, or add edges to the map."
            )
            raise InvalidRequest.at("/tolerance", detail)
        if nodes.count < self.request.districts:
            detail = (
                f"The units can be parted into at most {nodes.count} connected groups of a "
                "district's size. Use fewer districts, or raise the tolerance."
            )
            raise InvalidRequest.at("/districts", detail)
        is_short = np.bincount(self.part_of_node) < np.bincount(self.part_of_district)
        if short := [self.places.region_names[part] for part in np.flatnonzero(is_short).tolist()]:
            detail = (
                f"These regions have too few units for their districts: {name_some(short)}. "
                "Use smaller units, or fewer districts."
            )
            raise InvalidRequest.at("/within", detail)


def _can_fail(constraint: Criterion, graph: DualGraph) -> bool:
    """Where every unit is in one part, the search's contiguous districts are whole."""
    if not isinstance(constraint, DetachedPieces) or (constraint.min or 0) > 0:
        return True
    return len(ground_graph(graph)[0]) > len(graph.unit_ids)
