"""Rows that do not fit their header, and files that hold more than the table."""

import tracemalloc
import zipfile
from io import BytesIO

import openpyxl
import pandas
import pytest

from tests.maps.files import IDS, PEOPLE, read, refusal, town, warnings_of, written, zipped
from tests.maps.sheets import join, rows_of, text, workbook

SMALL = list(range(10, 22))


@pytest.mark.parametrize(
    ("header", "usual", "shifted"),
    [
        ("GEOID,VOTES,SPOILT,NOTE", "{},50,3,", "{},1,204,3,"),
        ("GEOID,VOTES,NOTE", "{},50,ok", "{},1,204,ok"),
        ("GEOID,NAME,VOTES,", "{},Ames,50,", "{},Ames, Iowa,50,"),
        ("GEOID,VOTES,NAME", "{},50,Ames", "{},50,Ames, Iowa"),
        ("VOTES,GEOID", "50,{}", "1,204,{}"),
        ("GEOID,VOTES,", "{},50,", "{},1,204"),
    ],
)
def test_a_shifted_row_is_refused_by_line(graph, header, usual, shifted):
    lines = [(shifted if unit == IDS[4] else usual).format(unit) for unit in IDS]
    assert ": line 8." in refusal(join, graph, "\n".join(["Results", "", header, *lines]))


def test_a_header_that_lacks_its_last_title_is_not_taken_for_one_of_r(graph):
    rows = rows_of(A=SMALL, B=PEOPLE)
    assert "more cells" in refusal(join, graph, text([rows[0][:-1], *rows[1:]], ";"))
    assert join(graph, text([rows[0][1:], *rows[1:]], ";"))[0]["A"].numbers.tolist() == SMALL


def test_labels_that_pandas_merges_across_rows_reach_each_row(graph):
    levels = {"STATE": 19, "COUNTY": [*"aaaaaabbbbbb"], "GEOID": IDS}
    frame = pandas.DataFrame(levels | {"N": SMALL}).set_index(list(levels))
    columns, notices = join(graph, written(frame.to_excel, ".xlsx"))
    assert (columns["STATE"].text, columns["COUNTY"].text) == (["19"] * 12, levels["COUNTY"])
    assert list(warnings_of(notices)) == ["merged_cells"]


def test_a_count_that_is_merged_across_rows_is_not_doubled(graph):
    book = openpyxl.load_workbook(BytesIO(workbook(rows_of(N=SMALL))))
    book.active.merge_cells("B2:B3")
    assert join(graph, written(book.save, ".xlsx"))[0]["N"].text[:3] == ["10", None, "12"]


def test_separators_at_the_end_of_some_rows_shift_nothing(graph):
    rows = [row + [""] * (number % 3) for number, row in enumerate(rows_of(N=SMALL))]
    assert join(graph, text(rows))[0]["N"].numbers.tolist() == SMALL


def test_a_short_row_is_reported(graph):
    rows = rows_of(A=SMALL, B=SMALL)
    del rows[2][1]
    assert "line 3." in warnings_of(join(graph, text(rows))[1])["short_rows"]


def test_an_unclosed_quote_is_refused_by_line(graph):
    assert "line 13" in refusal(join, graph, text(rows_of(NOTE=[*"abcdefghijk", '"l'])))


def test_a_title_above_ids_that_are_names():
    names = [f"{letter}ville" for letter in "ABCDEFGHIJKL"]
    table = "Results\n" + text(rows_of(names, "Town", N=SMALL))
    assert read(town(GEOID=names), table).graph.columns["N"].numbers.tolist() == SMALL


def test_a_cell_that_holds_an_outline(graph):
    outline = "POLYGON ((" + "-93.123456 42.123456, " * 60_000 + "0 0))"
    columns, _ = join(graph, text(rows_of(WKT=[f'"{outline}"', *"abcdefghijk"], N=SMALL)))
    assert columns["WKT"].text[0] == outline and columns["N"].numbers.tolist() == SMALL


def test_one_cell_far_to_the_right_takes_no_memory_in_other_rows(graph):
    rows = rows_of([*IDS, *range(90_000, 95_000)], N=[*SMALL, *range(5_000)])
    rows[3] += [""] * 990 + ["checked"]
    tracemalloc.start()
    try:
        columns, _ = join(graph, text(rows), id_column="GEOID")
        assert tracemalloc.get_traced_memory()[1] < 5 * 2**20
    finally:
        tracemalloc.stop()
    assert list(columns) == ["N", "column_993"]


@pytest.mark.parametrize(
    "other", ["LICENSE", "licence.txt", "COPYING", "votes.csvt", "codebook.csv"]
)
def test_the_one_table_in_an_archive_is_read(graph, other):
    archive = zipped({other: "a,b", "README.md": "Hi", "votes.csv": text(rows_of(N=SMALL))})
    assert join(graph, archive)[0]["N"].numbers.tolist() == SMALL


def with_results(book, cell):
    """As if the program that saved the workbook had written `cell` for each formula."""
    with zipfile.ZipFile(BytesIO(book)) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    for empty in ("><f>1+1</f><v></v>", "><f>1+1</f><v/>", "><f>1+1</f><v />"):
        members[sheet] = members[sheet].replace(empty, cell)
    return zipped(members)


def test_formulas_need_their_values(graph):
    book = workbook(rows_of(N=PEOPLE, SUM=["=1+1"] * 12))
    for uncalculated in (book, with_results(book, "><f>1+1</f><v>0</v>")):
        assert "formulas were saved without their values, in C2" in refusal(
            join, graph, uncalculated
        )
    assert join(graph, with_results(book, "><f>1+1</f><v>2</v>"))[0]["SUM"].text[0] == "2"
    assert join(graph, with_results(book, ' t="str"><f>""</f><v></v>'))[0]["SUM"].text[0] is None


def test_r_may_leave_out_a_title_between_commas_where_the_ids_show_it(graph):
    header, *rows = rows_of(N=SMALL)
    table = text([header, *([number, *row] for number, row in enumerate(rows, 1))])
    assert join(graph, table)[0]["N"].numbers.tolist() == SMALL


@pytest.mark.parametrize("header", [["GEOID", "B", "A"], ["A", "GEOID", "B"], ["geoid", "C"]])
def test_a_second_table_with_other_columns_is_refused_by_line(graph, header):
    rows = rows_of(A=SMALL, B=PEOPLE)
    assert "Line 7 " in refusal(join, graph, text([*rows[:6], header, *rows[6:]]))
    assert join(graph, text([*rows, header]))[0]["A"].numbers.tolist() == SMALL


def test_repeated_titles_are_reported(graph):
    columns, notices = join(graph, text(rows_of(A=SMALL, B=PEOPLE)).replace("B", "A"))
    assert columns["A_2"].numbers.tolist() == list(PEOPLE)
    assert "A_2" in warnings_of(notices)["columns_renamed"]


def test_json_that_is_no_list_of_rows_is_called_so(graph):
    frame = pandas.DataFrame({"GEOID": IDS, "N": SMALL})
    assert "orient='records'" in refusal(join, graph, frame.to_json())
    assert "a comment" in refusal(join, graph, "// Votes\n" + frame.to_json(orient="records"))
    assert "Markdown" in refusal(read, f"```json\n{town().to_json()}\n```")
