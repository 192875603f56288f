"""A job as the pages and the packet show it, and how much of its map a reader may see."""

from functools import cached_property

from burstfront.errors import InvalidRequest
from burstfront.export.numbering import Numbering
from burstfront.job.unassigned import as_a_start
from burstfront.maps.columns import find_column
from burstfront.maps.plans import plan_from_column
from burstfront.plan import Plan
from burstfront.spec.request import JobRequest
from burstfront.store.database.models import Map
from burstfront.store.errors import NotFound
from burstfront.store.plans import saved
from burstfront.viewer.job_view import ColumnKind, JobView
from burstfront.viewer.packet.page import Subject, render_packet

from ..context import services
from .frontiers import load_results, load_start
from .lookup import ReadableJob, find_readable_map, load_job, map_of, on_latest
from .plan_sources import saved_row

# What a scorer and a few columns of regions take, roughly.
_VIEW_BYTES_PER_UNIT = 400


class ViewedJob:
    def __init__(self, ref: ReadableJob) -> None:
        self._ref = ref
        self.job = job = load_job(ref)
        self.stored_map = stored_map = map_of(job)
        self.view = services.map_cache.get(
            (job.id, "view"),
            lambda: JobView(
                stored_map.graph,
                JobRequest.model_validate(job.request),
                load_start(job, 0) if job.request.get("freeze") else None,
            ),
            lambda view: _VIEW_BYTES_PER_UNIT * len(view.graph.unit_ids),
        )

    @cached_property
    def visible_columns(self) -> list[str]:
        """A link shows the population, and the columns that its owner chose."""
        manifest = self.stored_map.manifest
        shown = {manifest.population_column, *self._ref.columns}
        return [name for name in manifest.columns if name in shown or not self._ref.shared]

    def columns_by_kind(self) -> dict[ColumnKind, list[str]]:
        with services.database.statements() as session:
            row = session.get_one(Map, self.job.map_id)
        numeric, columns = set(row.numeric_columns), self.stored_map.graph.columns
        deleted = set(self.visible_columns) - set(row.columns)
        numeric |= {name for name in deleted if columns[name].numbers is not None}
        population = self.stored_map.manifest.population_column
        return {
            "numbers": [name for name in self.visible_columns if name in numeric],
            "regions": [name for name in self.visible_columns if name != population],
        }

    def column(self, name: str) -> str:
        if not self._ref.shared:
            return find_column(self.visible_columns, name)
        if name not in self.visible_columns:
            raise NotFound("This link shows no such column. Its owner chooses which it shows.")
        return name

    def region_columns(self, first: str | None) -> list[str]:
        """The columns to find splits in: one that the reader asked for, and the job's own."""
        own = [name for name in self.view.region_columns if name in self.visible_columns]
        return list(dict.fromkeys([self.column(first), *own])) if first else own

    def plan_of_map(self, column: str) -> Plan:
        """From the map as it is now, since plans are saved and uploaded after a job began."""
        if self._ref.shared:
            raise InvalidRequest.at("/column", "A link opens only its job's plans. Use a key.")
        row = find_readable_map(self.job.map_id)
        plan = on_latest(row, lambda stored: plan_from_column(stored.graph, column)[0])
        return as_a_start(self.view.graph, plan, self.view.request)

    def saved_plan(self, plan_id: str) -> tuple[Plan, str]:
        if self._ref.shared:
            raise InvalidRequest.at("/saved", "A link opens only its job's plans. Use a key.")
        row = saved_row(self.job.map_id, plan_id, "/saved")
        return as_a_start(self.view.graph, saved.unpack(row), self.view.request), row.name

    def packet(
        self, plan: Plan, name: str | None, numbering: Numbering, regions: str | None
    ) -> str:
        """`name` is None for a plan of the frontier."""
        title, is_running = self.job.name or self.job.map_name, self.job.finished_at is None
        subject = Subject(title, name, plan, self.region_columns(regions), numbering, is_running)
        return render_packet(self.view, load_results(self._ref, assignments=False), subject)
