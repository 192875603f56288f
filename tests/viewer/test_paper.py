"""The packet of a state with cities, as it comes out on paper."""

import itertools
import json
import re

import numpy as np
import pytest
from shapely.geometry import box, mapping

import burstfront
from tests.viewer.town import printed_pages

GROUPS = ("HISP", "BLACK")
LABEL_BOXES = """map => [...map.querySelectorAll("text")].map(text => {
    const { x, y, width, height } = text.getBoundingClientRect();
    // The box of a line of type is taller than its letters.
    return [text.classList[0], text.textContent, [x, y + height / 5, x + width, y + height * 0.8]];
})"""


@pytest.fixture(scope="module")
def packet(tmp_path_factory):
    """Two cities lie where narrow rows cross narrow columns. Each district has two cells."""
    widths = [30, 30, 1, 1, 1, 1, 30, 30, 0.2, 0.2]
    xs, ys = np.cumsum([0, *widths]) / 100, np.cumsum([0, 40, 1, 1, 1, 40, 30]) / 100
    features = [
        {
            "type": "Feature",
            "geometry": mapping(box(xs[x], ys[y], xs[x + 1], ys[y + 1])),
            "properties": {
                "POP": 100 + x,
                "OLD": 5 * y + x // 2 + 1,
                "WARD": f"Ward {10 * (y // 2) + x + 1}",
                "datasets.E_24_PRES.Dem": 10 * x + 5,
                "datasets.E_24_PRES.Rep": 10 * y + 5,
                "HISP": 9 * x,
                "BLACK": 9 * y,
            },
        }
        for x, y in itertools.product(range(10), range(6))
    ]
    folder = tmp_path_factory.mktemp("state")
    path = folder / "state.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    frontier = burstfront.optimize(
        path,
        population="POP",
        districts=30,
        tolerance=0.1,
        objectives=[{"criterion": "polsby_popper"}],
        constraints=[
            *({"criterion": "opportunity_districts", "group": g, "min": 0} for g in GROUPS),
            {"criterion": "polsby_popper", "aggregate": "mean", "min": 0},
        ],
        measures=[
            {"criterion": "splits", "column": "WARD"},
            {"criterion": "seats", "votes": ["datasets.E_24_PRES.Dem", "datasets.E_24_PRES.Rep"]},
        ],
        start=[{"column": "OLD"}],
        freeze=list(range(1, 29)),
        method="short_bursts",
        seed=1,
        stop={"bursts": 1},
    )
    return frontier.packet(frontier.shortlist(1)[0], folder / "packet.html").as_uri()


def test_every_district_has_a_label_that_no_other_covers(open_page, packet):
    page = open_page(packet)
    maps = page.get_by_role("img", name=re.compile("Map of (all|inset)")).all()
    labels = [each.evaluate(LABEL_BOXES) for each in maps]
    for drawn in labels:
        for one, other in itertools.combinations(drawn, 2):
            assert not box(*one[2]).intersects(box(*other[2])), (one, other)
    numbers = [{int(words) for kind, words, _ in each if kind == "district"} for each in labels]
    assert len(numbers[0]) < 30 and set.union(*numbers) == set(range(1, 31))
    letters = [words for kind, words, _ in labels[0] if kind == "inset"]
    assert page.locator(".insets figcaption").all_inner_texts() == [f"Inset {x}" for x in letters]
    frame, scale = maps[0].bounding_box(), page.locator(".scale").first.bounding_box()
    assert scale["y"] >= frame["y"] + frame["height"] - 0.5


def test_titles_are_short_and_distinct_and_wards_are_in_order(open_page, packet):
    page = open_page(packet)
    headings = page.locator("th").all_inner_texts()
    assert {f"Opportunity districts ({group})" for group in GROUPS} < set(headings)
    assert "Polsby-Popper compactness (mean)" in headings
    assert headings.count("Polsby-Popper compactness") == 1
    assert "Democratic share against Republican votes (2024 president)" in headings
    wards = [int(each.split()[1]) for each in headings if each.startswith("Ward ")]
    assert wards == sorted(wards) and len(wards) > 10


def test_no_heading_is_broken_or_left_alone(open_page, packet):
    page = open_page(packet)
    pages = printed_pages(page.pdf(format="Letter"))
    assert "30 districts for" in pages[0] and "The plan's id is" in pages[0]
    headings = page.locator("h2, dt, p:has(+ table)").all_inner_texts()
    for text in pages:
        last = [line.strip() for line in text.splitlines() if line.strip()][-2]
        assert not any(heading.endswith(last) for heading in headings if len(last) > 5), last
    words = set(" ".join(page.locator("th").all_inner_texts()).replace("-", " ").split())
    assert words <= set(" ".join(pages).replace("-", " ").split())
