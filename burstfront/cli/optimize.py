"""`burstfront optimize`: ingest and search in one process, with no servers."""

from pathlib import Path
from typing import Any

import click

from burstfront.cli.options import (
    FOLDER,
    Pairs,
    addition_options,
    edge_options,
    json_flag,
    level_option,
    map_options,
    name_option,
    plan_file_options,
    request_options,
)
from burstfront.cli.output import show, tell, warn
from burstfront.cli.signals import exit_at_once, interrupt_once, on_stop
from burstfront.io.summaries import PLANS_SHOWN, frontier_text
from burstfront.local.machine import prepare_folder, usable_cores


@click.command()
@map_options
@name_option
@edge_options
@addition_options
@request_options
@plan_file_options("start")
@click.option("--out", type=FOLDER, required=True, help="Folder for the results.")
@level_option
@click.option("--cores", type=click.IntRange(1), help="Runs at once.  [default: one per core]")
@json_flag
def optimize(
    file: Path,
    name: str | None,
    add_edge: Pairs,
    remove_edge: Pairs,
    request: dict[str, Any],
    out: Path,
    level: Any,
    cores: int | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Search a map on this machine, with no servers.

    Writes frontier.json, frontier.geojson and report.html, and with --level each plan as
    plans/ID.csv. Ctrl-C ends the search, and still writes the frontier so far.
    """
    exit_at_once()
    from burstfront.spec.request import SearchRequest, parse

    parse(SearchRequest, request)  # before the slow imports

    from burstfront.export.sheets import check_level
    from burstfront.io.progress import progress_bar
    from burstfront.job.starts import check_job
    from burstfront.local.plans import search_request
    from burstfront.local.result import LocalResult
    from burstfront.local.search import LocalSearch, load_kernels
    from burstfront.local.sources import open_map

    interrupt_once()  # reading leaves scratch files to remove
    source = open_map(file, options, {"add": add_edge, "remove": remove_edge})
    unit_map = source.unit_map
    warn(map(vars, unit_map.warnings))
    checked, notices = search_request(source, request)
    check_level(unit_map.graph, level)

    exit_at_once()
    load_kernels()
    job = check_job(unit_map.graph, checked, notices=notices)
    warn(map(vars, job.warnings))
    prepare_folder(out)

    search = LocalSearch(job.problem)
    on_stop(search.interrupt)
    with progress_bar(not as_json) as show_progress:
        search.search(cores or usable_cores(), show_progress)
    if not as_json:
        tell("Writing the results")
    result = LocalResult(unit_map, job, search)
    warn(vars(notice) for notice in result.warnings if notice not in job.warnings)
    files = result.write(out, title=name or file.name)
    if level:
        files.insert(-1, result.write_assignments(out / "plans", level))
    document = result.frontier.model_dump(mode="json")
    summary = {"stop_reason": result.stop_reason, "files": list(map(str, files))}
    show(document | summary, frontier_text(document, PLANS_SHOWN), as_json)
    tell("\n".join(f"Wrote {path}" for path in files))
    if unit_map.shapes is None:
        tell("The map has no shapes, so there is no frontier.geojson.")
    if result.stop_reason == "cancelled":
        raise KeyboardInterrupt
