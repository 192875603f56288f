"""Every page passes axe, and fits a phone."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.viewer.town import PHONE, find, plan_shown, selected_number


def check(page):
    violations = Axe().run(page).response["violations"]
    assert [
        (each["id"], [node["html"][:120] for node in each["nodes"][:8]]) for each in violations
    ] == []
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]


def test_the_workspace(open_page, town, town_file):
    page = open_page(town.api.url, **PHONE)
    page.get_by_label("API key").fill(town.api.key)
    check(page)
    page.keyboard.press("Enter")
    page.get_by_label("Map file").set_input_files(town_file)
    expect(page.get_by_role("combobox", name="Population column")).to_be_visible()
    page.get_by_text("More options").click()
    check(page)
    page.goto(f"{town.api.url}/#/maps/{town.map['id']}")
    page.get_by_label("Kind of plan").select_option(index=1)
    check(page)
    page.goto(f"{town.api.url}/#/jobs/{town.job['id']}?plan=start-1")
    plan_shown(page, "OLD")
    page.get_by_role("button", name="Edit", exact=True).click()
    plan_shown(page, "Edit of OLD")
    check(page)
    page.get_by_role("button", name="Share", exact=True).click()
    page.get_by_text("Columns that a new link").click()
    check(page)


def test_the_public_page_and_the_packet(open_page, town):
    page = open_page(town.link)
    selected_number(page)
    page.get_by_label("Shade by").select_option("HISP")
    page.locator(".plan .pin").click()
    expect(find(page, "ecluse")).to_contain_text("more")
    check(page)
    check(open_page(f"{town.link}/plans/{town.frontier['plans'][0]['id']}.html", **PHONE))


def test_the_docs_page(open_page, stack):
    page = open_page(f"{stack.url}/docs", **PHONE)
    operation = page.locator("#operations-Jobs-submit_job")
    operation.locator(".opblock-summary-control").click()
    expect(operation.get_by_role("button", name="Execute")).to_be_visible()
    check(page)
    operation.locator(".opblock-summary-control").click()
    page.get_by_role("button", name="Authorize", exact=True).click()
    check(page)
    page.locator(".dialog-ux input").fill("a key")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Authorized")).to_be_visible()
    check(page)


def test_an_upload_from_the_docs_page_sends_only_what_was_filled_in(open_page, user, town_file):
    page = open_page(f"{user.url}/docs")
    page.get_by_role("button", name="Authorize", exact=True).click()
    page.locator(".dialog-ux input").fill(user.key)
    page.keyboard.press("Enter")
    page.locator(".close-modal").click()
    operation = page.locator("#operations-Maps-upload_map")
    operation.locator(".opblock-summary-control").click()
    operation.locator("[data-property-name=file] input").set_input_files(town_file)
    operation.get_by_placeholder("population").fill("POP")
    assert operation.get_by_placeholder("crs").input_value() == ""
    # Swagger UI takes typed text a moment later.
    page.wait_for_timeout(500)
    with page.expect_response("**/v1/maps") as answer:
        operation.get_by_role("button", name="Execute").click()
    uploaded = user.finished(f"/v1/maps/{answer.value.json()['id']}")
    assert (uploaded["status"], uploaded["name"]) == ("ready", "town.geojson")
