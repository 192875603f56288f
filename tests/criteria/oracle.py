"""Every criterion computed without the product: by GerryChain where it can, else by definition."""

import itertools
import math
from functools import cached_property

import gerrychain
import numpy as np
import pandas as pd
import shapely
from gerrychain.metrics import polsby_popper
from gerrychain.optimization import Gingleator
from gerrychain.updaters import Election, Tally
from scipy.optimize import linear_sum_assignment
from scipy.stats import entropy

from tests.criteria.rating_oracle import RatingOracle

AGGREGATES = {
    "min": np.min,
    "max": np.max,
    "sum": np.sum,
    "mean": np.mean,
    "std": np.std,
    "inverse_mean": lambda values: np.mean(1 / np.array(values)),
}


class ReferenceMap:
    """A NetworkX graph in GerryChain's form, and optionally equal-area shapes by unit id."""

    def __init__(self, graph, id_column, population, shapes=None):
        self.table = pd.DataFrame.from_dict(dict(graph.nodes(data=True)), orient="index")
        self.graph = graph
        self.ids = self.table[id_column].astype(str)
        self.population = population
        self.shapes = shapes


class Oracle(RatingOracle):
    """The scores of one plan. A method has the name and the options of its criterion."""

    def __init__(self, reference, district_by_unit, formulas=(), members=None, tolerance=0.01):
        self.tolerance = tolerance
        self.map = reference
        self.districts = reference.ids.map(district_by_unit)
        self.members = pd.Series(members or 1, sorted(set(self.districts)))
        self.formulas = dict(formulas)
        self.partition = gerrychain.GeographicPartition(
            gerrychain.Graph.from_networkx(reference.graph), self.districts.to_dict()
        )

    def score(self, criterion, name=None, goal=None, weight=None, resolution=None, **options):
        if np.ndim(options.get("votes")) == 2:
            elections = options.pop("votes")
            return np.mean([self.score(criterion, votes=each, **options) for each in elections])
        return float(getattr(self, criterion)(**options))

    def sums(self, column):
        if isinstance(column, list):
            return sum(map(self.sums, column))
        return pd.Series(Tally(column)(self.partition)).sort_index()

    @cached_property
    def people(self):
        return self.sums(self.map.population)

    @cached_property
    def ideals(self):
        return self.members * self.people.sum() / self.members.sum()

    def surpluses(self, unit):
        return self.people - self.ideals if unit == "people" else self.people / self.ideals - 1

    def population_deviation(self, unit="share"):
        return self.surpluses(unit).abs().max()

    def population_range(self, unit="share"):
        return np.ptp(self.surpluses(unit))

    def compactness(self, criterion):
        """By district."""
        if criterion == "polsby_popper":
            return polsby_popper(self.partition)
        return {label: shapes[criterion] for label, shapes in self._shapes.items()}

    @cached_property
    def _shapes(self):
        figures = {}
        for label, ids in self.map.ids.groupby(self.districts):
            units = self.map.shapes[ids].to_numpy()
            area, hull = shapely.area(units).sum(), shapely.geometrycollections(units).convex_hull
            circle = math.pi * shapely.minimum_bounding_radius(hull) ** 2
            shorter, longer = sorted(np.ptp(np.reshape(hull.bounds, (2, 2)), axis=0))
            figures[label] = {
                "reock": area / circle,
                "convex_hull": area / hull.area,
                "length_width": shorter / longer,
                "excess_length": longer - shorter,
            }
        return figures

    def _combined(self, criterion, aggregate="min", rank=None):
        values = sorted(self.compactness(criterion).values())
        return values[rank - 1] if rank else AGGREGATES[aggregate](values)

    def communities(self, layer, count="split"):
        people = self.map.table[self.map.population]
        pieces = [people[units].groupby(self.districts).sum() for units in self.map.layers[layer]]
        return sum(
            len(each) > 1 if count == "split" else each.sum() - each.max() for each in pieces
        )

    def polsby_popper(self, **options):
        return self._combined("polsby_popper", **options)

    def reock(self, **options):
        return self._combined("reock", **options)

    def convex_hull(self, **options):
        return self._combined("convex_hull", **options)

    def length_width(self, measure="ratio", **options):
        if measure == "difference":
            return self._combined("excess_length", **{"aggregate": "sum"} | options)
        return self._combined("length_width", **options)

    @cached_property
    def _outlines(self):
        by_district = self.map.ids.groupby(self.districts)
        return [shapely.union_all(self.map.shapes[ids].to_numpy()) for _, ids in by_district]

    def detached_pieces(self):
        return (shapely.get_num_geometries(self._outlines) - 1).sum()

    def enclosed_districts(self):
        rings = shapely.boundary(self._outlines)
        shared = shapely.length(shapely.intersection(rings[:, None], rings))
        return (np.isclose(shared, shapely.length(rings)[:, None]).sum(axis=1) == 2).sum()

    def cut_edges(self):
        return len(self.partition["cut_edges"])

    def perimeter(self):
        return sum(self.partition["perimeter"].values())

    def splits(self, column, count="regions", populated=False):
        people, regions = self.map.table[self.map.population], self.map.table[column]
        pieces = people.groupby([regions.mask(regions.isin(["", "NA"])), self.districts]).sum()
        by_region = (pieces[pieces > 0] if populated else pieces).groupby(level=0)
        spans = by_region.size()
        if count == "most":
            return spans.max()
        if count == "people":
            return (by_region.sum() - by_region.max()).sum()
        if count == "excess":
            return (spans - by_region.sum().map(self._fewest_districts)).clip(lower=0).sum()
        return {"regions": spans >= 2, "multi": spans >= 3, "pieces": spans - 1}[count].sum()

    def _fewest_districts(self, people):
        room = itertools.accumulate(sorted(self.ideals * (1 + self.tolerance) // 1, reverse=True))
        return next(count for count, held in enumerate(room, 1) if held >= people)

    def shares(self, group, total=None):
        return self.sums(group) / self.sums(total or self.map.population)

    def group_share(self, group, total=None, rank=1):
        return sorted(self.shares(group, total))[-rank]

    def opportunity_districts(self, group, total=None, threshold=0.5, strict=False, partial=False):
        threshold = np.nextafter(threshold, 2) if strict else threshold
        count = Gingleator.reward_partial_dist if partial else Gingleator.num_opportunity_dists
        return count({"share": self.shares(group, total).to_dict()}, "share", threshold)

    def _election(self, votes):
        return Election("election", list(votes))(self.partition)

    def seats(self, votes):
        return self.members[self.sums(votes[0]) > self.sums(votes[1])].sum()

    def _seat_shares(self, votes):
        return (self.sums(votes[0]) / self.sums(votes)).repeat(self.members).to_numpy()

    def _whole_share(self, votes):
        return self.sums(votes[0]).sum() / self.sums(votes).sum()

    def proportionality(self, votes, signed=False):
        value = self.seats(votes) / self.members.sum() - self._whole_share(votes)
        return value if signed else abs(value)

    def declination(self, votes, signed=False):
        """By the three points of Warrington's drawing."""
        shares = np.sort(self._seat_shares(votes))
        places, won = (np.arange(len(shares)) + 0.5) / len(shares), shares > 0.5
        if won.all() or not won.any():
            return 1 if won.all() or not signed else -1
        crossing = complex(np.mean(~won), 0.5)
        lower, upper = (complex(places[each].mean(), shares[each].mean()) for each in (~won, won))
        value = np.angle((crossing - lower) / (upper - crossing)) * 2 / math.pi
        return value if signed else abs(value)

    def competitive_districts(self, votes, margin=0.05):
        shares = self._election(votes).percents(votes[0])
        # In floating point, 0.55 - 0.5 is above 0.05.
        return sum(abs(share - 0.5) <= margin + 1e-12 for share in shares)

    def _fairness(self, measure, votes, signed=False):
        value = getattr(self._election(votes), measure)()
        return value if signed else abs(value)

    def efficiency_gap(self, **options):
        return self._fairness("efficiency_gap", **options)

    def mean_median(self, **options):
        return self._fairness("mean_median", **options)

    def partisan_bias(self, votes, signed=False, at="mean"):
        if at == "mean" and (self.members == 1).all():
            return self._fairness("partisan_bias", votes, signed)
        shares = self._seat_shares(votes)
        shift = 0.5 - (shares.mean() if at == "mean" else self._whole_share(votes))
        value = np.mean(shares + shift > 0.5) - 0.5
        return value if signed else abs(value)

    def overlap(self, column):
        """The share of people in each pair of a new district and an old one."""
        people = self.map.table[self.map.population]
        pairs = people.groupby([self.districts, self.map.table[column]]).sum()
        return pairs.unstack(fill_value=0) / people.sum()

    def status_quo(self, column):
        joint = self.overlap(column).to_numpy()
        variation = 2 * entropy(joint.ravel()) - entropy(joint.sum(0)) - entropy(joint.sum(1))
        return 1 - variation / (2 * math.log(len(joint)))

    def core_retention(self, column):
        joint = self.overlap(column).to_numpy()
        return joint[linear_sum_assignment(joint, maximize=True)].sum()

    def incumbent_pairs(self, column):
        return (self.sums(column) - self.members).clip(lower=0).sum()

    def formula(self, district, aggregate="min", rank=None):
        def column(name):
            measured = name in ("area", "perimeter")
            return pd.Series(self.partition[name]).sort_index() if measured else self.sums(name)

        values = sorted(self.formulas[district](column), reverse=aggregate == "max")
        return values[rank - 1] if rank else AGGREGATES[aggregate](values)

    def weighted_sum(self, terms):
        return sum(term["weight"] * self.score(**term) for term in terms)
