"""Dual graphs as GerryChain and NetworkX write them."""

import networkx as nx
import pytest

from tests.maps.files import borders, read, refusal, warnings_of

FORMS = {
    "adjacency": nx.adjacency_data,
    "links": lambda graph: nx.node_link_data(graph, edges="links"),
    "edges": lambda graph: nx.node_link_data(graph, edges="edges"),
}


def ring(names=(7, 3, 11, 5)):
    graph = nx.cycle_graph(names)
    for number, name in enumerate(names, 1):
        graph.nodes[name].update(POP=number, area=4, boundary_node=True, boundary_perim=4)
    nx.set_edge_attributes(graph, 2, "shared_perim")
    return graph


@pytest.mark.parametrize("names", [(7, 3, 11, 5), ("z", "007", "7", "é"), ((0, 0), (0, 1), (1, 1))])
@pytest.mark.parametrize("form", FORMS)
def test_any_node_ids_in_either_form(form, names):
    found = read(FORMS[form](ring(names)), id=None)
    ids = [str(list(name) if isinstance(name, tuple) else name) for name in names]
    assert found.graph.unit_ids == ids
    assert borders(found) == {tuple(sorted(pair)): 2 for pair in nx.cycle_graph(ids).edges}
    assert found.graph.outer_length.tolist() == found.graph.area.tolist() == [4] * len(ids)
    assert found.shapes is None and not found.warnings


@pytest.mark.parametrize("form", FORMS)
def test_loops_and_repeated_edges_count_once(form):
    graph = nx.MultiDiGraph(ring())
    graph.add_edge(7, 7, shared_perim=1)
    assert list(borders(read(FORMS[form](graph), id=None)).values()) == [2] * 4


def test_a_graph_without_areas_is_read():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, "1,000", "POP")
    found = read(nx.adjacency_data(graph), id=None)
    assert (found.graph.area, found.graph.population.sum()) == (None, 3_000)
    assert "no_measures" in warnings_of(found)


def test_an_edge_added_by_hand_has_no_border_and_keeps_the_other_measures():
    graph = ring()
    graph.add_edge(7, 11)
    found = read(nx.adjacency_data(graph), id=None)
    assert borders(found)["11", "7"] == 0 and found.graph.area is not None
    assert "7 - 11" in warnings_of(found)["edges_without_length"]


def test_a_graph_with_no_outer_border_is_doubted():
    graph = ring()
    for node in graph.nodes.values():
        del node["boundary_node"], node["boundary_perim"]
    assert "no_outer_border" in warnings_of(read(nx.adjacency_data(graph), id=None))


def test_islands_of_a_graph_are_linked_by_position():
    graph = ring()
    graph.add_node(99, POP=1, area=1)
    for node, x in zip(graph.nodes.values(), (0, 1, 2, 3, 2.1), strict=True):
        node.update(INTPTLON20=f"-09{x}", INTPTLAT20="+41.0")
    (link,) = read(nx.adjacency_data(graph), id=None).links
    assert (link.unit, link.neighbour) == ("99", "11")


def test_a_broken_graph_is_refused():
    document = FORMS["links"](ring())
    document["links"].append({"source": 7, "target": "nowhere"})
    assert "nowhere" in refusal(read, document, id=None)
    document = nx.adjacency_data(ring())
    assert "one list for each" in refusal(read, document | {"adjacency": [[], []]}, id=None)
    assert "malformed" in refusal(read, document | {"nodes": [1, 2, 3, 4]}, id=None)


def test_areas_and_lengths_in_different_units_are_doubted():
    graph = ring()
    nx.set_node_attributes(graph, 4e6, "area")
    assert "measures_doubtful" in warnings_of(read(nx.adjacency_data(graph), id=None))
