"""Turn the criteria of a request into the kernel's terms."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from burstfront.maps.columns import find_column
from burstfront.maps.graph import UnitHulls
from burstfront.search.criteria import tables
from burstfront.search.criteria.interpreter import Program
from burstfront.search.criteria.terms import Combine, Figure, Term
from burstfront.search.partition.nodes import Nodes, Numbers, region_numbers
from burstfront.search.partition.overlap import Overlap
from burstfront.search.partition.state import AREA, PERIMETER, POPULATION
from burstfront.spec import criteria as spec
from burstfront.spec.criterion import Criterion
from burstfront.spec.formula import Op, Step, parse_formula

_FIRST_COLUMN = PERIMETER + 1
_AGGREGATES = {"mean": Combine.MEAN, "inverse_mean": Combine.INVERSE_MEAN, "sum": Combine.SUM}
_SPLITS = {
    "regions": Combine.SPLIT_REGIONS,
    "multi": Combine.MULTI_REGIONS,
    "pieces": Combine.EXTRA_PIECES,
}
_FAIRNESS = {
    "efficiency_gap": Combine.EFFICIENCY_GAP,
    "mean_median": Combine.MEAN_MEDIAN,
    "partisan_bias": Combine.PARTISAN_BIAS,
}


class TermBuilder:
    """Gathers the columns and overlap tables that its terms read, each of them once."""

    def __init__(self, nodes: Nodes, districts: int) -> None:
        self._nodes, self._districts = nodes, districts
        self._channels: dict[str, int] = {}
        self.columns: list[Numbers] = []
        self.overlaps: dict[tuple[str, str], Overlap] = {}

    def build(self, criterion: Criterion) -> Term:
        match criterion:
            case spec.PopulationDeviation():
                return self._term(Figure.DEVIATION, Combine.RANKED, rank=self._districts - 1)
            case spec.PopulationRange():
                return self._term(Figure.SIGNED_DEVIATION, Combine.RANGE)
            case spec.Compactness():
                return self._compactness(criterion)
            case spec.CutEdges():
                return self._term(Figure.NOTHING, Combine.CUT_EDGES)
            case spec.Perimeter():
                return self._term(Figure.TOTAL, Combine.SUM, first=PERIMETER)
            case spec.Splits():
                overlap = self._overlap(criterion.column, "units")
                return self._term(Figure.NOTHING, _SPLITS[criterion.count], overlap=overlap)
            case spec.GroupShare():
                return self._share(criterion, Combine.RANKED, rank=self._districts - criterion.rank)
            case spec.OpportunityDistricts(threshold=level, partial=partial):
                return self._share(criterion, Combine.AT_THRESHOLD, level=level, partial=partial)
            case spec.Seats():
                return self._votes(criterion, Combine.WON)
            case spec.CompetitiveDistricts():
                return self._votes(criterion, Combine.CLOSE, level=criterion.margin)
            case spec.PartisanFairness(criterion=name, signed=signed):
                return self._votes(criterion, _FAIRNESS[name], absolute=not signed)
            case spec.StatusQuo():
                overlap = self._overlap(criterion.column, "entropy")
                return self._term(Figure.ENTROPY, Combine.STATUS_QUO, overlap=overlap)
            case spec.CoreRetention():
                return self._retention(criterion)
            case spec.IncumbentPairs():
                return self._term(Figure.EXTRA, Combine.SUM, first=self._channel(criterion.column))
            case spec.FormulaCriterion():
                return self._formula(criterion)
        raise TypeError(f"The search has no term for {criterion.criterion}")

    def _term(self, figure: Figure, combine: Combine, **parts: Any) -> Term:
        nothing = np.zeros(0, np.int64)
        empty_parts: dict[str, Any] = {
            "program": self._program([]),
            "overlap": tables.build_overlap(nothing, nothing, np.zeros(0), 0, False),
            "matching": tables.build_matching(0, 0),
            "outlines": tables.build_outlines(np.zeros((0, 2)), nothing, 0),
        }
        figures, scratch = np.zeros((2, self._districts))
        return Term(
            figure=figure, combine=combine, figures=figures, scratch=scratch, **empty_parts | parts
        )

    def _compactness(self, criterion: spec.Compactness) -> Term:
        combine = _AGGREGATES.get(criterion.aggregate, Combine.RANKED)
        rank = (criterion.rank or 1) - 1
        if isinstance(criterion, spec.PolsbyPopper):
            return self._term(Figure.POLSBY_POPPER, combine, rank=rank)
        is_reock = isinstance(criterion, spec.Reock)
        values = [self._hulls.area, *(tables.moments(self._hulls) if is_reock else [])]
        area = self._add_channels(values)
        return self._term(
            Figure.REOCK if is_reock else Figure.CONVEX_HULL,
            combine,
            rank=rank,
            first=area,
            second=area + is_reock,
            outlines=tables.outlines_of(self._nodes, self._hulls),
        )

    def _share(self, criterion: spec.GroupCriterion, combine: Combine, **parts: Any) -> Term:
        total = POPULATION if criterion.total is None else self._channel(criterion.total)
        group = self._channel(criterion.group)
        return self._term(Figure.SHARE, combine, first=group, second=total, **parts)

    def _votes(self, criterion: spec.ElectionCriterion, combine: Combine, **parts: Any) -> Term:
        first, second = map(self._channel, criterion.votes)
        return self._term(Figure.VOTE_SHARE, combine, first=first, second=second, **parts)

    def _retention(self, criterion: spec.CoreRetention) -> Term:
        overlap = self._overlap(criterion.column, "people")
        matching = tables.build_matching(len(overlap.region_weight), self._districts)
        return self._term(
            Figure.NOTHING, Combine.CORE_RETENTION, overlap=overlap, matching=matching
        )

    def _formula(self, criterion: spec.FormulaCriterion) -> Term:
        return self._term(
            Figure.FORMULA,
            _AGGREGATES.get(criterion.aggregate, Combine.RANKED),
            rank=self._districts - 1 if criterion.aggregate == "max" else 0,
            program=self._program(parse_formula(criterion.district).steps),
        )

    def _program(self, steps: Sequence[Step]) -> Program:
        measures = {Op.AREA: AREA, Op.PERIMETER: PERIMETER}
        channels = [
            self._channel(step.column) if step.op is Op.COLUMN else measures.get(step.op, 0)
            for step in steps
        ]
        return Program(
            ops=np.array([Op.COLUMN if step.op in measures else step.op for step in steps]),
            channels=np.array(channels),
            numbers=np.array([step.number for step in steps]),
            stack=np.zeros(len(steps)),
        )

    def _channel(self, column: str) -> int:
        columns = self._nodes.map.columns
        name = find_column(columns, column)
        if name not in self._channels:
            self._channels[name] = self._add_channels([np.asarray(columns[name].numbers)])
        return self._channels[name]

    def _add_channels(self, values: list[Numbers]) -> int:
        self.columns += map(self._nodes.sum, values)
        return _FIRST_COLUMN + len(self.columns) - len(values)

    def _overlap(self, column: str, kind: str) -> Overlap:
        """A table of "units", of "people", or of people with their "entropy"."""
        graph = self._nodes.map
        if (column, kind) not in self.overlaps:
            weights = np.ones(len(graph.unit_ids)) if kind == "units" else graph.population
            regions = region_numbers(graph, column)
            self.overlaps[column, kind] = tables.build_overlap(
                self._nodes.of_unit, regions, weights, self._districts, kind == "entropy"
            )
        return self.overlaps[column, kind]

    @cached_property
    def _hulls(self) -> UnitHulls:
        assert self._nodes.map.load_hulls is not None, "check_criteria refuses a map without shapes"
        return self._nodes.map.load_hulls()
