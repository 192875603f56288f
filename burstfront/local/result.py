"""What a search on this machine found, and its files."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from burstfront.errors import BurstfrontError, SearchFailed
from burstfront.export import documents
from burstfront.export.numbering import Numbering, unit_centres
from burstfront.export.outlines import Outlines
from burstfront.export.sheets import Level, assignment_csv
from burstfront.io.files import write_whole
from burstfront.job.outcome import conclude, is_repeatable
from burstfront.job.results import JobResults
from burstfront.job.starts import CheckedJob
from burstfront.local.search import LocalSearch
from burstfront.maps.columns import find_column
from burstfront.maps.geometry.polygons import Shapes
from burstfront.maps.graph import DualGraph
from burstfront.maps.ingest import UnitMap
from burstfront.plan import ID_LENGTH, Plan, unpack_assignment
from burstfront.search.bounds import objective_bounds
from burstfront.spec.results import SamplesDocument
from burstfront.viewer.job_view import SAMPLES_DRAWN, JobView
from burstfront.viewer.packet.page import Subject, render_packet
from burstfront.viewer.report import write_report


@dataclass(frozen=True, eq=False)
class _MapInMemory:
    unit_map: UnitMap

    @property
    def graph(self) -> DualGraph:
        return self.unit_map.graph

    def shapes(self) -> Shapes:
        if self.unit_map.shapes is None:
            raise BurstfrontError(
                "The map is a graph without shapes, so its districts cannot be drawn or numbered "
                "by place. Use `to_dataframe()` and `assignment()`, or search the map's polygons."
            )
        return self.unit_map.shapes

    def outlines(self) -> Outlines:
        return self._outlines

    def centres(self) -> NDArray[np.float64]:
        return unit_centres(self.shapes())

    @cached_property
    def _outlines(self) -> Outlines:
        return Outlines(self.shapes(), self.unit_map.geographic)


class LocalResult:
    """Raises SearchFailed if the search has no plan. `warnings` are the job's, not the map's."""

    def __init__(self, unit_map: UnitMap, job: CheckedJob, search: LocalSearch) -> None:
        problem, request, saved = job.problem, job.problem.request, search.checkpoints
        frontier, ends = search.frontier(), search.run_ends()
        self.unit_map, self._starts = unit_map, job.starts
        found = (
            (each.id, Plan(problem.labels, unpack_assignment(each.packed)))
            for each in frontier.plans
        )
        outcome = conclude(
            request,
            ends,
            len(frontier.plans),
            found,
            problem.graph,
            cut_short_by=None if all(map(any, ends)) else "cancelled",
        )
        if outcome.failure:
            raise SearchFailed(outcome.failure)
        self.stop_reason = outcome.stop_reason
        of_runs = [notice for each in saved if each for notice in each.warnings]
        self.warnings = list(dict.fromkeys([*job.warnings, *of_runs, *outcome.warnings]))
        exact = is_repeatable(self.stop_reason, (notice.code for notice in self.warnings))
        bursts = [each.progress.bursts if each else 0 for each in saved]
        self.plans = JobResults(
            map=_MapInMemory(unit_map),
            has_shapes=unit_map.shapes is not None,
            request=request,
            labels=problem.labels,
            axes=problem.axes,
            frontier=replace(
                frontier,
                plans=[*map(problem.with_measures, frontier.plans)],
                thinned=frontier.thinned or any(each.thinned for each in saved if each),
            ),
            bounds=objective_bounds(unit_map.graph, request),
            repeat=documents.how_to_repeat(request, bursts, unit_map.checksum, exact),
            start_scores=problem.start_scores,
            start_measures=problem.start_measures,
            load_start=job.starts.__getitem__,
        )
        self.frontier = self.plans.document
        histories = [each.history if each else () for each in saved]
        self._history = documents.history_document(request, problem.axes, histories)
        self._samples = [each.samples for each in saved if each]

    def samples(self, limit: int | None = None) -> SamplesDocument:
        return documents.samples_document(self.plans.request, self._samples, limit)

    def packet(self, plan_id: str, title: str, numbering: Numbering, regions: str | None) -> str:
        graph = self.unit_map.graph
        view = JobView(graph, self.plans.request, next(iter(self._starts), None))
        asked = [find_column(graph.columns, regions)] if regions else []
        columns = list(dict.fromkeys([*asked, *view.region_columns]))
        subject = Subject(title, None, self.plans[plan_id], columns, numbering)
        return render_packet(view, self.plans, subject)

    def write_assignment(
        self, path: Path, plan_id: str, level: Level, numbering: Numbering
    ) -> Path:
        plan, unit_map = self.plans.scored(plan_id, numbering).plan, self.unit_map
        return write_whole(path, assignment_csv(unit_map.graph, plan, unit_map.id_column, level))

    def write_assignments(self, folder: Path, level: Level) -> Path:
        """Each plan as ID.csv. Those of an earlier search are removed."""
        folder.mkdir(exist_ok=True)
        for earlier in folder.glob(f"{'[0-9a-f]' * ID_LENGTH}.csv"):
            earlier.unlink()
        for plan_id in self.plans:
            self.write_assignment(folder / f"{plan_id}.csv", plan_id, level, "plan")
        return folder

    def write(self, folder: Path, title: str) -> list[Path]:
        unit_map = self.unit_map
        pieces = self.plans.with_assignments(self.frontier)
        written = [write_whole(folder / "frontier.json", pieces)]
        if unit_map.shapes is None:
            (folder / "frontier.geojson").unlink(missing_ok=True)  # it would be another search's
        else:
            written.append(write_whole(folder / "frontier.geojson", self.plans.geojson(self.plans)))
        if self.plans.request.samples:
            samples = self.samples().model_dump_json().encode()
            written.append(write_whole(folder / "samples.json", [samples]))
        else:
            (folder / "samples.json").unlink(missing_ok=True)
        write_report(
            folder / "report.html",
            unit_map,
            title=title,
            frontier=self.frontier.model_dump(mode="json"),
            history=self._history.model_dump(mode="json"),
            plans=self.plans,
            starts=self._starts,
            stop_reason=self.stop_reason,
            warnings=self.warnings,
            request=self.plans.request,
            samples=self.samples(SAMPLES_DRAWN).scores,
        )
        return [*written, folder / "report.html"]
