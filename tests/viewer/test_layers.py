"""Layers and derived columns, from a map's page to a plan's file."""

import csv
import re

from playwright.sync_api import expect

from burstfront.spec.presets import preset_request
from tests.maps.dra_files import POPULATION, dra_archive
from tests.maps.files import geojson, square, town
from tests.maps.layering import shapes
from tests.viewer.test_accessibility import check
from tests.viewer.town import add_criterion, downloaded, rows_of, submitted_request

GROUPS = [f"44007{tract:06}{group}" for tract in range(4) for group in range(3)]
BLOCKS = {f"{group}00{n}": group for group in GROUPS for n in (1, 2)}


def as_file(content):
    return {"name": "layer", "mimeType": "text/plain", "buffer": content}


def test_a_map_gets_layers_and_columns_and_its_plan_comes_back_in_blocks(sign_in, user, tmp_path):
    (path := tmp_path / "town.json").write_bytes(geojson(town(GEOID=GROUPS, POP=[100] * 12)))
    town_map = user.upload(path, population="POP", id="GEOID")
    page = sign_in(user, f"#/maps/{town_map['id']}")
    page.on("dialog", lambda dialog: dialog.accept())
    card = page.get_by_role("region", name="Columns and layers")
    notes = card.get_by_role("status")

    def add_layer(kind, content, **typed):
        card.get_by_label("Layer file").set_input_files(as_file(content))
        card.get_by_label("What it holds").select_option(kind)
        for name, text in typed.items():
            card.locator("form").first.locator(f"[name={name}]").fill(text)
        card.get_by_role("button", name="Add layer").click()

    card.get_by_role("button", name="Add them all").click()
    expect(page.get_by_label("Start from")).to_contain_text("Census tract: TRACT")
    expect(notes).to_contain_text("Added COUNTY, TRACT.")

    for summary in card.locator("> details > summary").all():
        summary.click()
    halves = geojson(shapes([square(0, 0, 2, 3), square(2, 0, 4, 3)], V=[30, 100]))
    add_layer("counts", halves, columns="W")
    expect(card.get_by_role("alert")).to_contain_text("Columns to share out: There is no column")
    add_layer("counts", halves, columns="V")
    assert rows_of(card, "Totals") == [["V", "130", "80", "50"]]
    expect(notes).to_contain_text("only in part")
    check(page)
    add_layer("communities", halves, name="Sides")
    expect(card).to_contain_text("Sides: 2 communities")
    expect(card.get_by_label("What it holds")).to_have_value("counts")
    add_layer("blocks", "\n".join(map(",".join, BLOCKS.items())).encode())
    expect(card).to_contain_text("blocks: 24 blocks")
    expect(card.get_by_label("What it holds")).to_have_value("counts")

    card.get_by_label("Column's name", exact=True).fill("TWICE")
    card.get_by_role("textbox", name="Formula").fill("2 * V")
    card.get_by_role("button", name="Add column").click()
    expect(notes).to_contain_text("Added TWICE.")
    card.get_by_label("Column to change").select_option("TWICE")
    card.get_by_label("New title").fill("<b>Double</b>")
    card.get_by_role("button", name="Set title").click()
    expect(notes).to_contain_text("The title of TWICE was set.")
    expect(card.get_by_label("Column to change")).to_contain_text("<b>Double</b>: TWICE")

    # A choice of a column that is then deleted must not turn into the default unseen.
    page.get_by_label("Start from").select_option("TRACT")
    card.get_by_label("Column to change").select_option("TRACT")
    card.get_by_role("button", name="Delete column").click()
    expect(notes).to_contain_text("Deleted TRACT.")
    expect(page.get_by_label("Start from")).to_have_value("TRACT")
    page.get_by_label("Start from").select_option("")

    page.get_by_label("Districts", exact=True).fill("2")
    page.get_by_label("Seconds to search").fill("0.2")
    add_criterion(page, "objective", "Community splits")
    page.get_by_role("combobox", name="Layer", exact=True).select_option("Sides")
    assert submitted_request(page, user)["objectives"][-1]["layer"] == "Sides"
    expect(page.get_by_role("button", name="Search further")).to_be_visible()
    by_unit, by_block = (
        dict(csv.reader(downloaded(page, "Download Plan", label).decode().splitlines()[1:]))
        for label in (re.compile("^CSV"), "Blocks (CSV)")
    )
    assert by_block == {block: by_unit[unit] for block, unit in BLOCKS.items()}


def test_a_file_of_daves_redistricting_gets_its_ratings_with_no_column_typed(sign_in, user):
    page = sign_in(user)
    page.get_by_label("Map file").set_input_files(as_file(dra_archive()))
    expect(page.get_by_role("combobox", name="Population column")).to_have_value(POPULATION)
    page.get_by_role("button", name="Upload").click()
    page.get_by_label("Kind of plan").select_option("five_ratings")
    page.get_by_label("Districts", exact=True).fill("2")
    page.get_by_label("Seconds to search").fill("0.2")
    asked = submitted_request(page, user)["objectives"]
    for sent, wanted in zip(asked, preset_request("five_ratings")["objectives"], strict=True):
        assert sent.items() >= wanted.items()
