"""Forms keep what they should, forget what they should, and say what they did."""

import re

from playwright.sync_api import expect

from tests.viewer.town import CELLS, ISLAND, REQUEST, add_criterion, submitted_request


def table(name, header, rows):
    text = "\n".join([header, *(",".join(map(str, row)) for row in rows)])
    return {"name": name, "mimeType": "text/csv", "buffer": text.encode()}


def votes(count):
    units = [unit for unit in CELLS if unit != ISLAND][:count]
    rows = [(unit, 100 + n, 200 - n) for n, unit in enumerate(units)]
    return table("votes.csv", "GEOID,PRES20D,PRES20R", rows)


def test_an_upload_inherits_nothing_unless_the_last_one_failed(sign_in, user, town_file):
    page = sign_in(user)
    page.get_by_label("Map file").set_input_files(town_file)
    page.get_by_role("combobox", name="Population column").wait_for()
    page.get_by_label("Name", exact=True).fill("First")
    page.get_by_text("More options").click()
    page.get_by_label("Table to join").set_input_files(votes(64))
    page.get_by_label("Neighbours share").select_option("queen")
    page.get_by_label("Columns to add up").fill("POP")
    page.get_by_text("More options").click()
    page.get_by_role("button", name="Upload").click()
    expect(page.get_by_role("alert")).to_contain_text("Set “Rows that share an id become one unit”")
    page.get_by_role("link", name="Back to the upload form").click()
    expect(page.get_by_label("Neighbours share")).to_be_visible()
    page.get_by_label("Columns to add up").fill("")
    page.get_by_role("button", name="Upload").click()
    page.get_by_role("heading", name="Start a job").wait_for()

    page.get_by_role("link", name="Maps and jobs").click()
    page.get_by_label("Map file").set_input_files(town_file)
    page.get_by_role("combobox", name="Population column").wait_for()
    page.get_by_role("button", name="Upload").click()
    page.get_by_role("heading", name="Start a job").wait_for()
    second, first, _ = user.read("/v1/maps")["items"]
    assert (first["name"], second["name"]) == ("First", "town.geojson")
    assert set(first["columns"]) - set(second["columns"]) == {"PRES20D", "PRES20R"}
    assert first["edges"] - second["edges"] == 2 * 7 * 7


def test_an_id_can_be_several_columns(sign_in, user, town_file):
    page = sign_in(user)
    page.get_by_label("Map file").set_input_files(town_file)
    page.locator("select[name=id]").select_option(label="Several columns…")
    page.keyboard.type("COUNTY,GEOID")
    page.get_by_role("button", name="Upload").click()
    page.get_by_role("heading", name="Start a job").wait_for()
    (uploaded,) = user.read("/v1/maps")["items"]
    first = user.read(f"/v1/maps/{uploaded['id']}/units.geojson")["features"][0]["properties"]
    assert first["unit"].replace("-", "") == f"{first['COUNTY']}{first['GEOID']}".replace("-", "")


def test_each_change_of_a_map_says_what_it_did(sign_in, user, town_file):
    town_map = user.upload(town_file, population="POP", id="GEOID")
    page = sign_in(user, f"#/maps/{town_map['id']}")
    notes = page.locator(".changes").get_by_role("status")
    page.get_by_label("COUNTY splits").uncheck()
    page.get_by_text("Join a table").click()
    for count, words in [
        (40, "New columns"),
        (64, "with changed values"),
        (40, "the same already"),
    ]:
        page.get_by_label("Table file").set_input_files(votes(count))
        page.get_by_role("button", name="Join table").click()
        expect(notes).to_contain_text(re.compile(f"{count} of 65 units.*{words}"))
    expect(notes.get_by_role("list", name="Warnings")).to_contain_text("keep the values")
    # Only the island is still without votes, and a job is not told of that.
    expect(page.locator(".units .warnings")).to_contain_text("no values in PRES20D")
    expect(page.locator(".units .warnings")).not_to_contain_text("5-0")
    job = user.submit(map=town_map["id"], districts=4, tolerance=0.2, stop={"bursts": 1})
    assert "PRES20D" not in str(job["warnings"])
    expect(page.get_by_label("Seats for PRES20D")).to_be_visible()
    expect(page.get_by_label("COUNTY splits")).not_to_be_checked()

    page.get_by_text("Add an existing plan").click()
    file, name = page.get_by_label("Assignment file"), page.get_by_label("Plan name")
    file.set_input_files(table("wrong.csv", "A,B", [("x", 1), ("y", 2)]))
    page.get_by_role("button", name="Add plan").click()
    expect(page.get_by_role("alert")).to_be_visible()
    file.set_input_files(table("right.csv", "A,B", []))
    expect(name).to_have_value("right")
    name.fill("Mine")
    file.set_input_files(table("third.csv", "A,B", []))
    expect(name).to_have_value("Mine")


def test_another_kind_of_plan_keeps_what_was_typed_or_asks(sign_in, town):
    page = sign_in(town.api, f"#/maps/{town.map['id']}")
    kind = page.get_by_label("Kind of plan")
    page.get_by_label("Districts", exact=True).fill("4")
    page.get_by_label("Seconds to search").fill("7")
    kind.select_option("legislature")
    kind.select_option("congress")
    expect(page.get_by_label("Districts", exact=True)).to_have_value("4")
    expect(page.get_by_label("Seconds to search")).to_have_value("7")
    expect(page.get_by_label("Tolerance")).to_have_value("1")

    add_criterion(page, "constraint", "Cut edges")
    page.once("dialog", lambda dialog: dialog.dismiss())
    kind.select_option("legislature")
    expect(kind).to_have_value("congress")
    expect(page.get_by_label("Constraint", exact=True)).to_have_count(3)
    page.once("dialog", lambda dialog: dialog.accept())
    kind.select_option("legislature")
    expect(page.get_by_label("Constraint", exact=True)).to_have_count(2)

    kind.select_option("")
    for _ in range(2):
        page.get_by_role("button", name="Remove this objective").last.click()
    page.get_by_role("button", name="Start the search").click()
    expect(page.get_by_role("alert")).to_have_text("Objectives: Give at least 1.")


def test_any_job_can_be_changed_and_run_again(sign_in, town):
    plan = {"job": town.job["id"], "plan": town.frontier["plans"][0]["id"]}
    constraints = [
        {"criterion": "polsby_popper", "min": 0.99, "name": "Round"},
        {"criterion": "population_range", "unit": "people", "max": 9000},
        {"criterion": "group_share", "group": "hisp", "max": 0.95},
    ]
    unusual = {"start": [plan, {"column": "OLD"}], "max_plans": 9, "chain": "flip", "runs": 2}
    stop = {"bursts": [5, 6], "stall": 99}
    request = REQUEST | unusual | {"constraints": constraints, "stop": stop}
    failed = town.api.run(map=town.map["id"], name="Wards", **request)
    page = sign_in(town.api, f"#/jobs/{failed['id']}")
    expect(page.get_by_role("region", name="What was asked")).to_contain_text(
        "Round: at least 0.99"
    )
    page.get_by_role("link", name="Change and run again").click()
    expect(page.get_by_label("Max plans, as before: 9")).to_be_visible()
    page.get_by_label("At least", exact=True).first.fill("0.01")
    again = submitted_request(page, town.api)

    expected = failed["request"] | {"seed": again["seed"]}
    own = [{"job": failed["id"], "start": 0}, {"job": failed["id"], "start": 1, "name": "OLD"}]
    expected["start"] = own
    expected["constraints"][0]["min"] = 0.01
    expected["constraints"][2]["group"] = "HISP"
    assert again == expected
    expect(page.get_by_role("heading", level=1)).to_have_text("Wards (changed)")


def test_a_lost_answer_makes_no_second_job_and_a_further_search_names_the_first(
    sign_in, user, town_file
):
    town_map = user.upload(town_file, population="POP", id="GEOID", name="Town")
    page = sign_in(user, f"#/maps/{town_map['id']}")
    page.get_by_label("Districts", exact=True).fill("4")
    page.get_by_label("Tolerance").fill("20")
    page.get_by_label("Seconds to search").fill("0.1")
    page.route("**/v1/jobs", lambda route: (route.fetch(), route.abort()), times=1)
    page.get_by_role("button", name="Start the search").click()
    expect(page.get_by_role("alert")).to_contain_text("cannot be reached")
    submitted_request(page, user)
    [first] = user.read("/v1/jobs")["items"]

    page.get_by_role("button", name="Search further").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Town (continued)")
    origin = page.locator(".origin").get_by_role("link", name="Town", exact=True)
    expect(origin).to_have_attribute("href", f"#/jobs/{first['id']}")
