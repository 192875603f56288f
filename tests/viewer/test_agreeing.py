"""The parts of a job's page agree with each other and with its address."""

from playwright.sync_api import expect

from tests.viewer.town import find, plan_shown, rows_of, selected_number


def test_pins_outlast_a_plan_that_is_gone_and_a_valid_link_clears_the_notice(open_page, town):
    page = open_page(f"{town.link}#?plan=gone")
    notice = page.get_by_text("no longer on this frontier")
    page.locator(".plan .pin").click()
    page.wait_for_url(lambda url: "pin=" in url)
    page.reload()
    expect(page.get_by_role("button", name="Pinned (1)")).to_be_visible()
    expect(notice).to_be_visible()
    page.goto(f"{town.link}#?plan={town.frontier['plans'][0]['id']}")
    plan_shown(page, "Plan 1")
    expect(notice).to_have_count(0)


def test_a_plan_that_cannot_be_loaded_leaves_the_last_one_everywhere(open_page, town):
    page = open_page(town.link)
    number = selected_number(page)
    cards = page.locator(".plan-cards strong").all_inner_texts()
    wanted = next(n for n in range(2, 99) if f"Plan {n}" not in cards)
    page.route("**/view/plan?*", lambda route: route.abort())
    page.get_by_text("Table of the plans").click()
    page.get_by_role("button", name=f"Plan {wanted}", exact=True).click()
    expect(page.get_by_text(f"Plan {number} is still shown.")).to_be_visible()
    assert selected_number(page) == number
    expect(page.get_by_role("group", name=f"Download Plan {number}")).to_be_visible()
    page.unroute("**/view/plan?*")
    page.get_by_role("button", name="Try again").click()
    expect(page.get_by_role("group", name=f"Download Plan {wanted}")).to_be_visible()
    assert selected_number(page) == wanted
    expect(page.get_by_text("cannot be reached")).to_have_count(0)


def test_two_plans_rules_stand_side_by_side(sign_in, town):
    first, last = (town.frontier["plans"][end] for end in (0, -1))
    page = sign_in(town.api, f"#/jobs/{town.job['id']}?plan={first['id']}&compare={last['id']}")
    cuts = [str(plan["measures"]["cut_edges"]) for plan in (first, last)]
    assert ["Cut edges", *cuts, "at most 60"] in rows_of(page, "Rules")

    page.get_by_label("Shade by").select_option("OLD")
    expect(page.locator(".plan > .legend li")).to_have_text(["OLD", "1", "2", "3", "4"])
    expect(find(page, "0.015° N, 0.025° E")).to_contain_text("That point's unit, 2-1")
    red = """canvas => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data
        .filter((value, at, all) => at % 4 === 0 && value === 196 && all[at + 1] === 40).length"""
    expect(find(page, "<b>Shire</b> 11 County")).to_contain_text("COUNTY <b>Shire</b> 11 (")
    page.wait_for_function(red, arg=page.locator(".map canvas").element_handle())
