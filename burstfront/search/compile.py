"""Compile the kernels ahead of the first job."""

import numpy as np

from burstfront.maps.graph import DualGraph
from burstfront.search.archive.snapshots import take_in, take_snapshot
from burstfront.search.archive.subproblem import Candidate, consider
from burstfront.search.methods.enumeration import ENUMERATE
from burstfront.search.methods.hybrid import ALL_MOVES
from burstfront.search.methods.search import Search
from burstfront.search.problem import Problem
from burstfront.search.run import Run
from burstfront.spec.request import SearchRequest, parse


def compile_kernels() -> None:
    """Run tiny searches. Every request uses the same compiled code, which is then on disk."""
    square = np.array([[0, 1], [0, 3], [1, 2], [2, 3]], np.int32)
    graph = DualGraph(unit_ids=list("abcd"), population=np.ones(4), edges=square)
    request = {"districts": 2, "objectives": [{"criterion": "cut_edges"}], "stop": {"bursts": 1}}
    # Enumeration has entries of its own, which a run of one burst may not reach.
    enumeration = frozenset([ENUMERATE])
    hybrids = ("hybrid", enumeration), ("hybrid", ALL_MOVES - enumeration)
    for method, moves in (("short_bursts", ALL_MOVES), *hybrids):
        problem = Problem(graph, parse(SearchRequest, request | {"method": method}), [])
        Run(problem, 0, moves=moves).advance(60)
    # Nor does it reach subproblems or snapshots.
    search = Search(problem, 0, ALL_MOVES)
    search.admit(np.array([0, 0, 1, 1], np.int16))
    consider(search.evaluator.subproblem, Candidate(assignment=search.assignment))
    take_in(search.evaluator, take_snapshot(search.evaluator.archive, 0, 1))
