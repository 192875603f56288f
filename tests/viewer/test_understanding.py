"""Who lives in each district, what is split, the map's layers, and what a link may show."""

import io
import re
import threading
from collections import Counter, defaultdict
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import pytest
from burstfront.service.app import create_app
from PIL import Image
from playwright.sync_api import expect
from werkzeug.serving import make_server

from burstfront.errors import BurstfrontError
from burstfront.settings import Settings, load_settings
from tests.support.api import Api, wait_until
from tests.viewer.town import find, place_of, rows_of, selected_number, units_of


def colour_at(page, unit):
    x, y = place_of(page, unit)
    clip = {"x": x - 12, "y": y - 12, "width": 1, "height": 1}
    return Image.open(io.BytesIO(page.screenshot(clip=clip))).getpixel((0, 0))[:3]


def test_the_tables_give_groups_votes_rules_and_splits(open_page, town, town_file):
    page = open_page(town.link)
    plan = town.frontier["plans"][selected_number(page) - 1]
    totals, counties = defaultdict(Counter), defaultdict(Counter)
    for unit in units_of(town_file):
        district = plan["assignment"][unit["GEOID"]]
        totals[district].update({name: unit[name] for name in ("POP", "HISP", "DEM", "REP")})
        counties[unit["COUNTY"]][district] += unit["POP"]
    assert [row[4:6] for row in rows_of(page, "Districts")] == [
        [f"{each['DEM'] / (each['DEM'] + each['REP']):.1%}", f"{each['HISP'] / each['POP']:.1%}"]
        for _, each in sorted(totals.items())
    ]
    assert dict(rows_of(page, "Splits of COUNTY")) == {
        name: "; ".join(f"{people:,} in district {each}" for each, people in parts.most_common())
        for name, parts in counties.items()
        if len(parts) > 1
    }
    cut_edges = str(plan["measures"]["cut_edges"])
    assert ["Cut edges", cut_edges, "at most 60", "yes"] in rows_of(page, "Rules")
    assert ["Seats not searched", str(plan["measures"]["seats"])] in [
        row[:2] for row in rows_of(page, "Scores")
    ]
    assert town.frontier["objectives"][0]["bound"] is not None
    assert rows_of(page, "Best scores")[0][2].endswith("%")


def test_units_are_shaded_named_and_found(open_page, town):
    page = open_page(town.link)
    plan = town.frontier["plans"][selected_number(page) - 1]["assignment"]
    page.get_by_label("Shade by").select_option("HISP")
    expect(page.get_by_label("As a share")).to_be_checked()
    expect(page.locator(".plan .legend")).to_contain_text("from 60%")
    shades = [sum(colour_at(page, f"{x}-0")) for x in (0, 3, 5, 7)]
    assert shades == sorted(set(shades), reverse=True)

    page.get_by_label("Regions").select_option("COUNTY")

    def tooltip():
        page.mouse.click(*place_of(page, "4-7"))
        return page.locator(".map .tooltip").inner_text()

    wait_until(lambda: "COUNTY: <b>Shire</b> 12" in tooltip())
    for text, unit in [("5-2", "5-2"), ("ecluse 1-6", "1-6"), ("0.035, 0.065", "6-3")]:
        expect(find(page, text)).to_contain_text(re.compile(f"{unit} .* district {plan[unit]}"))
    expect(find(page, "45, 45")).to_contain_text("not on the map")
    expect(find(page, "secret")).to_contain_text("Nothing has that name")


def test_a_link_shows_no_column_that_its_owner_did_not_choose(town):
    share = town.api.expect(201, "POST", f"{town.path}/shares")
    link, anyone, plan = share["url"], Api(town.api.url), town.frontier["plans"][0]["id"]
    assert anyone.read(f"{link}/view")["columns"] == {"numbers": ["POP"], "regions": []}
    for route in (
        "view",
        "view/plan",
        "outlines.json",
        f"plans/{plan}.html",
        "packet.html?start=0",
    ):
        answer = anyone.get(f"{link}/{route}")
        assert answer.status_code == 200
        assert not re.search("Shire|secret|PRIVATE|cluse", answer.text), route
    for address in (link, town.link):
        for route in ("view/column?name=", "view/plan?regions=", f"plans/{plan}.html?regions="):
            assert "OLD" not in str(anyone.expect(404, "GET", f"{address}/{route}PRIVATE"))
        anyone.expect(422, "GET", f"{address}/packet.html?column=PRIVATE")
        assert anyone.post(f"{address}/view/plan", json={}).status_code == 405
    town.api.expect(422, "POST", f"{town.path}/shares", json={"columns": ["NOTHING"]})
    town.api.expect(204, "DELETE", f"{town.path}/shares/{share['id']}")


def test_members_and_nesting_are_asked_for_and_shown(sign_in, town):
    page = sign_in(town.api, f"#/maps/{town.map['id']}")
    page.get_by_text("More options").click()
    page.get_by_label("Districts", exact=True).fill("5")
    page.get_by_label("Tolerance").fill("30")
    page.get_by_label("Members", exact=True).fill("1, 1, 2, 2, 2")
    page.get_by_label("Within").select_option("OLD")
    page.get_by_label("Bursts", exact=True).fill("5")
    page.get_by_label("Seed").fill("1")
    page.get_by_role("button", name="Start the search").click()
    expect(page.get_by_text("5 districts with 8 members, nested in OLD")).to_be_visible()
    rows = rows_of(page, "Districts")
    assert [int(row[1]) for row in rows] == [1, 1, 2, 2, 2]
    for _, members, people, surplus, *_ in rows:
        ideal = town.map["population"] * int(members) / 8
        figures = [
            int(text.replace(",", "").replace("\N{MINUS SIGN}", "-")) for text in (people, surplus)
        ]
        assert figures[1] == round(figures[0] - ideal)
    assert ["Districts that cross a border of OLD", "0", "none allowed", "yes"] in rows_of(
        page, "Rules"
    )


@pytest.fixture
def tile_server():
    """Serves black for one tile of each zoom, which begins at 0, 0, and white for the others."""
    asked = []

    class Tiles(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append((self.path, self.headers["Referer"]))
            z, x, y = map(int, self.path.strip("/").split("/"))
            is_corner = (x, y) == (2 ** (z - 1), 2 ** (z - 1) - 1)
            self.send_response(200)
            self.end_headers()
            Image.new("L", (1, 1), 0 if is_corner else 255).save(self.wfile, "PNG")

    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        threading.Thread(target=server.serve_forever, args=[0.05]).start()
        yield f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}", asked
        server.shutdown()


def test_a_base_map_lies_under_the_units_and_learns_no_token(open_page, stack, town, tile_server):
    url, asked = tile_server
    servers = {"database_url": stack.database_url, "redis_url": stack.redis_url}
    app = create_app(Settings(**servers, basemap_url=url, basemap_attribution="<i>Us</i>"))
    server = make_server("127.0.0.1", 0, app, threaded=True)
    threading.Thread(target=server.serve_forever, args=[0.05]).start()
    try:
        origin = f"http://127.0.0.1:{server.server_port}"
        page = open_page(origin + urlsplit(town.link).path)
        selected_number(page)
        expect(page.get_by_text("Base map: <i>Us</i>")).to_be_visible()
        wait_until(lambda: colour_at(page, "0-0") == (0, 0, 0))
        # The town is 0.08 degrees high, and a tile at zoom 13 is 0.044.
        assert {path.split("/")[1] for path, _ in asked} == {"13"}
        assert colour_at(page, "3-3") == (0, 0, 0)
        assert (0, 0, 0) not in [colour_at(page, unit) for unit in ("5-3", "3-4")]
        assert {referer for _, referer in asked} == {f"{origin}/"}
        page.get_by_label("Base map").uncheck()
        assert colour_at(page, "0-0") != (0, 0, 0)
    finally:
        server.shutdown()
        app.extensions["burstfront"].database.close()


@pytest.mark.parametrize("url", ["https://a.example/{z}/{x}", "https://a;script-src/{z}/{x}/{y}"])
def test_a_base_map_must_be_a_plain_template(monkeypatch, url):
    monkeypatch.setenv("BURSTFRONT_BASEMAP_URL", url)
    with pytest.raises(BurstfrontError, match="BURSTFRONT_BASEMAP_URL"):
        load_settings()
