"""Whether a plan meets a request. Starts, scores, comparisons, pages and packets all ask here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from burstfront.maps.connectivity.pieces import enclosed_districts, pieces_on_the_ground
from burstfront.maps.graph import DualGraph
from burstfront.plan import Plan
from burstfront.search.archive.frontier import NOISE
from burstfront.search.scoring import piece_counts
from burstfront.spec.checks.starts import frozen_districts
from burstfront.spec.regions import NO_REGION, read_regions
from burstfront.spec.request import SearchRequest
from burstfront.spec.within import regions_within

Rule = Literal["tolerance", "contiguous", "keep_together", "within", "freeze", "constraint"]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Verdict:
    """How a plan stands on one rule. `districts` are the indices of those that break it.

    `name` is a constraint's, or else the rule itself. A constraint blames no district.
    """

    rule: Rule
    name: str
    value: float
    min: float | None
    max: float | None
    met: bool
    districts: Sequence[int] = ()


class Wholeness(NamedTuple):
    """By district, on the ground. `enclosed` is None if the map's outer border is unknown."""

    pieces: NDArray[np.intp]
    enclosed: Mask | None

    @classmethod
    def of(cls, graph: DualGraph, plan: Plan) -> "Wholeness":
        drawn = graph, plan.assignment, len(plan.labels)
        return cls(pieces_on_the_ground(*drawn), enclosed_districts(*drawn))

    def counts(self) -> dict[str, int | None]:
        """By the names of the criteria that can limit them."""
        return {
            "detached_pieces": int((self.pieces - 1).sum()),
            "enclosed_districts": None if self.enclosed is None else int(self.enclosed.sum()),
        }


class Judge:
    """The rules of one request. `first_start` is the plan whose districts `freeze` names."""

    def __init__(self, graph: DualGraph, request: SearchRequest, first_start: Plan | None) -> None:
        self._apportionment = request.apportionment(graph)
        self._graph, self._request, self._first = self._apportionment.graph, request, first_start

    def verdicts(self, plan: Plan, constraint_scores: Sequence[float] = ()) -> list[Verdict]:
        """Constraints are judged only if their scores are given, in the request's order."""
        found = [self._balance(plan), *self._shapes(plan)]
        for each, score in zip(self._request.constraints, constraint_scores, strict=False):
            noise = NOISE * abs(score)
            met = (each.min is None or score + noise >= each.min) and (
                each.max is None or score - noise <= each.max
            )
            found.append(Verdict("constraint", each.name, score, each.min, each.max, met))
        return found

    def _balance(self, plan: Plan) -> Verdict:
        window = self._apportionment
        people = np.bincount(plan.assignment, self._graph.population, window.districts)
        outside = (people < window.least * (1 - NOISE)) | (people > window.most * (1 + NOISE))
        worst, blamed = float(np.abs(people / window.ideals - 1).max()), _indices(outside)
        return Verdict("tolerance", "tolerance", worst, None, window.tolerance, not blamed, blamed)

    def _shapes(self, plan: Plan) -> Iterator[Verdict]:
        graph, request = self._graph, self._request
        pieces = piece_counts(plan.assignment, graph.edges, len(plan.labels))
        yield _none_allowed("contiguous", pieces > 1)
        if request.keep_together:
            region, district = _overlaps(read_regions(graph, request.keep_together).of_unit, plan)
            is_split = np.bincount(region) > 1
            splits = np.bincount(district, is_split[region]) > 0
            yield _none_allowed("keep_together", splits, int(is_split.sum()))
        if request.within:
            yield _none_allowed("within", np.bincount(_overlaps(self._within, plan)[1]) > 1)
        if request.freeze and self._first is not None:
            frozen = frozen_districts(request, self._first)
            changed = np.isin(range(request.districts), frozen) & ~kept_districts(self._first, plan)
            yield Verdict("freeze", "freeze", int(changed.sum()), None, 0, not changed.any())

    @cached_property
    def _within(self) -> NDArray[np.intp]:
        return regions_within(self._graph, str(self._request.within))


def kept_districts(earlier: Plan, plan: Plan) -> Mask:
    """For each earlier district, whether the plan has one with exactly its units."""
    old, new = _overlaps(earlier.assignment, plan)
    is_alone = (np.bincount(old)[old] == 1) & (np.bincount(new)[new] == 1)
    return np.bincount(old, is_alone) > 0


def _overlaps(groups: NDArray[np.integer], plan: Plan) -> tuple[NDArray[np.int64], ...]:
    """The pairs of a group and a district that share a unit. A unit may be in no group."""
    cells = groups.astype(np.int64) * len(plan.labels) + plan.assignment
    return np.divmod(np.unique(cells[groups != NO_REGION]), len(plan.labels))


def _none_allowed(rule: Rule, breaks: Mask, count: int | None = None) -> Verdict:
    blamed = _indices(breaks)
    return Verdict(rule, rule, len(blamed) if count is None else count, None, 0, not blamed, blamed)


def _indices(mask: Mask) -> list[int]:
    return np.flatnonzero(mask).tolist()
