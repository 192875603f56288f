"""Plans given as the outlines of their districts."""

import pytest

from burstfront.maps.options import PlanOptions
from tests.maps.files import FEET, FORMATS, HALVES, IDS, UTM, outlines, read, refusal, square, town
from tests.maps.sheets import plan_in


@pytest.fixture(scope="module")
def found():
    return read(town())


def laid_over(found, content, **options):
    return plan_in(
        found.graph,
        content,
        options=PlanOptions(**options),
        load_shapes=lambda: (found.shapes, found.geographic),
    )


@pytest.mark.parametrize("kind", FORMATS)
def test_outlines_in_any_format_and_coordinate_system(found, kind):
    labels, warnings = laid_over(found, FORMATS[kind](outlines().to_crs(FEET)))
    assert labels == HALVES and list(warnings) == ["outlines_fitted"]
    assert "12 of 12 units" in warnings["outlines_fitted"]


def test_a_unit_joins_the_district_that_covers_most_of_it_and_the_misfit_is_reported(found):
    labels, warnings = laid_over(found, outlines(line=2.2))
    assert labels == HALVES
    assert "9 of 12 units" in warnings["outlines_fitted"]
    assert f"about {0.2 * (950 + 15 + 1050):.0f} people" in warnings["outlines_fitted"]
    assert [unit for unit in IDS if unit in warnings["units_divided"]] == IDS[2::4]
    assert laid_over(found, outlines(line=2.6))[0] == [1, 1, 1, 2] * 3


def test_units_beyond_the_outlines(found):
    labels, warnings = laid_over(found, outlines(width=3.3))
    assert labels == HALVES and IDS[7] in warnings["units_outside_outlines"]
    assert f"people live: {IDS[7]}, {IDS[11]}." in refusal(laid_over, found, outlines(width=2.99))


def test_the_census_bureaus_columns(found):
    plan = outlines(STATEFP=["19"] * 2, GEOID=["1901", "1902"], CD119FP=["01", "02"], ALAND=[5, 7])
    assert laid_over(found, plan)[0] == ["01", "01", "02", "02"] * 3
    assert laid_over(found, plan, column="geoid")[0][0] == 1901


def test_rows_with_one_label_are_one_district_and_rival_columns_are_refused(found):
    assert laid_over(found, town(DISTRICT=HALVES))[0] == HALVES
    assert "HD, SD" in refusal(laid_over, found, town(HD=range(12), SD=HALVES))


def test_outlines_on_a_plane():
    plane = read(town(), crs="plane")
    assert laid_over(plane, outlines().set_crs(None, allow_override=True))[0] == HALVES


def test_outlines_that_cannot_be_laid_over_the_map(found):
    unplaced = outlines().set_crs(None, allow_override=True)
    assert "Set `crs`" in refusal(laid_over, found, unplaced)
    assert laid_over(found, unplaced, crs=UTM)[0] == HALVES
    assert "cover no unit" in refusal(laid_over, found, unplaced, crs="EPSG:26914")
    assert "overlap" in refusal(laid_over, found, outlines().set_geometry([square(0, 0, 4, 3)] * 2))
    assert "is a graph" in refusal(plan_in, found.graph, outlines())
