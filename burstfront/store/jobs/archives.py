"""The plans of each run's archive, of which a checkpoint writes only the changes."""

import itertools
from collections.abc import Iterable, Sequence, Set
from typing import NamedTuple

from sqlalchemy import delete, select, text
from sqlalchemy.orm import Session

from burstfront.search.checkpoint import FoundPlan
from burstfront.store.database.models import ArchivedPlan, Job
from burstfront.store.queue.leases import Lease

# Of packed plans in one statement. PostgreSQL takes no message of over 1 GB.
STATEMENT_BYTES = 2**23

# A few long constants cost PostgreSQL far less to parse than a row of values for each plan.
_INSERT = text("""
    INSERT INTO plans (job_id, run, serial, id, scores, measures, packed)
    SELECT :job_id, :run, serial, id, scores::float8[], measures::float8[],
        substring(:packed FROM start FOR size)
    FROM unnest(
        CAST(:serials AS bigint[]), CAST(:ids AS text[]), CAST(:scores AS text[]),
        CAST(:measures AS text[]), CAST(:starts AS int[]), CAST(:sizes AS int[])
    ) AS new (serial, id, scores, measures, start, size)
""")
_DELETE = text(
    "DELETE FROM plans WHERE (job_id, run) = (:job_id, :run) "
    "AND serial = ANY(CAST(:serials AS bigint[]))"
)


class ScoredRow(NamedTuple):
    run: int
    serial: int
    id: str
    scores: Sequence[float]


def write(session: Session, lease: Lease, plans: Sequence[FoundPlan], known: Set[int]) -> None:
    """`known` are the serials that are stored already. With none, all is written anew."""
    owner = dict(zip(("job_id", "run"), lease.key, strict=True))
    if not known:
        session.execute(delete(ArchivedPlan).filter_by(**owner))
    elif gone := known - {plan.serial for plan in plans}:
        session.execute(_DELETE, {**owner, "serials": _array(gone)})
    new = [plan for plan in plans if plan.serial not in known]
    count = max(1, STATEMENT_BYTES // max((len(plan.packed) for plan in new), default=1))
    for first in range(0, len(new), count):
        session.execute(_INSERT, owner | _columns(new[first : first + count]))


def read(
    session: Session, job: Job, lease: Lease, own: Sequence[FoundPlan]
) -> list[list[ScoredRow]]:
    """The scores in each of a job's archives, given the leased run's `own` plans."""
    run = lease.key[1]
    archives: list[list[ScoredRow]] = [[] for _ in job.run_bursts]
    archives[run] = [ScoredRow(run, plan.serial, plan.id, plan.scores) for plan in own]
    if len(archives) > 1:
        query = select(ArchivedPlan.run, ArchivedPlan.serial, ArchivedPlan.id, ArchivedPlan.scores)
        for row in session.execute(query.filter_by(job_id=job.id).where(ArchivedPlan.run != run)):
            archives[row.run].append(ScoredRow(*row))
    return archives


def _columns(plans: Sequence[FoundPlan]) -> dict[str, str | bytes]:
    sizes = [len(plan.packed) for plan in plans]
    return {
        "serials": _array(plan.serial for plan in plans),
        "ids": _array(plan.id for plan in plans),
        "scores": _array(f'"{_array(plan.scores)}"' for plan in plans),
        "measures": _array(f'"{_array(plan.measures)}"' for plan in plans),
        "packed": b"".join(plan.packed for plan in plans),
        "starts": _array(itertools.accumulate(sizes[:-1], initial=1)),
        "sizes": _array(sizes),
    }


def _array(items: Iterable[object]) -> str:
    """PostgreSQL's text for an array of numbers or hexadecimal ids, which need no quoting."""
    return f"{{{','.join(map(str, items))}}}"
