"""Scores that follow a plan move by move equal those computed from nothing."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from burstfront.search.criteria.terms import Visit, score_assignment
from burstfront.search.partition.nodes import Nodes
from burstfront.search.scoring import build_scorer, scores_of
from burstfront.spec.request import ScoreRequest, parse
from tests.criteria.samples import CRITERIA
from tests.criteria.searching import named
from tests.criteria.towns import town

UNITS, DISTRICTS = 39, 4
# Fractions, so that the order of additions could matter.
PEOPLE = np.random.default_rng(1).uniform(0, 100, UNITS)
TOWN = town(6, 6, empty=0.3, enclaves=3, POP=PEOPLE, B=PEOPLE / 3)
REQUEST = {"plan": {"column": "STRIPS"}, "objectives": named(CRITERIA.values())}

# A move gives some units to a district. The first units stay, so that no district is left empty.
moves = st.tuples(
    st.lists(st.integers(DISTRICTS, UNITS - 1), min_size=1, max_size=15),
    st.integers(0, DISTRICTS - 1),
)


def new_scorer():
    objectives = parse(ScoreRequest, REQUEST).objectives
    return build_scorer(Nodes.of_units(TOWN.graph), DISTRICTS, objectives)


def test_incremental_scores_equal_recomputed_ones_after_any_moves():
    following, recomputing = new_scorer(), new_scorer()

    @given(st.lists(moves, min_size=1, max_size=25))
    @settings(max_examples=100, derandomize=True, deadline=None, database=None)
    def check(sequence):
        assignment = (np.arange(UNITS) % DISTRICTS).astype(np.int16)
        scores_of(following, assignment)
        for units, district in sequence:
            assignment[units] = district
            score_assignment(Visit(scorer=following, assignment=assignment, afresh=False))
            expected = scores_of(recomputing, assignment)
            np.testing.assert_allclose(following.scores, expected, rtol=1e-12, atol=1e-14)

    check()
