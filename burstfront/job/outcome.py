"""How a job ended, from how its runs did."""

import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from burstfront.errors import Notice
from burstfront.maps.connectivity.pieces import pieces_notice
from burstfront.maps.graph import DualGraph
from burstfront.plan import Plan
from burstfront.search.checkpoint import UNREPEATABLE
from burstfront.spec.request import SearchRequest

# Such a job's last checkpoints may lie within bursts.
_NOT_ENDED_BY_ITS_RULES = (None, "cancelled", "cpu_quota")
_NO_PLAN = "The search stopped before it had a plan. Allow it more time, or more tolerance."
_NO_IMPROVEMENT = (
    "The search found no valid plan that is as good as yours on every objective and better on one."
)


class RunEnd(NamedTuple):
    """`failure` says why a run found no plan. A run that was cut short has neither field."""

    stop_reason: str | None
    failure: str | None


@dataclass(frozen=True)
class Outcome:
    """`failure` says why the job has no plan, if it has none."""

    stop_reason: str | None
    failure: str | None
    warnings: list[Notice]


def conclude(
    request: SearchRequest,
    runs: Sequence[RunEnd],
    frontier_size: int,
    plans: Iterable[tuple[str, Plan]],
    graph: DualGraph,
    cut_short_by: str | None = None,
) -> Outcome:
    """`plans` are the frontier's, by id. They are read only on a map with units in parts."""
    reasons = [run.stop_reason for run in runs if run.stop_reason]
    stop_reason = cut_short_by or (statistics.mode(reasons) if reasons else None)
    failures = {index: run.failure for index, run in enumerate(runs) if run.failure}
    if not frontier_size and request.improve:
        cause = next(iter(failures.values()), "A longer search may find one.")
        return Outcome(stop_reason, None, [Notice("no_improvement", f"{_NO_IMPROVEMENT} {cause}")])
    if not frontier_size:
        return Outcome(stop_reason, next(iter(failures.values()), _NO_PLAN), [])
    warnings = [
        Notice("run_failed", f"Run {index} found no plan. {failure}")
        for index, failure in failures.items()
    ]
    if in_pieces := pieces_notice(graph, plans):
        warnings.append(in_pieces)
    return Outcome(stop_reason, None, warnings)


def is_repeatable(stop_reason: str | None, warning_codes: Iterable[str]) -> bool:
    """Whether the job's seed and counts of bursts are sure to give its frontier again."""
    return stop_reason not in _NOT_ENDED_BY_ITS_RULES and set(UNREPEATABLE).isdisjoint(
        warning_codes
    )
