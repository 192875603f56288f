"""`improve`, comparisons, trade-offs and follow-ups without a server."""

import geopandas
import matplotlib
import pytest

import burstfront
from burstfront import BurstfrontError, example

matplotlib.use("agg")
IOWA = {"population": "POP20", "id": "GEOID", "districts": 4, "progress": False}
CUTS, DEVIATION = {"criterion": "cut_edges"}, {"criterion": "population_deviation"}


@pytest.fixture(scope="module")
def counties():
    return geopandas.read_file(example.IOWA)


@pytest.fixture(scope="module")
def frontier(counties):
    rules = {"constraints": [{"criterion": "polsby_popper", "min": 0.25}], "tolerance": 0.02}
    request = {"objectives": [CUTS, DEVIATION], "seed": 1, "stop": {"bursts": 60}}
    return burstfront.optimize(counties, **IOWA, **request, **rules)


@pytest.mark.parametrize("seed", range(6))
def test_every_result_of_improve_dominates_the_plan(counties, seed):
    method = ("hybrid", "short_bursts", "sample")[seed % 3]
    request = {"seed": seed, "tolerance": 0.1, **IOWA}
    rough = burstfront.optimize(counties, **request, method="sample", stop={"bursts": 1}).plans[-1]
    objectives = [CUTS | {"resolution": 1 + seed}, DEVIATION | {"resolution": 0.01}]
    request |= {"objectives": objectives, "method": method, "stop": {"bursts": 40}}
    better = burstfront.optimize(counties, **request, improve=rough)
    given = better.document["starts"][0]["scores"]
    assert better.plans or method != "hybrid"
    for plan in better.plans:
        gains = [given[name] - plan["scores"][name] for name in list(given)[:-1]]
        assert min(gains) >= 0 and max(gains) > 0
        assert better.moved(plan)["share"] == pytest.approx(1 - plan["scores"]["core_retention"])
    again = burstfront.optimize(counties, **IOWA | better.document["repeat"]["request"])
    assert again.plans == better.plans


def test_a_frontier_answers_questions(counties, frontier):
    enacted, own = frontier.compare([counties["CD2021"], frontier.plans[0]])
    assert (enacted["valid"], own["dominated_by"], own["rank"]) == (True, 0, 1)
    steps = frontier.tradeoff("cut_edges", "population_deviation")
    assert [step["plan"] for step in steps] == [plan["id"] for plan in frontier.plans]
    traded = frontier.follow_up(trade=["polsby_popper", "cut_edges"], limits={"cut_edges": 36})
    assert {plan["scores"]["cut_edges"] <= 36 for plan in traded.plans} == {True}
    assert list(traded.to_dataframe())[:3] == ["polsby_popper", "cut_edges", "population_deviation"]
    relaxed = frontier.follow_up(relax="polsby_popper", stop={"bursts": 5})
    assert list(relaxed.plans[0]["scores"])[-1] == "polsby_popper"
    with pytest.raises(BurstfrontError, match="Did you mean 'trade'"):
        frontier.follow_up(trades=["a", "b"])


def test_a_search_that_improves_nothing_still_shows_and_saves(frontier, tmp_path):
    nothing = frontier.follow_up(improve=frontier.plans[-1], stop={"bursts": 1})
    assert (len(nothing), nothing.warnings[-1]["code"]) == (0, "no_improvement")
    assert "Plans: 0" in repr(nothing) and "no valid plan" in nothing._repr_html_()
    assert nothing.to_dataframe().empty and nothing.to_geodataframe().empty
    assert nothing.shortlist() == nothing.tradeoff("cut_edges", "core_retention") == []
    assert nothing.plot() and nothing.save(tmp_path)[-1].exists()
    with pytest.raises(BurstfrontError, match="no plans"):
        nothing.assignment()
