"""`burstfront jobs`: searches on a service, and their results."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from burstfront.cli import questions
from burstfront.cli.documents import save, show_job_started, show_plan
from burstfront.cli.options import (
    OUT_FILE,
    expires_in_option,
    level_option,
    metadata_option,
    numbering_option,
    request_options,
    server_options,
    tile_arguments,
)
from burstfront.cli.output import show, show_list, show_saved
from burstfront.client.paths import path_of, plan_path, segment, tile_path, with_query
from burstfront.io.summaries import frontier_text, table

if TYPE_CHECKING:
    from burstfront.client.api import Client

_FRONTIER_FILES = {".json": "?assignments=true", ".geojson": ".geojson", ".csv": ".csv"}


def _job_text(job: Mapping[str, Any]) -> str:
    rows = [
        (name, job[name])
        for name in ("id", "name", "map", "parent", "status", "stop_reason", "frontier_size")
    ]
    rows += [("metadata", f"{key}:{value}") for key, value in job["metadata"].items()]
    rows += job["progress"].items()
    rows += [("warning", warning["detail"]) for warning in job["warnings"]]
    if job["error"]:
        rows.append(("error", job["error"]["detail"]))
    return table(rows)


@click.group(commands=questions.COMMANDS)
def jobs() -> None:
    """Run searches on a service, and fetch their results."""


@jobs.command()
@click.argument("map_id")
@request_options
@click.option("--name", help="A title for the job.")
@metadata_option(help="Your own text, stored with the job. May be repeated.")
@click.option("--wait", is_flag=True, help="Return only when the job has ended.")
@server_options
def submit(
    client: Client, map_id: str, request: dict[str, Any], wait: bool, as_json: bool, **labels: Any
) -> None:
    """Start a search, and print the job's id."""
    from burstfront.spec.request import SearchRequest, parse

    parse(SearchRequest, request)  # its fields become keywords, so they must be real ones
    job = client.submit(
        map_id, **request | {name: value for name, value in labels.items() if value}
    )
    show_job_started(client, job, wait, as_json)


@jobs.command("wait")
@click.argument("job_id")
@click.option("--timeout", type=click.FloatRange(0), help="Give up waiting after these seconds.")
@server_options
def wait_for_job(client: Client, job_id: str, timeout: float | None, as_json: bool) -> None:
    """Wait until a job has ended. The exit code is 1 if it failed."""
    job = client.wait(job_id, progress=not as_json, timeout=timeout)
    show(job, _job_text(job), as_json)


@jobs.command("show")
@click.argument("job_id")
@server_options
def show_job(client: Client, job_id: str, as_json: bool) -> None:
    """Show a job's status and progress."""
    job = client.job(job_id)
    show(job, _job_text(job), as_json)


@jobs.command("list")
@click.option("--limit", type=click.IntRange(1), default=50, show_default=True, help="How many.")
@click.option("--map", metavar="MAP_ID", help="Only the jobs on this map.")
@click.option("--status", multiple=True, help="Only those with this status. May be repeated.")
@click.option("--name", help="Only those with this name.")
@click.option("--parent", metavar="JOB_ID", help="Only the follow-ups of this job.")
@metadata_option(help="Only those with this metadata. May be repeated.")
@server_options
def list_jobs(client: Client, limit: int, as_json: bool, **filters: Any) -> None:
    """List your jobs, newest first."""
    fields = ("id", "name", "map_name", "status", "frontier_size", "created_at")
    found = (client.jobs if as_json else client.briefs)(**filters)
    show_list(itertools.islice(found, limit), fields, as_json)


@jobs.command()
@click.argument("job_id")
@click.option("--out", type=OUT_FILE, help="Save as .geojson, .csv, or .json with assignments.")
@click.option(
    "--plan", "plans", multiple=True, help="Only this plan, in .geojson. May be repeated."
)
@click.option("--shortlist", type=click.IntRange(1), help="Only so many plans that really differ.")
@server_options
def frontier(
    client: Client,
    job_id: str,
    out: Path | None,
    plans: Sequence[str],
    shortlist: int | None,
    as_json: bool,
) -> None:
    """Print or save a job's frontier."""
    path = f"{path_of('jobs', job_id)}/frontier"
    ending = out and out.suffix.lower()
    if plans and (shortlist or ending != ".geojson"):
        raise click.UsageError("--plan needs --out FILE.geojson, and no --shortlist.")
    if shortlist and ending == ".csv":
        raise click.UsageError("--shortlist saves as .json or .geojson.")
    if shortlist and ending == ".geojson":
        plans, shortlist = [plan["id"] for plan in client.plans(job_id, shortlist=shortlist)], None
    if out:
        save(client, path, _FRONTIER_FILES, out, as_json, plan=plans, shortlist=shortlist)
    else:
        document = client.request("GET", with_query(path, shortlist=shortlist))
        show(document, frontier_text(document), as_json)


@jobs.command()
@click.argument("job_id")
@click.option("--out", type=OUT_FILE, help="Save as .json.")
@server_options
def samples(client: Client, job_id: str, out: Path | None, as_json: bool) -> None:
    """Print or save the scores of a job's ordinary plans."""
    path = f"{path_of('jobs', job_id)}/samples"
    if out:
        save(client, path, {".json": ""}, out, as_json)
        return
    document = client.request("GET", path)
    if scores := document["scores"]:
        rows = table([list(scores[0]), *(list(each.values()) for each in scores)])
        show(document, f"{rows}\n{document['caveat']}", as_json)
    else:
        show(document, "The job has no samples. Ask for some with --samples.", as_json)


@jobs.command()
@click.argument("job_id")
@click.argument("plan_id")
@click.option(
    "--out", type=OUT_FILE, help="Save as .csv, .geojson, .gpkg, .zip, .json or .html (a packet)."
)
@numbering_option
@level_option
@server_options
def plan(
    client: Client,
    job_id: str,
    plan_id: str,
    out: Path | None,
    numbering: str | None,
    level: str | None,
    as_json: bool,
) -> None:
    """Print one plan's districts, or save the plan."""
    show_plan(client, plan_path(job_id, plan_id), out, as_json, numbering=numbering, level=level)


@jobs.command()
@click.argument("job_id")
@click.argument("plan_id", required=False)
@click.option("--column", metavar="COL", help="In place of PLAN_ID, a plan of the map.")
@click.option("--start", type=click.IntRange(0), help="In place of PLAN_ID, a start, from 0.")
@click.option("--regions", metavar="COL", help="Draw these regions, and list their splits.")
@numbering_option
@click.option("--out", type=OUT_FILE, required=True, help="The .html file to write.")
@server_options
def packet(
    client: Client, job_id: str, plan_id: str | None, out: Path, as_json: bool, **options: Any
) -> None:
    """Save a plan's printable packet."""
    ways = {"id": plan_id, "column": options.pop("column"), "start": options.pop("start")}
    chosen = {name: value for name, value in ways.items() if value is not None}
    if len(chosen) != 1:
        raise click.UsageError("Give one of PLAN_ID, --column and --start.")
    show_saved(client.packet(job_id, chosen, out, **options), as_json)


@jobs.command()
@click.argument("job_id")
@click.argument("plan_id")
@click.option("--lon", type=float, required=True, help="Degrees east.")
@click.option("--lat", type=float, required=True, help="Degrees north.")
@numbering_option
@server_options
def locate(client: Client, job_id: str, plan_id: str, as_json: bool, **options: Any) -> None:
    """Print the unit and the district at a point."""
    found = client.locate(job_id, plan_id, **options)
    show(found, table(found.items()), as_json)


@jobs.command()
@click.argument("job_id")
@click.argument("plan_id")
@tile_arguments
@click.option("--out", type=OUT_FILE, required=True, help="The .mvt file to write.")
@numbering_option
@server_options
def tile(
    client: Client,
    job_id: str,
    plan_id: str,
    out: Path,
    numbering: str | None,
    as_json: bool,
    **zxy: int,
) -> None:
    """Save a vector tile of a plan's districts."""
    path = with_query(tile_path(plan_path(job_id, plan_id), **zxy), numbering=numbering)
    show_saved(client.download(path, out), as_json)


@jobs.command()
@click.argument("job_id")
@expires_in_option
@click.option("--column", "columns", multiple=True, help="A column to show too. May be repeated.")
@server_options
def share(
    client: Client, job_id: str, expires_in: float | None, columns: Sequence[str], as_json: bool
) -> None:
    """Print a new link that opens this job, read-only, without a key."""
    link = client.share(job_id, expires_in=expires_in, columns=columns)
    show(link, link["url"], as_json)


@jobs.command()
@click.argument("job_id")
@server_options
def unshare(client: Client, job_id: str, as_json: bool) -> None:
    """Revoke all of a job's links."""
    path = f"{path_of('jobs', job_id)}/shares"
    links = list(client.items(path))
    for link in links:
        client.request("DELETE", f"{path}/{segment(link)}")
    show(links, f"Links revoked: {len(links)}.", as_json)


@jobs.command()
@click.argument("job_id")
@server_options
def cancel(client: Client, job_id: str, as_json: bool) -> None:
    """Stop a job, and keep its frontier."""
    job = client.cancel(job_id)
    show(job, _job_text(job), as_json)


@jobs.command()
@click.argument("job_id")
@server_options
def delete(client: Client, job_id: str, as_json: bool) -> None:
    """Delete a job and its results."""
    client.request("DELETE", path_of("jobs", job_id))
    show({"id": job_id}, "Deleted.", as_json)
