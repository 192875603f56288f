"""Comparisons, `improve`, trade-offs and follow-ups."""

import pytest

import burstfront
from burstfront import example
from tests.service.helpers import plans_of, problem, request_for

OBJECTIVES = [
    {"criterion": "cut_edges"},
    {"criterion": "population_deviation"},
    {"criterion": "polsby_popper"},
]
SIGNS = {"cut_edges": 1, "population_deviation": 1, "polsby_popper": -1}
ENACTED = {"column": example.ENACTED}
KEPT = {"criterion": "core_retention", "name": "kept", **ENACTED, "min": 0.75}


def dominates(one, other, names=SIGNS):
    gaps = [SIGNS[name] * (other[name] - one[name]) for name in names]
    return min(gaps) > -1e-12 and max(gaps) > 1e-12


@pytest.fixture(scope="module")
def api(stack):
    return stack.admin.new_user()


@pytest.fixture(scope="module")
def job(api):
    iowa = api.upload(example.IOWA, population=example.POPULATION, id=example.UNIT_ID)
    fields = {"objectives": OBJECTIVES, "constraints": [KEPT], "start": [ENACTED], "name": "Iowa"}
    stop = {"bursts": 200}
    return api.run(**request_for(iowa["id"], districts=4, tolerance=0.05, stop=stop, **fields))


def follow(api, job, **question):
    made = api.expect(202, "POST", f"/v1/jobs/{job['id']}/follow-ups", json=question)
    ended = api.finished(f"/v1/jobs/{made['id']}")
    assert (ended["status"], ended["parent"]) == ("succeeded", job["id"])
    return ended, plans_of(api, ended)


def test_plans_are_compared_in_order_with_the_rules_that_they_break(api, job):
    plans = plans_of(api, job)
    units = list(plans[0]["assignment"])
    scattered = {unit: 1 + index % 4 for index, unit in enumerate(units)}
    saved = api.expect(201, "POST", "/v1/plans", json={"map": job["map"], "source": ENACTED})
    sources = [
        {"assignment": scattered},
        {"saved": saved["id"]},
        {"job": job["id"], "plan": plans[-1]["id"]},
        {"assignment": {unit: label % 2 for unit, label in scattered.items()}},
    ]
    path = f"/v1/jobs/{job['id']}/comparisons"
    bad, enacted, found, halves = api.expect(200, "POST", path, json={"plans": sources})["items"]
    assert [rule["name"] for rule in bad["broken_rules"]] == ["tolerance", "contiguous", "kept"]
    assert (bad["valid"], bad["rank"], bad["detached_pieces"] > 0) == (False, None, True)
    assert (enacted["scores"], enacted["measures"]) == (job["starts"][0]["scores"], {"kept": 1})
    assert (found["id"], found["dominated_by"], found["rank"]) == (plans[-1]["id"], 0, 1)
    assert found["scores"] == pytest.approx(plans[-1]["scores"])
    for item in (bad, enacted):
        assert item["dominated_by"] == sum(dominates(p["scores"], item["scores"]) for p in plans)
    assert bad["dominated_by"] > 0
    assert (halves["valid"], halves["broken_rules"][0]["rule"]) == (False, "districts")
    refused = api.expect(404, "POST", path, json={"plans": [ENACTED, {"saved": "none"}]})
    assert refused["errors"][0]["pointer"] == "/plans/1/saved"


def test_a_tradeoff_is_the_frontier_of_two_scores_within_the_limits(api, job):
    plans, path = plans_of(api, job), f"/v1/jobs/{job['id']}/tradeoff"
    pair = {"x": "cut_edges", "y": "population_deviation"}
    limit = sorted(plan["scores"]["polsby_popper"] for plan in plans)[len(plans) // 4]
    steps = api.read(path, **pair, limit=f"polsby_popper:{limit!r}")["steps"]
    within = [plan["scores"] for plan in plans if plan["scores"]["polsby_popper"] >= limit]
    best = [a for a in within if not any(dominates(b, a, pair.values()) for b in within)]
    assert [(s["x"], s["y"]) for s in steps] == sorted({(a[pair["x"]], a[pair["y"]]) for a in best})
    first, second = steps[:2]
    assert second["price"] == pytest.approx((first["y"] - second["y"]) / (second["x"] - first["x"]))
    assert api.read(path, **pair, limit="kept:1.5")["steps"] == []
    for query, advice in (
        ({"x": "reock"}, "Use one of"),
        ({"x": pair["y"]}, "two different"),
        ({"limit": "cut_edges"}, "NAME:VALUE"),
        ({"limit": "cut_edges:nan"}, "NAME:VALUE"),
        ({"limits": "cut_edges:40"}, "'limit'"),
    ):
        assert advice in problem(api.get(path, params=pair | query), 422)


def test_a_follow_up_searches_two_scores_within_the_limits(api, job):
    pair, limits = ["cut_edges", "population_deviation"], {"polsby_popper": 0.28}
    query = {"x": pair[0], "y": pair[1], "limit": "polsby_popper:0.28"}
    before = api.read(f"/v1/jobs/{job['id']}/tradeoff", **query)["steps"]
    child, plans = follow(api, job, trade=pair, limits=limits, stop={"bursts": 20})
    assert child["name"] == "Iowa: cut_edges against population_deviation"
    assert api.read("/v1/jobs", parent=job["id"])["items"][0] == child
    assert all(list(plan["scores"]) == pair for plan in plans)
    assert all(
        p["measures"]["polsby_popper"] >= 0.28 and p["measures"]["kept"] >= 0.75 for p in plans
    )
    after = api.read(f"/v1/jobs/{child['id']}/tradeoff", **query)["steps"]
    assert before and all(any(a["x"] <= b["x"] and a["y"] <= b["y"] for a in after) for b in before)


def test_a_relaxed_rule_becomes_an_objective(api, job):
    child, plans = follow(api, job, relax="kept")
    assert child["request"]["constraints"] == []
    assert list(plans[0]["scores"]) == [*SIGNS, "kept"]
    assert min(plan["scores"]["kept"] for plan in plans) < 0.75
    for question, advice in (
        ({}, "Give `trade`"),
        ({"relax": "cut_edges"}, "Use one of: kept"),
        ({"trade": ["cut_edges", "reock"]}, "named 'reock'"),
    ):
        response = api.post(f"/v1/jobs/{job['id']}/follow-ups", json=question)
        assert advice in problem(response, 422)


def test_improve_gives_only_better_plans_and_says_what_moved(api, job):
    rough = api.run(**request_for(job["map"], districts=4, method="sample", stop={"bursts": 1}))
    start = plans_of(api, rough)[0]["assignment"]
    request = request_for(job["map"], districts=4, objectives=OBJECTIVES, runs=2)
    request |= {"cooperate": True, "samples": 4}
    better = api.run(**request, improve={"assignment": start})
    plans, given = plans_of(api, better), better["starts"][0]
    assert plans and all(dominates(plan["scores"], given["scores"]) for plan in plans)
    assert len(given["dominated_by"]) == len(plans)
    local = burstfront.optimize(example.IOWA, "POP20", id="GEOID", **better["request"])
    assert local.plans == plans
    assert len(api.read(f"/v1/jobs/{better['id']}/samples")["scores"]) == 4
    closest = max(plans, key=lambda plan: plan["scores"]["core_retention"])
    moved = api.read(f"/v1/jobs/{better['id']}/plans/{closest['id']}")["moved"]
    assert moved["share"] == pytest.approx(1 - closest["scores"]["core_retention"])
    changed = {unit for unit, label in start.items() if closest["assignment"][unit] != label}
    assert {each["unit"] for each in moved["units"]} == changed

    again, plans = follow(api, better, improve={"job": better["id"], "plan": closest["id"]})
    assert [each["name"] for each in again["request"]["objectives"]] == [*SIGNS, "core_retention"]
    assert all(dominates(plan["scores"], closest["scores"]) for plan in plans)
    _, plans = follow(api, better, limits={"core_retention": 0.5})
    assert not any(dominates(given["scores"], plan["scores"]) for plan in plans)


def test_a_plan_that_cannot_be_improved_gives_a_job_without_plans(user, grid_map):
    request = request_for(grid_map, objectives=OBJECTIVES[:1], improve={"column": "HALF"})
    job = user.run(**request)
    assert (job["status"], job["frontier_size"]) == ("succeeded", 0)
    assert [each["code"] for each in job["warnings"]] == ["no_improvement"]
    path = f"/v1/jobs/{job['id']}"
    for ending in ("", "?shortlist=3", ".csv", ".geojson"):
        assert user.get(f"{path}/frontier{ending}").status_code == 200
    for ending in ("view", "history", "packet.html?start=0"):
        assert user.get(f"{path}/{ending}").status_code == 200, ending
    _, plans = follow(user, job, trade=["cut_edges", "core_retention"])
    assert [plan["scores"] for plan in plans] == [{"cut_edges": 6, "core_retention": 1}]
