"""The enumeration against a list of all plans, on maps small enough to list them."""

import math
from dataclasses import replace
from functools import cache
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from benchmarks.inputs.generated_maps import generated_graph
from burstfront.maps.graph import DualGraph
from burstfront.plan import unpack_assignment
from burstfront.search.moves.enumeration.beam_search import BeamQuery, beam_search
from burstfront.search.moves.enumeration.faces import embed
from burstfront.search.moves.enumeration.subgraphs import PlanarMap
from burstfront.search.partition.nodes import Nodes
from burstfront.search.run import Run
from tests.criteria.towns import town
from tests.search.problems import outcome, problem_on, run_out

ALONE = frozenset(["enumerate"])
UNITS, DISTRICTS = 14, 3


@cache
def small_map(seed):
    graph = generated_graph(UNITS, seed)
    people = np.random.default_rng(seed).integers(0, 8, UNITS) ** 2
    return replace(graph, population=people.astype(float))


def windows(graph, units, shares, tolerance=0.2):
    ideals = graph.population[list(units)].sum() * np.array(shares) / sum(shares)
    return np.ceil(ideals * (1 - tolerance)), np.floor(ideals * (1 + tolerance))


def all_plans(graph, units, least, most):
    network = nx.Graph(graph.edges.tolist())

    @cache
    def part(rest, district):
        if district < 0:
            return set() if rest else {frozenset()}
        return {
            plan | {chosen}
            for size in (range(1, len(rest)) if district else [len(rest)])
            for chosen in map(frozenset, combinations(rest, size))
            if least[district] <= people(chosen) <= most[district] and is_connected(chosen)
            for plan in part(rest - chosen, district - 1)
        }

    people = cache(lambda chosen: graph.population[list(chosen)].sum())
    is_connected = cache(lambda chosen: nx.is_connected(network.subgraph(chosen)))
    return part(frozenset(units), len(least) - 1)


def enumerated(graph, units, least, most, costs_length=False, **changes):
    search = BeamQuery(
        least=least,
        most=most,
        cost_limit=math.inf,
        stretch_limit=None,
        most_plans=10_000,
        budget=10**9,
        breadth=1.0,
        begins_with_largest=False,
        may_enclose=[True] * len(least),
    )
    planar = PlanarMap(Nodes.of_units(graph).kernel_graph([]))
    subgraph = planar.subgraph(np.isin(np.arange(len(graph.unit_ids)), units), costs_length)
    return [
        frozenset(frozenset(np.array(units)[row == label].tolist()) for label in range(len(least)))
        for row in beam_search(subgraph, replace(search, **changes)).plans
    ]


def cut_edges(graph, plan):
    return sum(not any({*edge} <= district for district in plan) for edge in graph.edges.tolist())


def worst_stretch(graph, plan):
    def stretch(units):
        is_cut = np.isin(graph.edges, units).sum(axis=1) == 1
        perimeter = graph.outer_length[units].sum() + graph.shared_length[is_cut].sum()
        return perimeter / math.sqrt(graph.area[units].sum())

    return max(stretch(list(district)) for district in plan)


@pytest.fixture(scope="module", params=[1, 2, 3])
def listed(request):
    graph, units = small_map(request.param), range(UNITS)
    bounds = windows(graph, units, [1] * DISTRICTS)
    plans = all_plans(graph, units, *bounds)
    assert len(plans) > 20
    return (graph, units, *bounds), plans


def test_with_work_to_spare_every_plan_is_found(listed):
    case, plans = listed
    assert set(enumerated(*case)) == plans


def test_only_plans_below_a_limit_on_cut_edges_are_found_and_the_fewest_come_first(listed):
    case, plans = listed
    cuts = {plan: cut_edges(case[0], plan) for plan in plans}
    limit = min(cuts.values()) + 3
    found = enumerated(*case, cost_limit=limit)
    assert set(found) == {plan for plan in plans if cuts[plan] < limit}
    assert [cuts[plan] for plan in found] == sorted(cuts[plan] for plan in found)


def test_a_narrow_final_beam_keeps_the_most_compact_plan(listed):
    case, plans = listed
    stretches = {plan: worst_stretch(case[0], plan) for plan in plans}
    limit = max(stretches.values())
    (found,) = enumerated(*case, costs_length=True, stretch_limit=limit, most_plans=1)
    assert stretches[found] == min(stretches.values())


def test_unequal_districts_are_drawn_around_a_hole():
    graph = small_map(1)
    inland = int(np.flatnonzero(graph.outer_length < 1e-6)[0])
    units = [unit for unit in range(UNITS) if unit != inland]
    bounds = windows(graph, units, [1, 2])
    plans = all_plans(graph, units, *bounds)
    assert plans and set(enumerated(graph, units, *bounds)) == plans


def test_a_district_inside_another_is_found_only_if_borders_may_be_rings():
    wheel = np.array(sorted(map(sorted, nx.wheel_graph(7).edges)), np.int32)
    people = np.array([6.0, *[1] * 6])
    graph = DualGraph(unit_ids=list("abcdefg"), population=people, edges=wheel)
    case = (graph, range(7), np.full(2, 6.0), np.full(2, 6.0))
    assert enumerated(*case) == [{frozenset([0]), frozenset(range(1, 7))}]
    assert enumerated(*case, may_enclose=[False, False]) == []


def test_of_edges_that_cross_the_shorter_is_left_out():
    edges = np.array(list(nx.complete_graph(5).edges))
    embedding = embed(edges, np.array([3.0, 3, 3, 1, 3, 3, 3, 3, 3, 3]))
    assert embedding.edges.tolist() == [0, 1, 2, 4, 5, 6, 7, 8, 9]
    assert len(np.unique(embedding.faces)) == 2 - 5 + 9


@pytest.mark.parametrize("objective", ["cut_edges", "polsby_popper"])
def test_enumeration_alone_finds_the_exact_frontier(listed, objective):
    (graph, *_), plans = listed
    ideal, sign = graph.population.sum() / DISTRICTS, 1 if objective == "cut_edges" else -1

    def costs(plan):
        deviation = max(abs(graph.population[list(units)].sum() / ideal - 1) for units in plan)
        compactness = 4 * math.pi / worst_stretch(graph, plan) ** 2
        return round(deviation, 12), cut_edges(graph, plan) if sign > 0 else -compactness

    exact = []
    for point in sorted(map(costs, plans)):
        exact += [point] if not exact or point[1] < exact[-1][1] else []
    objectives = [{"criterion": "population_deviation"}, {"criterion": objective}]
    problem = problem_on(
        graph, districts=DISTRICTS, tolerance=0.2, objectives=objectives, stop={"bursts": 200}
    )
    found = run_out(Run(problem, 0, moves=ALONE)).plans
    np.testing.assert_allclose(
        sorted((each.scores[0], sign * each.scores[1]) for each in found), exact
    )


def test_enumeration_keeps_frozen_districts_and_constraints_and_resumes():
    graph = town(8, 12).graph
    job = {
        "districts": 6,
        "objectives": [{"criterion": "polsby_popper", "aggregate": "mean"}],
        "tolerance": 0.3,
        "freeze": [1],
        "constraints": [{"criterion": "cut_edges", "max": 60}],
        "stop": {"bursts": 300},
    }
    problem, saved = problem_on(graph, "STRIPS", **job), None
    while saved is None or saved.stop_reason is None:
        run = Run(problem, 0, saved, ALONE)
        run.advance(0)
        saved = run.checkpoint()
    assert outcome(saved) == outcome(run_out(Run(problem, 0, moves=ALONE)))
    assert saved.history[-1].hypervolume > saved.history[0].hypervolume
    for plan in saved.plans:
        districts = unpack_assignment(plan.packed)
        is_cut = np.not_equal(*districts[graph.edges.T])
        assert is_cut.sum() <= 60
        assert nx.number_connected_components(nx.Graph(graph.edges[~is_cut].tolist())) == 6
        assert ((districts == 0) == (graph.columns["STRIPS"].numbers == 1)).all()
