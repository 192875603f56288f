"""The plans of each run's archive, of which a checkpoint writes only the new ones.

A plan that its run has dropped may still be on the job's merged frontier, so its row stays until
the next merge. Until then the run's `archive_index` says which rows are in the archive. Without an
index, all are.
"""

import io
import itertools
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import NamedTuple

import numpy as np
from sqlalchemy import select, text
from sqlalchemy.orm import Session

from burstfront.search.checkpoint import FoundPlan
from burstfront.store.database.models import ArchivedPlan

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
_OF_RUN = "DELETE FROM plans WHERE (job_id, run) = (:job_id, :run)"
_DELETE_FROM = text(f"{_OF_RUN} AND serial >= :first")
_DELETE_DROPPED = text(
    f"{_OF_RUN} AND serial <= :last AND serial <> ALL(CAST(:serials AS bigint[]))"
)

Statement = dict[str, str | bytes]


class ScoredRow(NamedTuple):
    run: int
    serial: int
    id: str
    scores: Sequence[float]


def scored_rows(run: int, plans: Iterable[FoundPlan]) -> list[ScoredRow]:
    return [ScoredRow(run, plan.serial, plan.id, plan.scores) for plan in plans]


def encode(plans: Sequence[FoundPlan], known: Set[int]) -> list[Statement]:
    """The plans whose serials are not `known`, ready for `insert`."""
    new = [plan for plan in plans if plan.serial not in known]
    count = max(1, STATEMENT_BYTES // max((len(plan.packed) for plan in new), default=1))
    return [_columns(new[first : first + count]) for first in range(0, len(new), count)]


def insert(session: Session, job_id: str, run: int, encoded: Sequence[Statement]) -> None:
    for columns in encoded:
        session.execute(_INSERT, {"job_id": job_id, "run": run, **columns})


def free_serials(session: Session, job_id: str, run: int, first: int) -> None:
    """A run that has lost its tuning to an upgrade may give out a dropped plan's serial again."""
    session.execute(_DELETE_FROM, {"job_id": job_id, "run": run, "first": first})


def delete_dropped(session: Session, job_id: str, serials: Mapping[int, Sequence[int]]) -> None:
    """`serials` are those in each run's archive at some moment. Later plans are left alone."""
    for run, kept in serials.items():
        if kept:
            values = {"job_id": job_id, "run": run, "last": max(kept), "serials": _array(kept)}
            session.execute(_DELETE_DROPPED, values)


def pack_index(plans: Sequence[FoundPlan]) -> bytes:
    """A merge reads this in a fraction of the time that the rows would take."""
    file = io.BytesIO()
    np.save(file, np.array([plan.serial for plan in plans], np.int64))
    np.save(file, np.array([plan.id for plan in plans], np.bytes_))
    np.save(file, np.array([plan.scores for plan in plans], np.float64))
    return file.getvalue()


def unpack_index(run: int, index: bytes) -> list[ScoredRow]:
    file = io.BytesIO(index)
    serials, ids, scores = (np.load(file) for _ in range(3))
    rows = zip(serials.tolist(), ids.astype(str).tolist(), scores.tolist(), strict=True)
    return [ScoredRow(run, *row) for row in rows]


def read_rows(session: Session, job_id: str, run: int) -> list[ScoredRow]:
    query = select(ArchivedPlan.run, ArchivedPlan.serial, ArchivedPlan.id, ArchivedPlan.scores)
    return [ScoredRow(*row) for row in session.execute(query.filter_by(job_id=job_id, run=run))]


def _columns(plans: Sequence[FoundPlan]) -> Statement:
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
