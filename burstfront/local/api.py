"""`burstfront.optimize` and `burstfront.score`."""

import logging
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from burstfront.errors import InvalidRequest, Notice
from burstfront.io.files import StrPath
from burstfront.io.progress import progress_bar
from burstfront.io.summaries import harmless
from burstfront.job.scores import score_request
from burstfront.job.starts import check_job
from burstfront.local.frontier import Frontier
from burstfront.local.functions import number_as_reported
from burstfront.local.machine import usable_cores
from burstfront.local.plans import scoring_request, search_request
from burstfront.local.result import LocalResult
from burstfront.local.search import LocalSearch, explaining_compilation, load_kernels
from burstfront.local.sources import UPLOAD_FIELDS, SourceMap, open_map
from burstfront.spec.presets import preset_request

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from networkx import Graph

log = logging.getLogger("burstfront")

Edges = Mapping[str, Iterable[Sequence[Any]]]


def optimize(
    source: "StrPath | GeoDataFrame | Graph",
    population: str,
    districts: int,
    id: str | None = None,
    *,
    edges: Edges | None = None,
    preset: str | None = None,
    progress: bool = True,
    cores: int | None = None,
    **request: Any,
) -> Frontier:
    """Search a map on this machine. Ctrl-C ends the search, and returns what it has found.

    `source` is a path, a GeoDataFrame, or a NetworkX or GerryChain graph, and is left unchanged.
    Other keywords are the fields of an upload, such as `adjacency="queen"`, and of a job request,
    such as `tolerance=0.05`, `objectives=[{"criterion": "cut_edges"}]` or `stop={"seconds": 5}`.
    `preset` names a request from docs/requests.md, which those keywords override.
    `start` is a plan as `score` takes one, a list of plans, or an earlier Frontier.
    `improve`, in its place, is one plan: every result is then better than it.
    An objective may be `{"name": ..., "goal": ..., "function": f}`, where `f` takes an array
    of each unit's district, from 0, and returns a number.
    `layers` and `columns` are lists of what to add to the map, each with its route's fields.
    `edges` is `{"add": [(ID, ID)], "remove": [(ID, ID)]}`.

    With the same `seed` and `stop={"bursts": N}`, the plans are those that the service finds.
    """
    if cores is not None and cores < 1:
        raise InvalidRequest.at("/cores", "`cores` must be 1 or more.")
    title = request.get("name") or "Frontier"
    for name in ("map", "name", "metadata"):
        request.pop(name, None)  # so that a job's own `request` can be given back as it is
    opened = _open(source, request, edges, population=population, id=id)
    request = preset_request(preset) | request | {"districts": districts}
    return search_map(opened, request, title, progress, cores)


def search_map(
    opened: SourceMap, request: Mapping[str, Any], title: str, progress: bool, cores: int | None
) -> Frontier:
    checked, notices = search_request(opened, request)
    load_kernels()
    job = check_job(opened.unit_map.graph, checked, notices=notices)
    _warn(job.warnings)
    number_as_reported(job.problem)
    search = LocalSearch(job.problem)
    try:
        with progress_bar(progress) as show:
            search.search(cores or usable_cores(), show)
    except KeyboardInterrupt:
        if not search.frontier().plans:
            raise
        log.warning("Interrupted. The frontier has the plans found so far.")
    result = LocalResult(opened.unit_map, job, search)
    _warn(notice for notice in result.warnings if notice not in job.warnings)
    return Frontier(result, opened, title)


def score(
    source: "StrPath | GeoDataFrame | Graph",
    plan: Any,
    population: str,
    objectives: Sequence[Mapping[str, Any]] | None = None,
    id: str | None = None,
    *,
    edges: Edges | None = None,
    preset: str | None = None,
    **request: Any,
) -> dict[str, Any]:
    """Score any plan, valid or not. Returns the answer of `POST /v1/maps/{id}/scores`.

    `plan` is a column's name, a plan file, a mapping or Series from unit to district, a GerryChain
    partition, or a plan of a frontier. `objectives` are by default those of `preset`, or else
    `population_deviation` and `polsby_popper`. `source`, `edges` and the fields of an upload are as
    for `optimize`.
    """
    opened = _open(source, request, edges, population=population, id=id)
    request |= {"plan": plan} if objectives is None else {"plan": plan, "objectives": objectives}
    checked, notices = scoring_request(opened, preset_request(preset, for_scoring=True) | request)
    _warn(notices)
    with explaining_compilation():
        scored = score_request(opened.unit_map.graph, checked)
    _warn(scored.warnings)
    return scored.model_dump(mode="json")


def _open(source: Any, request: dict[str, Any], edges: Edges | None, **options: Any) -> SourceMap:
    """Takes the fields of an upload out of `request`."""
    options |= {name: request.pop(name) for name in UPLOAD_FIELDS if name in request}
    opened = open_map(source, options, edges)
    _warn(opened.unit_map.warnings)
    return opened


def _warn(notices: Iterable[Notice]) -> None:
    for notice in notices:
        log.warning("Warning: %s", harmless(notice.detail))
