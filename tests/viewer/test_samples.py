"""Ordinary plans behind the frontier."""

from playwright.sync_api import expect

import burstfront
from burstfront import Client
from tests.viewer.town import REQUEST


def test_the_cloud_is_drawn_with_its_caveat_and_can_be_hidden(open_page, town, town_file, tmp_path):
    request = REQUEST | {"samples": 80}
    burstfront.optimize(town_file, population="POP", id="GEOID", **request).save(tmp_path)
    with Client(town.api.url, town.api.key) as client:
        job = client.submit(town.api.read(town.path)["map"], **request)
        served = open_page(client.share(job)["url"])
    report = open_page((tmp_path / "report.html").as_uri(), offline=True)
    for page in (served, report):
        cloud = page.locator(".scatter .samples")
        assert cloud.get_attribute("d").count("M") > 40
        expect(page.get_by_text("no calibrated ensemble")).to_be_visible()
        page.get_by_label("Show ordinary plans").uncheck()
        expect(cloud).to_have_count(0)
    plain = open_page(town.link)
    expect(plain.locator(".scatter .mark").first).to_be_attached()
    expect(plain.get_by_label("Show ordinary plans")).to_be_hidden()
