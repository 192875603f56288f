"""`burstfront score`: measure one plan, with no servers."""

from pathlib import Path
from typing import Any, BinaryIO

import click

from burstfront.cli.options import (
    Pairs,
    addition_options,
    edge_options,
    json_flag,
    map_options,
    plan_file_options,
    preset_option,
    read_json,
)
from burstfront.cli.output import show, warn
from burstfront.cli.signals import exit_at_once, interrupt_once
from burstfront.io.summaries import score_text


@click.command()
@map_options
@edge_options
@addition_options
@click.option("--plan", metavar="PLAN", help="A column of the map, or a plan file.")
@plan_file_options("plan")
@click.option(
    "--spec",
    type=click.File("rb"),
    metavar="FILE",
    help="JSON with `objectives`, such as a job request; - reads standard input.",
)
@preset_option
@json_flag
def score(
    file: Path,
    add_edge: Pairs,
    remove_edge: Pairs,
    plan: str | None,
    spec: BinaryIO | None,
    preset: str | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Score any plan, valid or not, on this machine.

    Without --spec or --preset, the scores are population_deviation and polsby_popper.
    """
    request = read_json(spec, "The --spec file") if spec else {}
    if plan is not None:
        request["plan"] = plan
    if "plan" not in request:
        raise click.UsageError("Missing option '--plan'.")

    exit_at_once()
    from burstfront.job.scores import score_request
    from burstfront.local.plans import scoring_request
    from burstfront.local.search import explaining_compilation
    from burstfront.local.sources import open_map
    from burstfront.spec.presets import preset_request
    from burstfront.spec.request import JobRequest, ScoreRequest

    request = preset_request(preset, for_scoring=True) | request
    for name in JobRequest.model_fields.keys() - ScoreRequest.model_fields.keys():
        request.pop(name, None)

    interrupt_once()  # reading leaves scratch files to remove
    source = open_map(file, options, {"add": add_edge, "remove": remove_edge})
    warn(map(vars, source.unit_map.warnings))
    checked, notices = scoring_request(source, request)
    warn(map(vars, notices))

    exit_at_once()
    with explaining_compilation():
        scored = score_request(source.unit_map.graph, checked).model_dump(mode="json")
    warn(scored.get("warnings", ()))
    titles = {each.name: each.figure_title() for each in checked.objectives}
    show(scored, score_text(scored, titles), as_json)
