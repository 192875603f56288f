"""What cooperating runs tell each other: the plans that one has found since it last told.

The runs of a job number nodes and districts alike, so the plans are taken in with their scores.
"""

import io

import numpy as np

from burstfront.search.archive.offers import Evaluator, keep_new
from burstfront.search.archive.pareto import Archive, Verdict, compare, set_candidate
from burstfront.search.checkpoint import SEARCH_VERSION
from burstfront.search.runtime.jit import entry
from burstfront.search.runtime.numeric import copy_assignment
from burstfront.search.runtime.struct import Floats, FloatTable, ShortTable, Struct


class Snapshot(Struct):
    """By plan."""

    costs: FloatTable
    credit: Floats
    deviation: Floats
    assignments: ShortTable


def take_snapshot(archive: Archive, first_serial: int, most_plans: int) -> bytes:
    """If there are more plans than that, those that matter most to the frontier."""
    entries = np.flatnonzero(archive.serial[: archive.count] >= first_serial)
    worth = archive.margin[entries] * archive.bonus[entries]
    entries = entries[np.argsort(-worth, kind="stable")[:most_plans]]
    stream = io.BytesIO()
    np.savez_compressed(
        stream,
        search_version=np.array(SEARCH_VERSION),
        costs=archive.costs[:, entries].T,
        credit=archive.credit[entries],
        deviation=archive.deviation[entries],
        assignments=archive.assignments[archive.row[entries]],
    )
    return stream.getvalue()


def take_in(evaluator: Evaluator, snapshot: bytes) -> None:
    """It leaves the working plan to be rebuilt. Another version's snapshot is passed over."""
    with np.load(io.BytesIO(snapshot), allow_pickle=False) as arrays:
        if arrays["search_version"] == SEARCH_VERSION:
            _take_in(evaluator, Snapshot(**{name: arrays[name] for name in Snapshot.slots()}))


@entry
def _take_in(evaluator: Evaluator, snapshot: Snapshot) -> None:
    archive, plan = evaluator.archive, evaluator.plan
    for row in range(len(snapshot.credit)):
        for objective in range(len(evaluator.signs)):
            sign = evaluator.signs[objective]
            set_candidate(archive, objective, sign, sign * snapshot.costs[row, objective])
        if compare(archive, plan) == Verdict.NEW:
            copy_assignment(snapshot.assignments[row], plan.district)
            keep_new(evaluator, snapshot.credit[row], snapshot.deviation[row])
