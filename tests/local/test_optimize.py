"""`burstfront.optimize` and its Frontier."""

import _thread
import copy
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import geopandas
import gerrychain
import matplotlib
import networkx
import numpy as np
import pytest
from geopandas.testing import assert_geodataframe_equal

import burstfront
from burstfront import BurstfrontError, Client, example

matplotlib.use("agg")
IOWA = {"population": "POP20", "id": "GEOID"}
QUICK = {"seed": 3, "stop": {"bursts": 30}, "progress": False}
CUTS = [{"criterion": "cut_edges"}]


@pytest.fixture(scope="module")
def counties():
    """With an index that is neither the ids nor the rows' places."""
    return geopandas.read_file(example.IOWA).sort_values("POP20").to_crs(26915)


@pytest.fixture(scope="module")
def frontier(counties):
    return burstfront.optimize(counties, districts=4, start="CD2021", runs=2, **IOWA, **QUICK)


def grid(name=lambda node: node):
    graph = networkx.grid_2d_graph(4, 6)
    for (x, y), data in graph.nodes(data=True):
        data.update(POP=np.int64(10), SIDE=np.float32(y // 3), NOTE=np.nan, EDGE=np.bool_(x == 0))
    return networkx.relabel_nodes(graph, name)


def test_it_finds_what_the_service_finds(counties, frontier, user):
    with Client(user.url, user.key) as client:
        uploaded = client.upload(counties, **IOWA)
        job = client.submit(uploaded, **frontier.document["repeat"]["request"])
        job = client.wait(job, progress=False)
        assert frontier.plans == client.plans(job, assignments=True)
        assert_geodataframe_equal(frontier.to_geodataframe(), client.frontier(job))
    served = user.read(f"/v1/jobs/{job['id']}/frontier")
    assert served | {"repeat": None} == frontier.document | {"repeat": None}
    assert served["objectives"][0]["bound"] == pytest.approx(0.75 / 797_592.25)
    assert frontier.document["repeat"]["map_checksum"] == uploaded["checksum"]
    assert frontier.stop_reason == job["stop_reason"] == "bursts"
    assert frontier.warnings == uploaded["warnings"] + job["warnings"]
    again = burstfront.optimize(counties, **IOWA, **job["request"], progress=False)
    assert again.plans == frontier.plans


def test_a_plan_goes_back_onto_the_unchanged_frame(counties, frontier):
    assert_geodataframe_equal(
        counties, geopandas.read_file(example.IOWA).sort_values("POP20").to_crs(26915)
    )
    last = frontier.plans[-1]
    assert frontier.assignment(-1) == frontier.assignment(last) == frontier.assignment(last["id"])
    drawn = counties.assign(district=frontier.assignment(-1))
    assert dict(zip(drawn["GEOID"], drawn["district"], strict=True)) == last["assignment"]
    people = frontier.to_geodataframe(-1).set_index("district")["population"]
    assert people.to_dict() == drawn.groupby("district")["POP20"].sum().to_dict()
    assert frontier.to_dataframe().loc[last["id"]].to_dict() == last["scores"]
    assert len(geopandas.GeoDataFrame.from_features(frontier)) == 4 * len(frontier)


def test_it_plots_and_saves(frontier, tmp_path):
    ax = frontier.plot(y="population_deviation")
    scores = frontier.to_dataframe()[["polsby_popper", "population_deviation"]]
    assert ax.lines[0].get_xydata().tolist() == scores.to_numpy().tolist()
    assert ax.get_xlabel() == "polsby_popper (higher is better)"
    assert [text.get_text() for text in frontier.plot_plan().texts] == list("1234")
    with pytest.raises(BurstfrontError, match="Use one of: population_deviation"):
        frontier.plot("reock")
    *_, report = frontier.save(tmp_path / "new")
    assert frontier.plans[0]["id"] in report.read_text()


def test_it_shows_itself_with_names_as_text():
    objectives = [{"criterion": "cut_edges", "name": "<b>$x^$\x1b"}]
    found = burstfront.optimize(grid(), "POP", 2, objectives=objectives, start="SIDE", **QUICK)
    page = found._repr_html_()
    assert ("&lt;b&gt;" in page, "<b>" in page, "\x1b" in repr(found)) == (True, False, False)
    for shown in (page, repr(found)):
        assert found.plans[0]["id"] in shown
        assert "Plans that dominate the start: 0 of 1." in shown
    assert "criteria that measure shape" in page
    with pytest.raises(BurstfrontError, match="without shapes"):
        found.to_geodataframe()


@pytest.mark.parametrize(
    "name",
    [lambda node: node, lambda node: np.int64(100 - 6 * node[0] - node[1]), "{0[0]}-{0[1]}".format],
    ids=["tuples", "integers", "strings"],
)
def test_a_graph_keeps_its_nodes(name):
    graph = grid(name)
    before = copy.deepcopy(graph)
    partition = gerrychain.Partition(gerrychain.Graph.from_networkx(grid(name)), "SIDE")
    halves = {node: int(side) for node, side in graph.nodes(data="SIDE")}
    request = {"objectives": CUTS, "tolerance": np.float64(0), **QUICK}
    found = [
        burstfront.optimize(source, "POP", np.int64(2), start=start, **request)
        for source, start in [(graph, halves), (partition.graph, partition), (graph, partition)]
    ]
    assert [each.assignment() for each in found] == [halves] * 3
    assert found[0].plans == found[1].plans
    with pytest.raises(BurstfrontError, match="Give the partition"):
        burstfront.score(graph, partition.assignment, "POP", CUTS)
    assert repr(graph.nodes(data=True)) == repr(before.nodes(data=True))
    assert (graph.adj, graph.graph) == (before.adj, before.graph)


def test_a_gerrychain_graph_searches_like_its_file_and_keeps_its_shapes(counties, tmp_path):
    graph = gerrychain.Graph.from_geodataframe(counties)
    found = burstfront.optimize(graph, districts=4, **IOWA, **QUICK)
    graph.to_json(str(tmp_path / "graph.json"))
    from_file = burstfront.optimize(tmp_path / "graph.json", districts=4, **IOWA, **QUICK)
    assert found.plans == from_file.plans
    districts = found.to_geodataframe(0)
    expected = counties.assign(district=found.assignment()).dissolve("district")
    assert districts.crs == counties.crs
    assert list(districts.area) == pytest.approx(list(expected.area))


def test_edges_are_edited_by_node():
    edges = {"add": [((0, 0), (0, 5))], "remove": [[(x, 2), (x, 3)] for x in range(4)]}
    found = burstfront.optimize(grid(), "POP", 2, objectives=CUTS, edges=edges, **QUICK)
    assert found.plans[0]["scores"] == {"cut_edges": 1}


def test_it_says_what_is_proven(frontier):
    assert "No valid plan is below 9.4033e-07." in repr(frontier)
    graph = grid()
    graph.nodes[0, 0]["POP"] = 11
    objectives = [{"criterion": "population_range", "unit": "people"}, *CUTS]
    found = burstfront.optimize(graph, "POP", 2, objectives=objectives, **QUICK)
    assert found.document["objectives"] == [
        {"name": "population_range", "goal": "min", "best": 1, "bound": 1, "optimal": True},
        {"name": "cut_edges", "goal": "min", "best": 4, "bound": None, "optimal": False},
    ]
    assert "Best population_range: 1, which is proven optimal." in found._repr_html_()


def test_a_search_goes_on_from_a_frontier(counties, frontier):
    more = burstfront.optimize(counties, districts=4, start=frontier, **IOWA, **QUICK)
    assert [start["scores"] for start in more.document["starts"]] == [
        pytest.approx(plan["scores"]) for plan in frontier.plans
    ]


@pytest.mark.slow
def test_ctrl_c_keeps_the_plans_found(frontier, capsys):
    # A shell starts its background jobs with SIGINT ignored.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    enough, ended = time.process_time() + 1.5, threading.Event()

    def press_once_it_has_searched():
        while not ended.wait(0.05):
            if time.process_time() > enough:
                return _thread.interrupt_main()

    threading.Thread(target=press_once_it_has_searched).start()
    try:
        found = burstfront.optimize(example.IOWA, districts=4, stop={"seconds": 60}, **IOWA)
    finally:
        ended.set()
        signal.signal(signal.SIGINT, inherited)
    assert (found.stop_reason, len(found.plans[0]["assignment"])) == ("cancelled", 99)
    assert found.document["repeat"]["exact"] is False
    assert "Searching" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"tolerence": 0.1}, BurstfrontError, "Did you mean 'tolerance'"),
        ({"adjacency": "Queen"}, BurstfrontError, "'rook' or 'queen'"),
        ({"start": "SIDES"}, BurstfrontError, "Did you mean 'SIDE'.*Nor is there a file"),
        ({"start": [3]}, BurstfrontError, "not int"),
        ({"start": Path("absent.csv")}, BurstfrontError, "no file .absent.csv"),
        ({"source": "absent.shp"}, BurstfrontError, "no file .absent.shp"),
        ({"edges": [("a", "b")]}, BurstfrontError, "Give `edges` as"),
        ({"edges": {"add": [("a", "b")]}}, BurstfrontError, "no units with these ids: a, b"),
        ({"source": {"POP": [1]}}, TypeError, "not dict"),
        ({"source": networkx.Graph()}, BurstfrontError, "no units"),
        ({"constraints": [{"criterion": "cut_edges", "max": 3}]}, BurstfrontError, "cut_edges"),
    ],
)
def test_what_cannot_work_says_why(keywords, error, words):
    usual = {"source": grid(), "population": "POP", "districts": 2, "objectives": CUTS}
    with pytest.raises(error, match=words):
        burstfront.optimize(**usual | QUICK | keywords)


def test_importing_the_package_loads_no_large_library():
    code = "import sys, burstfront; print({'numpy', 'pydantic', 'httpx'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
