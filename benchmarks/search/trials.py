"""Run the product's search for a given amount of work."""

import time
from collections.abc import Iterator, Sequence
from functools import cache
from statistics import median_low
from typing import Any

from benchmarks.harness import Results, cpu_time
from benchmarks.inputs.real_maps import RealMap
from benchmarks.judge import Point, frontier_score
from burstfront.search.checkpoint import Checkpoint
from burstfront.search.compile import compile_kernels
from burstfront.search.problem import Problem
from burstfront.search.run import Run

# A slice can overshoot by a burst, so a reading is taken just short of its time.
_NEAR_ENOUGH = 0.97

warm_up = cache(compile_kernels)


def run_out(run: Run) -> Checkpoint:
    while not run.finished:
        run.advance(5)
    return run.checkpoint()


def finish(problem: Problem) -> Checkpoint:
    warm_up()
    return run_out(Run(problem, 0))


def frontier(real_map: RealMap, seed: int, **fields: Any) -> list[Point]:
    return real_map.points(finish(real_map.problem(seed, **fields)).plans)


def summarise(frontiers: Sequence[list[Point]]) -> Results:
    scores = [frontier_score(points) for points in frontiers]
    middle = scores.index(median_low(scores))
    return {"scores": scores, "median_frontier": frontiers[middle]}


def readings(problem: Problem, times: Sequence[float]) -> Iterator[Checkpoint]:
    """One run, looked at after each of these CPU times. The last is its `stop.seconds`."""
    warm_up()
    run, used = Run(problem, 0), 0.0
    for seconds in times[:-1]:
        while used < _NEAR_ENOUGH * seconds and not run.finished:
            run.advance(_NEAR_ENOUGH * seconds - used)
            used = run.checkpoint().progress.cpu_seconds
        yield run.checkpoint()
    yield run_out(run)


def steps_per_second(problem: Problem) -> float:
    """By this process's own clock, so setting up the run and its checkpoint count too."""
    warm_up()
    checkpoint, seconds = cpu_time(lambda: finish(problem))
    return checkpoint.progress.steps / seconds


def first_frontier(run: Run) -> Checkpoint:
    while not (first := run.checkpoint()).plans:
        run.advance(0.02)
    return first


def step_cost(problem: Problem, seconds: float) -> float:
    """Microseconds, over `seconds` that begin once the run has its start."""
    warm_up()
    run = Run(problem, 0)
    first, began = first_frontier(run).progress, time.process_time()
    while (left := began + seconds - time.process_time()) > 0 and not run.finished:
        run.advance(left)
    last = run.checkpoint().progress
    return 1e6 * (last.cpu_seconds - first.cpu_seconds) / (last.steps - first.steps)
