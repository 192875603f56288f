"""Asking a frontier what a step or a rule costs."""

import pytest
from playwright.sync_api import expect

from tests.viewer.test_accessibility import check
from tests.viewer.town import MARKUP, PHONE, REQUEST, rows_of, selected_number
from tests.viewer.wards import next_job, plans_of, press, reads_as

LEAST_RANGE = 0.1
BALANCE = "population_deviation"


@pytest.fixture
def parent(town):
    """The town's job under a rule that keeps it from balance. Its follow-ups go with it."""
    rule = {"criterion": "population_range", "min": LEAST_RANGE}
    measure = {"criterion": "reock", "name": "population_range"}
    job = town.api.run(
        map=town.map["id"], **REQUEST | {"constraints": [rule], "measures": [measure]}
    )
    yield job
    for each in (*town.api.read("/v1/jobs", parent=job["id"])["items"], job):
        town.api.expect(204, "DELETE", f"/v1/jobs/{each['id']}")


def test_the_steps_are_the_apis_within_the_sliders(open_page, town):
    page = open_page(town.link)
    selected_number(page)
    titles = {plan["id"]: f"Plan {n + 1}" for n, plan in enumerate(town.frontier["plans"])}

    def check_steps(y, **limit):
        steps = town.api.read(f"{town.path}/tradeoff", x=BALANCE, y=y, **limit)["steps"][::-1]
        rows = rows_of(page, "Steps")
        assert [row[0] for row in rows] == [titles[step["plan"]] for step in steps]
        unit = page.locator(".prices .hint").inner_text().split()[-1].removesuffix("%.")
        for row, before, step in zip(rows[1:], steps, steps[1:], strict=False):
            assert reads_as(row[1].split()[0], step["x"])
            assert reads_as(row[2].split()[1], -before["y_change"])
            assert reads_as(row[3], before["price"] * float(unit) / 100)
        line = page.locator(".scatter .steps").get_attribute("points")
        assert len(line.split()) == 2 * len(steps) > 2
        return steps

    every = check_steps(MARKUP)
    page.get_by_label("Limit on Region splits").fill("1")
    limit = sorted({plan["scores"]["splits"] for plan in town.frontier["plans"]})[-2]
    expect(page.locator(".prices")).to_contain_text(f"region splits at most {limit}")
    assert check_steps(MARKUP, limit=f"splits:{limit}") != every
    press(page, "Show all")
    page.get_by_label("Vertical axis", exact=True).select_option(index=2)
    check_steps("splits")
    expect(page.get_by_role("button", name="Search here")).to_have_count(0)


def test_follow_ups_show_beside_their_parent(sign_in, town, parent):
    api, earlier = town.api, plans_of(town.api, parent)
    page = sign_in(api, f"#/jobs/{parent['id']}", **PHONE)
    page.get_by_label("Limit on Region splits").fill("1")
    limit = sorted({plan["scores"]["splits"] for plan in earlier})[-2]
    job = next_job(page, api, lambda: press(page, "Search here"))
    assert [each["name"] for each in job["request"]["objectives"]] == [BALANCE, MARKUP]
    assert [each.get("max") for each in job["request"]["constraints"]] == [None, limit]
    within = [plan for plan in earlier if plan["scores"]["splits"] <= limit]
    expect(page.locator(".card.earlier")).to_contain_text(f"{len(within)} within this job's limits")
    balance = rows_of(page, "Best scores of both jobs")[0]
    for text, plans in zip(balance[1:], (within, plans_of(api, job)), strict=True):
        assert reads_as(text, min(plan["scores"][BALANCE] for plan in plans))
    expect(page.locator(".scatter .steps.earlier")).to_have_count(1)

    page.locator(".origin a").click()
    expect(page.get_by_role("region", name="Jobs that go on")).to_contain_text(job["name"])
    job = next_job(page, api, lambda: press(page, "What does this rule cost?"))
    assert job["request"]["constraints"] == []
    relaxed, plans = job["request"]["objectives"][-1]["name"], plans_of(api, job)
    keeping = [*earlier, *(plan for plan in plans if plan["scores"][relaxed] >= LEAST_RANGE)]
    before, kept, free = (
        min(p["scores"][BALANCE] for p in each) for each in (earlier, keeping, plans)
    )
    assert free < kept
    balance = rows_of(page, "What the rule costs")[0]
    assert all(map(reads_as, balance[1:], (kept - free, kept, free, before)))
    expect(page.locator(".prices")).to_contain_text(f"gains on {relaxed}")
    expect(page.get_by_label("Vertical axis", exact=True)).to_have_value("0")
    check(page)
