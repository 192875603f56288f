import pytest

from burstfront.errors import InvalidRequest
from burstfront.spec.request import JobRequest, ScoreRequest, parse

CUTS = {"criterion": "cut_edges"}
EXTENTS = {"criterion": "length_width"}
DIFFERENCE = EXTENTS | {"measure": "difference"}
FORMULA = {"criterion": "formula", "district": "a", "aggregate": "sum"}


def job(**fields):
    return parse(JobRequest, {"map": "m", "districts": 4} | fields)


def summing(*terms):
    return {"objectives": [{"criterion": "weighted_sum", "goal": "min", "terms": list(terms)}]}


def test_defaults_are_filled_in():
    resolved = job().model_dump(mode="json")
    assert [(each["name"], each["goal"]) for each in resolved["objectives"]] == [
        ("population_deviation", "min"),
        ("polsby_popper", "max"),
    ]
    assert (resolved["tolerance"], resolved["method"], resolved["runs"]) == (0.01, "hybrid", 1)
    assert resolved["stop"] == {"seconds": 30}
    assert len({job().seed for _ in range(5)}) > 1


def test_a_resolved_request_validates_again_unchanged():
    request = job(
        **summing(FORMULA | {"weight": -2}),
        constraints=[CUTS | {"max": 50}, FORMULA | {"min": 0, "goal": "max"}],
        start=[{"assignment": {"a": 1, "b": "01", "c": None}}, {"job": "j", "plan": "p"}],
        freeze=[1, "01"],
        method="sample",
        burst_growth={"factor": 2, "every": 10},
        runs=2,
        stop={"bursts": [7, 0], "targets": {"weighted_sum": 1}},
    )
    assert parse(JobRequest, request.model_dump(mode="json")) == request
    assert [request.stop.bursts_of(run) for run in range(2)] == [7, 0]


def test_a_whole_float_is_an_integer():
    assert (
        job(stop={"bursts": 1e4}).model_dump_json(include={"stop"}) == '{"stop":{"bursts":10000}}'
    )


def test_targets_alone_cannot_run_for_ever():
    assert job(stop={"targets": {"polsby_popper": 2}}).stop.seconds == 30
    assert job(stop={"stall": 5}).stop.seconds is None


def test_the_mean_of_reciprocals_is_minimised():
    inverse = {"criterion": "reock", "aggregate": "inverse_mean"}
    assert job(objectives=[inverse]).objectives[0].goal == "min"
    assert job(objectives=[inverse | {"goal": "max"}]).objectives[0].goal == "max"


@pytest.mark.parametrize(
    ("fields", "pointer", "words"),
    [
        ({"districts": "4"}, "/districts", "whole number"),
        ({"districts": True}, "/districts", "whole number"),
        ({"districts": 1}, "/districts", "2"),
        ({"tolerance": float("nan")}, "/tolerance", "finite"),
        ({"tolerence": 0.1}, "/tolerence", "Did you mean 'tolerance'"),
        ({"a/b~": 1}, "/a~1b~0", "no field"),
        ({"map": "a\0"}, "/map", "NUL"),
        ({"objectives": []}, "/objectives", "at least 1"),
        ({"objectives": [{}]}, "/objectives/0/criterion", "Add `criterion`"),
        ({"objectives": [{"criterion": "reok"}]}, "/objectives/0/criterion", "'reock'"),
        ({"objectives": [CUTS, {"criterion": "splits"}]}, "/objectives/1/column", "required"),
        ({"objectives": [CUTS | {"cut_edges": 1}]}, "/objectives/0/cut_edges", "no field"),
        ({"objectives": [CUTS, CUTS]}, "/objectives/1/name", "Two objectives"),
        ({"objectives": [CUTS | {"name": "plan"}]}, "/objectives/0/name", "another name"),
        ({"objectives": [CUTS | {"max": 3}]}, "/objectives/0/max", "`constraints`"),
        ({"objectives": [FORMULA]}, "/objectives/0/goal", "no goal"),
        ({"objectives": [FORMULA | {"district": "a+"}]}, "/objectives/0/district", "character 3"),
        (
            {"objectives": [{"criterion": "reock", "aggregate": "mean", "rank": 2}]},
            "/objectives/0/rank",
            "Remove one",
        ),
        ({"objectives": [FORMULA | {"rank": 2}]}, "/objectives/0/rank", "`min` or `max`"),
        ({"objectives": [EXTENTS | {"aggregate": "sum"}]}, "/objectives/0/aggregate", "not summed"),
        ({"objectives": [DIFFERENCE | {"aggregate": "min"}]}, "/objectives/0/aggregate", "`sum`"),
        ({"objectives": [DIFFERENCE | {"rank": 2}]}, "/objectives/0/rank", "Remove `rank`"),
        ({"objectives": [{"criterion": "seats", "votes": ["a"]}]}, "/objectives/0/votes", "2"),
        (summing(CUTS), "/objectives/0/terms/0/weight", "needs a `weight`"),
        (summing(CUTS | {"weight": 1, "goal": "max"}), "/objectives/0/terms/0/goal", "sign"),
        (summing({"criterion": "weighted_sum"}), "/objectives/0/terms/0/criterion", "here"),
        ({"constraints": [CUTS]}, "/constraints/0", "`min`, `max`"),
        ({"constraints": [CUTS | {"min": 2, "max": 1}]}, "/constraints/0/min", "above"),
        ({"start": [{}]}, "/start/0", "exactly one"),
        ({"start": [{"plan": "p"}]}, "/start/0/job", "needs the `job`"),
        ({"start": [{"assignment": {"u": []}}]}, "/start/0/assignment/u", "whole number"),
        ({"freeze": [1]}, "/freeze", "`start`"),
        ({"chain": "flip"}, "/chain", "short_bursts"),
        ({"max_plans": 1}, "/max_plans", "at least 2"),
        ({"stop": {"second": 1}}, "/stop/second", "'seconds'"),
        ({"stop": {"bursts": 0}}, "/stop/bursts", "1"),
        ({"stop": {"bursts": [1, 2]}}, "/stop/bursts", "one for each run"),
        ({"stop": {"targets": {"x": 1}}}, "/stop/targets/x", "polsby_popper"),
        (
            {"method": "sample", "burst_growth": {"factor": 2, "every": 1, "max": 5}},
            "/burst_growth/max",
            "10 steps",
        ),
    ],
)
def test_a_fault_is_named_with_its_field(fields, pointer, words):
    with pytest.raises(InvalidRequest) as caught:
        job(**fields)
    [error] = caught.value.errors
    assert error.pointer == pointer
    assert words in error.detail
    assert caught.value.detail == f"{pointer}: {error.detail}"


def test_a_flood_of_faults_gets_a_short_answer():
    with pytest.raises(InvalidRequest) as caught:
        job(start=[{"assignment": {str(unit): [] for unit in range(500)}}])
    assert len(caught.value.errors) == 20


def test_scoring_needs_one_plan_but_no_goal():
    request = parse(ScoreRequest, {"plan": {"column": "c"}, "objectives": [FORMULA]})
    assert request.objectives[0].name == "formula"
    with pytest.raises(InvalidRequest, match="/plan/plan"):
        parse(ScoreRequest, {"plan": {"job": "j"}})


def test_a_percentage_is_told_to_be_a_fraction():
    objective = {"criterion": "opportunity_districts", "group": "BVAP", "threshold": 50}
    with pytest.raises(InvalidRequest) as caught:
        parse(JobRequest, {"map": "m", "districts": 4, "tolerance": 5, "objectives": [objective]})
    hinted = [each.pointer for each in caught.value.errors if "5% as 0.05" in each.detail]
    assert hinted == ["/tolerance", "/objectives/0/threshold"]
