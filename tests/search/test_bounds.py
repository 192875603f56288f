"""Proven bounds, against every plan of small maps."""

import itertools
from functools import cache

import networkx as nx
import numpy as np
import pytest

from burstfront.maps.columns import named_columns
from burstfront.maps.graph import DualGraph
from burstfront.search import bounds
from burstfront.search.bounds import objective_bounds
from burstfront.spec.request import SearchRequest, parse

GRID = nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 3))
BALANCES = [
    {"criterion": name, "unit": unit}
    for name in ("population_deviation", "population_range")
    for unit in ("share", "people")
]
SPLITS = [
    {"criterion": "splits", "column": "R", "count": count, "populated": populated}
    for count in ("regions", "multi", "pieces", "most", "excess", "people")
    for populated in (False, True)
]


def bounds_on(network, people, objectives, regions=None, more=(), **request):
    columns = named_columns({"POP": people, "R": regions or [None] * len(people)} | dict(more))
    edges = np.array(sorted(network.edges), np.int32)
    graph = DualGraph(list(map(str, network)), np.array(people, float), edges, columns=columns)
    named = [each | {"name": f"score {index}"} for index, each in enumerate(objectives)]
    return objective_bounds(graph, parse(SearchRequest, request | {"objectives": named}))


@cache
def contiguous_plans(districts):
    """Every plan of the grid, under every numbering: by plan, district and unit."""
    is_whole = np.zeros(2**9, bool)
    for mask in range(1, 2**9):
        is_whole[mask] = nx.is_connected(GRID.subgraph(n for n in GRID if mask >> n & 1))
    plans = np.array(list(itertools.product(range(districts), repeat=9)))
    inside = plans[:, None, :] == np.arange(districts)[:, None]
    return inside[is_whole[inside @ (1 << np.arange(9))].all(axis=1)]


def true_minima(people, regions, members, tolerance):
    """In the order of BALANCES and SPLITS. None if no plan is valid."""
    inside = contiguous_plans(len(members))
    ideals = people.sum() * np.array(members) / sum(members)
    surplus = inside @ people - ideals
    is_valid = (abs(surplus / ideals) <= tolerance + 1e-15).all(axis=1)
    if not is_valid.any():
        return None
    inside, surplus = inside[is_valid], surplus[is_valid]
    scores = [abs(surplus / ideals).max(1), abs(surplus).max(1)]
    scores += [np.ptp(surplus / ideals, axis=1), np.ptp(surplus, axis=1)]
    in_region = np.array([[each == name for name in "ABCDE"] for each in regions], float)
    piece_people = (inside * people) @ in_region
    most = np.sort(ideals * (1 + tolerance + 1e-15))[::-1]
    room = np.cumsum(np.floor(most) if (people % 1 == 0).all() else most)
    fewest = 1 + ((people @ in_region)[:, None] > room * (1 + 1e-12)).sum(1)
    counts = [(inside @ in_region > 0).sum(1), (piece_people > 0).sum(1)]
    for measure in (
        lambda n: (n > 1).sum(1),
        lambda n: (n > 2).sum(1),
        lambda n: (n - 1).clip(0).sum(1),
        lambda n: n.max(1),
        lambda n: (n - fewest).clip(0).sum(1),
        lambda n: (piece_people.sum(1) - piece_people.max(1)).sum(1),
    ):
        scores += map(measure, counts)
    return np.array([each.min() for each in scores])


@pytest.mark.slow
def test_no_plan_is_below_a_bound_and_many_meet_it(monkeypatch):
    rng = np.random.default_rng(1)
    met = []
    for trial in range(500):
        monkeypatch.setattr(bounds, "_STEPS", 12 if trial % 7 == 0 else 10_000)
        people = rng.integers(trial % 2, 7, 9) * rng.choice([1, 1, 1, 10, 0.37])
        people[rng.integers(9)] *= rng.choice([1, 1, 3])
        names = [*"ABCDE"[: rng.integers(2, 6)], *[None] * (trial % 5 == 0)]
        regions = [names[each] for each in rng.integers(len(names), size=9)]
        if trial % 3:
            regions.sort(key=str)
        members = rng.integers(1, 4 if trial % 4 == 0 else 2, rng.integers(2, 5)).tolist()
        tolerance = float(rng.choice([0.05, 0.15, 0.3, 0.6]))
        if (minima := true_minima(people, regions, members, tolerance)) is None:
            continue
        request = {"districts": len(members), "members": members, "tolerance": tolerance}
        found = np.array(bounds_on(GRID, people.tolist(), BALANCES + SPLITS, regions, **request))
        assert (found <= minima + 1e-9).all(), (people, regions, request, found, minima)
        met.append(np.isclose(found, minima) & (minima > 1e-9))
    assert (np.sum(met, axis=0) >= 5).all()


def test_no_plan_has_more_opportunity_districts_than_their_bound():
    rng, inside, met = np.random.default_rng(1), contiguous_plans(3), 0
    for _ in range(200):
        people, members = rng.integers(0, 9, 9), rng.integers(1, 3, 3)
        total = rng.integers(0, people + 2)
        group, threshold = rng.integers(0, total + 1), rng.choice([0.25, 0.5, 0.75])
        is_valid = abs(inside @ people / members * members.sum() / people.sum() - 1).max(1) <= 0.3
        groups, totals = inside[is_valid] @ group, inside[is_valid] @ total
        most = ((groups >= threshold * totals) & (totals > 0)).sum(1).max(initial=0)
        fields = {"group": "G", "total": "T", "threshold": float(threshold)}
        request = {"districts": 3, "members": members.tolist(), "tolerance": 0.3}
        objectives = [{"criterion": "opportunity_districts", **fields}]
        [bound] = bounds_on(GRID, people, objectives, more={"G": group, "T": total}, **request)
        assert most <= bound
        met += 0 < most == bound < 3
    assert met >= 5


def test_whole_people_and_a_large_unit_bound_the_balance():
    path = nx.path_graph(4)
    assert bounds_on(path, [3, 3, 2, 2], BALANCES, districts=3, tolerance=0.5) == pytest.approx(
        [0.2, 2 / 3, 0.3, 1]
    )
    assert bounds_on(path, [14, 5, 6, 5], BALANCES, districts=3, tolerance=0.5) == pytest.approx(
        [0.4, 4, 0.6, 6]
    )


def test_a_small_county_that_no_neighbour_completes_forces_a_split():
    """Each of the three fits in a district, so populations alone would allow no split."""
    pieces = {"criterion": "splits", "column": "R", "count": "pieces"}
    found = bounds_on(nx.path_graph(4), [8, 2, 2, 8], [pieces], list("ABBC"), districts=2)
    assert found == [1]


def test_only_what_is_proven_is_reported():
    votes = {"votes": ["POP", "POP"]}
    objectives = [
        {"criterion": "seats", **votes},
        {"criterion": "seats", "goal": "min", **votes},
        {"criterion": "efficiency_gap", **votes},
        {"criterion": "efficiency_gap", "signed": True, **votes},
        {"criterion": "efficiency_gap", "goal": "max", **votes},
        {"criterion": "population_range", "goal": "max"},
        {"criterion": "splits", "column": "R", "goal": "max"},
        {"criterion": "polsby_popper"},
    ]
    found = bounds_on(GRID, [1] * 9, objectives, districts=2, members=[1, 2])
    assert found == [3, 0, 0, None, None, None, None, None]
