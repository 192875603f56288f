"""Members, numbers and locks stay with a plan through editing, saving and searching on."""

from types import SimpleNamespace

import geopandas
import pytest
from playwright.sync_api import expect

from tests.viewer.test_accessibility import check
from tests.viewer.town import PHONE, plan_shown, rows_of
from tests.viewer.wards import (
    BANDS,
    MEMBERS,
    WARDS,
    assignment_in,
    choose,
    edit,
    lock,
    move,
    next_job,
    plan_file,
    plans_of,
    press,
    shown_file,
    units_in,
)

REVERSED = {unit: 5 - ward for unit, ward in BANDS.items()}


@pytest.fixture(scope="module")
def wards(stack, town_file):
    """A job that starts from the column Bands, with its fourth ward frozen."""
    api = stack.admin.new_user()
    map_id = api.upload(town_file, population="POP", id="GEOID")["id"]

    def put_column(name, assignment):
        files = {"file": ("plan.csv", plan_file(name, assignment)["buffer"])}
        assert api.post(f"/v1/maps/{map_id}/plans", files=files, data={"name": name}).ok

    put_column("Bands", BANDS)
    job = api.run(map=map_id, **WARDS, start=[{"column": "Bands"}], freeze=[4])
    return SimpleNamespace(api=api, job=job, put_column=put_column)


@pytest.fixture
def page(sign_in, wards):
    page = sign_in(wards.api, f"#/jobs/{wards.job['id']}?plan=start-1")
    plan_shown(page, "Bands")
    return page


def saved_plans(wards):
    return wards.api.read("/v1/plans")["items"]


def upload(page, file):
    page.get_by_label("Assignment file").set_input_files(file)
    press(page, "Upload and show")


def scores(page):
    return [row[1] for row in rows_of(page, "Scores")]


def test_a_renumbered_plan_keeps_its_members_and_its_numbers(page, wards, tmp_path):
    before = scores(page)
    page.get_by_label("Number from north to south").check()
    expect(page.locator(".caption")).to_contain_text("Locked: district 1.")
    table = shown_file(page)
    assert assignment_in(table) == REVERSED
    page.get_by_text("From a file").click()
    upload(page, {"name": "North first.csv", "mimeType": "text/csv", "buffer": table})
    plan_shown(page, "North first")
    assert scores(page) == before
    assert (saved_plans(wards)[0]["members"], shown_file(page)) == ([2, 3, 1, 2], table)

    # A plan with other districts is refused, and nothing is stored.
    stored = saved_plans(wards)
    upload(page, plan_file("North first", {unit: min(ward, 3) for unit, ward in BANDS.items()}))
    expect(page.locator(".own").get_by_role("alert")).to_contain_text("has 3 districts")
    assert saved_plans(wards) == stored

    # The editor has the numbers that were shown, and the edit comes in every format.
    page.locator(".scatter .mark.own").wait_for()
    page.get_by_label("Compare with").select_option(label="Bands")
    press(page, "Swap")
    plan_shown(page, "Bands")
    edit(page, "Bands")
    move(page, "0-3", 3)
    edited = REVERSED | {"0-3": 3}
    expect(page.locator(".caption")).to_contain_text("1 unit with")
    assert assignment_in(shown_file(page)) == edited
    assert saved_plans(wards) == stored
    people = [row[2] for row in rows_of(page, "Districts")]
    for label, name in (("GeoJSON", "a.geojson"), ("GeoPackage", "a.gpkg"), ("Shapefile", "a.zip")):
        (tmp_path / name).write_bytes(shown_file(page, label))
        layer = geopandas.read_file(tmp_path / name).sort_values("district")
        assert [f"{each:,.0f}" for each in layer["population"]] == people
    press(page, "Save")
    plan_shown(page, "Bands, edited")
    saved, *older = saved_plans(wards)
    assert (saved["members"], saved["locked"], older) == ([2, 3, 1, 2], [1], stored)
    assert assignment_in(shown_file(page)) == edited

    # The next job lists the members in the edit's order, and the old start still has its own.
    job = next_job(page, wards.api, lambda: press(page, "Search further"))
    assert job["request"]["members"] == [2, 3, 1, 2]
    assert job["starts"][1]["scores"] == pytest.approx(wards.job["starts"][0]["scores"])


def test_a_replaced_column_shows_anew_and_changes_no_job(page, wards):
    page.get_by_text("From a plan that the map has").click()
    for assignment in (BANDS, REVERSED):
        wards.put_column("Bands", assignment)
        page.get_by_role("combobox", name="Column", exact=True).select_option("Bands")
        press(page, "Show on the chart")
        units = page.locator(".districts tbody tr").nth(1).locator("td").last
        expect(units).to_have_text(str(len(units_in(assignment, 2))))
        expect(page.locator(".plan h2")).to_contain_text("your own")
        assert assignment_in(shown_file(page)) == assignment

    page.get_by_label("Search further from Bands").uncheck()
    job = next_job(page, wards.api, lambda: press(page, "Search further"))
    for plan in plans_of(wards.api, job):
        assert units_in(plan["assignment"], 4) == units_in(BANDS, 4)
    expect(page.locator(".finding")).to_contain_text("starting plan (Bands)")


def test_no_edit_is_lost_and_a_further_search_uses_it(page, wards):
    edit(page, "Bands")
    move(page, "0-2", 1)
    lock(page, 1)
    press(page, "Undo")
    expect(page.get_by_text("District 1 is locked")).to_be_visible()
    first = BANDS | {"0-2": 1}
    assert assignment_in(shown_file(page)) == first

    asked = []
    page.once("dialog", lambda dialog: (asked.append(dialog.message), dialog.dismiss()))
    press(page, "Forget key")
    assert asked == ["Discard your unsaved edit of Bands?"]

    # The answer to the save is held back while more is painted.
    held = []
    page.route("**/v1/plans", lambda route: held.append(route), times=1)
    page.get_by_label("Name", exact=True).fill("Kept")
    press(page, "Save")
    choose(page, 1)
    press(page, "Unlock district 1")
    move(page, "1-2", 1)
    lock(page, 1)
    held[0].continue_()
    expect(page.get_by_text("changes since, which are not saved")).to_be_visible()
    second = first | {"1-2": 1}
    assert assignment_in(shown_file(page)) == second
    press(page, "Save")
    plan_shown(page, "Kept")
    newer, older, *_ = saved_plans(wards)
    assert wards.api.read(f"/v1/plans/{older['id']}")["assignment"] == first
    assert (newer["parent"], newer["members"]) == (older["id"], list(MEMBERS.values()))

    expect(page.get_by_label("from Kept, with districts 1 and 4 locked")).to_be_checked()
    job = next_job(page, wards.api, lambda: press(page, "Search further"))
    assert (job["request"]["start"][0]["saved"], job["parent"]) == (newer["id"], wards.job["id"])
    for plan in plans_of(wards.api, job):
        assert all(units_in(plan["assignment"], n) == units_in(second, n) for n in (1, 4))


def test_a_plan_that_is_not_improved_says_so_and_can_be_deleted(sign_in, wards):
    api, map_id = wards.api, wards.job["map"]
    body = {"map": map_id, "name": "Hopeless", "source": {"assignment": BANDS}}
    saved = api.expect(201, "POST", "/v1/plans", json=body)
    unreachable = [{"criterion": "polsby_popper", "min": 0.9}]
    job = api.run(map=map_id, **WARDS, improve={"saved": saved["id"]}, constraints=unreachable)
    page = sign_in(api, f"#/plans/{saved['id']}", **PHONE)
    plan_shown(page, "Hopeless")
    check(page)
    page.once("dialog", lambda dialog: dialog.accept())
    press(page, "Delete plan")
    page.wait_for_url(f"**/#/maps/{map_id}")
    assert saved not in saved_plans(wards)

    page.goto(f"{api.url}/#/jobs/{job['id']}")
    expect(page.locator(".finding")).to_contain_text("found no valid plan that is as good as yours")
    longer = next_job(page, api, lambda: press(page, "Search further"))
    assert longer["request"]["stop"] == {"bursts": 2 * WARDS["stop"]["bursts"]}
    assert longer["starts"][0]["scores"] == job["starts"][0]["scores"]
