"""The pages for a person with a key."""

import re

from playwright.sync_api import expect

from tests.support.api import wait_until
from tests.viewer.town import ISLAND, add_criterion, rows_of, selected_number, submitted_request


def test_a_wrong_key_is_refused_and_a_key_can_be_forgotten(open_page, user):
    page = open_page(user.url)
    page.get_by_label("API key").fill("not-a-key")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("key")
    page.get_by_label("API key").fill(user.key)
    page.keyboard.press("Enter")
    expect(page.get_by_text("No maps yet")).to_be_visible()
    page.get_by_role("button", name="Forget key").click()
    page.reload()
    expect(page.get_by_label("API key")).to_be_visible()


def test_from_a_mistaken_upload_to_a_running_job_and_its_end(sign_in, user, town_file):
    page = sign_in(user)
    page.get_by_label("Map file").set_input_files(town_file)
    population = page.get_by_role("combobox", name="Population column")
    expect(population).to_have_value("POP")
    expect(page.get_by_label("Unit id column")).to_have_value("GEOID")
    offered = [text.split()[0] for text in population.locator("option").all_text_contents()]
    assert offered[1:] == ["POP", "OLD", "HISP", "DEM", "REP"]
    page.get_by_label("Unit id column").select_option("COUNTY")
    page.get_by_role("button", name="Upload").click()
    expect(page.get_by_role("alert")).to_contain_text("COUNTY")
    page.get_by_role("link", name="Back to the upload form").click()
    page.get_by_label("Unit id column").select_option("GEOID")
    page.get_by_role("button", name="Upload").click()

    expect(page.get_by_role("list", name="Warnings")).to_contain_text(ISLAND)
    expect(page.get_by_role("button", name=ISLAND)).to_contain_text(re.compile("7-[01]"))
    page.get_by_label("Districts", exact=True).fill("4")
    page.get_by_label("Tolerance").fill("7")
    page.get_by_label("Seconds to search").fill("600")
    request = submitted_request(page, user)
    assert request["tolerance"] == 0.07
    proposed = [(each["criterion"], each.get("group")) for each in request["measures"]]
    assert proposed == [("opportunity_districts", "HISP"), ("splits", None)]

    expect(page.get_by_text("Running")).to_be_visible()
    selected_number(page)
    page.get_by_text("Technical details").click()
    expect(page.locator(".convergence .curve")).to_be_attached()
    progress = page.get_by_role("progressbar")
    earlier = progress.get_attribute("value")
    wait_until(lambda: progress.get_attribute("value") != earlier)
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_text("Stopped", exact=True)).to_be_visible()
    job = user.read("/v1/jobs")["items"][0]
    size = job["frontier_size"]
    assert "The plans may differ" in user.get(f"/v1/jobs/{job['id']}/packet.html").text
    assert page.locator(".scatter .mark.plan").count() == size

    page.get_by_role("link", name="Maps and jobs").click()
    assert rows_of(page, "Jobs")[0][1:3] == [str(size), "Stopped"]


def test_the_form_builds_any_criterion_and_shows_a_refusal(sign_in, user, town_file):
    town_map = user.upload(town_file, population="POP", id="GEOID")
    page = sign_in(user, f"#/maps/{town_map['id']}")
    page.get_by_label("Districts", exact=True).fill("4")
    offered = page.get_by_label("Objective", exact=True).first.locator("option[value]")
    catalogue = [entry["title"] for entry in user.read("/v1/criteria")["items"]]
    assert offered.all_text_contents()[1:] == catalogue

    page.get_by_role("button", name="Remove this objective").last.click()
    add_criterion(page, "objective", "Weighted sum")
    page.get_by_label("Term", exact=True).select_option(label="Formula")
    formula = page.locator(".new-job .formula")
    formula.fill("DEM +")
    page.get_by_label("Aggregate").select_option("max")
    page.get_by_label("Weight").fill("-2")
    page.get_by_label("Goal").last.select_option("min")
    add_criterion(page, "constraint", "Seats")
    page.get_by_label("First party").select_option("DEM")
    page.get_by_label("Second party").select_option("REP")
    page.get_by_label("At least").fill("1")
    page.get_by_role("button", name="Start the search").click()
    expect(page.get_by_role("alert")).to_be_visible()
    expect(formula).to_have_attribute("aria-invalid", "true")

    formula.fill("DEM / POP")
    request = submitted_request(page, user)
    term = {"criterion": "formula", "district": "DEM / POP", "aggregate": "max", "weight": -2}
    assert request["objectives"][1]["terms"] == [term | {"rank": None}]
    assert request["constraints"][0].items() >= {"votes": ["DEM", "REP"], "min": 1}.items()
    expect(page.get_by_text("It must be at least 1.")).to_be_attached()


def test_per_cent_is_per_cent_in_the_form_and_in_its_errors(sign_in, town):
    refusal = town.api.post("/v1/jobs", json={"map": town.map["id"], "districts": 60}).json()
    least = float(re.search(r"could work is ([\d.]+)\.", refusal["detail"])[1])
    page = sign_in(town.api, f"#/maps/{town.map['id']}")
    page.get_by_label("Districts", exact=True).fill("60")
    page.get_by_role("button", name="Start the search").click()
    expect(page.get_by_role("alert")).to_contain_text(f"could work is {100 * least:.4g}%.")
    expect(page.get_by_label("Tolerance")).to_have_attribute("aria-invalid", "true")

    page.get_by_label("Districts", exact=True).fill("4")
    add_criterion(page, "constraint", "Group share")
    page.get_by_role("combobox", name="Group", exact=True).select_option("HISP")
    page.get_by_label("At least (%)").fill("200")
    page.get_by_role("button", name="Start the search").click()
    expect(page.get_by_role("alert")).to_contain_text("No plan can score 200% or more")
    expect(page.get_by_role("alert")).to_contain_text("could work is 100%")
    expect(page.get_by_role("alert")).not_to_contain_text("fractions")

    page.get_by_label("At least (%)").fill("35")
    add_criterion(page, "measure", "Competitive districts")
    expect(page.get_by_label("Margin (%)")).to_have_value("5")
    page.get_by_role("button", name="Add election").click()
    for place, columns in enumerate([("DEM", "REP"), ("REP", "DEM")]):
        page.get_by_label("First party").nth(place).select_option(columns[0])
        page.get_by_label("Second party").nth(place).select_option(columns[1])
    page.get_by_label("Margin (%)").fill("7")
    page.get_by_label("Tolerance").fill("20")
    page.get_by_label("Seconds to search").fill("0.1")
    request = submitted_request(page, town.api)
    assert request["constraints"][0]["min"] == 0.35
    votes = [["DEM", "REP"], ["REP", "DEM"]]
    assert request["measures"][0].items() >= {"margin": 0.07, "votes": votes}.items()


def test_a_preset_fills_the_form_with_the_maps_own_columns(sign_in, town):
    page = sign_in(town.api, f"#/maps/{town.map['id']}")
    page.get_by_label("Kind of plan").select_option("nested_house")
    page.get_by_label("Districts", exact=True).fill("4")
    page.get_by_role("button", name="Start the search").click()
    expect(page.get_by_label("Within")).to_be_focused()

    page.get_by_label("Kind of plan").select_option("several_members")
    needs = page.locator(".new-job").get_by_role("status").get_by_role("listitem")
    expect(needs).to_contain_text(["is DEM", "is REP", "Choose it below", "Choose it below"])

    page.get_by_label("Kind of plan").select_option("legislature")
    expect(page.get_by_text("city, or blank. Choose it below.")).to_be_visible()
    page.get_by_role("button", name="Remove this measure").click()
    page.get_by_label("Districts", exact=True).fill("4")
    page.get_by_label("Seconds to search").fill("0.1")
    expect(page.get_by_label("At most (%)")).to_have_value("10")
    request = submitted_request(page, town.api)
    assert request["objectives"][0].items() >= {"column": "COUNTY", "count": "excess"}.items()
    assert (request["tolerance"], request["constraints"][0]["max"]) == (0.1, 0.1)


def test_an_added_plan_becomes_a_start_without_emptying_the_form(sign_in, user, town, town_file):
    town_map = user.upload(town_file, population="POP", id="GEOID")
    assignment = town.api.get(f"{town.path}/plans/{town.frontier['plans'][0]['id']}.csv").content
    page = sign_in(user, f"#/maps/{town_map['id']}")
    page.get_by_label("Districts", exact=True).fill("4")
    page.get_by_text("Add an existing plan").click()
    upload = {"name": "plan.csv", "mimeType": "text/csv", "buffer": assignment}
    page.get_by_label("Assignment file").set_input_files(upload)
    page.get_by_label("Plan name").fill("Proposal")
    page.get_by_role("button", name="Add plan").click()
    page.get_by_label("Start from").select_option("Proposal")
    assert submitted_request(page, user)["start"] == [{"column": "Proposal"}]


def test_warnings_are_found_on_the_map_and_links_can_be_changed(sign_in, user, town_file):
    town_map = user.upload(town_file, population="POP", id="GEOID")
    page = sign_in(user, f"#/maps/{town_map['id']}")
    page.get_by_role("button", name="Show on the map").click()
    expect(page.locator(".map.zoomed").get_by_role("img", name="2 units high")).to_be_visible()
    page.get_by_text("Link or unlink").click()
    page.get_by_label("One unit", exact=True).fill(ISLAND)
    page.get_by_label("The other unit").fill("7-7")
    page.get_by_role("button", name="Change neighbours").click()
    expect(page.get_by_text(f"{town_map['edges'] + 1} pairs of neighbours")).to_be_visible()
    [old] = town_map["links"]
    page.get_by_label("One unit", exact=True).fill(ISLAND)
    page.get_by_label("The other unit").fill(old["neighbour"])
    page.get_by_role("combobox", name="Change").select_option("remove")
    page.get_by_role("button", name="Change neighbours").click()
    expect(page.locator(".links button")).to_have_text([f"{ISLAND} \N{EN DASH} 7-7"])
    expect(page.locator(".units")).not_to_contain_text(old["neighbour"])
    expect(page.get_by_role("img", name="2 units high")).to_be_visible()


def test_a_map_without_shapes_gets_its_plot_and_tables(sign_in, user, town, tmp_path):
    graph = tmp_path / "town.json"
    graph.write_bytes(town.api.get(f"/v1/maps/{town.map['id']}/graph.json").content)
    graph_map = user.upload(graph, population="POP")
    job = user.run(map=graph_map["id"], districts=4, tolerance=0.1, stop={"bursts": 20})
    page = sign_in(user, f"#/jobs/{job['id']}")
    assert len(rows_of(page, "Districts")) == 4
    assert page.locator(".scatter .mark.plan").count() == job["frontier_size"]
    expect(page.get_by_text("no shapes")).to_be_visible()
    expect(page.get_by_role("button", name="GeoJSON")).to_have_count(0)


def test_a_failed_job_says_why(sign_in, town):
    impossible = [{"criterion": "polsby_popper", "min": 0.99}]
    request = {"districts": 4, "tolerance": 0.2, "constraints": impossible, "stop": {"bursts": 5}}
    job = town.api.run(map=town.map["id"], **request)
    page = sign_in(town.api, f"#/jobs/{job['id']}")
    expect(page.locator(".problem")).to_contain_text(job["error"]["detail"].partition("`")[0])
    expect(page.locator(".problem")).to_contain_text("“Polsby-Popper compactness” is")
    expect(page.locator(".card:visible")).to_have_count(0)
