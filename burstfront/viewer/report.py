"""report.html: the viewer and one job's results in a single file."""

import base64
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import orjson

from burstfront.errors import Notice
from burstfront.export.numbering import numbered_north_to_south, unit_centres
from burstfront.export.sheets import scores_csv
from burstfront.export.shortlist import shortlist
from burstfront.plan import Plan
from burstfront.spec.request import SearchRequest, parse
from burstfront.spec.results import FrontierDocument
from burstfront.viewer.bundle import STYLES, bundle, read_static
from burstfront.viewer.job_view import ColumnKind, JobView
from burstfront.viewer.outlines import encode_outlines
from burstfront.viewer.standalone import render

if TYPE_CHECKING:
    from burstfront.maps.ingest import UnitMap


def write_report(
    path: Path,
    unit_map: "UnitMap",
    *,
    title: str,
    frontier: Mapping[str, Any],
    history: Mapping[str, Any],
    plans: Mapping[str, Plan],
    starts: Sequence[Plan] = (),
    stop_reason: str | None = None,
    warnings: Sequence[Notice] = (),
    request: SearchRequest | None = None,
    samples: Sequence[Mapping[str, float]] = (),
) -> None:
    """`frontier` and `history` are those documents as JSON data; `plans` is keyed by plan id.

    `request` is needed if it has a function, of which `frontier` holds only the name.
    """
    graph, shapes = unit_map.graph, unit_map.shapes
    request = request or _search_request(frontier["repeat"]["request"])
    view = JobView(graph, request, next(iter(starts), None))
    listed = [{**plan, "assignment": None} for plan in frontier["plans"]]
    document = FrontierDocument.model_validate({**frontier, "plans": listed})
    chosen = shortlist(
        document,
        view.shortlist_length,
        graph.population,
        lambda ids: (plans[each].assignment for each in ids),
    )
    job = {
        "map_name": title,
        "status": "cancelled" if stop_reason == "cancelled" else "succeeded",
        "stop_reason": stop_reason,
        "request": frontier["repeat"]["request"],
        "progress": _progress(frontier, history),
        "warnings": [asdict(notice) for notice in (*unit_map.warnings, *warnings)],
    }
    centres = None if shapes is None else unit_centres(shapes)

    def pack_plan(plan: Plan) -> str:
        """Each plan is packed alone, so that the page unpacks only those that are looked at."""
        numbers = None if centres is None else numbered_north_to_south(plan, centres).labels
        return _pack(
            orjson.dumps(vars(view.plan(plan, view.region_columns)) | {"numbers": numbers})
        )

    # A report is passed around, so it holds only the columns that its criteria judge districts by.
    columns: dict[ColumnKind, list[str]] = {
        "numbers": list(dict.fromkeys([unit_map.population_column, *view.share_columns])),
        "regions": view.region_columns,
    }
    report = {
        "results": {
            "job": job,
            "frontier": document.model_dump(mode="json"),
            "shortlist": [plan.id for plan in chosen.plans],
            "history": history,
        },
        "overview": view.overview(columns, unit_map.id_column, len(starts)),
        "samples": _pack(orjson.dumps({"scores": samples})),
        "outlines": _pack(encode_outlines(graph, shapes, unit_map.geographic)),
        "plans": {plan.id: pack_plan(plans[plan.id]) for plan in document.plans}
        | {str(number): pack_plan(start) for number, start in enumerate(starts)},
        "columns": {
            kind: {name: _pack(orjson.dumps(view.column(name, kind))) for name in columns[kind]}
            for kind in columns
        },
        "scores_csv": _pack(b"".join(scores_csv(frontier))),
    }
    style, script = "".join(map(read_static, STYLES)), bundle("report-page.js")
    page = render("report.html", style=style, script=script, title=title, report=report)
    path.write_bytes(page.encode())


def _search_request(request: Mapping[str, Any]) -> SearchRequest:
    """A job that ran on a server also names its map."""
    return parse(SearchRequest, {name: request[name] for name in request if name != "map"})


def _progress(frontier: Mapping[str, Any], history: Mapping[str, Any]) -> dict[str, float]:
    ends = [run["points"][-1] for run in history["runs"] if run["points"]]
    return {
        "fraction": 1,
        "bursts": sum(frontier["repeat"]["bursts"]),
        "cpu_seconds": sum(end["cpu_seconds"] for end in ends),
    }


def _pack(data: bytes) -> str:
    return base64.b64encode(zlib.compress(data, 1)).decode()
