import json
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from burstfront.export import documents
from burstfront.plan import Plan
from burstfront.search.archive.frontier import merge_runs
from burstfront.search.archive.hypervolume import reference_axes
from burstfront.spec.request import SearchRequest, parse

OBJECTIVES = [{"criterion": "cut_edges", "name": 'cuts "}'}, {"criterion": "polsby_popper"}]
REQUEST = parse(SearchRequest, {"districts": 2, "objectives": OBJECTIVES})
AXES = reference_axes(None, REQUEST, [9, 0.2])
PLANS = {
    "x": Plan(("01", "B"), np.array([0, 1, 1], np.int16)),
    "y": Plan((1, 2), np.array([1, 1, 0], np.int16)),
}
FOUND = [
    SimpleNamespace(id="y", scores=(9.0, 0.5), measures=()),
    SimpleNamespace(id="x", scores=(7.0, 0.25), measures=()),
]


def document_of(found):
    repeat = documents.how_to_repeat(REQUEST, [12], "checksum", exact=True)
    frontier = replace(merge_runs([found], AXES, 9), thinned=True)
    return documents.frontier_document(REQUEST, AXES, frontier, [(9, 0.2)], repeat)


def test_a_frontier_has_counts_as_integers_and_says_how_to_repeat_it():
    document = json.loads(document_of(FOUND).model_dump_json())
    assert document["plans"][0] == {
        "id": "x",
        "scores": {'cuts "}': 7, "polsby_popper": 0.25},
        "measures": {},
    }
    assert type(document["plans"][0]["scores"]['cuts "}']) is int
    [start] = document["starts"]
    assert (start["dominated_by"], start["beaten_by"]) == (["x", "y"], ["x"])
    assert document["thinned"]
    assert parse(SearchRequest, document["repeat"]["request"]) == REQUEST


@pytest.mark.parametrize("count", [0, 2])
def test_streamed_assignments_add_to_the_same_document(count):
    document = document_of(FOUND[:count])
    streamed = json.loads(b"".join(documents.with_assignments(document, "abc", PLANS.get)))
    assignments = [plan.pop("assignment") for plan in streamed["plans"]]
    assert assignments == [{"a": "01", "b": "B", "c": "B"}, {"a": 2, "b": 2, "c": 1}][:count]
    assert streamed == document.model_dump()


def test_history_names_its_reference():
    point = {"bursts": 1, "steps": 9, "cpu_seconds": 0.5, "hypervolume": 0.1, "frontier_size": 2}
    history = documents.history_document(REQUEST, AXES, [[point], [SimpleNamespace(**point)]])
    assert history.model_dump()["runs"] == [{"run": run, "points": [point]} for run in (0, 1)]
    assert history.reference["polsby_popper"].best == 1
