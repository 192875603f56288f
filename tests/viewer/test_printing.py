"""A plan's packet, geographic numbering, and the page on paper."""

import io
import json
import re
from collections import defaultdict

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image
from playwright.sync_api import expect

from burstfront import Client
from burstfront.cli.main import main
from tests.support.api import Api
from tests.viewer.town import (
    CELLS,
    MARKUP,
    downloaded,
    painted_districts,
    rows_of,
    selected_number,
)


def test_the_packet_says_what_the_page_says_with_no_network(open_page, town, tmp_path):
    page = open_page(town.link)
    plan = town.frontier["plans"][selected_number(page) - 1]
    page.get_by_label("Compare with").select_option(label="OLD")
    moved = page.get_by_text("changed district from").inner_text().split()
    answer = Api(town.api.url).get(f"{town.link}/plans/{plan['id']}.html")
    assert answer.content == town.api.get(f"{town.path}/plans/{plan['id']}.html").content
    (tmp_path / "packet.html").write_bytes(answer.content)

    packet = open_page((tmp_path / "packet.html").as_uri(), offline=True)
    expect(packet.get_by_role("heading", level=1)).to_have_text(MARKUP)
    assert packet.locator("script, img, b").count() == 0
    assert rows_of(packet, "Districts, table 1") == rows_of(page, "Districts")
    proven = rows_of(page, "Best scores")[0][2]
    expect(packet.get_by_text(f"no valid plan scores below {proven}.")).to_be_visible()
    expect(packet.get_by_text("The frontier then holds the plan")).to_be_visible()
    for name, parts in rows_of(page, "Splits of COUNTY"):
        expect(packet.get_by_role("row", name=f"{name} {parts}")).to_be_visible()
    expect(packet.get_by_text(f"{moved[3]} people {moved[5]} in {moved[0]} units")).to_be_visible()
    assert packet.get_by_role("img").count() == 2 + 4
    repeat = town.frontier["repeat"]
    exact = repeat["request"] | {"stop": {"bursts": repeat["bursts"]}}
    assert json.loads(packet.locator("pre").inner_text()) == exact

    drawn = packet.evaluate(
        """cells => {
          const paths = [...document.querySelectorAll("[id^=district-]")];
          const middle = ([x, y]) => new DOMPoint((x + 0.5) * 1e4, (7.5 - y) * 1e4);
          const covers = cell => path => path.isPointInFill(middle(cell));
          return Object.values(cells).map(cell => paths.findIndex(covers(cell)) + 1);
        }""",
        CELLS,
    )
    assert dict(zip(CELLS, drawn, strict=True)) == plan["assignment"]


def test_districts_can_be_numbered_from_north_to_south_everywhere(open_page, town, tmp_path):
    page = open_page(town.link)
    plan = town.frontier["plans"][selected_number(page) - 1]
    cells = defaultdict(list)
    for unit, district in plan["assignment"].items():
        cells[district].append(CELLS[unit])
    order = sorted(
        cells, key=lambda district: (np.mean(cells[district], 0) * [1, -1])[::-1].tolist()
    )
    assert order != sorted(order)
    expected = {unit: order.index(district) + 1 for unit, district in plan["assignment"].items()}
    path = f"{town.path}/plans/{plan['id']}"
    document = town.api.read(path, numbering="geographic")
    assert document["assignment"] == expected
    assert [row["district"] for row in document["districts"]] == [1, 2, 3, 4]
    for unit, (x, y) in list(CELLS.items())[::9]:
        point = {"lon": (x + 0.5) / 100, "lat": (y + 0.5) / 100, "numbering": "geographic"}
        assert town.api.read(f"{path}/locate", **point)["district"] == expected[unit]

    page.get_by_label("Number from north to south").check()
    page.wait_for_url(lambda url: "numbering=geographic" in url)
    expect(page.locator(".card.plan")).to_have_attribute("aria-busy", "false")
    assert painted_districts(page) == expected
    table = downloaded(page, "Download Plan", "CSV")
    assert table == town.api.get(f"{path}.csv?numbering=geographic").content
    assert f"0-0,{expected['0-0']}\r\n".encode() in table


def test_the_client_and_the_command_give_what_the_routes_give(town, town_file, tmp_path):
    plan = town.frontier["plans"][0]
    with Client(town.api.url, town.api.key) as client:
        assert client.columns(town_file)["population"] == "POP"
        old = client.packet(town.job, {"column": "OLD"}, tmp_path / "old.html", regions="PRIVATE")
        assert "starting, saved or uploaded" in old.read_text() and "secret 1" in old.read_text()
        saved = client.packet(town.job, plan, tmp_path / "one.html", numbering="geographic")
        listed = [each["id"] for each in client.plans(town.job, shortlist=2)]
    assert "numbered from north to south" in saved.read_text()

    def command(*arguments):
        access = {"BURSTFRONT_URL": town.api.url, "BURSTFRONT_KEY": town.api.key}
        return CliRunner(env=access).invoke(main, arguments, catch_exceptions=False).stdout

    out = tmp_path / "other.html"
    job = town.job["id"]
    command("jobs", "plan", job, plan["id"], "--numbering", "geographic", "--out", str(out))
    assert out.read_bytes() == saved.read_bytes()
    command("jobs", "packet", job, "--column", "OLD", "--regions", "PRIVATE", "--out", str(out))
    assert out.read_bytes() == old.read_bytes()
    printed = json.loads(command("jobs", "frontier", job, "--shortlist", "2", "--json"))
    assert [each["id"] for each in printed["plans"]] == listed
    assert re.search(r"GEOID .* id\n", command("maps", "columns", str(town_file)))


def test_paper_of_another_width_does_not_stretch_the_map(open_page, town):
    page = open_page(town.link)
    selected_number(page)
    # Printing lays the page out anew and runs no script. A copy of the canvas has none either.
    page.locator(".map canvas").evaluate(
        """canvas => {
          const copy = canvas.cloneNode();
          copy.getContext("2d").drawImage(canvas, 0, 0);
          canvas.replaceWith(copy);
        }"""
    )
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 700, "height": 1000})
    picture = np.array(Image.open(io.BytesIO(page.locator(".map canvas").screenshot())))
    rows, columns = np.nonzero(picture[2:-2, 2:-2, :3].min(axis=2) < 200)
    assert np.ptp(columns) / np.ptp(rows) == pytest.approx(10 / 8, rel=0.02)
