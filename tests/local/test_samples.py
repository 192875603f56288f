"""`samples`: ordinary plans beside the frontier."""

import json

import matplotlib
import networkx
import numpy as np
import pytest
from click.testing import CliRunner

import burstfront
from burstfront import Client, example
from burstfront.cli.jobs import jobs
from burstfront.search.checkpoint import sample_scores
from burstfront.search.run import Run
from tests.criteria.towns import town
from tests.search.problems import problem_on, run_out

matplotlib.use("agg")
IOWA = {"population": "POP20", "id": "GEOID"}
JOB = {"districts": 4, "seed": 2, "runs": 2, "stop": {"bursts": 20}}


def on_iowa(**fields):
    return burstfront.optimize(example.IOWA, **IOWA, **JOB | fields, progress=False)


@pytest.fixture(scope="module")
def sampled():
    return on_iowa(samples=301)


def test_samples_are_many_and_leave_the_frontier_alone(sampled):
    plain = on_iowa()
    assert (sampled.plans, sampled.stop_reason) == (plain.plans, "bursts")
    assert sampled.document["repeat"]["bursts"] == plain.document["repeat"]["bursts"]
    assert (len(sampled.samples), plain.samples) == (301, [])
    assert len({each["polsby_popper"] for each in sampled.samples}) > 200
    assert max(each["population_deviation"] for each in sampled.samples) <= 0.01


def test_they_are_plotted_with_the_caveat_and_saved(sampled, tmp_path):
    axes = sampled.plot()
    assert axes.collections[0].get_offsets().tolist() == [[*s.values()] for s in sampled.samples]
    assert "no calibrated ensemble" in " ".join(axes.texts[0].get_text().split())
    sampled.save(tmp_path)
    assert json.loads((tmp_path / "samples.json").read_text())["scores"] == sampled.samples
    on_iowa().save(tmp_path)
    assert not (tmp_path / "samples.json").exists()


def test_the_chain_keeps_frozen_districts_and_ignores_constraints():
    third = {"name": "third", "goal": "min", "function": lambda plan: (plan == 2) @ np.arange(99)}
    limit = {"criterion": "polsby_popper", "min": 0.25}
    found = on_iowa(
        start="CD2021",
        freeze=[3],
        objectives=[third, {"criterion": "polsby_popper"}],
        constraints=[limit],
        samples=60,
    )
    assert {each["third"] for each in found.samples} == {found.plans[0]["scores"]["third"]}
    assert min(each["polsby_popper"] for each in found.samples) < limit["min"]


@pytest.mark.parametrize(
    "rules",
    [{}, {"method": "sample"}, {"within": "BAND", "districts": 6}, {"members": [1, 2, 1, 2]}],
)
def test_they_do_not_depend_on_where_a_run_was_resumed(rules):
    job = {"districts": 4, "tolerance": 0.25, "samples": 25, "stop": {"bursts": 3}} | rules
    problem = problem_on(town(8, 8, enclaves=3).graph, **job)
    whole, saved = run_out(Run(problem, 0)), None
    while saved is None or saved.stop_reason is None:
        run = Run(problem, 0, saved)
        run.advance(0)
        saved = run.checkpoint()
    assert len(sample_scores([whole.samples])) == 25
    assert sample_scores([saved.samples]) == sample_scores([whole.samples])
    assert (saved.plans, saved.stop_reason) == (whole.plans, "bursts")


def test_a_chain_that_cannot_move_gives_a_warning_and_no_copies_of_the_frontier():
    row = networkx.path_graph(4)
    networkx.set_node_attributes(row, 1, "POP")
    job = JOB | {"districts": 2, "objectives": [{"criterion": "cut_edges"}], "samples": 500}
    found = burstfront.optimize(row, "POP", **job, progress=False)
    assert found.samples == []
    assert "samples_cut_short" in [each["code"] for each in found.warnings]


def test_the_service_draws_the_same(sampled, user):
    with Client(user.url, user.key) as client:
        uploaded = client.upload(example.IOWA, **IOWA)
        job = client.wait(client.submit(uploaded, **JOB, samples=301), progress=False)
        assert client.samples(job) == sampled.samples
        assert [plan["id"] for plan in client.plans(job)] == [plan["id"] for plan in sampled.plans]
    some = user.read(f"/v1/jobs/{job['id']}/samples", limit=7)["scores"]
    assert some == sampled.samples[::43]
    printed = CliRunner().invoke(jobs, ["samples", job["id"], "--url", user.url, "--key", user.key])
    assert len(printed.output.splitlines()) == 1 + 301 + 1
