"""The shortlist, pinned plans, and links to plans."""

from playwright.sync_api import expect

from tests.support.api import Api
from tests.viewer.town import plan_shown, selected_number


def titles_of(town, plans):
    ids = [plan["id"] for plan in town.frontier["plans"]]
    return [f"Plan {ids.index(plan['id']) + 1}" for plan in plans]


def test_the_shortlist_is_the_same_by_key_and_by_link(town):
    plans = town.frontier["plans"]
    listed = town.api.read(f"{town.path}/frontier", shortlist=5, assignments="true")["plans"]
    assert len({plan["id"] for plan in listed}) == 5
    assert all(plan in plans for plan in listed)
    shared = Api(town.api.url).read(f"{town.link}/frontier", shortlist=3)["plans"]
    assert [plan["id"] for plan in shared] == [plan["id"] for plan in listed[:3]]
    assert len(town.api.read(f"{town.path}/frontier", shortlist=9999)["plans"]) == len(plans)
    town.api.expect(422, "GET", f"{town.path}/frontier?shortlist=0")


def test_the_page_opens_on_the_shortlist_and_pins_travel_in_a_link(sign_in, open_page, town):
    listed = town.api.read(f"{town.path}/frontier", shortlist=5)["plans"]
    titles = titles_of(town, listed)
    page = sign_in(town.api, f"#/jobs/{town.job['id']}")
    cards = page.locator(".plan-cards li")
    expect(cards.locator(".open strong")).to_have_text(titles)
    assert f"Plan {selected_number(page)}" in titles
    splits, before = listed[0]["scores"]["splits"], town.frontier["starts"][0]["scores"]["splits"]
    verdict = "Gains on" if splits < before else "Gives way on"
    assert splits != before
    clause = cards.first.locator("p").inner_text().split(verdict)[1].split("Gives way")[0]
    assert (
        f"region splits ({splits}, {'down' if splits < before else 'up'} from {before})" in clause
    )
    expect(cards.last.locator("canvas")).to_have_attribute("width", "480")
    maps = cards.locator("canvas").evaluate_all("all => all.map(each => each.toDataURL())")
    assert len(set(maps)) == 5

    cards.nth(1).locator(".open").click()
    plan_shown(page, titles[1])
    for index in (1, 4):
        cards.nth(index).get_by_role("button", name="Pin").click()
    page.get_by_role("button", name="Share the pinned plans").click()
    visitor = open_page(page.get_by_label("Link to 2 pinned plans").last.input_value())
    expect(visitor.locator(".plan-cards .open strong")).to_have_text([titles[1], titles[4]])
    assert f"Plan {selected_number(visitor)}" in (titles[1], titles[4])


def test_a_link_to_a_plan_that_has_left_the_frontier_says_so(open_page, town):
    page = open_page(f"{town.link}#?plan={'0' * 20}&pin={'1' * 20}")
    notice = page.get_by_role("alert")
    expect(notice).to_contain_text("pinned plans are no longer on this frontier")
    expect(notice).to_contain_text(f"Plan {selected_number(page)} is shown in its place")
    page.get_by_role("button", name="Next plan").click()
    expect(notice).to_be_hidden()
