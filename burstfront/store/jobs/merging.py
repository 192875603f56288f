"""Merging the archives of a job's runs into its frontier. No lock is held while that is computed.

A merge reads one moment of the runs. It is published only if no other merge has been since, because
publishing deletes the plans that the runs had dropped.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sqlalchemy import case, select, update
from sqlalchemy.orm import Session

from burstfront.export.documents import start_summaries
from burstfront.job.outcome import Outcome, RunEnd, conclude
from burstfront.plan import Plan, unpack_assignment
from burstfront.search.archive.hypervolume import Axis
from burstfront.search.checkpoint import FoundPlan
from burstfront.search.improving import merge_results
from burstfront.spec.request import SearchRequest
from burstfront.store.database.connection import Database
from burstfront.store.database.models import ArchivedPlan, Job, Run
from burstfront.store.errors import NotFound
from burstfront.store.jobs import archives, jobs
from burstfront.store.jobs.archives import ScoredRow
from burstfront.store.jobs.starts import FEW_STARTS
from burstfront.store.maps.stored_map import StoredMap

# A merge is due after this much search for each plan that it reads. It costs a few percent.
_SEARCH_SECONDS_PER_PLAN = 0.001
_ALWAYS_MERGED_PLANS = 500
_PLANS_PER_QUERY = 50


class Stale(Exception):
    """The runs have moved on, so the merge must be made again."""


@dataclass(frozen=True)
class Unsaved:
    """A run as its next checkpoint will have it."""

    index: int
    plans: Sequence[FoundPlan]
    end: RunEnd


@dataclass(frozen=True)
class Merge:
    """`seen` has each run's slices and whether it had finished. `columns` are the job's."""

    frontier_revision: int
    seen: list[tuple[int, bool]]
    serials: dict[int, list[int]]
    columns: dict[str, Any]
    outcome: Outcome | None = None


@dataclass(frozen=True)
class Merger:
    database: Database
    job: Job
    request: SearchRequest
    axes: Sequence[Axis]
    stored_map: StoredMap

    def is_due(self, plans_of_run: int, unsaved_seconds: float) -> bool:
        """Of the workers that find a costly merge due, one is told so."""
        job, runs = self.job, self.request.runs
        if runs == 1 or runs * plans_of_run <= _ALWAYS_MERGED_PLANS or not job.frontier_size:
            return True
        spent = Job.cpu_seconds + unsaved_seconds
        enough = spent - Job.merged_cpu_seconds >= _SEARCH_SECONDS_PER_PLAN * runs * plans_of_run
        statement = update(Job).where(Job.id == job.id, enough).values(merged_cpu_seconds=spent)
        with self.database.statements() as session:
            return session.connection().execute(statement).rowcount > 0

    def merge(
        self, own: Unsaved | None, final: bool = False, cut_short_by: str | None = None
    ) -> Merge:
        """A `final` merge has the job's outcome too. Runs that have not ended met its quota."""
        revision, starts, seen, ends, rows = self._read(own)
        scores, measures = jobs.start_figures(starts)
        merged = merge_results(self.request, self.axes, rows, scores)
        columns: dict[str, Any] = {
            "frontier": [[plan.run, plan.serial] for plan in merged.plans],
            "frontier_size": len(merged.plans),
            "agreement": merged.agreement.model_dump() if merged.agreement else None,
            "thinned": merged.thinned,
        }
        if starts:
            summaries = start_summaries(self.request, self.axes, scores, merged.plans, measures)
            columns["starts"] = [summary.model_dump() for summary in summaries]
        serials = {run: [plan.serial for plan in plans] for run, plans in enumerate(rows)}
        merge = Merge(revision, seen, serials, columns)
        if not final:
            return merge
        if not cut_short_by and not all(map(any, ends)):
            cut_short_by = "cpu_quota"
        graph = self.request.apportionment(self.stored_map.graph).graph
        plans = self._plans(merged.plans, own)
        return replace(
            merge,
            outcome=conclude(self.request, ends, len(merged.plans), plans, graph, cut_short_by),
        )

    def _read(
        self, own: Unsaved | None
    ) -> tuple[int, list[Any], list[tuple[int, bool]], list[RunEnd], list[list[ScoredRow]]]:
        job = self.job
        if own and self.request.runs == 1:  # Nothing but this run changes such a job.
            starts = self._few_starts()
            return (
                job.frontier_revision,
                starts,
                [],
                [own.end],
                [archives.scored_rows(0, own.plans)],
            )
        index = case((Run.index == (own.index if own else -1), b""), else_=Run.archive_index)
        ends, seen, rows = [], [], []
        with self.database.snapshot() as session:
            revision = session.scalar(select(Job.frontier_revision).filter_by(id=job.id))
            if revision is None:
                raise NotFound.of("job")
            query = select(Run.index, Run.slices, Run.finished, Run.stop_reason, Run.error, index)
            found = session.execute(query.filter_by(job_id=job.id).order_by(Run.index)).all()
            unindexed = {
                run: archives.read_rows(session, job.id, run)
                for run, slices, *_, packed in found
                if packed is None and slices
            }
        for run, slices, finished, stop_reason, error, packed in found:
            seen.append((slices, finished))
            if own and run == own.index:
                ends.append(own.end)
                rows.append(archives.scored_rows(run, own.plans))
            else:
                ends.append(RunEnd(stop_reason, error["detail"] if error else None))
                rows.append(
                    archives.unpack_index(run, packed) if packed else unindexed.get(run, [])
                )
        return revision, self._few_starts(), seen, ends, rows

    def _few_starts(self) -> list[Any]:
        if not 0 < self.job.start_count <= FEW_STARTS:
            return []
        with self.database.statements() as session:
            return session.scalar(select(Job.starts).filter_by(id=self.job.id)) or []

    def _plans(self, rows: Sequence[ScoredRow], own: Unsaved | None) -> Iterator[tuple[str, Plan]]:
        """Assignments are read only if they are wanted, and a few at a time."""
        unsaved = {(own.index, plan.serial): plan.packed for plan in own.plans} if own else {}
        query = select(ArchivedPlan.run, ArchivedPlan.serial, ArchivedPlan.packed)
        for first in range(0, len(rows), _PLANS_PER_QUERY):
            batch = rows[first : first + _PLANS_PER_QUERY]
            among = jobs.is_among([row[:2] for row in batch if row[:2] not in unsaved])
            with self.database.statements() as session:
                found = session.execute(query.filter_by(job_id=self.job.id).where(among)).all()
            stored = {(run, serial): packed for run, serial, packed in found}
            for row in batch:
                if not (packed := unsaved.get(row[:2]) or stored.get(row[:2])):
                    raise Stale
                yield row.id, Plan(tuple(self.job.labels), unpack_assignment(packed))


def publish(session: Session, job: Job, merge: Merge) -> None:
    """Needs the job's lock, and the `frontier_revision` that the merge began from."""
    for name, value in merge.columns.items():
        setattr(job, name, value)
    job.frontier_revision += 1
    if merge.outcome is None:  # Closing the job deletes them otherwise.
        archives.delete_dropped(session, job.id, merge.serials)
