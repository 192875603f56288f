"""A table is joined on the column that holds the map's ids, and never on a row counter."""

import networkx as nx
import pytest

from tests.maps.files import IDS, numbered_town, read, refusal, town, warnings_of
from tests.maps.sheets import plan_in, rows_of, text, workbook

ORDER = [9, 2, 11, 4, 7, 12, 1, 8, 3, 10, 5, 6]
VOTES = [10 * number for number in ORDER]
RIGHT = sorted(VOTES)


def joined(table, frame=None, id="PRECINCT", **options):
    found = read(numbered_town() if frame is None else frame, table, id=id, **options)
    return found.graph.columns, warnings_of(found)


@pytest.mark.parametrize("counter", [range(12), range(1, 13), range(12, 0, -1)])
@pytest.mark.parametrize("title", ["", "X", "...1", "Unnamed: 0", "index", "OBJECTID", "OID_"])
@pytest.mark.parametrize("name", ["PRECINCT", "Precinct_No"])
def test_a_row_counter_is_not_the_id(title, counter, name):
    columns, warnings = joined(text(rows_of(counter, title, **{name: ORDER}, VOTES=VOTES)))
    assert columns["VOTES"].numbers.tolist() == RIGHT
    assert (name in warnings.get("table_id_guessed", "")) == (name != "PRECINCT")


def test_what_r_writes_gives_the_columns_of_a_clean_table():
    rows = rows_of([f'"{n}"' for n in range(1, 13)], '""', PRECINCT=ORDER, VOTES=VOTES)
    without_title = [rows[0][1:], *rows[1:]]
    for table in (
        text(rows),
        text(rows, ";"),
        text(without_title, " "),
        workbook(rows_of(range(1, 13), None, PRECINCT=ORDER, VOTES=VOTES)),
    ):
        columns, warnings = joined(table)
        assert list(columns) == ["NAME", "POP", "HALF", "PRECINCT", "VOTES"] and not warnings
        assert columns["VOTES"].numbers.tolist() == RIGHT


def test_r_writes_round_ids_with_an_exponent():
    frame = town(GEOID=["100000", *IDS[1:]])
    columns, _ = joined(text(rows_of(["1e+05", *IDS[1:]], VOTES=RIGHT)), frame, "GEOID")
    assert columns["VOTES"].numbers.tolist() == RIGHT


def test_a_plan_is_not_joined_on_its_row_counter():
    graph = read(numbered_town(), id="PRECINCT").graph
    table = text(rows_of(range(1, 13), "", PRECINCT=ORDER, Seat=[1 + (n > 6) for n in ORDER]))
    assert plan_in(graph, table, id_column="PRECINCT") == ([1] * 6 + [2] * 6, {})


@pytest.mark.parametrize("rival", ["ID", "RANK"])
def test_two_columns_that_would_join_differently_are_refused_until_one_is_named(rival):
    table = text(rows_of(range(1, 13), rival, Ward=ORDER, VOTES=VOTES))
    detail = refusal(joined, table)
    assert f"{rival}, Ward" in detail and "`table_id`" in detail
    columns, warnings = joined(table, table_id="ward")
    assert columns["VOTES"].numbers.tolist() == RIGHT and not warnings
    assert "Did you mean 'Ward'?" in refusal(joined, table, table_id="Wards")


def test_two_columns_with_the_same_ids_are_no_rivals():
    columns, _ = joined(text(rows_of(ORDER, "Ward", Again=ORDER, VOTES=VOTES)))
    assert columns["VOTES"].numbers.tolist() == RIGHT


@pytest.mark.parametrize(("title", "first"), [("", 0), ("OBJECTID", 1), ("ID", 1), ("Ward", 0)])
def test_row_numbers_on_both_sides_are_no_shared_id(title, first):
    table = text(rows_of(range(first, first + 12), title, VOTES=VOTES))
    assert "share no id" in refusal(joined, table, town().drop(columns="GEOID"), None)


def test_row_numbers_join_where_they_are_meant():
    frame = town().drop(columns="GEOID")
    for title, options in (("unit", {}), ("", {"table_id": "column_1"})):
        columns, _ = joined(text(rows_of(range(12), title, VOTES=VOTES)), frame, None, **options)
        assert columns["VOTES"].numbers.tolist() == VOTES


def test_a_graphs_node_numbers_do_not_meet_a_counter_or_a_numbering_from_one():
    graph = nx.path_graph(12)
    nx.set_node_attributes(graph, 1, "POP")
    for table in (rows_of(range(12), "", GEOID=IDS), rows_of(ORDER, "Ward", VOTES=VOTES)):
        assert "share no id" in refusal(joined, text(table), nx.adjacency_data(graph), None)


@pytest.mark.parametrize("order", [1, -1])
def test_the_counter_of_a_long_table_does_not_meet_larger_ids(order):
    frame, counter = town(GEOID=[str(1001 + n) for n in range(12)]), range(1, 1100)[::order]
    names = [f"Town {n}" for n in counter]
    table = text(rows_of(counter, "", NAME=names, VOTES=[7] * len(names)))
    assert "share no id" in refusal(joined, table, frame, "GEOID")


def test_an_index_of_long_ids_needs_no_title():
    columns, warnings = joined(text(rows_of(IDS, "", VOTES=VOTES)), town(), "GEOID")
    assert columns["VOTES"].numbers.tolist() == VOTES and not warnings


def test_two_files_that_each_number_their_rows_as_id_are_found_out():
    table = text(rows_of(range(1, 13), "ID", GEOID=IDS[::-1], VOTES=VOTES))
    assert "`id` to 'GEOID'" in refusal(joined, table, town(ID=range(1, 13)), "ID")


def test_a_table_of_precincts_is_not_joined_on_the_maps_row_counter():
    table = text(rows_of(ORDER, "PRECINCT", VOTES=VOTES))
    assert "`id` to 'PRECINCT'" in refusal(joined, table, numbered_town(ID=ORDER), None)


def test_ids_that_only_look_the_same_are_matched():
    frame = town(GEOID=["Do\u00f1a Ana", *IDS[1:]])
    table = text(rows_of(["Don\u0303a\u00a0Ana", *IDS[1:]], VOTES=VOTES))
    assert joined(table, frame, "GEOID")[0]["VOTES"].numbers.tolist() == VOTES


@pytest.mark.parametrize(
    "title", ["OBJECTID *", "FID_wards", "wards.OID", "ESRI_OID", "gid", "Obs"]
)
def test_a_counter_alone_is_no_id(title):
    assert "share no id" in refusal(joined, text(rows_of(range(1, 13), title, VOTES=VOTES)))


def test_names_under_another_title_show_that_a_guessed_id_counts_rows():
    frame = numbered_town(NAME=[f"Ward {n}" for n in range(1, 13)])
    names = {"Label": [f"Ward {n}" for n in ORDER], "VOTES": VOTES}
    assert "`id` to 'NAME'" in refusal(joined, text(rows_of(range(1, 13), "ID", **names)), frame)
    assert joined(text(rows_of(ORDER, "ID", **names)), frame)[0]["VOTES"].numbers.tolist() == RIGHT


@pytest.mark.parametrize(("again", "name"), [("PRECINCT", "PRECINCT_2"), ("PRECINCT.1",) * 2])
def test_tables_side_by_side_must_have_their_rows_in_one_order(again, name):
    def pasted(first):
        return text([["PRECINCT", again, "VOTES"], *zip(first, ORDER, VOTES, strict=True)])

    assert f"PRECINCT, {name}" in refusal(joined, pasted(range(1, 13)))
    for table, options in ((pasted(ORDER), {}), (pasted(range(1, 13)), {"table_id": name})):
        assert joined(table, **options)[0]["VOTES"].numbers.tolist() == RIGHT
