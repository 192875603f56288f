"""Check without the product's code that a frontier keeps every promise of its request."""

import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linear_sum_assignment

from tests.criteria.oracle import Oracle
from tests.criteria.samples import FORMULAS
from tests.criteria.searching import run_search

ROUNDING = 1e-9


def audited(some_map, *starts, scored=1, **fields):
    """Search and check the result. The oracle, which is slow, scores the last `scored` plans."""
    result = run_search(some_map.graph, *starts, **fields)
    request, reference = result.problem.request, some_map.reference
    assert 0 < len(result.frontier) <= request.max_plans
    _check_none_dominates(request, [scores for scores, _ in result.frontier])
    for _, assignment in result.frontier:
        districts = reference.ids.map(assignment)
        _check_valid(reference, request, districts)
        if starts:
            _check_labels(reference, request, districts, reference.table[starts[0]])
    for scores, assignment in result.frontier[::-1][:scored]:
        oracle = Oracle(reference, assignment, FORMULAS, request.members, request.tolerance)
        _check_scores(oracle, request, scores)
    return result


def _check_none_dominates(request, scores):
    costs = np.array(scores) * [1 if each.goal == "min" else -1 for each in request.objectives]
    assert np.isfinite(costs).all()
    is_as_good = (costs[:, None] <= costs + 1e-14 * (1 + abs(costs))).all(axis=2)
    assert is_as_good.sum() == len(costs), "a plan dominates or repeats another"


def _check_valid(reference, request, districts):
    people = reference.table[reference.population].groupby(districts).sum()
    assert len(people) == request.districts
    members = np.array(request.members or [1] * request.districts)
    assert (
        people / (members * people.sum() / members.sum()) - 1
    ).abs().max() <= request.tolerance + 1e-12
    district_of = districts.to_dict()
    within = nx.empty_graph(reference.graph)
    within.add_edges_from(
        (a, b) for a, b in reference.graph.edges if district_of[a] == district_of[b]
    )
    assert nx.number_connected_components(within) == request.districts
    if request.keep_together:
        regions = reference.table[request.keep_together]
        assert districts.groupby(regions.mask(regions == "")).nunique().max() == 1
    if request.within:
        # An empty unit may be water, which lies in no region.
        regions = reference.table[request.within].where(reference.table[reference.population] > 0)
        assert regions.groupby(districts).nunique().max() == 1


def _check_labels(reference, request, districts, start):
    assert set(districts) == set(start)
    for label in request.freeze:
        assert ((districts == label) == (start == label)).all(), f"district {label} moved"
    if request.members or request.within:
        return
    people = reference.table[reference.population]
    shared = pd.crosstab(districts, start, people, aggfunc="sum").fillna(0).to_numpy()
    assert shared.trace() == pytest.approx(shared[linear_sum_assignment(-shared)].sum())


def _check_scores(oracle, request, scores):
    for objective, score in zip(request.objectives, scores, strict=True):
        expected = oracle.score(**objective.model_dump())
        assert score == pytest.approx(expected, rel=ROUNDING, abs=1e-12), objective
    for constraint in request.constraints:
        options = constraint.model_dump()
        low, high = options.pop("min", -math.inf), options.pop("max", math.inf)
        assert low - ROUNDING <= oracle.score(**options) <= high + ROUNDING, constraint
