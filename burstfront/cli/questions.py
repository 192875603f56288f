"""The commands of `burstfront jobs` that ask a frontier something."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import click

from burstfront.cli.documents import show_job_started
from burstfront.cli.options import plan_source, server_options
from burstfront.cli.output import show
from burstfront.io.summaries import table

if TYPE_CHECKING:
    from burstfront.client.api import Client


def _limits(_: click.Context, __: click.Parameter, given: Sequence[str]) -> dict[str, float]:
    try:
        found = {name: float(value) for name, value in (each.rsplit(":", 1) for each in given)}
    except ValueError:
        found = {}
    if len(found) < len(given) or not all(map(math.isfinite, found.values())):
        raise click.BadParameter("write each as NAME:VALUE, such as reock:0.3, and each name once.")
    return found


_limit_option = click.option(
    "--limit",
    "limits",
    metavar="NAME:VALUE",
    multiple=True,
    callback=_limits,
    help="Only plans that score this or better. May be repeated.",
)


@click.command()
@click.argument("job_id")
@click.argument("plans", metavar="[PLAN]...", nargs=-1)
@server_options
def compare(client: Client, job_id: str, plans: Sequence[str], as_json: bool) -> None:
    """Score plans by a job's criteria, and rank them against its frontier.

    A PLAN is a column of the map, saved:ID or job:JOB/PLAN. Without any, your saved plans of the
    job's map are compared.
    """
    named: list[tuple[str, Any]] = [(each, plan_source(each)) for each in plans]
    if not plans:
        named = [(each["name"], each) for each in client.saved_plans(map=client.job(job_id)["map"])]
    found = client.compare(job_id, [plan for _, plan in named])
    items = [
        {"name": name, **({"saved": plan["id"]} if "id" in plan else {}), **item}
        for (name, plan), item in zip(named, found, strict=True)
    ]
    scores = list(dict.fromkeys(name for item in items for name in item["scores"]))
    fields = ("name", "rank", "dominated_by")
    rows = (
        [*map(item.get, fields), *map(item["scores"].get, scores), item["broken_rules"]]
        for item in items
    )
    show(items, table([[*fields, *scores, "broken_rules"], *rows]), as_json)


@click.command()
@click.argument("job_id")
@click.argument("x")
@click.argument("y")
@_limit_option
@server_options
def tradeoff(
    client: Client, job_id: str, x: str, y: str, limits: dict[str, float], as_json: bool
) -> None:
    """Read a frontier on the scores X and Y. A step's price is the Y given up for each 1 of X."""
    steps = client.tradeoff(job_id, x, y, limits)
    rows = (map(step.get, ("plan", "x", "y", "price")) for step in steps)
    show(steps, table([("plan", x, y, "price"), *rows]), as_json)


@click.command("follow-up")
@click.argument("job_id")
@click.option("--trade", nargs=2, metavar="A B", help="Search on these two scores alone.")
@_limit_option
@click.option("--relax", metavar="NAME", help="Make this constraint an objective.")
@click.option("--improve", metavar="PLAN", help="A column, saved:ID or job:JOB/PLAN to improve.")
@click.option("--seconds", type=float, help="Stop each run after this CPU time.")
@click.option("--bursts", type=int, help="Stop each run after this many bursts.")
@click.option("--runs", type=int, help="Independent searches, merged into one frontier.")
@click.option("--seed", type=int, help="The same seed and bursts give the same frontier.")
@click.option("--name", help="A title for the job.")
@click.option("--wait", is_flag=True, help="Return only when the job has ended.")
@server_options
def follow_up(client: Client, job_id: str, wait: bool, as_json: bool, **options: Any) -> None:
    """Start a search that is like this job but for the options, and print its id."""
    given = {name: value for name, value in options.items() if value is not None}
    if stop := {name: given.pop(name) for name in ("seconds", "bursts") if name in given}:
        given["stop"] = stop
    if "improve" in given:
        given["improve"] = plan_source(given["improve"])
    show_job_started(client, client.follow_up(job_id, **given), wait, as_json)


COMMANDS = (compare, tradeoff, follow_up)
