"""A plan's scores are those of its partition, to the last bit."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from burstfront.search.scoring import scores_of
from tests.criteria.samples import CRITERIA
from tests.criteria.searching import scorer_of
from tests.criteria.towns import town


def test_no_score_depends_on_how_the_districts_are_numbered():
    graph = town(6, 8, empty=0.1, enclaves=2).graph
    scorer = scorer_of(graph, [1] * 4, CRITERIA.values())

    @given(st.permutations(range(4)), st.integers(0, 2**32))
    @settings(max_examples=50, derandomize=True, deadline=None, database=None)
    def check(labels, seed):
        assignment = np.random.default_rng(seed).integers(
            4, size=len(graph.unit_ids), dtype=np.int16
        )
        assert scores_of(scorer, np.int16(labels)[assignment]) == scores_of(scorer, assignment)

    check()
