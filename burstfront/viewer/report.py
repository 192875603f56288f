"""report.html: the viewer and one job's results in a single file."""

import base64
import hashlib
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import orjson
from jinja2 import Environment, PackageLoader

from burstfront.errors import Notice
from burstfront.export.documents import score_document
from burstfront.export.sheets import scores_csv
from burstfront.maps.graph import DualGraph
from burstfront.plan import Plan
from burstfront.search.scoring import job_reporter
from burstfront.spec.catalogue import catalogue
from burstfront.spec.request import SearchRequest, parse
from burstfront.viewer.bundle import STYLES, bundle, read_static
from burstfront.viewer.outlines import encode_outlines

if TYPE_CHECKING:
    from burstfront.maps.ingest import UnitMap

_FILES_BESIDE = ("frontier.geojson", "frontier.json")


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
) -> None:
    """`frontier` and `history` are those documents as JSON data; `plans` is keyed by plan id."""
    graph = unit_map.graph
    request = _search_request(frontier["repeat"]["request"])
    scores = {entry["id"]: entry["scores"] for entry in frontier["plans"]}
    job = {
        "map_name": title,
        "status": "cancelled" if stop_reason == "cancelled" else "succeeded",
        "stop_reason": stop_reason,
        "request": frontier["repeat"]["request"],
        "progress": _progress(frontier, history),
        "warnings": [asdict(notice) for notice in (*unit_map.warnings, *warnings)],
    }
    listed = [{"id": plan_id, "scores": values} for plan_id, values in scores.items()]
    pack_plan = _plan_packer(graph, request)
    report = {
        "results": {"job": job, "frontier": {**frontier, "plans": listed}, "history": history},
        "criteria": catalogue().model_dump(mode="json")["items"],
        "outlines": _pack(encode_outlines(graph, unit_map.shapes)),
        "plans": {f"plans/{each}": pack_plan(plans[each]) for each in scores}
        | {f"starts/{n}": pack_plan(start) for n, start in enumerate(starts)},
        "id_column": unit_map.id_column,
        "scores_csv": _pack(b"".join(scores_csv(frontier))),
        "files_beside": [name for name in _FILES_BESIDE if path.with_name(name).exists()],
    }
    path.write_bytes(_render(title, report).encode())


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


def _plan_packer(graph: DualGraph, request: SearchRequest) -> Callable[[Plan], str]:
    """Each plan is packed alone, so that the page unpacks only those that are looked at."""
    score = job_reporter(graph, request)

    def pack_plan(plan: Plan) -> str:
        scored = score_document(request.objectives, score(plan))
        by_label = {figures.district: figures.model_dump() for figures in scored.districts}
        document = {
            "figures": [by_label[label] for label in plan.labels],
            "districts": plan.assignment.ravel(),
        }
        return _pack(orjson.dumps(document, option=orjson.OPT_SERIALIZE_NUMPY))

    return pack_plan


def _pack(data: bytes) -> str:
    return base64.b64encode(zlib.compress(data)).decode()


def _render(title: str, report: Mapping[str, Any]) -> str:
    script = bundle("report-page.js")
    style = "".join(map(read_static, STYLES))
    policy = (
        f"default-src 'none'; script-src {_hash_source(script)}; style-src {_hash_source(style)}; "
        "img-src data:; base-uri 'none'; form-action 'none'"
    )
    templates = Environment(loader=PackageLoader("burstfront.viewer"), autoescape=True)
    page = templates.get_template("report.html")
    return page.render(title=title, policy=policy, style=style, script=script, report=report)


def _hash_source(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
