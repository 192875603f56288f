"""A plan's scores are those of its partition, to the last bit."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from burstfront.search.partition.nodes import Nodes
from burstfront.search.scoring import build_scorer, scores_of
from burstfront.spec.request import ScoreRequest, parse
from tests.criteria.samples import CRITERIA
from tests.criteria.searching import named
from tests.criteria.towns import town


def test_no_score_depends_on_how_the_districts_are_numbered():
    nodes = Nodes.of_units(town(6, 8, empty=0.1, enclaves=2).graph)
    request = {"plan": {"column": "STRIPS"}, "objectives": named(CRITERIA.values())}
    scorer = build_scorer(nodes, 4, parse(ScoreRequest, request).objectives)

    @given(st.permutations(range(4)), st.integers(0, 2**32))
    @settings(max_examples=50, derandomize=True, deadline=None, database=None)
    def check(labels, seed):
        assignment = np.random.default_rng(seed).integers(4, size=nodes.count, dtype=np.int16)
        assert scores_of(scorer, np.int16(labels)[assignment]) == scores_of(scorer, assignment)

    check()
