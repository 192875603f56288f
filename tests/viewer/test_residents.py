"""A resident's way from a public map to a packet, with several members to a ward."""

import pytest
from playwright.sync_api import expect

from tests.viewer.town import CELLS, plan_shown, rows_of, selected_number
from tests.viewer.wards import (
    BANDS,
    MEMBERS,
    assignment_in,
    edit,
    lock,
    move,
    next_job,
    plan_file,
    plans_of,
    press,
    reads_as,
    shown_file,
    units_in,
)


@pytest.fixture
def resident(stack, sign_in, town_file):
    town = stack.admin.upload(town_file, population="POP", id="GEOID", name="Our town")
    page = sign_in(stack.admin, f"#/maps/{town['id']}")
    page.once("dialog", lambda dialog: dialog.accept())
    press(page, "Make public")
    page.get_by_role("button", name="Make private").wait_for()
    user = stack.admin.new_user()
    yield user
    stack.admin.expect(204, "DELETE", f"/v1/users/{user.id}")
    stack.admin.expect(204, "DELETE", f"/v1/maps/{town['id']}")


def on_a_border(assignment, locked):
    """A unit and a ward that it touches, neither of them locked."""
    return next(
        (unit, assignment[other])
        for unit, (x, y) in CELLS.items()
        for other in (f"{x + 1}-{y}", f"{x}-{y + 1}")
        if other in CELLS and len({assignment[unit], assignment[other]} - locked.keys()) == 2
    )


def dotted_pixels(page):
    """Those of the colour that the map's dots have over some district."""
    return page.evaluate("""() => {
      const canvas = document.querySelector(".map canvas");
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const pixels = new Uint32Array(data.buffer);
      const row = (at) => pixels[at] === pixels[at + 2] && pixels[at - 1] === pixels[at + 3];
      const isDot = (at) => row(at) && pixels[at] !== pixels[at - 1]
        && pixels[at] === pixels[at + 14] && pixels[at - 1] === pixels[at - canvas.width];
      let count = 0;
      for (let at = canvas.width; at < pixels.length; at++) count += isDot(at);
      return count;
    }""")


def test_from_a_public_map_through_two_rounds_of_editing_to_a_packet(sign_in, resident):
    page = sign_in(resident)
    expect(page.locator("main h2:visible").first).to_have_text("Public maps")
    page.get_by_role("link", name="Our town").click()
    page.get_by_text("Save a plan from a file").click()
    for owners in ("Delete map", "Change this map", "Make private"):
        expect(page.get_by_text(owners)).to_have_count(0)
    mine = BANDS | {"0-2": 1, "5-3": 2, "3-5": 4}
    page.get_by_label("Assignment file").set_input_files(plan_file("Mine", mine, MEMBERS))
    press(page, "Save plan")
    plan_shown(page, "Mine")
    assert [row[1] for row in rows_of(page, "Districts")] == ["2", "1", "3", "2"]

    page.get_by_role("link", name="Start a job from it").click()
    expect(page.get_by_role("textbox", name="Members")).to_have_value("2, 1, 3, 2")
    page.get_by_label("Tolerance").fill("30")
    page.get_by_label("Seconds to search").fill("")
    page.get_by_label("Bursts", exact=True).fill("1000")
    page.get_by_label("Seed").fill("1")
    first = next_job(page, resident, lambda: press(page, "Start the search"))

    source = {"saved": resident.read("/v1/plans")["items"][0]["id"]}
    path = f"/v1/jobs/{first['id']}/comparisons"
    (standing,) = resident.expect(200, "POST", path, json={"plans": [source]})["items"]
    assert standing["dominated_by"] > 0
    ranking = page.get_by_role("group", name="Your saved plans")
    expect(ranking.locator("td")).to_have_text(["1", str(standing["dominated_by"])])
    ranking.get_by_role("button", name="Mine").click()
    expect(page.locator(".standing")).to_contain_text(f"{standing['dominated_by']} plan")

    job = next_job(page, resident, lambda: press(page, "Improve"))
    assert (job["name"], job["request"]["members"]) == ("Mine (improved)", [2, 1, 3, 2])
    number = selected_number(page)
    plan_shown(page, f"Plan {number}")
    better = plans_of(resident, job)[number - 1]
    moved = resident.read(f"/v1/jobs/{job['id']}/plans/{better['id']}")["moved"]
    expect(page.locator(".caption")).to_contain_text(f"{moved['people']:,} people")
    assert {row[0] for row in rows_of(page, "Units that moved")} == {
        u["unit"] for u in moved["units"]
    }
    assert dotted_pixels(page) == 0

    locked = {}
    for name in ("Round one", "Round two"):
        number = selected_number(page)
        plan_shown(page, f"Plan {number}")
        edit(page, f"Plan {number}")
        drawn = assignment_in(shown_file(page))
        unit, neighbour = on_a_border(drawn, locked)
        ward = max(MEMBERS.keys() - {drawn[unit], neighbour, *locked})
        lock(page, ward)
        locked[ward] = units_in(drawn, ward)
        move(page, unit, neighbour)
        page.get_by_label("Name", exact=True).fill(name)
        job = next_job(page, resident, lambda: press(page, "Save and search on"))
        assert sorted(job["request"]["freeze"]) == sorted(locked)
        for plan in plans_of(resident, job):
            assert {ward: units_in(plan["assignment"], ward) for ward in locked} == locked
    names = "districts {} and {}".format(*sorted(locked))
    expect(page.locator(".facts")).to_contain_text(f"{names} locked")
    expect(page.locator(".caption")).to_contain_text(f"Locked: {names}.")
    assert dotted_pixels(page) > 500
    two, one, uploaded = resident.read("/v1/plans")["items"]
    assert (two["parent"], one["parent"]) == (one["id"], uploaded["id"])

    final = plans_of(resident, job)[selected_number(page) - 1]
    figures = resident.read(f"/v1/jobs/{job['id']}/plans/{final['id']}")
    with page.expect_popup() as opened:
        press(page, "Packet to print")
    packet = opened.value
    packet.get_by_role("heading", name="Changes from Round two").wait_for()
    rows = rows_of(packet, "Districts, table 1")
    for row, ward in zip(rows, figures["districts"], strict=True):
        assert row[1:3] == [str(MEMBERS[ward["district"]]), f"{ward['population']:,}"]
        assert reads_as(row[4], ward["deviation"])
    values = [*figures["scores"].values(), *figures["measures"].values()]
    scores = packet.locator("section", has=packet.get_by_role("heading", name="Scores"))
    texts = scores.locator("table").first.locator("tbody td:nth-child(2)").all_inner_texts()
    for text, value in zip(texts, values, strict=True):
        assert reads_as(text, value)
