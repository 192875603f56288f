"""Each column's own values decide its decimal mark."""

import pytest

from tests.maps.files import read, town, warnings_of
from tests.maps.sheets import join, rows_of, text, workbook


@pytest.mark.parametrize("delimiter", [",", "\t"])
def test_a_note_does_not_rescale_another_column(graph, delimiter):
    table = text(rows_of(N=["10.125"] * 12, NOTE=['"3,4"', *[""] * 11]), delimiter)
    assert join(graph, table)[0]["N"].numbers.tolist() == [10.125] * 12


def test_each_column_keeps_its_own_mark(graph):
    columns, notices = join(graph, text(rows_of(A=["0,5"] * 12, B=["0.25"] * 12), ";"))
    assert (columns["A"].numbers[0], columns["B"].numbers[0], notices) == (0.5, 0.25, [])


def test_other_columns_break_a_tie_with_a_warning(graph):
    columns, notices = join(graph, text(rows_of(A=["0.5", "0.25"] * 6, B=["1.204"] * 12), ";"))
    assert columns["B"].numbers[0] == 1.204
    assert "'1.204' in B as 1.204" in warnings_of(notices)["number_format_assumed"]


def test_a_column_with_ungrouped_thousands_has_decimals(graph):
    assert join(graph, text(rows_of(N=["1.204", "5300"] * 6), ";"))[0]["N"].numbers[0] == 1.204


@pytest.mark.parametrize(("decimal", "expected"), [(".", 1.204), (",", 1204)])
def test_decimal_settles_it_in_a_table_and_in_a_map(graph, decimal, expected):
    columns, notices = join(graph, text(rows_of(N=["1.204"] * 12)), decimal=decimal)
    assert (columns["N"].numbers[0], notices) == (expected, [])
    found = read(town(POP="1.204"), decimal=decimal)
    assert (found.graph.population[0], found.warnings) == (expected, ())


def test_a_maps_text_that_could_be_read_either_way_is_reported():
    assert "in POP as 1.204" in warnings_of(read(town(POP="1.204")))["number_format_assumed"]


def test_a_stored_number_beside_text_stays_that_number(graph):
    values, expected = [10.125, "1.204,5", 7, 0.5] * 3, [10.125, 1204.5, 7, 0.5] * 3
    assert join(graph, workbook(rows_of(N=values)))[0]["N"].numbers.tolist() == expected
    assert read(town(POP=values)).graph.population.tolist() == expected


def test_a_workbook_of_european_text(graph):
    columns, _ = join(graph, workbook(rows_of(A=["0,5", "0,25"] * 6, B=["1.204"] * 12)))
    assert columns["B"].numbers[0] == 1204
