"""report.html, the shortlist and the packet, with no servers."""

import shutil

from playwright.sync_api import expect

import burstfront
from tests.job.test_rules import town_with_a_speck
from tests.viewer.town import (
    MARKUP,
    REQUEST,
    downloaded,
    find,
    painted_districts,
    plan_shown,
    rows_of,
    selected_number,
)


def test_the_file_alone_shows_what_the_service_shows(open_page, town, town_file, tmp_path):
    frontier = burstfront.optimize(town_file, population="POP", id="GEOID", name=MARKUP, **REQUEST)
    listed = frontier.shortlist(3)
    assert listed == town.api.read(f"{town.path}/frontier", shortlist=3)["plans"]
    packet = frontier.packet(listed[0], tmp_path / "packet.html", numbering="geographic")
    answer = town.api.get(f"{town.path}/plans/{listed[0]['id']}.html?numbering=geographic")
    # Only the request differs, which on a service names the map.
    assert packet.read_text().partition("<pre>")[0] == answer.text.partition("<pre>")[0]
    frontier.save(tmp_path / "out")
    shutil.move(tmp_path / "out" / "report.html", tmp_path)
    shutil.rmtree(tmp_path / "out")

    report = open_page((tmp_path / "report.html").as_uri(), offline=True)
    served = open_page(town.link)
    expect(report.get_by_role("heading", level=1)).to_have_text(MARKUP)
    number = selected_number(report)
    assert number == selected_number(served)
    assert painted_districts(report) == town.frontier["plans"][number - 1]["assignment"]
    assert MARKUP in [row[0] for row in rows_of(report, "Scores")]
    for group, label in [("Download Plan", "CSV"), ("Download all plans", "Scores")]:
        assert downloaded(report, group, label) == downloaded(served, group, label)
    for page in (report, served):
        page.locator(".scatter .mark.start").click(force=True)
        plan_shown(page, "OLD")
    assert rows_of(report, "Districts") == rows_of(served, "Districts")
    assert rows_of(report, "Splits of COUNTY") == rows_of(served, "Splits of COUNTY")
    cards = [page.locator(".plan-cards li").all_inner_texts() for page in (report, served)]
    assert cards[0] == cards[1]
    expect(find(report, "0.075, 0.005")).to_contain_text("0-7")
    assert report.get_by_label("Regions").locator("option").all_inner_texts() == ["None", "COUNTY"]
    report.get_by_text("Technical details").click()
    expect(report.locator(".convergence .curve")).to_be_attached()


def test_the_page_never_calls_a_district_whole_that_is_in_pieces(open_page, tmp_path):
    request = {"objectives": [{"criterion": "cut_edges"}], "stop": {"bursts": 20}, "seed": 1}
    report = burstfront.optimize(town_with_a_speck(), "POP", 2, "ID", **request).save(tmp_path)[-1]
    page = open_page(report.as_uri(), offline=True)
    assert sorted("in pieces" in row[0] for row in rows_of(page, "Districts")) == [False, True]
    rules = {title: (value, met) for title, value, _, met in rows_of(page, "Rules")}
    assert rules["Districts in several pieces"] == rules["Detached pieces"] == ("1", "not asked")
    assert rules["Enclosed districts"] == ("0", "not asked")
