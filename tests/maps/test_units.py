"""Ids, populations and the names of columns."""

import pandas as pd
import pytest
import shapely

from tests.maps.files import (
    FORMATS,
    IDS,
    PEOPLE,
    assert_is_town,
    read,
    refusal,
    square,
    town,
    units,
    warnings_of,
)


@pytest.mark.parametrize(
    "spell",
    ["{:,}".format, " {} ".format, "{:.2f}".format, "{:06}".format, "{:.3e}".format, float],
)
def test_numbers_as_text(spell):
    assert_is_town(read(town(POP=list(map(spell, PEOPLE)))))


def test_fractional_and_slightly_negative_populations():
    found = read(town(POP=[0.25, -0.4, *PEOPLE[2:]]))
    assert found.graph.population[:2].tolist() == [0.25, 0]
    assert IDS[1] in warnings_of(found)["negative_population"]


@pytest.mark.parametrize("value", [None, "", "N/A", "many", "1,2,3", -666_666_666])
def test_a_population_that_is_no_count_is_refused_by_unit(value):
    people = [*map(str, PEOPLE[:5]), value, *map(str, PEOPLE[6:])]
    detail = refusal(read, town(POP=people))
    assert [unit for unit in IDS if unit in detail] == [IDS[5]]


def test_the_first_twenty_units_are_named_and_the_rest_counted():
    detail = refusal(read, units([square(x, 0) for x in range(26)], [1] + [None] * 25))
    assert "b, c, " in detail and "t, u and 5 more" in detail


def test_a_map_where_nobody_lives_is_refused():
    assert "counts people" in refusal(read, town(POP=0))


def test_a_column_in_another_case_is_accepted_if_only_one_fits():
    found = read(town(), population="pop", id="geoid")
    assert (found.population_column, found.id_column) == ("POP", "GEOID")
    assert "POP, Pop" in refusal(read, town(Pop=1), population="pop")
    assert_is_town(read(town(Pop=1)))


def test_the_nearest_column_is_suggested():
    assert "Did you mean 'POP'?" in refusal(read, town(), population="POP20")


def test_duplicate_and_blank_ids_are_named():
    assert f"duplicate values: {IDS[3]}." in refusal(read, town(GEOID=[IDS[3], *IDS[1:]]))
    assert "blank in rows 1." in refusal(read, town(GEOID=[" ", *IDS[1:]]))


@pytest.mark.parametrize("name", ["GEOID20", "geoid", "ID", "UNIQUE_ID", "GISJOIN", "FIPS"])
def test_the_id_column_is_guessed_and_reported(name):
    found = read(town(OBJECTID=range(12)).rename(columns={"GEOID": name}), id=None)
    assert_is_town(found)
    assert name in warnings_of(found)["id_guessed"]


def test_row_numbers_are_the_ids_of_last_resort():
    found = read(town(GEOID="same"), id=None)
    assert found.graph.unit_ids[:2] == ["0", "1"]
    assert "row numbers" in warnings_of(found)["id_guessed"]


STRAYS = [None, shapely.Polygon(), square(0, 0).centroid, square(0, 0).boundary]


@pytest.mark.parametrize("kind", ["geojson", "geopackage", "geoparquet"])
def test_features_without_area_are_skipped_if_nobody_lives_there(kind):
    found = read(FORMATS[kind](pd.concat([town(), units(STRAYS, [0, None, 0, None])])))
    assert_is_town(found)
    assert "a, b, c, d" in warnings_of(found)["features_skipped"]
    inhabited = FORMATS[kind](pd.concat([town(), units(STRAYS, [0, 0, 3, 0])]))
    assert "people live there: c." in refusal(read, inhabited)


@pytest.mark.parametrize("id_column", ["GEOID", None])
def test_a_skipped_feature_needs_no_id_of_its_own(id_column):
    strays = units([None, square(0, 0).centroid], [None, 0]).assign(GEOID=[None, IDS[0]])
    found = read(pd.concat([strays, town()]), id=id_column)
    assert_is_town(found)
    assert "row 1, row 2" in warnings_of(found)["features_skipped"]
