"""Scores that no valid plan can improve on, where that is cheap to prove.

A plan that reaches its objective's bound is optimal on that objective. Every argument here uses
only the map, the districts' sizes and the tolerance, so constraints, `within`, `keep_together` and
`freeze`, which rule out further plans, leave the bounds true.
"""

import heapq
import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from burstfront.maps.graph import DualGraph
from burstfront.spec import criteria
from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criteria.elections import PartisanFairness
from burstfront.spec.criteria.population import Balance
from burstfront.spec.criterion import Criterion
from burstfront.spec.regions import read_regions
from burstfront.spec.request import SearchRequest

# A criterion's own `limits` are reported for these, in the direction of their usual goal or both.
# The others' are far from any real score, or rest on measures that a graph file may misstate.
_LIMITED_BOTH_WAYS = (criteria.Seats, criteria.CompetitiveDistricts, criteria.OpportunityDistricts)
_LIMITED_ONE_WAY = (criteria.IncumbentPairs, criteria.CoreRetention, criteria.StatusQuo)
_ROUNDING = 1e-9
# The search for clusters takes about a microsecond a step.
_MOST_REGIONS, _STEPS, _STEPS_PER_REGION = 2_000, 300_000, 20_000


def objective_bounds(graph: DualGraph, request: SearchRequest) -> list[float | None]:
    """For each objective, the lowest or highest score possible, as its goal asks, or None."""
    apportionment = request.apportionment(graph)
    return [_bound(objective, apportionment) for objective in request.objectives]


def score_limits(criterion: Criterion, apportionment: Apportionment) -> tuple[float, float]:
    """The criterion's own `limits`, with the higher floor that is proven here."""
    low, high = criterion.limits(apportionment)
    if isinstance(criterion, Balance):
        low = max(low, _least_imbalance(criterion, apportionment))
    elif isinstance(criterion, criteria.Splits):
        low = _fewest_splits(criterion, apportionment)
    return low, high


def reaches(score: float, bound: float) -> bool:
    """Bounds are exact and scores are rounded, by far less than a person."""
    return math.isclose(score, bound, rel_tol=_ROUNDING)


def _bound(objective: Criterion, apportionment: Apportionment) -> float | None:
    is_usual = objective.goal == objective.natural_goal()
    if isinstance(objective, Balance):
        return _least_imbalance(objective, apportionment) if is_usual else None
    if isinstance(objective, criteria.Splits):
        return _fewest_splits(objective, apportionment) if is_usual else None
    if isinstance(objective, PartisanFairness) and not objective.signed:
        return 0.0 if is_usual else None
    if isinstance(objective, _LIMITED_BOTH_WAYS) and not getattr(objective, "partial", False):
        return float(objective.limits(apportionment)[objective.goal == "max"])
    if isinstance(objective, _LIMITED_ONE_WAY) and is_usual:
        return float(objective.limits(apportionment)[objective.goal == "max"])
    return None


def _least_imbalance(objective: Balance, apportionment: Apportionment) -> float:
    """Some district's surplus is at least `high`, and some district's is at most `low`.

    Populations are multiples of their common divisor, and the largest unit lies in some district,
    at best in the one with the largest ideal.
    """
    people = apportionment.graph.population
    is_whole = apportionment.has_whole_people
    step = int(np.gcd.reduce(people.astype(np.int64))) if is_whole else 0
    total, largest = Fraction(apportionment.population), Fraction(float(people.max()))
    ideals = sorted(total * members / apportionment.seats for members in apportionment.members)
    scales = ideals if objective.is_share() else [Fraction(1)] * len(ideals)
    high = max(
        -_highest_least_surplus(-total, [-ideal for ideal in ideals], scales, step),
        (largest - ideals[-1]) / scales[-1],
    )
    low = min(
        _highest_least_surplus(total, ideals, scales, step),
        _highest_least_surplus(total - largest, ideals[:-1], scales[:-1], step),
    )
    is_range = isinstance(objective, criteria.PopulationRange)
    return float(high - low if is_range else max(high, -low))


def _highest_least_surplus(
    total: Fraction, ideals: Sequence[Fraction], scales: Sequence[Fraction], step: int
) -> Fraction:
    """Share out `total` in multiples of `step` so that the least `(share - ideal) / scale` is as
    high as can be. A step of 0 allows any shares."""
    level = (total - sum(ideals)) / sum(scales)
    if not step:
        return level
    # Round every share up, then take the excess back from those that can best spare it.
    pairs = list(zip(ideals, scales, strict=True))
    shares = [math.ceil((ideal + level * scale) / step) * step for ideal, scale in pairs]
    shortfalls = [
        ((ideal - share + step) / scale, scale)
        for share, (ideal, scale) in zip(shares, pairs, strict=True)
    ]
    heapq.heapify(shortfalls)
    for _ in range((sum(shares) - total) // step):
        shortfall, scale = shortfalls[0]
        heapq.heapreplace(shortfalls, (shortfall + step / scale, scale))
        level = -shortfall
    return level


def _fewest_splits(splits: criteria.Splits, apportionment: Apportionment) -> float:
    least = splits.limits(apportionment)[0]
    # Through empty pieces that do not count, a district could join regions that do not touch.
    if splits.count in ("multi", "people") or (
        splits.populated and not apportionment.graph.population.all()
    ):
        return least
    pieces = _fewest_pieces(apportionment, splits.column)
    if splits.count == "excess":
        needed = splits.model_copy(update={"count": "pieces"}).limits(apportionment)[0]
        return max(least, pieces - needed)
    if splits.count == "pieces" or not pieces:
        return max(least, pieces)
    return max(least, 2 if splits.count == "most" else 1)


def _fewest_pieces(apportionment: Apportionment, column: str) -> int:
    """A lower bound on the pieces beyond each region's first.

    Regions that share districts form a cluster: a connected set of whole regions whose people fill
    some number t of districts, and which has at least t - 1 such pieces (Shahmizad and Buchanan).
    So if regions have weights that add up to at most t - 1 in every possible cluster, no plan has
    fewer pieces than the sum of all weights. ceil(people / most) - 1 is such a weight. A region's
    weight can then rise by one if no cluster around it has weights that add up to exactly t - 1.
    """
    graph = apportionment.graph
    region = read_regions(graph, column).with_blanks_apart()
    if region.max() >= _MOST_REGIONS:
        return 0
    sides = region[graph.edges]
    slack = 0 if apportionment.has_whole_people else _ROUNDING
    clusters = _Clusters(
        np.bincount(region, graph.population).tolist(),
        np.unique(sides[sides[:, 0] != sides[:, 1]], axis=0).tolist(),
        least=float(apportionment.least.min()) * (1 - slack),
        most=float(apportionment.most.max()) * (1 + slack),
    )
    for each in np.argsort(clusters.people, kind="stable")[::-1].tolist():
        while clusters.weights[each] < apportionment.districts and not clusters.may_be_tight(each):
            clusters.raise_weight(each)
    # No plan has more clusters than regions.
    return max(sum(clusters.weights), apportionment.districts - len(clusters.people))


class _Clusters:
    """Looks for tight clusters: those whose people fill one district more than their weights."""

    def __init__(
        self, people: list[float], borders: list[list[int]], least: float, most: float
    ) -> None:
        self.people, self._least, self._most = people, least, most
        self.weights = [max(math.ceil(each / most) - 1, 0) for each in people]
        # The room that a region adds to a cluster, if its weight makes more than its people take.
        self._room = [0.0] * len(people)
        self._steps_left = _STEPS
        self._neighbours = [0] * len(people)  # As bit masks, like all sets of regions here.
        for one, other in borders:
            self._neighbours[one] |= 1 << other
            self._neighbours[other] |= 1 << one

    def raise_weight(self, region: int) -> None:
        self.weights[region] += 1
        self._room[region] = max(self.weights[region] * self._most - self.people[region], 0)

    def may_be_tight(self, region: int) -> bool:
        """False only if every connected set with this region was tried, and none is tight."""
        stop_at = max(self._steps_left - _STEPS_PER_REGION, 0)
        room = sum(self._room) - self._room[region]
        first = self.people[region], self.weights[region] + 1, room
        sets = [(*first, self._neighbours[region], 1 << region)]
        self._steps_left -= 1
        while sets:
            people, districts, room, around, tried = sets.pop()
            is_tight = districts * self._least <= people <= districts * self._most
            if is_tight or self._steps_left <= stop_at:
                return True
            around &= ~tried
            while around:
                self._steps_left -= 1
                added = around.bit_length() - 1
                around ^= 1 << added
                tried |= 1 << added
                more_people = people + self.people[added]
                more_districts = districts + self.weights[added]
                room_left = room - self._room[added]
                if more_people <= more_districts * self._most + room_left:
                    beyond = around | self._neighbours[added]
                    sets.append((more_people, more_districts, room_left, beyond, tried))
        return False
