import networkx as nx
import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from burstfront.maps.graph import DualGraph
from burstfront.search.partition.nodes import Nodes

UNITS, LEAST_PEOPLE = 14, 4.5


def merged(network, people, rows):
    """The sets of units that become nodes, if the file lists the units in the order of `rows`."""
    edges = np.sort(np.argsort(rows)[np.array(network.edges)]).astype(np.int32)
    graph = DualGraph(unit_ids=list(map(str, rows)), population=people[rows], edges=edges)
    nodes = Nodes.of_units(graph).with_enclaves_joined(LEAST_PEOPLE)
    return {frozenset(rows[nodes.of_unit == node].tolist()) for node in range(nodes.count)}


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.integers(0, 10**6), st.permutations(range(UNITS)))
def test_enclaves_are_the_same_in_any_order_of_rows(seed, rows):
    random = np.random.default_rng(seed)
    network = nx.random_labeled_tree(UNITS, seed=seed)
    network.add_edges_from(random.choice(UNITS, 2, replace=False).tolist() for _ in range(3))
    people = random.permutation(np.arange(UNITS) % 3).astype(float)

    ties = nx.empty_graph(UNITS)
    for host in nx.articulation_points(network):
        for piece in nx.connected_components(nx.restricted_view(network, [host], [])):
            if people[list(piece)].sum() < LEAST_PEOPLE:
                ties.add_edges_from((host, unit) for unit in piece)
    expected = set(map(frozenset, nx.connected_components(ties)))
    assert merged(network, people, np.array(rows)) == expected
