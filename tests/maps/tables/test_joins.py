"""Attribute tables, as people and programs save them."""

import json

import pytest

from tests.maps.files import (
    HALVES,
    IDS,
    NAMES,
    PEOPLE,
    assert_is_town,
    read,
    refusal,
    town,
    warnings_of,
    zipped,
)
from tests.maps.sheets import SAVED, join, plan_in, rows_of, text


@pytest.mark.parametrize("form", SAVED)
def test_a_table_in_any_form(graph, form):
    columns, _ = join(graph, SAVED[form](rows_of(TOWN=NAMES, VAP=PEOPLE)))
    assert set(columns) == {"TOWN", "VAP"}
    assert (list(columns["TOWN"].text), columns["VAP"].numbers.tolist()) == (NAMES, PEOPLE)


def test_no_header(graph):
    rows = rows_of(District=HALVES)[1:]
    assert plan_in(graph, text(rows)) == (HALVES, {})
    columns, notices = join(graph, text(rows))
    assert columns["column_2"].numbers.tolist() == HALVES
    assert "column_2" in warnings_of(notices)["no_header"]


@pytest.mark.parametrize(
    ("delimiter", "values", "expected", "assumed"),
    [
        (";", ["1.204,5", "87,25"], [1204.5, 87.25], False),
        (",", ['"1,204.5"', "87.25"], [1204.5, 87.25], False),
        (",", ['"0,5"', '"87,25"'], [0.5, 87.25], False),
        ("\t", ["1 204", "1\u00a0000"], [1204, 1000], False),
        (",", ['"1,204"', "87"], [1204, 87], True),
        (";", ["1.204", "87"], [1204, 87], True),
    ],
)
def test_decimal_commas_and_thousands(graph, delimiter, values, expected, assumed):
    columns, notices = join(graph, text(rows_of(N=values * 6), delimiter))
    assert columns["N"].numbers.tolist() == expected * 6
    assert ("number_format_assumed" in warnings_of(notices)) == assumed


def test_an_unquoted_thousands_separator_is_not_misread(graph):
    assert IDS[0] in refusal(join, graph, text(rows_of(VAP=[f"{n:,}" for n in PEOPLE])))


@pytest.mark.parametrize("spell", [int, float, "0500000US{}".format, '="{}"'.format, "'{}".format])
def test_ids_that_a_spreadsheet_or_the_census_dressed(graph, spell):
    labels, warnings = plan_in(graph, text(rows_of(map(spell, IDS), District=HALVES)))
    assert labels == HALVES
    assert f"as {IDS[0]}" in warnings["ids_matched_loosely"]


def test_lost_zeros_are_not_guessed_when_two_ids_fit():
    graph = read(town(GEOID=["07", "007", *IDS[2:]])).graph
    assert "07, 007" in refusal(plan_in, graph, text(rows_of([7, *IDS[2:]], District=HALVES[1:])))


def test_ids_that_a_spreadsheet_rounded_are_explained(graph):
    assert "rounded" in refusal(plan_in, graph, text(rows_of(["4.4007E+14"] * 12, D=HALVES)))


def test_a_download_from_the_census_bureau_supplies_the_population():
    ids = [f"0500000US{unit}" for unit in IDS]
    rows = rows_of(ids, "GEO_ID", NAME=[f'"{name}, Iowa"' for name in NAMES], P1_001N=PEOPLE)
    rows.insert(1, ["Geography", "Geographic Area Name", " !!Total:"])
    members = {"P1-Data.csv": text(rows, ending=",\n"), "P1-Column-Metadata.csv": "a,b"}
    table = zipped(members | {"P1-Table-Notes.txt": "Notes"})
    assert_is_town(read(town().drop(columns="POP"), table, population="P1_001N"))


def test_an_answer_of_the_census_api_supplies_the_population():
    rows = [[str(people), unit[:2], unit[2:]] for people, unit in zip(PEOPLE, IDS, strict=True)]
    rows.insert(0, ["P1_001N", "state", "county"])
    for table in (json.dumps(rows).replace("], ", "],\n"), text(rows)):
        assert_is_town(read(town(), table, population="P1_001N"))


def test_outlines_without_population_point_to_attributes():
    assert "`attributes`" in refusal(read, town().drop(columns="POP"))


def test_rows_beyond_the_map_and_units_without_a_row_are_reported(graph):
    table = text(rows_of(["09999", *IDS[1:]], VAP=PEOPLE))
    warnings = warnings_of(join(graph, table)[1])
    assert "09999" in warnings["unknown_ids_skipped"] and IDS[0] in warnings["units_without_row"]
    assert f"missing for these units: {IDS[0]}." in refusal(read, town(), table, population="VAP")


def test_repeated_rows_must_agree(graph):
    rows = rows_of(District=HALVES)
    assert plan_in(graph, text([*rows, rows[1]]))[0] == HALVES
    for action in (join, plan_in):
        assert f": {IDS[0]}." in refusal(action, graph, text([*rows, [IDS[0], 2]]))


def test_a_table_replaces_columns_but_not_those_to_keep(graph):
    columns, notices = join(graph, text(rows_of(POP=HALVES, HALF=PEOPLE)), keep=["POP"])
    assert list(columns) == ["POP_2", "HALF"]
    assert set(warnings_of(notices)) == {"columns_replaced", "columns_renamed"}
