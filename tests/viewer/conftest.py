"""A real browser, and one finished job for it to look at."""

import shutil
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.viewer.town import MARKUP, REQUEST, write_town

PATIENCE_MS = 90_000
# The shell draws no window of its own, which saves a quarter of the CPU time.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
SHOWN = ["COUNTY", "NAME", "HISP"]
DESKTOP = {"viewport": {"width": 1280, "height": 900}}


@pytest.fixture(scope="session")
def browser():
    found = filter(None, map(shutil.which, BROWSERS))
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        path = next(found, playwright.chromium.executable_path)
        if not shutil.which(path):
            pytest.skip("needs Chromium on PATH, or from `playwright install chromium`")
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def window(browser):
    """One per kind of device, since a window costs Chromium five times what a tab does.

    Tabs share nothing that matters: the key is in session storage.
    """
    windows = {}

    def window_for(**device):
        if repr(device) not in windows:
            windows[repr(device)] = browser.new_context(**DESKTOP | device)
            windows[repr(device)].new_page()  # It would close with its last tab.
        return windows[repr(device)]

    return window_for


@pytest.fixture
def open_page(window):
    """Opens pages; fails the test if one throws, breaks its policy or turns to another host."""
    pages, faults = [], []

    def note_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "file:", "data:", "blob:")):
            faults.append(request.url)

    def note_message(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_one(url, **device):
        page = window(**device).new_page()
        pages.append(page)
        page.on("popup", lambda popup: pages.append(popup))
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", faults.append)
        page.on("request", note_request)
        page.on("console", note_message)
        page.goto(url)
        return page

    yield open_one
    for page in pages:
        page.close()
    assert faults == []


@pytest.fixture
def sign_in(open_page):
    def sign_in_as(api, fragment="", **device):
        page = open_page(f"{api.url}/{fragment}", **device)
        page.get_by_label("API key").fill(api.key)
        page.keyboard.press("Enter")
        return page

    return sign_in_as


@pytest.fixture(scope="session")
def town_file(tmp_path_factory):
    return write_town(tmp_path_factory.mktemp("town") / "town.geojson")


@pytest.fixture(scope="session")
def town(stack, town_file):
    """The town's map, a job on it, that job's frontier and a share link."""
    api = stack.admin.new_user()
    town_map = api.upload(town_file, population="POP", id="GEOID", name=MARKUP)
    job = api.run(map=town_map["id"], **REQUEST)
    assert job["status"] == "succeeded", job["error"]
    path = f"/v1/jobs/{job['id']}"
    return SimpleNamespace(
        api=api,
        map=town_map,
        job=job,
        path=path,
        frontier=api.read(f"{path}/frontier", assignments="true"),
        link=api.expect(201, "POST", f"{path}/shares", json={"columns": SHOWN})["url"],
    )
