"""Printing and saving the jobs and plans that several commands fetch."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import click

from burstfront.cli.output import show, show_saved, tell, warn
from burstfront.client.paths import with_query
from burstfront.io.documents import Job
from burstfront.io.summaries import table

if TYPE_CHECKING:
    from burstfront.client.api import Client

_PLAN_FILES = {".json": ""} | {end: end for end in (".geojson", ".csv", ".gpkg", ".zip", ".html")}
_DISTRICT_FIELDS = ("district", "population", "deviation", "units")
_MOVED_FIELDS = ("unit", "population", "old_district", "new_district")


def save(
    client: Client, path: str, endings: Mapping[str, str], out: Path, as_json: bool, **query: object
) -> None:
    if out.suffix.lower() not in endings:
        raise click.BadParameter(f"end it with one of {', '.join(endings)}.", param_hint="--out")
    show_saved(
        client.download(with_query(path + endings[out.suffix.lower()], **query), out), as_json
    )


def show_plan(client: Client, path: str, out: Path | None, as_json: bool, **query: object) -> None:
    """A frontier's plan or a saved one."""
    if query["level"] and not (out and out.suffix.lower() == ".csv"):
        raise click.UsageError("--level needs --out FILE.csv.")
    if out:
        save(client, path, _PLAN_FILES, out, as_json, **query)
        return
    plan = client.request("GET", with_query(path, **query))
    has_members = any(row["members"] > 1 for row in plan["districts"])
    fields = (*_DISTRICT_FIELDS, *["members"] * has_members)
    text = table([fields, *(map(row.get, fields) for row in plan["districts"])])
    if moved := plan.get("moved"):
        text += f"\n\n{moved['people']:,.0f} people ({moved['share']:.2%}) change district:\n"
        text += table([_MOVED_FIELDS, *(map(row.get, _MOVED_FIELDS) for row in moved["units"])])
    show(plan, text, as_json)


def show_job_started(client: Client, job: Job, wait: bool, as_json: bool) -> None:
    if wait:
        tell(f"Job {job['id']} goes on if you interrupt this.")
        job = client.wait(job, progress=not as_json)
    warn(job["warnings"])
    show(job, job["id"], as_json)
