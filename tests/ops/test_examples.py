"""The examples in the manual, run as written on the installed package.

Blocks marked `bash` or `python` are run. Those marked `sh` install or start things, and are not.
"""

import json
import re

import geopandas
import pandas as pd
import psutil
import pytest

from burstfront import example
from tests.support.manual import ROOT, blocks

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture
def follow(installed, user, tmp_path):
    """Run a page's examples in a folder in which `burstfront up` seems to have been started."""
    (tmp_path / "burstfront-data").mkdir()
    credentials = json.dumps({"url": user.url, "key": user.key})
    (tmp_path / "burstfront-data/credentials.json").write_text(credentials)

    def run(page, language="bash", **environment):
        program = ["python"] if language == "python" else ["bash", "-euo", "pipefail"]
        script = "\n".join(blocks(page, language))
        return installed.run(*program, "-c", script, cwd=tmp_path, **environment)

    return run


def districts_in(path):
    return {each["properties"]["district"] for each in json.loads(path.read_text())["features"]}


def test_readme(follow, tmp_path):
    (tmp_path / "burstfront").mkdir()
    (tmp_path / "burstfront/example").symlink_to(example.IOWA.parent)
    follow("README.md")
    assert len(districts_in(tmp_path / "frontier.geojson")) == 4


def test_quick_start(follow, user, tmp_path):
    marker = f"started for {tmp_path}"
    printed = follow("docs/quickstart.md", STARTED_BY=marker).stdout
    environments = [each.info["environ"] or {} for each in psutil.process_iter(["environ"])]
    assert marker not in [each.get("STARTED_BY") for each in environments]
    for folder in ("burstfront-demo", "first", "second"):
        assert len(districts_in(tmp_path / folder / "frontier.geojson")) == 4
        best = json.loads((tmp_path / folder / "frontier.json").read_text())["plans"][0]["id"]
        assert best in printed
        assert best in (tmp_path / folder / "report.html").read_text()
    demo = json.loads((tmp_path / "burstfront-demo/frontier.json").read_text())
    assert demo["repeat"]["request"]["method"] == "hybrid"
    assert demo["starts"][0]["dominated_by"]
    assert len(districts_in(tmp_path / "frontier.geojson")) == 4
    assert user.get(printed.split()[-1]).status_code == 200


def test_python_without_servers(installed, tmp_path):
    (tmp_path / "burstfront-demo").symlink_to(example.IOWA.parent)
    (notebook,) = blocks("docs/quickstart.md", "python")
    assert len([line for line in notebook.splitlines() if line]) <= 5
    plotted = "from matplotlib import pyplot; assert len(pyplot.gca().lines[0].get_xdata()) > 1"
    script = "\n".join([notebook, plotted, *blocks("docs/python.md", "python")])
    assert "'reock'" in installed.run("python", "-c", script, cwd=tmp_path, MPLBACKEND="agg").stdout


@pytest.mark.parametrize(("language", "made"), [("bash", "plan.csv"), ("python", "plan.gpkg")])
def test_integrating(follow, user, tmp_path, language, made):
    (tmp_path / "burstfront-demo").symlink_to(example.IOWA.parent)
    for _ in range(2 if language == "bash" else 1):  # Its idempotency key must allow a second run.
        follow("docs/integrating.md", language, BURSTFRONT_URL=user.url, BURSTFRONT_KEY=user.key)
    assert (tmp_path / made).stat().st_size > 0
    assert {job["status"] for job in user.read("/v1/jobs")["items"]} == {"succeeded"}


def test_a_citys_files_become_a_block_equivalency_file(follow, shared_data, tmp_path):
    (tmp_path / "blocks.zip").symlink_to(shared_data / "providence_blocks.zip")
    (tmp_path / "precincts.zip").symlink_to(shared_data / "ri_precincts.zip")
    blocks = geopandas.read_file(tmp_path / "blocks.zip").set_index("GEOID10").to_crs(32130)
    homes = blocks.sample(15, random_state=1).representative_point()
    degrees = homes.to_crs(4326)
    pd.DataFrame({"latitude": degrees.y, "longitude": degrees.x}).to_csv(
        tmp_path / "incumbents.csv"
    )
    circles = blocks.sample(40, random_state=2).centroid.buffer(400)
    circles.to_crs(4326).to_file(tmp_path / "communities.geojson")

    printed = follow("docs/layers.md")
    follow("docs/layers.md", "python")
    assert "204,122 of 248,124 in 'PRES16D'" in printed.stderr
    assert (tmp_path / "local.csv").read_bytes() == (tmp_path / "equivalency.csv").read_bytes()
    plan = pd.read_csv(tmp_path / "equivalency.csv", dtype=str, index_col="GEOID").District
    assert (set(plan.index), plan.nunique()) == (set(blocks.index), 15)
    people = blocks.TOTPOP.groupby(plan).sum()
    assert (people / people.mean() - 1).abs().max() <= 0.05
    members = [blocks.intersection(circle).area > blocks.area / 2 for circle in circles]
    best = pd.read_csv(tmp_path / "frontier.csv").iloc[0]
    assert best.communities == sum(plan[inside].nunique() > 1 for inside in members)
    assert best.incumbent_pairs == 15 - plan[homes.index].nunique()
    assert best.splits == (plan.groupby(plan.index.str[:11]).nunique() > 1).sum()


def test_the_residents_flow(follow, stack, tmp_path):
    (tmp_path / "burstfront-demo").symlink_to(example.IOWA.parent)
    (flow,) = blocks("docs/plans.md", "python")
    assert len(flow.splitlines()) < 20
    operator = stack.admin.new_user(admin=True)
    done = follow("docs/plans.md", "python", BURSTFRONT_URL=stack.url, BURSTFRONT_KEY=operator.key)
    assert re.search(r"^[1-9]\d* plans are better.*\[\]\n[1-9]\d* people change", done.stdout)
    assert "Proposed districts" in (tmp_path / "packet.html").read_text()
    # Other tests expect no public map.
    for each in operator.read("/v1/users", limit=2)["items"]:
        stack.admin.expect(204, "DELETE", f"/v1/users/{each['id']}")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    def exists(file, anchor):
        target = page.parent / file if file else page
        if not (anchor and target.exists()):
            return target.exists()
        headings = re.findall(r"^#+ (.+)", target.read_text().lower(), re.M)
        return anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]

    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text())
    assert [link for link in links if not exists(*link)] == []
