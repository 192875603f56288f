"""Rows that share an id become one unit."""

import networkx as nx
import pandas as pd
import pytest

from burstfront.export.streams import records
from burstfront.maps.codecs import pack_column, unpack_column
from burstfront.maps.plans import plan_from_column
from burstfront.spec.regions import read_regions
from tests.maps.files import IDS, PEOPLE, assert_is_town, read, refusal, square, town, warnings_of
from tests.maps.sheets import rows_of, text


def halved(first, second, **columns):
    """The town with its first unit in two rows, which have these values, the last far down."""
    frame = pd.concat([town(**columns), town(**columns)[:1]], ignore_index=True)
    for row, values, left in ((0, first, 0), (12, second, 0.5)):
        frame.loc[row, "geometry"] = square(left, 0, 0.5)
        for name, value in values.items():
            frame.loc[row, name] = value
    return frame


def test_repeated_ids_point_to_dissolve():
    assert "`dissolve`" in refusal(read, halved({}, {}))
    assert "Set `id`" in refusal(read, halved({}, {}), id=None, dissolve=True)


def test_ids_that_a_spreadsheet_rounded_are_not_dissolved():
    assert "rounded" in refusal(read, town(GEOID="4.4007E+14"), dissolve=True)


def test_parts_are_added_up_and_labels_and_shares_are_not():
    first = {"POP": 204, "SEN16D": 1, "CD": 1, "LEAN": 0.25, "NAME": "North"}
    second = {"POP": 1000, "SEN16D": 2, "CD": 2, "LEAN": 0.5}
    found = read(halved(first, second, SEN16D=9, CD=3, LEAN=0.1), dissolve=True)
    assert_is_town(found)
    values = {name: column.text[0] for name, column in found.graph.columns.items()}
    assert [values[name] for name in ("CD", "LEAN", "NAME")] == ["2", "0.5", "Doña Ana"]
    assert found.graph.columns["SEN16D"].numbers[0] == 3
    warnings = warnings_of(found)
    assert "POP, SEN16D, CD." in warnings["counts_summed"]
    assert "NAME, LEAN." in warnings["values_chosen"]


def test_a_count_that_every_row_repeats_is_taken_once_unless_named():
    found = read(halved({}, {}), dissolve=True)
    assert_is_town(found)
    assert "POP" in warnings_of(found)["repeated_counts"]
    summed = read(halved({}, {}), dissolve=True, sum_columns="pop")
    assert summed.graph.population[0] == 2 * PEOPLE[0]


def test_a_count_that_only_some_units_repeat_is_reported():
    found = read(town(GEOID=[*"aabb", *IDS[4:]], POP=[5, 5, 1, 2, *PEOPLE[4:]]), dissolve=True)
    assert found.graph.population[:2].tolist() == [10, 3]
    assert ": a." in warnings_of(found)["repeated_counts_summed"]


def test_a_table_is_joined_to_the_dissolved_units():
    table = text(rows_of(POP=PEOPLE))
    assert_is_town(read(halved({}, {}).drop(columns="POP"), table, dissolve=True))


def test_the_nodes_of_a_graph_are_dissolved_too():
    graph = nx.cycle_graph(4)
    for node, county in enumerate("aabb"):
        graph.nodes[node].update(POP=node + 1, GEOID=county, area=1, boundary_perim=2)
    nx.set_edge_attributes(graph, 1, "shared_perim")
    found = read(nx.adjacency_data(graph), dissolve=True).graph
    assert (found.population.tolist(), found.edges.tolist()) == ([3, 7], [[0, 1]])
    assert [*found.shared_length, *found.outer_length, *found.area] == pytest.approx(
        [2, 4, 4, 2, 2]
    )


@pytest.mark.parametrize("name", ["COUNCIL", "ELECTORATE", "Howard", "Reid_ID", "CD"])
@pytest.mark.parametrize("named", [False, True])
def test_whatever_its_name_a_column_counts_as_a_sum_and_labels_as_a_row(name, named):
    frame = halved({"POP": 4, name: 2}, {"POP": 1200, name: 1}, **{name: [1, 2] * 6})
    graph = read(frame, dissolve=True, sum_columns=name if named else None).graph
    graph.columns[name] = unpack_column(pack_column(graph.columns[name]))
    assert graph.columns[name].numbers[:3].tolist() == [3, 2, 1]
    assert plan_from_column(graph, name)[0].labels == (1, 2)
    assert read_regions(graph, name).names == ["1", "2"]


def test_exports_have_sums_of_counts_and_labels_of_districts():
    first, second = {"POP": 4, "WARD": 2, "VAP": 3}, {"POP": 1200, "WARD": 1, "VAP": 900}
    graph = read(halved(first, second, WARD=[1, 2] * 6, VAP=PEOPLE), dissolve=True).graph
    record = next(records(graph.columns, graph.population))
    assert [record[name] for name in first] == [1204, 1, 903]


def test_whole_numbers_under_the_name_of_a_rate_are_asked_about():
    frame = halved({"PCT_URBAN": 40}, {"PCT_URBAN": 60}, PCT_URBAN=50)
    found = read(frame, dissolve=True)
    assert "`sum_columns`" in warnings_of(found)["values_dropped"]
    assert pd.isna(found.graph.columns["PCT_URBAN"].numbers[:2]).tolist() == [True, False]
