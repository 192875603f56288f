"""Scores that follow a plan move by move equal those computed from nothing."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from burstfront.search.criteria.scorer import Visit, score_assignment
from burstfront.search.scoring import scores_of
from tests.criteria.samples import EVERY_CRITERION
from tests.criteria.searching import scorer_of
from tests.criteria.towns import town

UNITS, DISTRICTS = 39, 4
# Fractions, so that the order of additions could matter.
PEOPLE = np.random.default_rng(1).uniform(0, 100, UNITS)
TOWN = town(6, 6, empty=0.3, enclaves=3, strays=4, POP=PEOPLE, B=PEOPLE / 3)

# A move gives some units to a district. The first units stay, so that no district is left empty.
moves = st.tuples(
    st.lists(st.integers(DISTRICTS, UNITS - 1), min_size=1, max_size=15),
    st.integers(0, DISTRICTS - 1),
)


@pytest.mark.parametrize("members", [[1, 1, 1, 1], [2, 1, 3, 1]])
def test_incremental_scores_equal_recomputed_ones_after_any_moves(members):
    following, recomputing = (
        scorer_of(TOWN.graph, members, EVERY_CRITERION.values()) for _ in range(2)
    )

    @given(st.lists(moves, min_size=1, max_size=25))
    @settings(max_examples=50, derandomize=True, deadline=None, database=None)
    def check(sequence):
        assignment = (np.arange(UNITS) % DISTRICTS).astype(np.int16)
        scores_of(following, assignment)
        for units, district in sequence:
            assignment[units] = district
            score_assignment(Visit(scorer=following, assignment=assignment, afresh=False))
            expected = scores_of(recomputing, assignment)
            np.testing.assert_allclose(following.scores, expected, rtol=1e-12, atol=1e-14)

    check()
