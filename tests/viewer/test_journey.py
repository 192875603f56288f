"""A commission's way from a file to a printed plan, in the browser alone."""

import csv
import io
import re

import pytest
from playwright.sync_api import expect

from tests.viewer.town import downloaded, find, plan_shown, rows_of


def shown_assignment(page):
    table = downloaded(page, re.compile("Download (?!all)"), "CSV").decode()
    return {unit: int(district) for unit, district in list(csv.reader(io.StringIO(table)))[1:]}


def test_from_providences_zip_to_a_printed_packet(sign_in, user, shared_data):
    page = sign_in(user)
    page.get_by_label("Map file").set_input_files(shared_data / "providence_blocks.zip")
    page.get_by_role("combobox", name="Population column").wait_for()
    page.get_by_role("button", name="Upload").click()
    page.get_by_label("Districts", exact=True).fill("15")
    page.get_by_label("Tolerance").fill("5")
    page.get_by_label("Start from").select_option("WARD")
    page.get_by_label("Seconds to search").fill("1")
    # The blocks have a column for their county, which is the same for all.
    expect(page.get_by_label("COUNTYFP10 splits")).to_have_count(0)
    page.get_by_role("button", name="Start the search").click()
    page.get_by_text("Finished", exact=True).wait_for()
    first = user.read("/v1/jobs")["items"][0]

    cards = page.locator(".plan-cards .open")
    expect(cards.nth(1)).to_be_visible()
    title = cards.nth(1).locator("strong").inner_text()
    cards.nth(1).click()
    plan_shown(page, title)
    scores = {row[0]: row[1:] for row in rows_of(page, "Scores")}
    assert scores["Districts with a HISP majority not searched"][1] == "7"

    # Move a small block on a border, and keep a district that the move leaves alone.
    before = shown_assignment(page)
    graph = user.read(f"/v1/maps/{first['map']}/graph.json")
    unit_of = {node["id"]: node["GEOID10"] for node in graph["nodes"]}
    district_of = {node: before[unit] for node, unit in unit_of.items()}
    block, target = next(
        (node["GEOID10"], district_of[other["id"]])
        for node, others in zip(graph["nodes"], graph["adjacency"], strict=True)
        for other in others
        if 0 < node["TOTPOP"] < 20 and district_of[node["id"]] != district_of[other["id"]]
    )
    kept = min(set(before.values()) - {target, before[block]})
    page.get_by_role("button", name="Edit", exact=True).click()
    page.get_by_role("radio").nth(kept - 1).check()
    page.get_by_role("button", name=f"Lock district {kept}").click()
    page.get_by_role("radio").nth(target - 1).check()
    find(page, block).get_by_role("button", name="Move to district").click()
    expect(page.locator(".standing")).to_contain_text(re.compile("improves? on it"))
    edited = before | {block: target}
    assert shown_assignment(page) == edited
    shown = [row[1].removeprefix("better") for row in rows_of(page, "Scores")]
    people = [row[1] for row in rows_of(page, "Districts")]

    page.get_by_label("Name", exact=True).fill("Amended")
    page.get_by_role("button", name="Save and search on").click()
    page.wait_for_url(lambda url: first["id"] not in url)
    page.get_by_text("starting plan (Amended)").wait_for()
    page.get_by_text("Finished", exact=True).wait_for()
    criteria = first["request"]["objectives"] + first["request"]["measures"]
    scored = user.expect(
        200,
        "POST",
        f"/v1/maps/{first['map']}/scores",
        json={"plan": {"saved": user.read("/v1/plans")["items"][0]["id"]}, "objectives": criteria},
    )
    for text, score in zip(shown, scored["scores"].values(), strict=True):
        digits = text.rstrip("%")
        assert round(score * (100 if "%" in text else 1), len(digits.partition(".")[2])) == (
            pytest.approx(float(digits))
        )
    assert people == [f"{row['population']:,}" for row in scored["districts"]]

    # A locked district can hold both scores at their limits, which leaves one plan.
    title = cards.last.locator("strong").inner_text()
    cards.last.click()
    plan_shown(page, title)
    final = shown_assignment(page)
    assert final != edited
    assert all((final[unit] == kept) == (edited[unit] == kept) for unit in final)
    page.get_by_label("Number from north to south").check()
    with page.expect_popup() as opened:
        page.get_by_role("button", name="Packet to print").click()
    packet = opened.value
    packet.get_by_role("heading", name="Changes from WARD").wait_for()
    assert packet.get_by_role("img", name="Map of district").count() == 15
    assert packet.locator("use.colour-0").first.evaluate("e => getComputedStyle(e).fill") == (
        "rgb(150, 210, 245)"
    )
    rows = [[label.removesuffix(" locked"), *rest] for label, *rest in rows_of(page, "Districts")]
    assert rows_of(packet, "Districts, table 1") == rows
    assert 15 < len(re.findall(rb"/Type\s*/Page\b", packet.pdf())) < 28

    # The page itself can be printed too, and paper does not scroll.
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 700, "height": 1000})
    table = page.get_by_role("group", name="Districts", exact=True)
    assert table.evaluate("table => table.scrollWidth - table.clientWidth") == 0
