import numpy as np
import pytest

from burstfront.maps.census import implied_regions
from burstfront.spec.derived import NewColumn, derive_column, offered_columns
from burstfront.spec.formula import Op, parse_formula
from burstfront.spec.parsing import parse
from tests.maps.files import PEOPLE, read, town, warnings_of
from tests.maps.layering import refused

BLOCKS = [f"44007{tract:06}{block}001" for tract in range(4) for block in range(3)]
GRAPH = read(
    town(
        GEOID=BLOCKS,
        TOWN=["Union", "Union", None, "Elm"] * 3,
        SOME=[None] + [2] * 11,
        CODED=[-666666666] + [2] * 11,
    )
).graph


def derived(name="NEW", **fields):
    change = derive_column(GRAPH, parse(NewColumn, {"name": name, **fields}), ["GEOID", "POP"])
    return change.columns.get(name), change


def test_a_formula_may_use_every_operation():
    text = (
        "-abs(HALF - 3) * sqrt(4) / max(2, min(1, 5)) + pow(HALF, 2) + log(exp(pop / 1e3))"
        " + normal_cdf(0) + (HALF < 2) + (HALF <= 2) + (HALF > 1) + (HALF >= 3) + (HALF == 1)"
        " + (HALF != 1) + area / perimeter"
    )
    assert {step.op for step in parse_formula(text).steps} == set(Op)
    half = np.array([1, 1, 2, 2] * 3)
    expected = half - 3 + half**2 + np.divide(PEOPLE, 1e3) + 3.5
    assert derived(formula=text)[0].numbers - 250 == pytest.approx(expected, abs=0.2)
    exact = derived(formula=text.removesuffix(" + area / perimeter"))[0]
    assert exact.numbers == pytest.approx(expected)


def test_blanks_stay_blank_and_division_by_zero_is_reported():
    column, change = derived(formula="(SOME > 1) + 0 / POP")
    assert list(column.text) == [None] + ["1"] * 11
    units = {notice.code: notice.units for notice in change.warnings}
    assert units == {"blank_values": (BLOCKS[0],), "division_by_zero": (BLOCKS[3],)}


def test_joined_labels_tell_namesakes_apart():
    column, _ = derived(join=["HALF", "town"])
    assert list(column.text)[:4] == ["1 / Union", "1 / Union", None, "2 / Elm"]


def test_what_census_ids_imply_is_offered():
    offers = offered_columns(GRAPH)
    regions = {each.name: len(set(derived(**each.model_dump())[0].text)) for each in offers}
    assert regions == {"COUNTY": 1, "TRACT": 4, "BLOCK_GROUP": 12}
    assert not warnings_of(derived(id_prefix=5)[1])


@pytest.mark.parametrize(
    ("ids", "prefixes"),
    [
        (["2400107-002", "24003ZZZZZZ"], [5]),
        (["37001000001", "37003000001"], [5]),
        (["1500000US060371011101"], [14, 20]),
        (["60371011101001"], []),  # a block of California, without its zero
        (["10010201001", "10030101001"], []),  # block groups of Alabama, likewise
        (["19001", "19003"], []),
        (["99001000001"], []),
        (["37001000001", "P3206"], []),
    ],
)
def test_other_ids(ids, prefixes):
    assert [region.id_prefix for region in implied_regions(ids)] == prefixes


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({}, "Give one of"),
        ({"formula": "1", "id_prefix": 2}, "Give one of"),
        ({"formula": "POP +"}, "At character 6"),
        ({"formula": "TOWN"}, "not a number"),
        ({"formula": "CODED + 1"}, BLOCKS[0]),
        ({"formula": "log(POP) > 1"}, BLOCKS[3]),
        ({"id_prefix": 16}, "fewer than 16"),
        ({"join": ["HALF", "NOPE"]}, "no column 'NOPE'"),
        ({"title": "New"}, "no column 'NEW'"),
        ({"name": "HALF", "formula": "1"}, "`replace`"),
        ({"name": "POP", "formula": "1", "replace": True}, "ids or population"),
    ],
)
def test_refusals(fields, words):
    assert words in refused(derived, **fields)
