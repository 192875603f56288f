"""Block assignment files."""

import pytest

from burstfront.maps.plans import plan_column, plan_from_column
from burstfront.maps.plans.files import read_plan
from tests.maps.files import (
    HALVES,
    IDS,
    numbered_town,
    read,
    refusal,
    town,
    with_file,
    zipped,
)
from tests.maps.sheets import SAVED, plan_in, rows_of, text


@pytest.mark.parametrize("form", SAVED)
def test_a_plan_in_any_form(graph, form):
    labels = ["Côte", "Île"] * 6
    assert plan_in(graph, SAVED[form](rows_of(District=labels)))[0] == labels


@pytest.mark.parametrize(
    "content",
    [
        text(rows_of(key="GEOID20", District=HALVES)),
        text(rows_of(key="id-iowa-counties-2-Districts", assignment=HALVES)),
        text(rows_of(key="BLOCKID", COUNTYFP=["001"] * 12, DISTRICT=HALVES), "|"),
        text(rows_of(CDFP=HALVES), ", "),
        text(rows_of(key="Block", District=HALVES)[1:], " "),
        text([[n or "", *row] for n, row in enumerate(rows_of(District=HALVES))]),
        {"assignment": {unit: [half] for unit, half in zip(IDS, HALVES, strict=True)}, "id": "x"},
        dict(zip(IDS, HALVES, strict=True)),
    ],
    ids=["DRA", "Districtr", "BAF", "BEF", "spaces", "pandas", "Districtr JSON", "mapping"],
)
def test_the_plan_files_of_other_tools(graph, content):
    assert plan_in(graph, content)[0] == HALVES


@pytest.mark.parametrize("labels", [["01", "02"], ["A", "B"], [0, 1], ["7A", "7B"], [12, 5]])
def test_labels_are_kept(graph, labels):
    content = text(rows_of(District=labels * 6))
    assert plan_in(graph, content)[0] == labels * 6
    plan, _ = with_file(content, lambda path: read_plan(graph, path))
    assert list(plan_column(plan).text) == list(map(str, labels * 6))
    assert plan_from_column(read(town(D=labels * 6)).graph, "D")[0].labels == plan.labels


def test_one_district_spelt_in_several_ways_is_one_district(graph):
    spelt = ["1.0", "1E+00", "\uff12", "2.00", *HALVES[4:]]
    assert plan_in(graph, text(rows_of(District=spelt)))[0] == HALVES


@pytest.mark.parametrize("blank", ["", "ZZ", "ZZZ", "NA", "#N/A", "#REF!"])
def test_a_unit_without_a_district_is_attached_if_empty_and_else_named(graph, blank):
    labels, warnings = plan_in(graph, text(rows_of(District=[*HALVES[:3], blank, *HALVES[4:]])))
    assert labels == HALVES and IDS[3] in warnings["empty_units_attached"]
    detail = refusal(plan_in, graph, text(rows_of(District=[blank, *HALVES[1:]])))
    assert f"people live: {IDS[0]}." in detail


def test_a_plan_of_another_census_gets_one_error(graph):
    ids = [*IDS[:2], *(f"99{number:03}" for number in range(10))]
    assert "Only 2 of the map's 12" in refusal(plan_in, graph, text(rows_of(ids, District=HALVES)))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (text(rows_of(A=HALVES, B=HALVES)), "A, B"),
        ("GEOID,District\n", "no rows"),
        ("\n".join(IDS), "at least one more"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0\0\0\0\1", ".xls"),
        (zipped({"a.csv": "1", "b.csv": "2"}), "a.csv, b.csv"),
        (zipped({"[Content_Types].xml": "<"}), "workbook"),
        ({"assignment": {IDS[0]: [1, 2]}}, "more than one district"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_an_unclear_plan_is_refused(graph, content, words):
    assert words in refusal(plan_in, graph, content)


def test_a_mapping_by_row_is_not_taken_for_one_by_ids_from_one():
    graph = read(numbered_town(POP=[*[100] * 11, 0]), id="PRECINCT").graph
    assert "count rows from 0" in refusal(plan_in, graph, dict(enumerate(HALVES)))


FROM_ZERO = [half - 1 for half in HALVES]
IN_LISTS = {unit: [number] for unit, number in zip(IDS, FROM_ZERO, strict=True)}


@pytest.mark.parametrize(
    "content",
    [
        text(rows_of(key="id-iowa-counties-2-Districts", assignment=FROM_ZERO)),
        text([["Units", "Plan"], *rows_of(key="id-iowa", assignment=map(float, FROM_ZERO))]),
        {"assignment": IN_LISTS, "parts": [{"id": n, "displayNumber": n + 1} for n in (0, 1)]},
        {"assignment": IN_LISTS, "idColumn": {"key": "GEOID"}},
        {"assignment": IN_LISTS},
        {"msg": "found", "plan": {"assignment": IN_LISTS}},
    ],
    ids=["CSV", "edited CSV", "JSON", "older JSON", "bare lists", "shared plan"],
)
def test_districtrs_districts_are_numbered_as_it_shows_them(graph, content):
    labels, warnings = plan_in(graph, content)
    assert labels == HALVES and "districts_renumbered" in warnings
    assert plan_in(graph, {"assignment": dict(zip(IDS, FROM_ZERO, strict=True))})[0] == FROM_ZERO


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"COUNTY": "AB" * 6, "District": [""] * 12}, "'District' is empty"),
        ({"COUNTY": "AB" * 6, "District": ["NA"] * 12}, "'District' is empty"),
        ({"COUNTY": "AB" * 6, "Proposal": [""] * 12}, "COUNTY, Proposal"),
        ({"V1": HALVES, "V2": [1, 2] * 6}, "V1, V2"),
        ({"X": HALVES, "Y": [1, 2] * 6}, "X, Y"),
        ({"District": HALVES, "Proposal": [1, 2] * 6}, "District, Proposal"),
        ({"Old district": HALVES, "New": [1, 2, 3] * 4}, "Old district, New"),
        ({"School district": "AB" * 6, "Seat": [*range(6)] * 2}, "School district, Seat"),
        ({"District": HALVES, "CD": [*range(6)] * 2}, "District, CD"),
        ({"Ward": HALVES, "2022": "ABC" * 4}, "Ward, 2022"),
    ],
)
def test_a_name_does_not_choose_between_columns_that_could_be_the_plan(graph, columns, words):
    detail = refusal(plan_in, graph, text(rows_of(**columns)))
    assert words in detail and "`column`" in detail


def test_columns_that_describe_the_units_are_no_other_plan(graph):
    others = {"COUNTY": "AB" * 6, "POP": range(12), "District name": ["W", "W", "E", "E"] * 3}
    labels, warnings = plan_in(graph, text(rows_of(**others, District=HALVES)))
    assert labels == HALVES and "'District'" in warnings["district_column_guessed"]
