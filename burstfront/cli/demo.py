"""`burstfront demo`: Iowa's congressional districts, searched through HTTP on a throwaway stack."""

from __future__ import annotations

import json
import shutil
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from burstfront import example
from burstfront.cli.options import FOLDER
from burstfront.cli.output import report_stack_events, tell
from burstfront.cli.signals import interrupt_once
from burstfront.io.summaries import frontier_text
from burstfront.local.machine import prepare_folder

if TYPE_CHECKING:
    from burstfront.client.api import Client
    from burstfront.io.documents import Job

REQUEST: dict[str, Any] = {
    "objectives": [
        {"criterion": "population_range", "unit": "people", "name": "range_in_people"},
        {"criterion": "polsby_popper"},
    ],
    "measures": [{"criterion": "core_retention", "column": example.ENACTED}],
    "start": [{"column": example.ENACTED}],
    "seed": 1,
    "stop": {"seconds": 5},
}
_LEGEND = """\
range_in_people: the largest district's population less the smallest's. Lower is better.
polsby_popper:   the compactness of the least compact district. Higher is better.
core_retention:  the share of people who stay in their district. Measured, not searched for.
The start is the plan enacted in 2021. Every plan keeps all counties whole."""


@click.command()
@click.option(
    "--out", type=FOLDER, default="burstfront-demo", show_default=True, help="Folder for results."
)
def demo(out: Path) -> None:
    """Start the service, search Iowa's counties, and stop again.

    The default method trades equal population against compactness for five seconds, starting
    from the congressional plan enacted in 2021.
    """
    interrupt_once()
    report_stack_events()
    prepare_folder(out)
    from burstfront.client.api import Client
    from burstfront.stack.local import Stack, private_environment

    with (
        tempfile.TemporaryDirectory(prefix="burstfront-demo-") as data,
        Stack(Path(data), private_environment(slice_seconds=0.5), port=0) as stack,
        Client(stack.url, stack.key) as client,
    ):
        job = _search(client)
        base = f"/v1/jobs/{job['id']}"
        client.download(f"{base}/frontier.geojson", out / "frontier.geojson")
        saved = client.download(f"{base}/frontier?assignments=true", out / "frontier.json")
        history = client.request("GET", f"{base}/history")
    frontier = json.loads(saved.read_bytes())
    shutil.copyfile(example.IOWA, out / example.IOWA.name)
    _write_report(out / "report.html", job, frontier, history)
    click.echo(f"\n{_LEGEND}\n\n{frontier_text(frontier)}\n")
    click.echo(f"The frontier as GeoJSON: {(out / 'frontier.geojson').absolute()}")
    click.echo(f"To explore it, open:     {(out / 'report.html').absolute()}")


def _search(client: Client) -> Job:
    iowa = client.upload(example.IOWA, example.POPULATION, id=example.UNIT_ID)
    tell(f"Uploaded Iowa: {iowa['units']} counties, {iowa['population']:,.0f} people")
    return client.wait(client.submit(iowa, example.DISTRICTS, **REQUEST))


def _write_report(path: Path, job: Job, frontier: dict[str, Any], history: dict[str, Any]) -> None:
    from burstfront.maps.ingest import MapOptions, read_map
    from burstfront.maps.plans import plan_from_assignment, plan_from_column
    from burstfront.viewer.report import write_report

    iowa = read_map(example.IOWA, MapOptions(example.POPULATION, example.UNIT_ID))
    write_report(
        path,
        iowa,
        title="Iowa's counties",
        frontier=frontier,
        history=history,
        plans={
            plan["id"]: plan_from_assignment(iowa.graph, plan["assignment"])[0]
            for plan in frontier["plans"]
        },
        starts=[plan_from_column(iowa.graph, example.ENACTED)[0]],
        stop_reason=job["stop_reason"],
    )
