"""What a search on this machine found, and its files."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from burstfront.errors import BurstfrontError, SearchFailed
from burstfront.export import documents
from burstfront.export.geojson import frontier_geojson
from burstfront.export.numbering import Numbering, numbered_north_to_south, unit_centres
from burstfront.export.outlines import Outlines
from burstfront.export.scored import ScoredPlan
from burstfront.io.files import write_whole
from burstfront.job.outcome import conclude, is_repeatable
from burstfront.job.starts import CheckedJob
from burstfront.local.search import LocalSearch
from burstfront.maps.columns import find_column
from burstfront.maps.ingest import UnitMap
from burstfront.plan import Label, Plan, unpack_assignment
from burstfront.search.bounds import objective_bounds
from burstfront.search.checkpoint import FoundPlan
from burstfront.viewer.job_view import JobView
from burstfront.viewer.packet.page import Subject, compared_starts, render_packet
from burstfront.viewer.report import write_report


class _PackedPlans(Mapping[str, Plan]):
    """Unpacked one at a time, since a thousand plans of a large map do not fit in memory."""

    def __init__(self, labels: tuple[Label, ...], plans: Sequence[FoundPlan]) -> None:
        self._labels = labels
        self._packed = {plan.id: plan.packed for plan in plans}

    def __getitem__(self, plan_id: str) -> Plan:
        return Plan(self._labels, unpack_assignment(self._packed[plan_id]))

    def __contains__(self, plan_id: object) -> bool:
        return plan_id in self._packed

    def __iter__(self) -> Iterator[str]:
        return iter(self._packed)

    def __len__(self) -> int:
        return len(self._packed)


class LocalResult:
    """Raises SearchFailed if the search has no plan. `warnings` are the job's, not the map's."""

    def __init__(self, unit_map: UnitMap, job: CheckedJob, search: LocalSearch) -> None:
        problem, request, saved = job.problem, job.problem.request, search.checkpoints
        frontier, ends = search.frontier(), search.run_ends()
        frontier = replace(frontier, plans=[*map(problem.with_measures, frontier.plans)])
        self._request = request
        self.unit_map, self._starts = unit_map, job.starts
        self.plans = _PackedPlans(problem.labels, frontier.plans)
        outcome = conclude(
            ends,
            len(self.plans),
            self.plans.items(),
            unit_map.graph,
            cut_short_by=None if all(map(any, ends)) else "cancelled",
        )
        if outcome.failure:
            raise SearchFailed(outcome.failure)
        self.stop_reason = outcome.stop_reason
        of_runs = [notice for each in saved if each for notice in each.warnings]
        self.warnings = list(dict.fromkeys([*job.warnings, *of_runs, *outcome.warnings]))
        exact = is_repeatable(self.stop_reason, (notice.code for notice in self.warnings))
        bursts = [each.progress.bursts if each else 0 for each in saved]
        self.frontier = documents.frontier_document(
            request,
            problem.axes,
            frontier,
            problem.start_scores,
            documents.how_to_repeat(request, bursts, unit_map.checksum, exact),
            any(each.thinned for each in saved if each),
            objective_bounds(unit_map.graph, request),
            labels=problem.labels,
            start_measures=problem.start_measures,
        )
        histories = [each.history if each else () for each in saved]
        self._history = documents.history_document(request, problem.axes, histories)

    def geojson(self, plan_ids: Container[str], simplify: float = 0) -> Iterator[bytes]:
        chosen = (plan for plan in self.frontier.plans if plan.id in plan_ids)
        members = self._request.members
        plans = (
            ScoredPlan(plan.id, plan.scores, self.plans[plan.id], plan.measures, members)
            for plan in chosen
        )
        return frontier_geojson(self._outlines, self.unit_map.graph, plans, simplify)

    @cached_property
    def _outlines(self) -> Outlines:
        assert self.unit_map.shapes is not None
        return Outlines(self.unit_map.shapes, self.unit_map.geographic)

    def packet(self, plan_id: str, title: str, numbering: Numbering, regions: str | None) -> str:
        graph, shapes, plan = self.unit_map.graph, self.unit_map.shapes, self.plans[plan_id]
        if numbering == "geographic":
            if shapes is None:
                raise BurstfrontError("The map has no shapes to number its districts by.")
            plan = numbered_north_to_south(plan, unit_centres(shapes))
        view = JobView(graph, self._request)
        asked = [find_column(graph.columns, regions)] if regions else []
        starts = compared_starts(self._request, len(self._starts))
        subject = Subject(
            title=title,
            name=None,
            plan=plan,
            earlier={name: self._starts[place] for place, name in starts},
            region_columns=list(dict.fromkeys([*asked, *view.region_columns])),
            frontier=self.frontier,
            is_renumbered=numbering == "geographic",
            is_running=False,
        )
        return render_packet(view, subject, None if shapes is None else (self._outlines, shapes))

    def write(self, folder: Path, title: str) -> list[Path]:
        unit_map = self.unit_map
        pieces = documents.with_assignments(
            self.frontier, unit_map.graph.unit_ids, self.plans.__getitem__
        )
        written = [write_whole(folder / "frontier.json", pieces)]
        if unit_map.shapes is None:
            (folder / "frontier.geojson").unlink(missing_ok=True)  # it would be another search's
        else:
            written.append(write_whole(folder / "frontier.geojson", self.geojson(self.plans)))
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
        )
        return [*written, folder / "report.html"]
