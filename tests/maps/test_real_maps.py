"""Published maps against their reference graphs, and Iowa in every form."""

import json

import geopandas
import networkx as nx
import numpy as np
import pytest
import shapely

from burstfront.export.graph_json import graph_json
from burstfront.maps.connectivity.edges import components
from burstfront.maps.plans import plan_from_column
from tests.maps.files import FEET, FORMATS, UTM, borders, read, warnings_of


def reference(path):
    graph = nx.adjacency_graph(json.loads(path.read_text()))
    key = "GEOID" if "GEOID" in next(iter(graph.nodes.values())) else "GEOID10"
    return nx.relabel_nodes(graph, dict(graph.nodes(key)))


def assert_matches(found, expected, metres=0.0):
    """Within 0.1%, or by `metres` for a short border."""
    lengths = {tuple(sorted(pair)): length for *pair, length in expected.edges(data="shared_perim")}
    assert borders(found) == pytest.approx(lengths, rel=1e-3, abs=metres)
    nodes = [expected.nodes[unit] for unit in found.graph.unit_ids]
    assert found.graph.area == pytest.approx([node["area"] for node in nodes], rel=1e-3)
    outer = [node.get("boundary_perim", 0) for node in nodes]
    assert found.graph.outer_length == pytest.approx(outer, rel=1e-3, abs=max(metres, 1e-3))


def enacted_scores(graph):
    """Deviation, Polsby-Popper and cut edges."""
    district = plan_from_column(graph, "CD2021")[0].assignment
    sides = district[graph.edges]
    cut = sides[:, 0] != sides[:, 1]
    perimeter = np.bincount(district, graph.outer_length)
    perimeter += np.bincount(sides[cut].ravel(), graph.shared_length[cut].repeat(2))
    people, area = (np.bincount(district, values) for values in (graph.population, graph.area))
    return abs(people / people.mean() - 1).max(), min(4 * np.pi * area / perimeter**2), cut.sum()


@pytest.fixture(scope="module")
def iowa(shared_data):
    return geopandas.read_file(shared_data / "iowa_counties.zip")


@pytest.fixture(scope="module")
def assert_is_iowa(shared_data):
    expected = reference(shared_data / "iowa_counties.graph.json")

    def check(content, metres=0.0):
        found = read(content, population="POP20")
        assert_matches(found, expected, metres)
        assert enacted_scores(found.graph) == pytest.approx((6.6137e-5, 0.27532, 51), rel=1e-3)
        return found

    return check


@pytest.mark.parametrize("kind", FORMATS)
def test_iowa_in_every_format(iowa, assert_is_iowa, kind):
    assert not assert_is_iowa(FORMATS[kind](iowa)).warnings


@pytest.mark.parametrize("crs", [UTM, FEET])
def test_iowa_in_metres_and_feet(iowa, assert_is_iowa, crs):
    assert not assert_is_iowa(FORMATS["shapefile"](iowa.to_crs(crs))).warnings


def test_iowa_as_a_graph(shared_data, assert_is_iowa):
    found = assert_is_iowa((shared_data / "iowa_counties.zip").read_bytes())
    document = json.loads(b"".join(graph_json(found.graph, "GEOID")))
    assert_is_iowa(document)
    assert_is_iowa(nx.node_link_data(nx.adjacency_graph(document), edges="links"))


def test_iowa_with_every_countys_vertices_moved(iowa, assert_is_iowa):
    random = np.random.default_rng(1)

    def moved(points):
        shifted = points + random.uniform(-0.1, 0.1, points.shape)
        shifted[-1] = shifted[0]
        return shifted

    flat = iowa.to_crs(UTM)
    flat.geometry = [shapely.transform(county, moved) for county in flat.geometry]
    found = assert_is_iowa(FORMATS["geopackage"](flat.to_crs(4326)), metres=0.5)
    assert "borders_mended" in warnings_of(found)


@pytest.mark.parametrize("metres", [10, 100, 500])
def test_iowa_with_every_county_simplified_on_its_own(iowa, shared_data, metres):
    flat = iowa.to_crs(UTM)
    found = read(flat.set_geometry(flat.simplify(metres)), population="POP20")
    expected = reference(shared_data / "iowa_counties.graph.json")
    assert set(borders(found)) == {tuple(sorted(pair)) for pair in expected.edges}
    outer = sum(length for _, length in expected.nodes("boundary_perim", 0))
    assert 0.9 * outer < found.graph.outer_length.sum() < outer


def test_providence_stitched_from_two_sources(shared_data):
    blocks = geopandas.read_file(shared_data / "providence_blocks.zip").to_crs(26919)
    east = blocks.centroid.x > blocks.centroid.x.median()
    blocks.geometry = blocks.translate(2, 1.2).where(east, blocks.geometry)
    found = read(FORMATS["geoparquet"](blocks), population="TOTPOP", id="GEOID10")
    expected = reference(shared_data / "providence_blocks.graph.json")
    assert set(borders(found)) >= {tuple(sorted(pair)) for pair in expected.edges}
    outer = sum(length for _, length in expected.nodes("boundary_perim", 0))
    assert found.graph.outer_length.sum() == pytest.approx(outer, rel=1e-3)


def test_providence_matches_its_reference(shared_data):
    data = (shared_data / "providence_blocks.zip").read_bytes()
    found = read(data, population="TOTPOP", id="GEOID10")
    assert len(found.graph.edges) == 7_438
    assert_matches(found, reference(shared_data / "providence_blocks.graph.json"))


def test_rhode_island_as_published(shared_data):
    found = read((shared_data / "ri_precincts.zip").read_bytes(), population="TOTPOP", id="JOINID")
    assert len(found.graph.unit_ids) == 419
    assert not components(419, found.graph.edges).any()
    listed = warnings_of(found)["islands_linked"]
    assert len(found.links) == 4
    assert all(f"{link.unit} to {link.neighbour}" in listed for link in found.links)
    assert shapely.is_valid(found.shapes).all()
