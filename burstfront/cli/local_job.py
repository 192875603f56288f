"""What the service does around a search, done locally: starting plans in, files out."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from numba.core import event

from burstfront.cli.local_search import LocalSearch
from burstfront.cli.output import tell
from burstfront.client.files import write_whole
from burstfront.errors import InvalidInput, InvalidRequest, Notice
from burstfront.export import documents
from burstfront.export.geojson import frontier_geojson
from burstfront.export.outlines import Outlines
from burstfront.export.scored import ScoredPlan
from burstfront.maps.connectivity.pieces import pieces_notice
from burstfront.maps.graph import DualGraph
from burstfront.maps.ingest import UnitMap
from burstfront.maps.plans import plan_from_assignment, plan_from_column
from burstfront.plan import Label, Plan, unpack_assignment
from burstfront.search.checkpoint import FoundPlan
from burstfront.search.compile import compile_kernels
from burstfront.search.problem import Problem
from burstfront.spec.request import PlanSource, SearchRequest
from burstfront.viewer.report import write_report


class _PackedPlans(Mapping[str, Plan]):
    """Unpacked one at a time, since a thousand plans of a large map do not fit in memory."""

    def __init__(self, labels: tuple[Label, ...], plans: Sequence[FoundPlan]) -> None:
        self._labels = labels
        self._packed = {plan.id: plan.packed for plan in plans}

    def __getitem__(self, plan_id: str) -> Plan:
        return Plan(self._labels, unpack_assignment(self._packed[plan_id]))

    def __iter__(self) -> Iterator[str]:
        return iter(self._packed)

    def __len__(self) -> int:
        return len(self._packed)


class _CompilingNotice(event.Listener):
    """Explains the wait of a first run. numba raises no event for code that it has cached."""

    _told = False

    def on_start(self, _: event.Event) -> None:
        if not self._told:
            tell("Compiling the search. This takes a minute or two, the first time only.")
        self._told = True

    def on_end(self, _: event.Event) -> None:
        pass


def _read_start(graph: DualGraph, source: PlanSource, pointer: str) -> tuple[Plan, list[Notice]]:
    try:
        if source.column is not None:
            return plan_from_column(graph, source.column)
        if source.assignment is not None:
            return plan_from_assignment(graph, source.assignment)
    except InvalidInput as error:
        raise InvalidRequest.at(pointer, f"{pointer}: {error.detail}") from error
    advice = "Give a `column`, or an `assignment` from an earlier frontier.json."
    raise InvalidRequest.at(pointer, f"{pointer}: Only a service has jobs. {advice}")


class LocalJob:
    """Raises InvalidRequest wherever the service would refuse the job."""

    def __init__(self, unit_map: UnitMap, request: SearchRequest) -> None:
        self.unit_map = unit_map
        self.request = request
        read = [
            _read_start(unit_map.graph, source, f"/start/{index}")
            for index, source in enumerate(request.start)
        ]
        self.starts = [plan for plan, _ in read]
        with event.install_listener("numba:compile", _CompilingNotice()):
            self.problem = Problem(unit_map.graph, request, self.starts)
            compile_kernels()  # or the runs would spend their seconds on it
        self.warnings = [notice for _, notices in read for notice in notices]
        self.warnings += self.problem.warnings
        self.search = LocalSearch(self.problem, request)


class LocalResult:
    def __init__(self, job: LocalJob) -> None:
        self._job = job
        request, problem, saved = job.request, job.problem, job.search.checkpoints
        frontier = job.search.frontier()
        bursts = [each.progress.bursts if each else 0 for each in saved]
        self.frontier = documents.frontier_document(
            request,
            problem.axes,
            frontier,
            problem.start_scores,
            documents.how_to_repeat(request, bursts, job.unit_map.checksum),
            any(each.thinned for each in saved if each),
        )
        self._plans = _PackedPlans(problem.labels, frontier.plans)
        in_pieces = pieces_notice(job.unit_map.graph, job.unit_map.parts, self._plans.items())
        self.warnings = job.search.warnings + ([in_pieces] if in_pieces else [])

    def write(self, folder: Path, title: str) -> list[Path]:
        unit_map = self._job.unit_map
        pieces = documents.with_assignments(
            self.frontier, unit_map.graph.unit_ids, self._plans.__getitem__
        )
        written = [write_whole(folder / "frontier.json", pieces)]
        if unit_map.shapes is None:
            (folder / "frontier.geojson").unlink(missing_ok=True)  # it would be another search's
        else:
            written.append(write_whole(folder / "frontier.geojson", self._geojson()))
        return [*written, self._write_report(folder / "report.html", title)]

    def _geojson(self) -> Iterator[bytes]:
        unit_map = self._job.unit_map
        assert unit_map.shapes is not None
        outlines = Outlines(unit_map.shapes, unit_map.geographic)
        plans = (ScoredPlan(p.id, p.scores, self._plans[p.id]) for p in self.frontier.plans)
        return frontier_geojson(outlines, unit_map.graph, plans)

    def _write_report(self, path: Path, title: str) -> Path:
        job = self._job
        histories = [saved.history if saved else () for saved in job.search.checkpoints]
        history = documents.history_document(job.request, job.problem.axes, histories)
        write_report(
            path,
            job.unit_map,
            title=title,
            frontier=self.frontier.model_dump(mode="json"),
            history=history.model_dump(mode="json"),
            plans=self._plans,
            starts=job.starts,
            stop_reason=job.search.stop_reason,
            warnings=job.warnings + self.warnings,
        )
        return path
