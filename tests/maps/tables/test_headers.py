"""Finding the header under a preamble, and titles that take several rows or lines."""

from io import BytesIO

import openpyxl
import pandas
import pytest

from burstfront.maps.columns import find_column
from tests.maps.files import IDS, PEOPLE, read, refusal, town, warnings_of, written
from tests.maps.sheets import join, plan_in, rows_of, text, workbook

SMALL = list(range(10, 22))
BODY = rows_of(A=SMALL, B=PEOPLE)[1:]


def numbers(columns):
    return {name: column.numbers.tolist() for name, column in columns.items()}


@pytest.mark.parametrize("key", ["GEOID", "Area code"])
@pytest.mark.parametrize(
    "above",
    [
        [["Residents"], ["Population :", "All", "usual"], ["Date :", 2021], []],
        [["Source:", "The clerk", "of the town"]],
        [["Table", "One", "Two"], []],
        [["Table", "One", "Two", "Three"], ["Source", "Clerk", "Town", "Final"]],
        [[2021, "Census", "Final"], []],
    ],
)
@pytest.mark.parametrize("total", [[], [["Total", 186, 9700]], [["", 186, 9700]]])
def test_the_header_is_found_between_a_preamble_and_a_total(graph, above, key, total):
    rows = [*above, [key, "A", "B"], *total, *BODY]
    for content in (text(rows), workbook(rows)):
        assert numbers(join(graph, content, "GEOID")[0]) == {"A": SMALL, "B": PEOPLE}


@pytest.mark.parametrize("key", ["GEOID", "Area"])
def test_a_total_with_a_row_number_is_no_header(graph, key):
    rows = [
        ["", key, "A", "B"],
        [1, "Total", 186, 9700],
        *([n + 2, *r] for n, r in enumerate(BODY)),
    ]
    assert numbers(join(graph, text(rows), "GEOID")[0]) == {"A": SMALL, "B": PEOPLE}


@pytest.mark.parametrize(
    ("header", "titles"),
    [
        ("GEOID,Mayor,Mayor\n,Lee,Kim", ["Mayor.Lee", "Mayor.Kim"]),
        ("GEOID,Mayor,\n,Lee,Kim", ["Mayor.Lee", "Mayor.Kim"]),
        ("GEOID,Mayor,\n,Lee,\n,Day,Mail", ["Mayor.Lee.Day", "Mayor.Lee.Mail"]),
        (",Lee,Kim\nGEOID,Votes,Votes", ["Lee.Votes", "Kim.Votes"]),
        (",Mayor,\n,Lee,Kim\nGEOID,Votes,Votes", ["Mayor.Lee.Votes", "Mayor.Kim.Votes"]),
        ("GEOID,People,\n,2010,2020", ["People.2010", "People.2020"]),
        ("GEOID,Voters,Mayor\n,,Lee", ["Voters", "Mayor"]),
        ("GEOID,A,B\n,people,people", ["A", "B"]),
        (",Mayor,\nGEOID,Lee,Kim", ["Lee", "Kim"]),
    ],
)
@pytest.mark.parametrize("table_id", [None, "geoid"])
def test_titles_are_made_of_all_rows_if_one_cannot_tell_columns_apart(
    graph, header, titles, table_id
):
    for above in ("", "Results of the election\n\n"):
        columns, _ = join(graph, f"{above}{header}\n{text(BODY)}", "GEOID", table_id=table_id)
        assert numbers(columns) == dict(zip(titles, (SMALL, PEOPLE), strict=True))


def test_a_header_of_two_rows_with_the_ids_last(graph):
    rows = [row[::-1] for row in (["GEOID", "Mayor", "Mayor"], ["", "Ann", "Bob"], *BODY)]
    assert numbers(join(graph, text(rows))[0]) == {"Mayor.Ann": SMALL, "Mayor.Bob": PEOPLE}


def test_a_header_that_pandas_writes_in_levels(graph):
    values = {("Mayor", "Lee"): SMALL, ("Mayor", "Kim"): PEOPLE, ("Clerk", "Lee"): PEOPLE}
    frame = pandas.DataFrame(values, pandas.Index(IDS, name="GEOID"))
    for content in (frame.to_csv(), written(frame.to_excel, ".xlsx")):
        columns, _ = join(graph, content, "GEOID")
        assert numbers(columns) == {".".join(title): each for title, each in values.items()}


def test_merged_titles_in_a_workbook(graph):
    rows = [
        ["GEOID", "Voters", "Mayor"],
        [None, None, "Lee", "Kim"],
        *([r[0], 5, *r[1:]] for r in BODY),
    ]
    book = openpyxl.load_workbook(BytesIO(workbook(rows)))
    for cells in ("A1:A2", "B1:B2", "C1:D1"):
        book.active.merge_cells(cells)
    columns, _ = join(graph, written(book.save, ".xlsx"), "GEOID")
    assert numbers(columns) == {"Voters": [5] * 12, "Mayor.Lee": SMALL, "Mayor.Kim": PEOPLE}


@pytest.mark.parametrize("gap", [" \r\n", "_x000D_\n"])
def test_a_title_that_wraps_is_typed_with_a_space(graph, gap):
    rows = rows_of(IDS, '"Unit\ncode"', **{f'"Registered{gap}voters"': PEOPLE})
    found = read(town(), text(rows), population="registered voters", table_id="Unit code")
    assert found.population_column == "Registered voters"
    assert find_column(["Registered\nvoters"], "Registered voters") == "Registered\nvoters"


@pytest.mark.parametrize(
    "rows",
    [
        [["Label (Grouping)", "Place A", "Place B"], ["Total:", 5, 6], ["  Group", 1, 2]],
        [["GEOID", *IDS], ["N", *SMALL]],
        [["Item", *"ABCDEFGHIJKL"], ["N", *SMALL]],
        [["Item", *(f'"Ward {n}, Iowa"' for n in range(9))], ["Total", *range(9)]],
    ],
)
def test_places_in_columns_are_called_so(graph, rows):
    assert "places in columns" in refusal(join, graph, text(rows))


def test_sheets_are_chosen_by_name_and_hidden_ones_only_so(graph):
    sheets = [rows_of(District=[n] * 6 + [9] * 6) for n in (1, 2, 3)]
    book = openpyxl.load_workbook(BytesIO(workbook(*sheets)))
    for sheet, title in zip(book, ("Old", "Current", "Proposal"), strict=True):
        sheet.title = title
    book["Old"].sheet_state, book.active = "hidden", 1
    content = written(book.save, ".xlsx")
    columns, notices = join(graph, content)
    assert columns["District"].text[0] == "2" and "`layer`" in warnings_of(notices)["sheet_chosen"]
    for layer, first in (("old", 1), ("Proposal", 3)):
        assert plan_in(graph, content, layer=layer)[0][0] == first
        assert read(town(), content, layer=layer).graph.columns["District"].numbers[0] == first
    assert "Old, Current, Proposal" in refusal(plan_in, graph, content, layer="Draft")
    assert "no sheet 'Draft'" in refusal(join, graph, text(sheets[0]), layer="Draft")
    package = written(town().to_file, ".gpkg")
    assert read(package, content, layer="Proposal").graph.columns["District"].numbers[0] == 3
    assert "layer_ignored" in warnings_of(read(town(), layer="Draft"))
