"""The town in four wards that elect eight members, and the steps of editing them."""

import csv
import io
import re

from playwright.sync_api import expect

from tests.viewer.town import CELLS, downloaded, find, plan_shown

MEMBERS = {1: 2, 2: 1, 3: 3, 4: 2}
# Bands from south to north, so that numbering from north to south reverses them.
BANDS = {unit: [1, 1, 2, 3, 3, 3, 4, 4][y] for unit, (_, y) in CELLS.items()}
WARDS = {
    "districts": 4,
    "members": list(MEMBERS.values()),
    "tolerance": 0.25,
    "seed": 1,
    "stop": {"bursts": 30},
}


def plan_file(name, assignment, members=None):
    text = io.StringIO()
    rows = [
        [unit, ward, members[ward]] if members else [unit, ward]
        for unit, ward in assignment.items()
    ]
    csv.writer(text).writerows([["GEOID", "District", "Members"][: len(rows[0])], *rows])
    return {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": text.getvalue().encode()}


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def shown_file(page, label="CSV"):
    return downloaded(page, re.compile("Download (?!all)"), label)


def assignment_in(table):
    return {
        row[0].removeprefix("'"): int(row[1])
        for row in list(csv.reader(io.StringIO(table.decode())))[1:]
    }


def edit(page, title):
    press(page, "Edit")
    plan_shown(page, f"Edit of {title}")


def choose(page, ward):
    page.get_by_role("radio").nth(ward - 1).check()


def lock(page, ward):
    choose(page, ward)
    press(page, f"Lock district {ward}")
    expect(page.locator(".caption")).to_contain_text(re.compile(f"Locked: districts? .*{ward}"))


def move(page, unit, ward):
    choose(page, ward)
    find(page, unit).get_by_role("button", name=f"Move to district {ward}").click()


def next_job(page, api, action):
    """The job that `action` starts, once its page shows that it has ended."""
    before = page.url.partition("?")[0]
    action()
    page.wait_for_url(lambda url: "/jobs/" in url and url.partition("?")[0] != before)
    job = api.finished(f"/v1/jobs/{page.url.partition('?')[0].rpartition('/')[2]}")
    assert job["status"] == "succeeded", job["error"]
    page.get_by_role("heading", name=job["name"] or job["map_name"], exact=True).wait_for()
    page.locator(".summary .badge.succeeded").wait_for()
    return job


def plans_of(api, job):
    return api.read(f"/v1/jobs/{job['id']}/frontier", assignments="true")["plans"]


def units_in(assignment, ward):
    return {unit for unit in assignment if assignment[unit] == ward}


def reads_as(text, value):
    """Whether a figure on a page is this value, rounded."""
    digits = text.removeprefix("better").replace(",", "").replace("\N{MINUS SIGN}", "-")
    value, digits = value * (100 if "%" in digits else 1), digits.rstrip("%")
    return abs(float(digits) - value) <= 0.501 * 10 ** -len(digits.partition(".")[2])
