"""The chains behind `short_bursts` and `sample`."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare

from burstfront.search.methods.hybrid import ALL_MOVES
from burstfront.search.methods.search import Search
from burstfront.search.run import Run
from tests.criteria.towns import town
from tests.search.problems import problem_on, run_out

GRAPH = town(8, 8).graph
JOB = {"districts": 4, "tolerance": 0.15, "method": "short_bursts"}


@pytest.mark.parametrize("chain", ["recom", "flip"])
def test_a_burst_has_its_size_in_steps(chain):
    problem = problem_on(GRAPH, "STRIPS", chain=chain, burst_size=7, stop={"bursts": 30}, **JOB)
    assert run_out(Run(problem, 0)).progress.steps == 210


def test_the_burst_size_grows_on_its_schedule():
    growth = {"factor": 2, "every": 3, "max": 25}
    problem = problem_on(GRAPH, burst_size=5, burst_growth=growth, stop={"bursts": 12}, **JOB)
    assert run_out(Run(problem, 0)).progress.steps == 3 * (5 + 10 + 20 + 25)


def test_uniform_trees_draw_each_plan_by_its_spanning_trees():
    """With equal halves a tree has one balanced cut at most, so the chances are known exactly."""
    grid = town(2, 4, POP=[1] * 8)
    job = {"districts": 2, "tolerance": 0, "method": "sample", "trees": "uniform", "burst_size": 1}
    search, seen = Search(problem_on(grid.graph, "STRIPS", **job), 0, ALL_MOVES), Counter()
    search.admit(np.arange(8) % 4 // 2)
    for search.bursts.limit in range(1, 6_001):
        search.run_round()
        seen[frozenset(np.flatnonzero(search.assignment == search.assignment[0]))] += 1

    network = grid.reference.graph
    trees = np.array(
        [
            nx.cut_size(network, half)
            * nx.number_of_spanning_trees(network.subgraph(half))
            * nx.number_of_spanning_trees(network.subgraph(set(network) - half))
            for half in seen
        ]
    )
    assert len(seen) == 4
    assert chisquare(list(seen.values()), seen.total() * trees / trees.sum()).pvalue > 0.001
