import geopandas
import numpy as np
import pytest
import shapely

from burstfront.maps.geometry.overlay import area_shares
from burstfront.maps.ingest import MapOptions, read_map
from tests.maps.files import FEET, FORMATS, PEOPLE, read, square, town
from tests.maps.layering import add, refused, shapes

TOWN = read(town(ADULTS=[1] * 12))
GRID = np.reshape(PEOPLE, (3, 4))
HALVES = shapes([square(0, 0, 2, 3), square(2, 0, 2, 3)], NAME=["West", "East"], V=[600, 90])


def by_people(*counts):
    """Of the western and the eastern half."""
    halves = [n * half / half.sum() for n, half in zip(counts, np.hsplit(GRID, 2), strict=True)]
    return np.hstack(halves).ravel()


@pytest.mark.parametrize("kind", ["shapefile", "geojson", "geopackage", "geoparquet"])
@pytest.mark.parametrize("crs", [FEET, "EPSG:4326"])
def test_counts_follow_the_people_from_any_format_and_system(kind, crs):
    added = add(TOWN, FORMATS[kind](HALVES.to_crs(crs)), "counts", columns="v")
    assert added.numbers["V"] == pytest.approx(by_people(600, 90), abs=1e-9)
    assert not added.warnings


def test_another_weight_and_other_names():
    added = add(TOWN, HALVES, "counts", columns="V", weight="ADULTS", name="N", title="Votes")
    assert added.numbers["N"] == pytest.approx([100, 100, 15, 15] * 3)
    assert added.graph.titles == {"N": "Votes"}
    both = add(TOWN, HALVES.assign(POP=1), "counts", columns="V, POP", name="OLD_")
    assert list(both.numbers) == ["OLD_V", "OLD_POP"]


def test_polygons_smaller_than_units_are_added_up():
    small = [square(0.1, 0.1, 0.1, 0.1), square(0.5, 0.5, 0.2, 0.2), square(0.9, 0.2, 0.2, 0.2)]
    added = add(TOWN, shapes(small, V=[5, 7, 8]), "counts", columns="V", weight="ADULTS")
    assert added.numbers["V"] == pytest.approx([16, 4] + [0] * 10, abs=1e-2)
    assert "01002" in added.warnings["units_outside_layer"]


@pytest.mark.parametrize(("partial", "kept"), [(None, 30), ("all", 90), ("none", 0)])
def test_a_polygon_that_the_map_covers_in_part_is_reported(partial, kept):
    grazing = square(-2, 0, 2.001, 3)
    layer = shapes(
        [square(0, 0, 2, 3), square(2, 0, 6, 3), grazing, square(20, 20)],
        NAME=["West", "East", "Next door", "Far"],
        V=[600, 90, 1000, None],
    )
    added = add(TOWN, layer, "counts", columns="V", partial=partial)
    assert added.numbers["V"] == pytest.approx(by_people(600, kept), rel=1e-3)
    (total,) = added.totals
    assert (total.in_file, total.on_map) == (1690, pytest.approx(added.numbers["V"].sum()))
    assert total.outside == pytest.approx(1090 - kept, rel=1e-3)
    assert "East (33%)" in added.warnings["polygons_partly_covered"]
    assert f"{kept} of 90 in 'V'" in added.warnings["polygons_partly_covered"]
    assert "wholly outside: 2 of 4" in added.warnings["counts_outside"]


def test_the_counts_of_an_empty_polygon_stay_in_it():
    park = shapes([square(2.99, 0, 1.01, 1)], NAME=["Park"], V=[12])
    added = add(TOWN, park, "counts", columns="V")
    assert added.numbers["V"][3] == pytest.approx(12)
    assert "Park" in added.warnings["shared_by_area"]


@pytest.mark.parametrize("seed", range(5))
def test_totals_are_kept_whatever_the_polygons(seed):
    random = np.random.default_rng(seed)
    places = zip(*random.uniform(-1, 4, (2, 40)), *random.uniform(0.05, 3, (2, 40)), strict=True)
    layer = shapes([square(*place) for place in places], V=random.integers(0, 999, 40))
    added = add(TOWN, layer, "counts", columns="V")
    cover = layer.intersection(square(0, 0, 4, 3)).area / layer.area
    expected = layer.V @ np.where(cover >= 0.9, 1, cover * (cover > 0.02))
    assert added.numbers["V"].sum() == pytest.approx(expected, rel=1e-3)
    assert added.numbers["V"].sum() + added.totals[0].outside == pytest.approx(layer.V.sum())
    assert added.numbers["V"].min() >= 0


def test_shares_of_area_equal_plain_intersections():
    units = town().geometry.to_numpy()
    middle = square(1, 1, 2, 1).centroid
    ring = middle.buffer(1900, quad_segs=300) - middle.buffer(700, quad_segs=300)
    polygons = np.array([ring, square(0, 0, 2, 3), square(-1, -1, 6, 5), square(9, 9)])
    expected = shapely.area(shapely.intersection(units[:, None], polygons)) / 1e6
    assert area_shares(units, polygons).toarray() == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("layer", "options", "words"),
    [
        (HALVES, {}, "Set `columns`"),
        (HALVES, {"columns": "W"}, "no column 'W'"),
        (HALVES, {"columns": "NAME"}, "not a number"),
        (HALVES, {"columns": "V", "weight": "NAME"}, "not a number"),
        (HALVES, {"columns": "V", "table_id": "V"}, "no use in a layer of counts"),
        (HALVES.assign(V=[1, None]), {"columns": "V"}, "East"),
        (HALVES.assign(V=[-999, 1]), {"columns": "V"}, "West"),
        (HALVES.assign(POP=1), {"columns": "POP", "replace": True}, "ids or population"),
        (HALVES.assign(ADULTS=1), {"columns": "ADULTS"}, "`replace`"),
        (HALVES.assign(adults=1), {"columns": "adults"}, "letter case"),
        (shapes([square(90, 90)], V=[1]), {"columns": "V"}, "cover no unit"),
        (shapes([square(-2, 0, 2.001)], V=[1]), {"columns": "V"}, "graze"),
        (shapes([square(0, 0).centroid], V=[1]), {"columns": "V"}, "no polygons"),
        (HALVES.set_crs(None, allow_override=True), {"columns": "V"}, "Set `crs`"),
    ],
)
def test_refusals(layer, options, words):
    assert words in refused(add, TOWN, layer, "counts", **options)


def test_the_same_layer_again_changes_nothing_and_other_values_need_replace():
    once = add(TOWN, HALVES, "counts", columns="V").map
    assert add(once, HALVES, "counts", columns="V").map.checksum == once.checksum != TOWN.checksum
    other = add(once, HALVES.assign(V=1), "counts", columns="V", replace=True).map
    assert other.checksum == add(TOWN, HALVES.assign(V=1), "counts", columns="V").map.checksum


def test_rhode_islands_votes_on_providence_are_prorated_by_whole_blocks(shared_data):
    """As with maup: each block goes to the precinct that covers most of it."""
    city, state = shared_data / "providence_blocks.zip", shared_data / "ri_precincts.zip"
    found = read_map(city, MapOptions("TOTPOP", "GEOID10"))
    added = add(found, state.read_bytes(), "counts", columns="PRES16D,PRES16R")
    blocks, precincts = geopandas.read_file(city), geopandas.read_file(state)
    shapes = blocks.geometry.to_numpy(), precincts.make_valid().to_numpy()
    block, precinct = shapely.STRtree(shapes[1]).query(shapes[0], "intersects")
    areas = np.zeros((len(blocks), len(precincts)))
    areas[block, precinct] = shapely.area(
        shapely.intersection(shapes[0][block], shapes[1][precinct])
    )
    assignment = areas.argmax(axis=1)
    weights = (blocks.TOTPOP / blocks.TOTPOP.groupby(assignment).transform("sum")).fillna(0)
    in_city = precincts.NAME.str.startswith("28")
    for total in added.totals:
        votes = precincts[total.column].to_numpy()
        assert added.numbers[total.column] == pytest.approx(votes[assignment] * weights, abs=1e-6)
        assert (total.on_map, total.outside) == (votes[in_city].sum(), votes[~in_city].sum())
