"""A small town on the equator with one island, and ways to read what a page shows of it."""

import json
import re
import shutil
import subprocess

import numpy as np
import pytest
from playwright.sync_api import expect
from shapely.geometry import box, mapping

SIDE = 8
DEGREES = 0.01
MARKUP = '</script><img src=x onerror="alert(1)">'
ISLAND = '=1+1,"<b>isle</b>"'
CELLS = {f"{x}-{y}": (x, y) for x in range(SIDE) for y in range(SIDE)} | {ISLAND: (SIDE + 1, 0)}
PHONE = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "has_touch": True}
REQUEST = {
    "districts": 4,
    "tolerance": 0.2,
    "objectives": [
        {"criterion": "population_deviation"},
        {"criterion": "polsby_popper", "name": MARKUP},
        {"criterion": "splits", "column": "COUNTY"},
    ],
    "constraints": [{"criterion": "cut_edges", "max": 60}],
    "measures": [
        {"criterion": "seats", "votes": ["DEM", "REP"]},
        {"criterion": "group_share", "group": "HISP"},
    ],
    "start": [{"column": "OLD"}],
    "method": "short_bursts",
    "seed": 1,
    "stop": {"bursts": 300},
}


def write_town(path):
    people = np.random.default_rng(1).integers(700, 1300, len(CELLS)).tolist()
    features = [
        {
            "type": "Feature",
            "geometry": mapping(box(*np.array([x, y, x + 1, y + 1]) * DEGREES)),
            "properties": {
                "GEOID": unit,
                "POP": population,
                "OLD": min(x // 2, 3) + 1,
                "COUNTY": f"<b>Shire</b> {x // 3}{y // 3}",
                "NAME": f"Écluse {unit}",
                "PRIVATE": f"secret {x % 2}",
                "HISP": population * x // 10,
                "DEM": population * y // 20,
                "REP": population * x // 20,
            },
        }
        for (unit, (x, y)), population in zip(CELLS.items(), people, strict=True)
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def printed_pages(pdf):
    """The text of each page, line by line as it is laid out."""
    if not shutil.which("pdftotext"):
        pytest.skip("needs pdftotext, from poppler-utils")
    done = subprocess.run(["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True)
    return done.stdout.decode().split("\f")[:-1]


def units_of(path):
    return [feature["properties"] for feature in json.loads(path.read_text())["features"]]


def place_of(page, unit):
    """Where on the page the middle of a unit is, while the whole map is in view."""
    canvas = page.locator(".map canvas")
    canvas.scroll_into_view_if_needed()
    box, (x, y) = canvas.bounding_box(), CELLS[unit]
    scale = min((box["width"] - 16) / (SIDE + 2), (box["height"] - 16) / SIDE)
    return (
        box["x"] + box["width"] / 2 + (x + 0.5 - (SIDE + 2) / 2) * scale,
        box["y"] + box["height"] / 2 - (y + 0.5 - SIDE / 2) * scale,
    )


def find(page, text):
    page.get_by_label("Find a unit").fill(text)
    page.keyboard.press("Enter")
    return page.locator(".found")


def plan_shown(page, title):
    """Wait until the map shows this plan."""
    expect(page.get_by_role("img", name=f"Map of {title}.")).to_be_visible()


def selected_number(page):
    expect(page.locator(".map canvas")).to_be_visible()
    return int(page.locator(".plan h2").inner_text().split()[1])


def rows_of(page, name):
    rows = page.get_by_role("group", name=name, exact=True).locator("tbody tr")
    expect(rows.first).to_be_visible()
    return rows.evaluate_all("rows => rows.map(row => [...row.cells].map(c => c.textContent))")


def painted_districts(page):
    """Each unit's district as a reader tells it: by the table's swatch of the unit's colour."""
    return page.evaluate(
        """([cells, width, height]) => {
          const canvas = document.querySelector(".map canvas");
          const scale = Math.min((canvas.width - 32) / width, (canvas.height - 32) / height);
          const swatches = [...document.querySelectorAll(".districts .swatch")];
          return Object.fromEntries(Object.entries(cells).map(([unit, [x, y]]) => {
            // The first pixel may lie on a dot of a locked district.
            const colours = [0, 5].map((shift) => canvas.getContext("2d").getImageData(
              canvas.width / 2 + (x + 0.25 - width / 2) * scale + shift,
              canvas.height / 2 - (y + 0.25 - height / 2) * scale, 1, 1).data.slice(0, 3));
            const swatch = swatches.find(
              s => colours.some(rgb => s.style.background === `rgb(${rgb.join(", ")})`));
            return [unit, parseInt(swatch?.parentNode.textContent)];
          }));
        }""",
        [CELLS, SIDE + 2, SIDE],
    )


def downloaded(page, group, label):
    with page.expect_download() as download:
        page.get_by_role("group", name=group).get_by_role("button", name=label).click()
    return download.value.path().read_bytes()


def submitted_request(page, api):
    page.get_by_role("button", name="Start the search").click()
    page.wait_for_url(re.compile("#/jobs/"))
    return api.read("/v1/jobs")["items"][0]["request"]


def add_criterion(page, role, title):
    page.get_by_role("button", name=f"Add {role}").click()
    page.locator("select:focus").select_option(label=title)
