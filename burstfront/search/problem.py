"""A request joined to its map: checked once, and shared by all of a job's runs."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from burstfront.errors import InvalidRequest, name_some
from burstfront.maps.graph import DualGraph
from burstfront.plan import Assignment, Label, Plan
from burstfront.search.archive.hypervolume import Axis, reference_axes
from burstfront.search.partition.nodes import Nodes, region_numbers
from burstfront.search.scoring import build_scorer, scores_of
from burstfront.search.starts import Window, check_frozen, prepare_starts
from burstfront.spec.checks import check_request, frozen_districts
from burstfront.spec.criteria import Splits
from burstfront.spec.criterion import Criterion
from burstfront.spec.request import SearchRequest


class Problem:
    """Raises InvalidRequest for a request that cannot work on the map."""

    def __init__(self, graph: DualGraph, request: SearchRequest, starts: Sequence[Plan]) -> None:
        check_request(graph, request, starts)
        self.graph, self.request = graph, request
        self.constraints: list[Criterion] = list(request.constraints)
        self.regions_rule: Criterion | None = None
        self.labels: tuple[Label, ...] = tuple(range(1, request.districts + 1))
        self.labelled_like = starts[0].assignment if starts else None
        units = Nodes.of_units(graph)
        self.ideal = float(units.population.sum()) / request.districts
        self.has_whole_people = bool((units.population == np.round(units.population)).all())
        self.window = self._window()
        self.nodes = self._join_regions(units).with_enclaves_joined(self.window.least)
        self._check_nodes()
        self.frozen: list[int] = []
        if starts:
            self.labels = starts[0].labels
            self.frozen = frozen_districts(request, starts[0])
        if self.frozen:
            check_frozen(self.nodes, starts[0], self.frozen)
        self.starts = prepare_starts(self.nodes, starts, self.frozen, self.window)
        self.warnings = self.starts.warnings
        self._given = [start.assignment for start in starts]

    @cached_property
    def start_scores(self) -> list[tuple[float, ...]]:
        return self._score(self._given) if self._given else []

    @cached_property
    def axes(self) -> tuple[Axis, ...]:
        units = len(self.graph.unit_ids)
        in_file_order = (np.arange(units) * self.request.districts // units).astype(np.int16)
        sample = (self.start_scores or self._score([in_file_order]))[0]
        return reference_axes(self.graph, self.request, sample)

    def _score(self, assignments: list[Assignment]) -> list[tuple[float, ...]]:
        request = self.request
        scorer = build_scorer(Nodes.of_units(self.graph), request.districts, request.objectives)
        return [scores_of(scorer, assignment) for assignment in assignments]

    def _window(self) -> Window:
        # A district exactly at the tolerance is within it, however the product rounds.
        reach = self.ideal * (self.request.tolerance + 1e-15)
        least, most = self.ideal - reach, self.ideal + reach
        if self.has_whole_people:
            return Window(math.ceil(least), math.floor(most))
        return Window(least, most)

    def _join_regions(self, units: Nodes) -> Nodes:
        column = self.request.keep_together
        if column is None:
            return units
        regions = region_numbers(self.graph, column)
        nodes = units.with_regions_joined(regions)
        if nodes.count > regions.max() + 1:
            # One node for a region in separate parts would pass for a connection between them.
            rule = Splits(
                criterion="splits", name="keep_together", column=column, count="regions", max=0
            )
            self.constraints.append(rule)
            self.regions_rule = rule
        return nodes

    def _check_nodes(self) -> None:
        nodes, heaviest = self.nodes, int(self.nodes.population.argmax())
        if nodes.population[heaviest] > self.window.most:
            units = np.flatnonzero(nodes.of_unit == heaviest).tolist()
            ids = [self.graph.unit_ids[unit] for unit in units]
            detail = (
                f"These units must share a district, since some can be reached only through the "
                f"others: {name_some(ids)}. They have {nodes.population[heaviest]:,.0f} people, "
                f"and a district may have {self.window.most:,.0f}. Raise the tolerance, use fewer "
                "districts, or add edges to the map."
            )
            raise InvalidRequest.at("/tolerance", detail)
        if nodes.count < self.request.districts:
            detail = (
                f"The units can be parted into at most {nodes.count} connected groups of a "
                "district's size. Use fewer districts, or raise the tolerance."
            )
            raise InvalidRequest.at("/districts", detail)
