import numpy as np
import pytest
import shapely

from burstfront.maps import codecs
from tests.maps.files import FEET, FORMATS, ORIGIN, SIDE, read, square, town
from tests.maps.layering import add, refused, shapes

TOWN = read(town())


def point(x, y):
    return shapely.Point(ORIGIN + np.multiply((x, y), SIDE))


HOMES = shapes(
    [point(0.5, 0.5), point(0.6, 0.5), point(3.5, 2.5), point(9, 9)],
    WHO=["Ann", "Bo", "Cy", "Di"],
)
COUNTED = [2] + [0] * 10 + [1]


@pytest.mark.parametrize("kind", sorted(set(FORMATS) - {"topojson"}))
def test_points_are_counted_from_any_format(kind):
    added = add(TOWN, FORMATS[kind](HOMES.to_crs(FEET)), "points", name="HOMES")
    assert added.numbers["HOMES"].tolist() == COUNTED
    assert added.warnings["points_outside"].endswith("not counted: Di.")


def test_points_are_counted_from_a_table():
    homes = HOMES.to_crs(4326)
    rows = [f"{who};{at.y};{at.x}".replace(".", ",") for who, at in homes.to_numpy()]
    table = "\n".join(["Incumbents", "Name;Latitude;Longitude", *rows, "Flo;415;-93", "Ed;;"])
    added = add(TOWN, table, "points", name="HOMES")
    assert added.numbers["HOMES"].tolist() == COUNTED
    assert added.warnings["features_skipped"].endswith("Flo, Ed.")
    projected = "E,N\n" + "\n".join(f"{at.x},{at.y}" for at in HOMES.geometry)
    assert "Set `columns`" in refused(add, TOWN, projected, "points", name="H")
    assert "Set `crs`" in refused(add, TOWN, projected, "points", name="H", columns="E,N")
    added = add(TOWN, projected, "points", name="H", columns="E,N", crs="EPSG:26915")
    assert added.numbers["H"].tolist() == COUNTED
    swapped = refused(add, TOWN, table, "points", name="H", columns="Latitude,Longitude")
    assert "cover no unit" in swapped or "`crs`" in swapped


def test_a_point_on_a_border_counts_once():
    plane = read(town(), crs="plane")
    added = add(plane, shapes([point(1, 1)], WHO=["Ann"]), "points", name="H")
    assert added.numbers["H"].tolist() == [1] + [0] * 11
    assert "Ann" in added.warnings["points_on_borders"]
    assert "no points" in refused(add, plane, town(), "points", name="H")


def test_a_unit_gets_the_region_that_covers_most_of_it():
    parts = [square(0, 0, 1.6, 1), square(0, 1, 1.4, 1), square(1.6, 0, 2.4, 1), square(0, 2, 0.1)]
    layer = shapes(parts, CITY=["Elm", "Elm", "Fir", "Oak"], COUNTY=["A", "A", "A", "B"])
    added = add(TOWN, layer, "regions", name="city")
    assert (
        list(added.graph.columns["city"].text) == ["Elm", "Elm", "Fir", "Fir", "Elm"] + [None] * 7
    )
    assert "01005, 01008, 01001" in added.warnings["units_divided"]
    assert added.warnings["regions_without_units"].endswith("Oak.")
    assert "Set `column`" in refused(add, TOWN, layer, "regions", name="R")
    assert add(TOWN, layer, "regions", name="R", column="COUNTY").graph.columns["R"].text[0] == "A"
    overlapping = shapes([square(0, 0, 2), square(1, 0, 2)], N=["a", "b"])
    assert "`communities`" in refused(add, TOWN, overlapping, "regions", name="R")
    assert "Set `name`" in refused(add, TOWN, layer, "regions")


def test_communities_overlap_and_none_is_lost_unseen():
    layer = shapes(
        [square(0, 0, 2), square(0.7, 0, 4), square(0.9, 2.1, 0.3, 0.3), square(9, 9)],
        NAME=["West", "Row", "Corner", "Far"],
        KIND=["x", "x", "y", "y"],
    )

    def members(**options):
        added = add(TOWN, layer, "communities", name="C", **options)
        found = codecs.unpack_communities(codecs.pack_layer(added.graph.communities["C"]))
        units = [sorted(found.unit[found.community == n]) for n in range(len(found.names))]
        return dict(zip(found.names, units, strict=True)), added.warnings

    found, warnings = members()
    assert found == {"West": [0, 1], "Row": [1, 2, 3], "Corner": [9]}
    assert warnings["communities_below_units"].endswith("Corner.")
    assert warnings["communities_outside"].endswith("Far.")
    assert warnings["polygons_partly_covered"].endswith("Row.")
    assert members(column="KIND")[0] == {"x": [0, 1, 2, 3]}
