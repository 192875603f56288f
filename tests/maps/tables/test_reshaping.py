"""Tables with several rows for a unit."""

import pytest

from burstfront.maps.plans import plan_from_column
from tests.maps.files import IDS, PEOPLE, read, refusal, town, warnings_of
from tests.maps.sheets import join, rows_of, text

HEADER = ["GEOID", "COUNTY", "year", "party", "mode", "votes"]
LONG = [
    [unit, "001", 2020, party, mode, n + 100 * (party == "R") + (mode == "mail")]
    for n, unit in enumerate(IDS)
    for party in "DR"
    for mode in ("day", "mail")
]
BY_DAY = [row for row in LONG if row[4] == "day"]


def test_rows_that_differ_name_both_ways_out(graph):
    detail = refusal(join, graph, text([HEADER, *BY_DAY]))
    assert "`rows` to 'sum'" in detail and "`pivot` to 'party'" in detail


def test_rows_are_added_up_and_codes_are_not(graph):
    columns, notices = join(graph, text([HEADER, *LONG]), rows="sum")
    assert columns["votes"].numbers.tolist() == [4 * n + 202 for n in range(12)]
    assert (columns["COUNTY"].text, columns["party"].text) == (["001"] * 12, [None] * 12)
    warnings = warnings_of(notices)
    assert ": year." in warnings["repeated_counts_summed"]
    assert ": party, mode." in warnings["values_dropped"]


def test_equal_rows_count_once_unless_they_are_added_up(graph):
    table = text([*rows_of(N=PEOPLE), [IDS[0], PEOPLE[0]]])
    columns, notices = join(graph, table)
    assert (
        columns["N"].numbers[0] == PEOPLE[0] and "`rows`" in warnings_of(notices)["repeated_rows"]
    )
    assert join(graph, table, rows="sum")[0]["N"].numbers[0] == 2 * PEOPLE[0]


def test_sums_follow_the_decimal_mark_and_hide_no_code(graph):
    table = text([*rows_of(N=["1.204"] * 12), [IDS[0], "0,5"], [IDS[1], -999]], ";")
    sums = join(graph, table, rows="sum")[0]["N"].numbers
    assert sums[:3] == pytest.approx([1204.5, float("nan"), 1204], nan_ok=True)


def test_a_gap_in_a_sum_is_reported(graph):
    columns, notices = join(graph, text([*rows_of(N=PEOPLE), [IDS[0], "NA"]]), rows="sum")
    assert columns["N"].numbers.tolist() == PEOPLE and "gaps_as_zero" in warnings_of(notices)


def test_a_party_that_is_spelt_in_several_ways_gets_one_column(graph):
    table = text(rows_of(party=["DEM", "Dem.", *["Dem"] * 10], N=PEOPLE))
    columns, notices = join(graph, table, pivot="party")
    assert {name: each.numbers.tolist() for name, each in columns.items()} == {"N.Dem": PEOPLE}
    assert "DEM as Dem, Dem. as Dem" in warnings_of(notices)["pivot_values_merged"]


def test_percentages_are_not_added_up_and_all_saints_is_no_total(graph):
    rows = rows_of(place=["School"] * 12, N=PEOPLE, pct=[40.5] * 12)
    columns, notices = join(graph, text([*rows, [IDS[0], "All Saints", 6, 50.5]]), rows="sum")
    assert (columns["N"].numbers[0], columns["pct"].text[:2]) == (1210, [None, "40.5"])
    assert "place, pct." in warnings_of(notices)["values_dropped"]


def test_a_row_of_totals_is_not_added_to_its_parts(graph):
    table = text([HEADER, *LONG, [IDS[0], "001", 2020, "D", "Total", 1]])
    assert "'Total' in 'mode'" in refusal(join, graph, table, rows="sum", pivot="party")


def test_added_district_numbers_are_no_plan():
    rows = [*rows_of(WARD=[1, 2] * 6), [IDS[0], 1]]
    plan, _ = plan_from_column(read(town(), text(rows), rows="sum").graph, "WARD")
    assert [plan.labels[district] for district in plan.assignment] == [1, 2] * 6
    divided = read(town(), text([*rows, [IDS[1], 1]]), rows="sum").graph
    assert IDS[1] in refusal(plan_from_column, divided, "WARD")


def test_a_long_table_gets_a_column_for_each_value(graph):
    columns, notices = join(graph, text([HEADER, *BY_DAY[:0:-1]]), pivot="PARTY")
    assert set(columns) == {"COUNTY", "year", "mode", "votes.D", "votes.R"}
    assert columns["votes.D"].numbers.tolist() == list(range(12))
    assert columns["votes.R"].numbers.tolist() == list(range(100, 112))
    assert ": D." in warnings_of(notices)["absent_rows_as_zero"]


def test_a_value_with_several_rows_needs_a_sum_or_another_column(graph):
    table = text([HEADER, *LONG[4:]])
    assert "`rows`" in refusal(join, graph, table, pivot="party")
    summed = join(graph, table, pivot="party", rows="sum")[0]["votes.D"]
    assert summed.numbers[:3] == pytest.approx([float("nan"), 3, 5], nan_ok=True)
    assert join(graph, table, pivot="party,mode")[0]["votes.R.mail"].numbers[1] == 102
    assert "Did you mean 'party'" in refusal(join, graph, table, pivot="parti")


def test_the_options_need_a_table():
    assert "`attributes`" in refusal(read, town(), pivot="party")
