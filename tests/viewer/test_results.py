"""The page of a job, as someone with a share link sees it."""

import numpy as np
from playwright.sync_api import expect
from scipy.optimize import linear_sum_assignment

from tests.support.api import wait_until
from tests.viewer.town import (
    MARKUP,
    PHONE,
    downloaded,
    painted_districts,
    plan_shown,
    rows_of,
    selected_number,
    units_of,
)


def test_the_page_shows_the_frontier_and_the_selected_plan(open_page, town):
    page = open_page(town.link)
    plans, improving = town.frontier["plans"], town.frontier["starts"][0]["dominated_by"]
    plan = plans[selected_number(page) - 1]
    assert plan["id"] in improving
    assert painted_districts(page) == plan["assignment"]
    districts = town.api.read(f"{town.path}/plans/{plan['id']}")["districts"]
    expected = [[str(row["district"]), f"{row['population']:,}"] for row in districts]
    assert [row[:2] for row in rows_of(page, "Districts")] == expected
    assert page.locator(".scatter .mark.improves").count() == len(improving)
    assert page.locator(".scatter .mark.plan").count() == len(plans) - len(improving)
    assert page.locator(".scatter .mark.start").count() == 1
    assert page.locator(".parallel :is(.line.plan, .line.improves)").count() == len(plans)
    expect(page.locator(".finding")).to_contain_text(f"{len(improving)} of them improve")
    expect(page.get_by_text("Better ones may exist")).to_be_visible()
    expect(page.get_by_text("Hypervolume")).to_be_hidden()
    expect(page.get_by_text("bursts in")).to_be_hidden()
    expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
    assert MARKUP in [row[0] for row in rows_of(page, "Scores")]
    assert rows_of(page, "Splits of COUNTY")[0][0].startswith("<b>Shire")
    assert page.locator("img, b").count() == 0


def test_the_keyboard_walks_the_frontier_and_a_link_keeps_the_choice(open_page, town):
    page = open_page(town.link)
    selected_number(page)
    page.locator(".plan-cards .pin").last.press("Tab")
    expect(page.get_by_role("slider", name="scatter plot")).to_be_focused()
    page.keyboard.press("Home")
    plan_shown(page, "Plan 1")
    page.keyboard.press("ArrowRight")
    plan_shown(page, "Plan 2")
    second = town.frontier["plans"][1]
    expect(page).to_have_url(f"{town.link}#?plan={second['id']}")
    assert painted_districts(page) == second["assignment"]
    assert selected_number(open_page(page.url)) == 2


def test_the_axes_can_be_chosen_and_deviation_is_logarithmic(open_page, town):
    page = open_page(town.link)
    selected_number(page)

    def correlation(name, transform):
        marks = page.locator(".scatter :is(.mark.plan, .mark.improves)")
        places = sorted(marks.evaluate_all("marks => marks.map(mark => mark.cx.baseVal.value)"))
        scores = sorted(plan["scores"][name] for plan in town.frontier["plans"])
        return np.corrcoef(places, transform(scores))[0, 1]

    assert correlation("population_deviation", np.log) > 0.99999
    page.get_by_label("Log scale, horizontal").uncheck()
    assert correlation("population_deviation", np.array) > 0.99999
    page.get_by_role("combobox", name="Horizontal axis").select_option(label="Region splits")
    assert correlation("splits", np.array) > 0.99999


def test_a_slider_narrows_the_plans_and_the_selection_follows(open_page, town):
    page = open_page(town.link)
    plans = town.frontier["plans"]
    fewest = min(plan["scores"]["splits"] for plan in plans)
    kept = [plan for plan in plans if plan["scores"]["splits"] == fewest]
    page.get_by_label("Limit on Region splits").press("End")
    expect(page.get_by_text(f"{len(kept)} of {len(plans)} plans shown")).to_be_visible()
    assert plans[selected_number(page) - 1] in kept
    assert page.locator(".scatter .mark.excluded").count() == len(plans) - len(kept)
    page.get_by_role("button", name="Show all").click()
    assert page.locator(".scatter .mark.excluded").count() == 0


def test_a_comparison_lists_the_units_that_moved(open_page, town, town_file):
    page = open_page(town.link)
    plan = town.frontier["plans"][selected_number(page) - 1]["assignment"]
    units = units_of(town_file)
    shared = np.zeros((5, 5))
    for unit in units:
        shared[unit["OLD"], plan[unit["GEOID"]]] += unit["POP"]
    partner = linear_sum_assignment(shared, maximize=True)[1]
    moved = [unit for unit in units if partner[unit["OLD"]] != plan[unit["GEOID"]]]

    page.get_by_label("Compare with").select_option(label="OLD")
    people = sum(unit["POP"] for unit in moved)
    expect(page.get_by_text(f"{len(moved)} units with {people:,} people")).to_be_visible()
    page.get_by_text("Units that moved").click()
    assert {row[0] for row in rows_of(page, "Units that moved")} == {u["GEOID"] for u in moved}

    page.get_by_role("button", name="Swap").click()
    page.get_by_label("Compare with").select_option(label="No other plan")
    expect(page.get_by_text("changed district")).to_be_hidden()
    assert painted_districts(page) == {unit["GEOID"]: unit["OLD"] for unit in units}


def test_the_buttons_download_what_the_service_exports(open_page, town):
    page = open_page(town.link)
    plan = town.frontier["plans"][selected_number(page) - 1]
    for group, label, route in [
        ("Download Plan", "CSV", f"plans/{plan['id']}.csv"),
        ("Download Plan", "GeoJSON", f"plans/{plan['id']}.geojson"),
        ("Download all plans", "Scores", "frontier.csv"),
    ]:
        assert downloaded(page, group, label) == town.api.get(f"{town.path}/{route}").content


def test_a_phone_fits_the_page_and_a_tap_picks_a_plan(open_page, town):
    page = open_page(town.link, **PHONE)
    selected_number(page)
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]
    page.locator(".scatter .mark.start").tap(force=True)
    plan_shown(page, "OLD")


def test_the_map_zooms_by_keyboard_and_names_its_units(open_page, town):
    page = open_page(town.link)
    selected_number(page)
    canvas, tooltip = page.locator(".map canvas"), page.locator(".map .tooltip")
    whole = painted_districts(page)
    for key in ["+"] * 3 + ["ArrowLeft", "ArrowUp"] * 50:
        canvas.press(key)

    def corner_is_in_the_middle():
        canvas.click()
        return "Unit 0-7" in tooltip.inner_text()

    wait_until(corner_is_in_the_middle)
    canvas.press("0")
    wait_until(lambda: painted_districts(page) == whole)
