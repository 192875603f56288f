"""Scoring and mending a job's starts where they are too many for the API, a slice at a time."""

from collections.abc import Callable, Sequence

import numpy as np

from burstfront.errors import Notice
from burstfront.export.documents import start_summaries
from burstfront.job.repairs import repair_notices
from burstfront.plan import pack_assignment, unpack_assignment
from burstfront.search.problem import Problem
from burstfront.search.starts import Fitness, Starts
from burstfront.store.database.connection import Database
from burstfront.store.jobs import starts


def score_some(
    database: Database, job_id: str, problem: Problem, must_stop: Callable[[], bool]
) -> tuple[list[starts.Scored], list[Notice]]:
    """At least one more. The notices about all of them come with the last."""
    with database.statements() as session:
        fitness = starts.fitness(session, job_id)
    scored: list[starts.Scored] = []
    for place in range(len(fitness), len(problem.given_starts)):
        if scored and must_stop():
            return scored, []
        scored.append(_score(problem, place))
    _give(database, job_id, problem, [*fitness, *(each.fitness for each in scored)])
    return scored, repair_notices(problem)


def give_as_scored(database: Database, job_id: str, problem: Problem) -> None:
    """Spare the problem from mending again what a worker has mended."""
    with database.statements() as session:
        fitness = starts.fitness(session, job_id)
    if fitness:
        _give(database, job_id, problem, fitness)


def _give(database: Database, job_id: str, problem: Problem, fitness: Sequence[Fitness]) -> None:
    fetch = starts.as_mended(database, job_id, len(problem.graph.unit_ids))
    first_unit = problem.nodes.first_unit
    problem.starts = Starts(fitness, lambda place: unpack_assignment(fetch(place))[first_unit])


def _score(problem: Problem, place: int) -> starts.Scored:
    scores, measures = problem.score_start(place)
    (summary,) = start_summaries(problem.request, problem.axes, [scores], [], [measures])
    fitness, mended = problem.prepare_start(place)
    by_unit = None if mended is None else mended[problem.nodes.of_unit]
    is_new = by_unit is not None and not np.array_equal(
        by_unit, problem.given_starts[place].assignment
    )
    packed = pack_assignment(by_unit) if by_unit is not None and is_new else None
    return starts.Scored(place, summary.model_dump(), fitness, packed)
