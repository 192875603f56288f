"""`burstfront plans`: the plans that you keep on a service."""

from __future__ import annotations

import itertools
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from burstfront.cli.documents import show_plan
from burstfront.cli.options import (
    OUT_FILE,
    encoding_option,
    level_option,
    metadata_option,
    numbering_option,
    plan_source,
    server_options,
)
from burstfront.cli.output import show, show_list, warn
from burstfront.client.paths import path_of

if TYPE_CHECKING:
    from burstfront.client.api import Client


def _counts(_: click.Context, __: click.Parameter, given: str | None) -> list[int] | None:
    try:
        return None if given is None else [int(each) for each in given.split(",")]
    except ValueError:
        raise click.BadParameter("write whole numbers with commas, such as 1,2,2.") from None


@click.group()
def plans() -> None:
    """Save, list, download and delete your own plans."""


@plans.command()
@click.argument("map_id")
@click.argument("plan")
@click.option("--name", help="The plan's name.  [default: PLAN]")
@click.option("--members", metavar="N,N", callback=_counts, help="By district, in order of label.")
@click.option("--lock", "locked", multiple=True, help="A district to lock. May be repeated.")
@click.option("--parent", metavar="ID", help="The saved plan that this is an edit of.")
@click.option("--districts", type=int, metavar="K", help="Refuse any other number of districts.")
@metadata_option(help="Your own text, stored with the plan. May be repeated.")
@click.option("--table-id", metavar="COL", help="The file's column of unit ids.")
@click.option("--column", metavar="COL", help="The file's column of districts.")
@click.option("--layer", help="Layer or table to read, if the file has several.")
@click.option("--crs", help="Coordinate system of the outlines, to use over the file's.")
@encoding_option
@server_options
def save(client: Client, map_id: str, plan: str, as_json: bool, **fields: Any) -> None:
    """Save a plan, and print its id.

    PLAN is a plan file, a column of the map, saved:ID or job:JOB/PLAN.
    """
    given = {name: value for name, value in fields.items() if value}
    if Path(plan).is_file():
        saved = client.save_plan(map_id, Path(plan), **given)
    else:
        saved = client.save_plan(map_id, plan_source(plan), **{"name": plan} | given)
    warn(saved["warnings"])
    show(saved, saved["id"], as_json)


@plans.command("list")
@click.option("--limit", type=click.IntRange(1), default=50, show_default=True, help="How many.")
@click.option("--map", metavar="MAP_ID", help="Only the plans of this map.")
@click.option("--name", help="Only those with this name.")
@click.option("--parent", metavar="ID", help="Only those made from this saved plan.")
@metadata_option(help="Only those with this metadata. May be repeated.")
@server_options
def list_plans(client: Client, limit: int, as_json: bool, **filters: Any) -> None:
    """List your saved plans, newest first."""
    fields = ("id", "name", "map", "locked", "created_at")
    show_list(itertools.islice(client.saved_plans(**filters), limit), fields, as_json)


@plans.command("show")
@click.argument("plan_id")
@click.option(
    "--out", type=OUT_FILE, help="Save as .csv, .geojson, .gpkg, .zip, .json or .html (a packet)."
)
@click.option("--job", metavar="JOB_ID", help="Score and judge it by this job's criteria.")
@numbering_option
@level_option
@server_options
def show_saved_plan(
    client: Client, plan_id: str, out: Path | None, as_json: bool, **query: Any
) -> None:
    """Print a saved plan's districts, or download the plan."""
    show_plan(client, path_of("plans", plan_id), out, as_json, **query)


@plans.command()
@click.argument("plan_id")
@server_options
def delete(client: Client, plan_id: str, as_json: bool) -> None:
    """Delete a saved plan. Jobs that used it keep their own copies."""
    client.delete_plan(plan_id)
    show({"id": plan_id}, "Deleted.", as_json)
