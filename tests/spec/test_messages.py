"""Errors carry their field, value and unit, so that each surface can word them."""

import json
import pickle
from dataclasses import asdict

import pytest
from click.testing import CliRunner

import burstfront
from burstfront import example
from burstfront.cli.main import main
from burstfront.client.errors import ApiError
from burstfront.errors import InvalidInput, InvalidRequest, Notice
from burstfront.messages import figure
from burstfront.spec.request import SearchRequest, parse
from burstfront.store.problem_details import problem_of


def refused(**request):
    with pytest.raises(InvalidRequest) as caught:
        burstfront.optimize(example.IOWA, population="POP20", **{"districts": 4} | request)
    return caught.value


def test_a_share_is_marked_wherever_a_message_writes_one():
    error = refused(constraints=[{"criterion": "population_deviation", "min": 0.995}])
    [field] = problem_of(error)["errors"]
    assert (field["pointer"], field["value"], field["unit"]) == (
        "/constraints/0/min",
        0.995,
        "share",
    )
    assert "".join(part["text"] for part in field["parts"]) == field["detail"]
    shares = [part["value"] for part in field["parts"] if part.get("unit") == "share"]
    assert shares[0] == 0.995 and shares[-1] == 0.01

    [field] = refused(districts=40).errors
    assert (field.pointer, field.value, field.unit) == ("/tolerance", 0.01, "share")


def test_a_warning_keeps_its_figures_when_it_is_stored():
    notice = Notice("example", "Within " + figure(0.01, "share") + ".", units=["a", "b"])
    stored = Notice(**json.loads(json.dumps(asdict(notice))))
    assert asdict(stored) == asdict(notice)
    assert (stored.detail, stored.parts[1].value) == ("Within 0.01.", 0.01)


def test_an_error_survives_json_and_pickle():
    error = refused(tolerance=5)
    answered = ApiError(422, json.loads(json.dumps(problem_of(error))))
    for copy in (answered, pickle.loads(pickle.dumps(answered)), pickle.loads(pickle.dumps(error))):
        assert copy.errors == error.errors
    assert [part.notation for part in error.errors[0].parts] == [False, False, False, True]


@pytest.mark.parametrize("value", [10**30, float("nan"), "a\0", "\ud800", "x" * 99, [1], {}])
def test_a_value_that_json_would_not_carry_is_not_sent_back(value):
    with pytest.raises(InvalidRequest) as caught:
        parse(SearchRequest, {"districts": value})
    assert caught.value.errors[0].value is None


def test_a_readers_error_points_at_the_option_that_it_names():
    with pytest.raises(InvalidInput) as caught:
        burstfront.optimize(example.IOWA, population="POP20", districts=4, sum_columns="POP20")
    assert [each.pointer for each in caught.value.errors] == ["/sum_columns", "/dissolve"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--sum-columns", "POP20"], "Set --dissolve too."),
        (["--tolerance", "5"], "Error: --tolerance: This must be below 1."),
        (["--seconds", "0"], "Error: --seconds: This must be above 0."),
    ],
)
def test_the_command_line_names_its_flags(options, words, tmp_path, monkeypatch):
    monkeypatch.setattr("signal.signal", lambda *_: None)  # the command would take over Ctrl-C
    arguments = [str(example.IOWA), "--population", "POP20", "--districts", "4"]
    result = CliRunner().invoke(main, ["optimize", *arguments, "--out", str(tmp_path), *options])
    assert words in result.output
