"""`burstfront optimize` and `score`. Tests of signals run them as processes of their own."""

import json
import os
import pty
import re
import signal
import subprocess
import sys

import pytest

from burstfront import example

OPTIMIZE = [sys.executable, "-m", "burstfront", "optimize"]
IOWA = [example.IOWA, "--population", example.POPULATION, "--id", example.UNIT_ID]


@pytest.fixture
def optimize(command):
    def run(*arguments, spec=None, code=0, name="optimize"):
        return command(name, *arguments, "--spec", "-", stdin=json.dumps(spec or {}), code=code)

    return run


def test_it_repeats_a_timed_job_of_the_service_exactly(optimize, client, owner, iowa, tmp_path):
    request = {"start": [{"column": example.ENACTED}], "runs": 3, "stop": {"seconds": 0.4}}
    job = client.wait(client.submit(iowa, 4, **request), progress=False)
    served = owner.read(f"/v1/jobs/{job['id']}/frontier", assignments="true")
    repeat = served.pop("repeat")

    spec = repeat["request"] | {"stop": {"bursts": repeat["bursts"]}}
    printed = optimize(*IOWA, "--out", tmp_path / "new folder", "--json", spec=spec).stdout

    local = json.loads((tmp_path / "new folder/frontier.json").read_text())
    assert local.pop("repeat")["map_checksum"] == repeat["map_checksum"]
    assert local == served
    geojson = json.loads((tmp_path / "new folder/frontier.geojson").read_text())
    assert geojson == owner.read(f"/v1/jobs/{job['id']}/frontier.geojson")
    assert served["plans"][0]["id"] in (tmp_path / "new folder/report.html").read_text()
    assert json.loads(printed)["stop_reason"] == "bursts"


@pytest.mark.slow
def test_ctrl_c_keeps_the_frontier_so_far(tmp_path):
    screen, terminal = pty.openpty()
    arguments = [*IOWA, "--districts", "4", "--seconds", "600", "--runs", "5", "--cores", "2"]
    process = subprocess.Popen(
        [*OPTIMIZE, *arguments, "--out", tmp_path],
        stdout=subprocess.DEVNULL,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm", "COLUMNS": "120", "TTY_INTERACTIVE": "1"},
    )
    os.close(terminal)
    try:
        shown = b""
        while not re.search(rb"plans: [1-9]", shown):
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        assert process.wait(120) == 130
    finally:
        process.kill()
        os.close(screen)
    frontier = json.loads((tmp_path / "frontier.json").read_text())
    assert len(frontier["plans"][0]["assignment"]) == 99
    assert frontier["repeat"]["bursts"][2:] == [0, 0, 0]
    assert {path.name for path in tmp_path.iterdir()} >= {"frontier.geojson", "report.html"}


@pytest.mark.slow
def test_a_first_run_explains_its_wait_and_can_be_interrupted(shapefile, tmp_path):
    arguments = [shapefile, *IOWA[1:], "--districts", "4", "--out", tmp_path / "out"]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "empty")}
    with subprocess.Popen(
        [*OPTIMIZE, *arguments], stderr=subprocess.PIPE, text=True, env=environment
    ) as process:
        first = process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert first.startswith("Compiling the search")
        assert process.stderr.read() == "Interrupted.\n"
    assert process.returncode == 130


def test_a_graph_without_shapes_leaves_no_stale_geojson(optimize, client, iowa, tmp_path):
    graph = client.download(f"/v1/maps/{iowa['id']}/graph.json", tmp_path / "graph.json")
    (tmp_path / "frontier.geojson").write_text("from an earlier search")
    result = optimize(graph, *IOWA[1:], "--districts", 4, "--bursts", 5, "--out", tmp_path)
    assert "no shapes" in result.stderr
    assert {path.name for path in tmp_path.iterdir()} == {
        "graph.json",
        "frontier.json",
        "report.html",
    }


def test_a_plan_file_is_a_start_and_scores_alike_on_edited_edges(optimize, tmp_path):
    counties = [each["properties"] for each in json.loads(example.IOWA.read_text())["features"]]
    rows = (f"{county['GEOID']},{county['CD2021']}\n" for county in counties)
    (plan := tmp_path / "plan.csv").write_text("GEOID,District\n" + "".join(rows))
    spec = {"districts": 4, "objectives": [{"criterion": "cut_edges"}], "stop": {"bursts": 1}}
    edges = ["--add-edge", "19001", "19005", "--add-edge", "19003", "19005"]
    edges += ["--remove-edge", "19001", "19003"]
    printed = optimize(
        *IOWA, *edges, "--start", plan, "--out", tmp_path, "--json", spec=spec
    ).stdout
    assert json.loads(printed)["starts"][0]["scores"] == {"cut_edges": 51 + 2}
    printed = optimize(*IOWA, *edges, "--plan", plan, "--json", spec=spec, name="score").stdout
    assert json.loads(printed)["scores"] == {"cut_edges": 51 + 2}


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ({"tolerance": 5}, "/tolerance"),
        ({"start": [{"job": "earlier"}]}, "Only a service has jobs"),
        ({"constraints": [{"criterion": "cut_edges", "max": 3}]}, "cut_edges"),
    ],
)
def test_a_search_that_cannot_work_says_why_and_writes_nothing(optimize, tmp_path, spec, message):
    arguments = [*IOWA, "--districts", 4, "--bursts", 5, "--out", tmp_path]
    assert message in optimize(*arguments, spec=spec, code=1).stderr
    assert not list(tmp_path.iterdir())


def test_improve_takes_a_column_and_may_find_nothing(optimize, tmp_path):
    arguments = (*IOWA, "--districts", 4, "--bursts", 20, "--seed", 1, "--out", tmp_path, "--json")
    arguments += ("--improve", example.ENACTED, "--level", "units")
    found = json.loads(
        optimize(*arguments, spec={"objectives": [{"criterion": "cut_edges"}]}).stdout
    )
    assert len(found["starts"][0]["dominated_by"]) == len(found["plans"]) > 0
    # No plan is more like the enacted one than itself.
    likeness = {"objectives": [{"criterion": "status_quo", "column": example.ENACTED}]}
    assert "found no valid plan" in optimize(*arguments, spec=likeness).stderr
    assert list((tmp_path / "plans").iterdir()) == []
