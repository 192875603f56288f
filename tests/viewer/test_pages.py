"""Share links, embedding, the pages' policy and the interactive contract."""

import functools
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests.support.api import Api
from tests.viewer.town import plan_shown


@pytest.fixture
def other_site(tmp_path):
    """The address of a site with another origin, which serves `tmp_path`."""
    handler = functools.partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.05]).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def test_a_link_is_created_embedded_and_revoked(sign_in, open_page, town, other_site, tmp_path):
    page = sign_in(town.api, f"#/jobs/{town.job['id']}")
    page.get_by_role("button", name="Share", exact=True).click()
    page.get_by_label("A new link works").select_option(label="For 7 days")
    page.get_by_role("button", name="Create a link").click()
    expect(page.locator(".share")).to_have_count(2)
    values = page.locator(".share input").evaluate_all("inputs => inputs.map(i => i.value)")
    index = next(n for n in range(0, len(values), 3) if values[n] != town.link)
    link, frame, geojson_url = values[index : index + 3]

    made = next(s for s in town.api.read(f"{town.path}/shares")["items"] if s["url"] == link)
    assert made["columns"] == ["COUNTY"] and made["expires_at"]

    (tmp_path / "index.html").write_text(frame)
    site = open_page(other_site)
    expect(site.frame_locator("iframe").locator(".map canvas")).to_be_visible()
    count = "async url => (await (await fetch(url)).json()).features.length"
    assert site.evaluate(count, geojson_url) == 4 * len(town.frontier["plans"])

    entry = page.locator(".share", has=page.locator(f'input[value="{link}"]'))
    entry.get_by_role("button", name="Revoke").click()
    expect(page.locator(".share")).to_have_count(1)
    assert site.goto(link).status == 404
    expect(site.get_by_text("revoked")).to_be_visible()
    assert Api(town.api.url).get(town.link).status_code == 200


def test_only_a_share_may_be_framed_and_no_page_allows_inline_code(town):
    anyone = Api(town.api.url)
    for address in ("/", "/docs", town.link):
        policy = anyone.get(address).headers["Content-Security-Policy"]
        assert policy.startswith("default-src 'none'; script-src 'self';")
        assert "unsafe" not in policy
        assert ("frame-ancestors 'none'" in policy) == (address != town.link)


def test_a_request_can_be_sent_from_the_docs_page(open_page, user):
    page = open_page(f"{user.url}/docs")
    page.get_by_role("button", name="Authorize", exact=True).click()
    page.locator(".auth-container input").fill(user.key)
    page.get_by_role("button", name="Apply credentials").click()
    page.locator(".auth-container").get_by_role("button", name="Close").click()
    page.locator('[data-path="/v1/usage"]').click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text(user.id)


def test_a_link_works_in_a_sandboxed_frame(open_page, town, other_site, tmp_path):
    sandbox = 'sandbox="allow-scripts allow-downloads" width="100%" height="900"'
    (tmp_path / "index.html").write_text(f'<iframe src="{town.link}" {sandbox}></iframe>')
    site = open_page(other_site)
    frame = site.frame_locator("iframe")
    frame.get_by_role("slider", name="scatter plot").press("Home")
    plan_shown(frame, "Plan 1")
    with site.expect_download() as download:
        frame.get_by_role("button", name="CSV", exact=True).click()
    assert download.value.suggested_filename == f"plan-{town.frontier['plans'][0]['id']}.csv"
