"""How long a reader of a large map waits, as Chromium's own clock has it."""

import shutil
from typing import TYPE_CHECKING

from benchmarks.harness import Results, Unavailable, spread, table
from benchmarks.service.stack import generated_map, throwaway_stack

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Page

REQUEST = {
    "districts": 14,
    "tolerance": 0.05,
    "objectives": [{"criterion": "population_deviation"}, {"criterion": "polsby_popper"}],
    "measures": [
        {"criterion": "splits", "column": "COUNTY"},
        {"criterion": "opportunity_districts", "group": "MINORITY", "total": "VAP"},
        {"criterion": "seats", "votes": ["DEM", "REP"]},
    ],
    "seed": 1,
}
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser")
VISITS = 4
CHANGES = 8
PATIENCE_MS = 120_000

# Notes each press of the pointer, and the first frame after each change of the map or the scores.
_STOPWATCH = """key => {
  sessionStorage.setItem("burstfront-key", key);
  window.times = { input: [], map: [], scores: [] };
  addEventListener("pointerdown", () => times.input.push(performance.now()), true);
  const afterFrame = list =>
    requestAnimationFrame(() => setTimeout(() => list.push(performance.now())));
  new MutationObserver(changes => {
    const has = selector => changes.some(({ target }) => target.matches(selector));
    if (has(".map canvas[aria-label]")) afterFrame(times.map);
    if (has(".standing:not(:empty)")) afterFrame(times.scores);
  }).observe(document, { subtree: true, childList: true, attributeFilter: ["aria-label"] });
}"""


def measure(quick: bool) -> Results:
    from playwright.sync_api import sync_playwright

    chromium = next(filter(None, map(shutil.which, BROWSERS)), None)
    if not chromium:
        raise Unavailable("needs Chromium on PATH")
    units = 10_000 if quick else 250_000
    with throwaway_stack(workers=1) as (stack, client), sync_playwright() as playwright:
        ready = generated_map(stack, units).upload(client)
        job = client.submit(ready, **REQUEST, stop={"seconds": 3 if quick else 20})  # type: ignore[arg-type]
        job = client.wait(job, progress=False)
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
        first_maps = []
        for visit in range(VISITS):
            page = _open(browser, f"{stack.url}/#/jobs/{job['id']}", stack.key)
            first_maps.append(page.evaluate("times.map[0]"))
            if visit < VISITS - 1:
                page.context.close()
        return {
            "units": units,
            "plans": job["frontier_size"],
            "first_map": first_maps,
            "other_plan": _step_through_plans(page, job["frontier_size"]),
            "edit": _paint(page),
        }


def report(results: Results) -> str:
    first, *later = results["first_map"]
    rows = [
        ["The first map, for the job's first reader", spread([first], ",.0f")],
        ["The first map, for a later reader", spread(later, ",.0f")],
        ["Another plan, not seen before", spread(results["other_plan"], ",.0f")],
        ["An edit's scores", spread(results["edit"], ",.0f")],
    ]
    return f"""## The viewer

Chromium, with no graphics card, opens a job on a generated map of {results["units"]:,} units, over
loopback. The job has {REQUEST["districts"]} districts, two objectives and three measures. Each
reader has an empty browser cache. A time runs from the navigation or the click to the frame that
shows the result. The table gives the median and the range.

{table(["Wait", "Milliseconds"], rows)}
"""


def _open(browser: "Browser", url: str, key: str) -> "Page":
    page = browser.new_context(viewport={"width": 1360, "height": 900}).new_page()
    page.set_default_timeout(PATIENCE_MS)
    page.add_init_script(f"({_STOPWATCH})({key!r})")
    page.goto(url)
    page.locator(".plan-cards li:last-child canvas[width]").wait_for()
    return page


def _step_through_plans(page: "Page", count: int) -> list[float]:
    """The shortlist's plans are already loaded, so they do not count."""
    listed = page.locator(".plan-cards .open strong").all_inner_texts()
    page.get_by_role("slider", name="scatter plot").press("Home")
    page.get_by_role("img", name="Map of Plan 1.").wait_for()
    waits = []
    for number in range(2, min(count, CHANGES + len(listed)) + 1):
        page.get_by_role("button", name="Next plan").click()
        wait = _wait_for(page, "map")
        if f"Plan {number}" not in listed:
            waits.append(wait)
    if not waits:
        raise RuntimeError("The search found no plan beyond the shortlist.")
    return waits


def _paint(page: "Page") -> list[float]:
    page.get_by_role("button", name="Edit", exact=True).click()
    _wait_for(page, "scores")
    page.get_by_label("Brush").select_option(label="Large")
    waits = []
    for stroke in range(CHANGES):
        # The first dab may fall within its own district. Each later one changes the last.
        page.get_by_role("radio").nth(stroke % 2).check()
        page.locator(".map canvas").click()
        if stroke == 0:
            page.wait_for_timeout(2_000)
        else:
            waits.append(_wait_for(page, "scores"))
    return waits


def _wait_for(page: "Page", result: str) -> float:
    waited = f"() => times.{result}.find(time => time > times.input.at(-1)) - times.input.at(-1)"
    for _ in range(PATIENCE_MS // 500):
        page.wait_for_timeout(500)
        if (milliseconds := page.evaluate(waited)) > 0:
            return round(milliseconds, 1)
    raise TimeoutError(f"The page never showed its {result}.")
