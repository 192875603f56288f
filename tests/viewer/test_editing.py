"""Painting a plan, and trying one's own."""

import base64
import zlib

import pytest
from playwright.sync_api import expect

from tests.support.api import wait_until
from tests.viewer.town import (
    downloaded,
    find,
    painted_districts,
    place_of,
    plan_shown,
    rows_of,
    units_of,
)


def test_painting_undo_locks_and_contiguity(sign_in, town, town_file):
    old = {unit["GEOID"]: unit["OLD"] for unit in units_of(town_file)}
    page = sign_in(town.api, f"#/jobs/{town.job['id']}?plan=start-1")
    plan_shown(page, "OLD")
    page.get_by_role("button", name="Edit", exact=True).click()
    plan_shown(page, "Edit of OLD")
    better = len(town.frontier["starts"][0]["dominated_by"])
    standing = page.locator(".standing")
    expect(standing).to_contain_text(f"{better} plans of the frontier improve on it")
    expect(page.get_by_role("radio").first).to_be_focused()

    def shows(expected):
        wait_until(lambda: painted_districts(page) == expected)

    page.mouse.move(*place_of(page, "4-1"))
    page.mouse.down()
    page.mouse.move(*place_of(page, "4-3"))
    page.mouse.up()
    edited = old | {"4-1": 1, "4-2": 1, "4-3": 1}
    shows(edited)
    expect(standing).to_contain_text("Districts in several pieces: 1")
    assert rows_of(page, "Districts")[0][0] == "1 in pieces"
    assert page.locator(".scatter .mark.own").count() == 1
    page.keyboard.press("Control+z")
    shows(old)
    expect(standing).not_to_contain_text("several pieces")
    page.get_by_role("button", name="Redo").click()
    shows(edited)

    page.get_by_role("radio").nth(1).check()
    page.get_by_role("button", name="Lock district 2").click()
    page.get_by_role("radio").nth(3).check()
    page.mouse.click(*place_of(page, "2-2"))
    expect(page.get_by_text("District 2 is locked")).to_be_visible()
    for key in [*["ArrowRight", "ArrowUp"] * 3, "Enter"]:
        page.locator(".map canvas").press(key)
    shows(edited | {"5-4": 4})

    page.get_by_role("link", name="Maps and jobs").click()
    page.go_back()
    page.locator(".scatter .mark.own").click(force=True)
    shows(edited | {"5-4": 4})
    page.get_by_role("radio").nth(3).check()
    page.get_by_label("Regions").select_option("COUNTY")
    page.get_by_label("Brush").select_option("region")
    find(page, "0-0").get_by_role("button", name="Move to district 4").click()
    page.get_by_role("button", name="Fit the whole map").click()
    shows(edited | {"5-4": 4} | {f"{x}-{y}": 4 for x in range(2) for y in range(3)})
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Discard").click()
    plan_shown(page, "OLD")


def test_an_uploaded_plan_is_put_on_the_chart_and_stays_in_the_address(sign_in, town):
    plan = town.frontier["plans"][1]
    file = town.api.get(f"{town.path}/plans/{plan['id']}.csv").content
    page = sign_in(town.api, f"#/jobs/{town.job['id']}")
    page.get_by_text("From a file").click()
    upload = {"name": "Ours & <b>theirs.csv", "mimeType": "text/csv", "buffer": file}
    page.get_by_label("Assignment file").set_input_files(upload)
    page.get_by_role("button", name="Upload and show").click()
    expect(page.locator(".standing")).to_contain_text("This is Plan 2 of the frontier")
    page.wait_for_url(lambda url: "saved=" in url and "plan=saved-" in url)
    page.reload()
    plan_shown(page, "Ours & <b>theirs")
    assert page.locator(".scatter .mark.own").count() == 1
    assert downloaded(page, "Download Ours", "CSV") == file
    page.get_by_text("From a plan that the map has").click()
    page.get_by_role("combobox", name="Column", exact=True).select_option("PRIVATE")
    page.get_by_role("button", name="Show on the chart").click()
    expect(page.locator(".own").get_by_role("alert")).to_contain_text("has 2 districts")
    page.emulate_media(media="print")
    expect(page.locator(".scatter .mark.own")).to_be_visible()


@pytest.mark.parametrize("data", [bytes(130), bytes(10**7), b"\xff" * 130, b""], ids=range(4))
def test_an_edit_that_is_no_plan_is_refused(town, data):
    body = {"labels": [1, 2, 3, 4], "districts": base64.b64encode(zlib.compress(data)).decode()}
    refusal = town.api.expect(422, "POST", f"{town.path}/view/plan", json=body)
    assert refusal["errors"][0]["pointer"] == "/districts"
