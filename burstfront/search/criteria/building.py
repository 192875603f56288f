"""Turn the criteria of a request into terms."""

from functools import cached_property, singledispatch
from typing import Any

import numpy as np

from burstfront.maps.columns import find_column
from burstfront.maps.graph import UnitHulls
from burstfront.search.criteria import registry
from burstfront.search.criteria.families import common
from burstfront.search.criteria.families.ground import build_ground
from burstfront.search.criteria.families.interpreter import build_program
from burstfront.search.criteria.families.matching import build_matching
from burstfront.search.criteria.families.outlines import HullCorners, build_outlines
from burstfront.search.criteria.registry import Kernel
from burstfront.search.criteria.term import Combine, Term
from burstfront.search.partition.nodes import Indices, Nodes, Numbers, on_grid, starts_of
from burstfront.search.partition.overlap import Overlap
from burstfront.search.partition.state import PERIMETER
from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criterion import Criterion

# The `estimate` of a term that its own figure guides.
BY_FIGURE = -1
_FIRST_COLUMN = PERIMETER + 1


class TermBuilder:
    """Gathers the channels and the overlap tables that its terms read, each of them once."""

    def __init__(self, nodes: Nodes, apportionment: Apportionment) -> None:
        self.nodes, self.apportionment = nodes, apportionment
        self.graph, self.districts = nodes.map, apportionment.districts
        self.columns: list[Numbers] = []
        self.overlaps: dict[object, Overlap] = {}
        self._channels: dict[tuple[str, ...], int] = {}

    def term(
        self,
        combine: Combine,
        score: Kernel,
        figure: Kernel = common.no_figure,
        prepare: Kernel = common.no_preparation,
        estimate: Kernel | None = None,
        flip: Kernel = common.no_change,
        **fields: Any,
    ) -> Term:
        nothing = np.zeros(0, np.int64)
        unused: dict[str, Any] = {
            "program": build_program([], []),
            "overlap": _build_overlap(nothing, 0, nothing, np.zeros(0), 0),
            "matching": build_matching(0, 0),
            "outlines": build_outlines(np.zeros((0, 2)), nothing, 0),
            "ground": build_ground(nothing, np.zeros((0, 2), np.int64), 0),
            "corrections": np.ones(self.districts),
            "constants": np.zeros(0),
            "is_reported": figure is not common.no_figure,
        }
        return Term(
            combine=combine,
            figure=registry.FIGURE.number(figure),
            score=registry.SCORE.number(score),
            prepare=registry.PREPARE.number(prepare),
            estimate=BY_FIGURE if estimate is None else registry.ESTIMATE.number(estimate),
            flip=registry.FLIP.number(flip),
            figures=np.zeros(self.districts),
            scratch=np.zeros(self.districts),
            **unused | fields,
        )

    def aggregated(self, aggregate: str, figure: Kernel, **fields: Any) -> Term:
        """A term whose score is the lowest figure, the highest, their sum or a mean."""
        if aggregate in ("min", "max"):
            fields.setdefault("rank", 0 if aggregate == "min" else self.districts - 1)
            return self.term(Combine.RANKED, common.ranked, figure, **fields)
        score = {"sum": common.total, "mean": common.mean, "inverse_mean": common.inverse_mean}
        fields["value_per_estimate"] = 1 if aggregate == "sum" else 1 / self.districts
        fields["is_reciprocal"] = aggregate == "inverse_mean"
        return self.term(Combine.SUM, score[aggregate], figure, **fields)

    def channel(self, *columns: str) -> int:
        """The place in a district's totals of these columns' sum."""
        names = tuple(find_column(self.graph.columns, column) for column in columns)
        if names not in self._channels:
            values = sum(np.asarray(self.graph.columns[name].numbers) for name in names)
            self._channels[names] = self.add_channels(np.asarray(values))
        return self._channels[names]

    def add_channels(self, *by_unit: Numbers) -> int:
        """Returns the place of the first. The others follow it."""
        self.columns += map(self.nodes.sum, by_unit)
        return _FIRST_COLUMN + len(self.columns) - len(by_unit)

    def overlap(
        self, key: object, regions: Indices, weights: Numbers, units: Indices | None = None
    ) -> Overlap:
        """The arrays are by unit, or by `units`. Terms that give the same `key` share a table."""
        if key not in self.overlaps:
            of_unit = self.nodes.of_unit if units is None else self.nodes.of_unit[units]
            self.overlaps[key] = _build_overlap(
                of_unit, self.nodes.count, regions, weights, self.districts
            )
        return self.overlaps[key]

    @cached_property
    def hulls(self) -> UnitHulls:
        assert self.graph.load_hulls is not None, "the checks refuse a map without shapes"
        return self.graph.load_hulls()

    @cached_property
    def outlines(self) -> HullCorners:
        owners = np.repeat(self.nodes.of_unit, np.diff(self.hulls.start))
        return build_outlines(self.hulls.points, owners, self.nodes.count)


@singledispatch
def build_term(criterion: Criterion, builder: TermBuilder) -> Term:
    """Each family registers its criteria here."""
    raise TypeError(f"The search has no term for {criterion.criterion}")


def _build_overlap(
    node_of: Indices, nodes: int, regions: Indices, weights: Numbers, districts: int
) -> Overlap:
    """Units without a region or without weight are left out."""
    count = max(int(regions.max(initial=0)) + 1, 1)
    is_member = (regions >= 0) & (weights != 0)
    keys = node_of[is_member].astype(np.int64) * count + regions[is_member]
    keys, member_of = np.unique(keys, return_inverse=True)
    member_weight = np.bincount(member_of, on_grid(weights)[is_member], len(keys))
    member_node, member_region = np.divmod(keys, count)
    # Taking a node out may leave a cell behind if some weights are negative, hence the one more.
    room = np.minimum(np.bincount(member_region, minlength=count), districts) + 1
    cells = int(room.sum())
    return Overlap(
        member_start=starts_of(member_node, nodes),
        member_region=member_region,
        member_weight=member_weight.astype(np.float64),
        region_weight=np.bincount(member_region, member_weight, count).astype(np.float64),
        total_weight=float(member_weight.sum()) or 1.0,
        cell_start=np.cumsum(room) - room,
        cell_count=np.zeros(count, np.int32),
        cell_district=np.zeros(cells, np.int32),
        cell_weight=np.zeros(cells),
        regions_in=np.zeros(districts + 4, np.int32),
        unavoidable=np.ones(count, np.int32),
        cell_entropy=np.zeros(0),
        heaviest=np.zeros(0),
    )
