"""GerryChain doing the same work, for comparison."""

import random
import time
import warnings
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from statistics import mean
from typing import Any, NamedTuple

import geopandas
from gerrychain import GeographicPartition, Graph, Partition
from gerrychain.metrics import polsby_popper
from gerrychain.optimization import Gingleator, SingleMetricOptimizer
from gerrychain.proposals import build_recom_proposal_fn
from gerrychain.tree import bipartition_tree
from gerrychain.updaters import Tally

from benchmarks.inputs.real_maps import RealMap
from benchmarks.judge import Point

BURST_SIZE = 10
# With its default of 100,000, one pair that is hard to split can take the whole budget.
TREES_PER_PAIR = 100


class ParetoResult(NamedTuple):
    points: list[Point]
    steps_per_second: float


def pareto_bursts(real_map: RealMap, seed: int, seconds: float) -> ParetoResult:
    """The published method around GerryChain's `recom`, on deviation and Polsby-Popper."""
    start = _start(real_map, GeographicPartition, seed)
    propose, rng = _recom(real_map, start), random.Random(seed)
    archive = {_point(start): start}
    steps, began = 0, time.process_time()
    while time.process_time() - began < seconds:
        if steps % BURST_SIZE == 0:
            plan = rng.choice(list(archive.values()))
        plan = propose(plan, rng=rng)
        archive = _offered(archive, plan)
        # As GerryChain's own chain does, or every ancestor would stay in memory.
        plan.parent = None
        steps += 1
    return ParetoResult(sorted(archive), steps / (time.process_time() - began))


def gingleator(real_map: RealMap, group: str, total: str, seed: int, seconds: float) -> int:
    """The most districts with a majority of `group` that its short bursts reach in the time."""
    start = _start(real_map, Partition, seed, [group, total])
    optimiser = Gingleator(
        _recom(real_map, start),
        [],
        start,
        minority_pop_col=group,
        total_pop_col=total,
        score_fn=Gingleator.reward_partial_dist,
        rng=seed,
    )
    return int(_best_of_bursts(optimiser, seconds))


def least_inverse(real_map: RealMap, seed: int, seconds: float) -> float:
    """The lowest mean inverse Polsby-Popper that its short bursts reach from a drawn start."""
    start = _start(replace(real_map, start=None), GeographicPartition, seed)
    optimiser = SingleMetricOptimizer(
        _recom(real_map, start),
        [],
        start,
        lambda plan: mean(1 / score for score in polsby_popper(plan).values()),
        maximize=False,
        rng=seed,
    )
    return _best_of_bursts(optimiser, seconds)


def _best_of_bursts(optimiser: SingleMetricOptimizer, seconds: float) -> float:
    began = time.process_time()
    for _ in optimiser.short_bursts(BURST_SIZE, num_bursts=10**9):
        if time.process_time() - began >= seconds:
            break
    assert optimiser.best_score is not None
    return optimiser.best_score


def _start(
    real_map: RealMap, kind: type[Partition], seed: int, columns: Sequence[str] = ()
) -> Partition:
    graph = Graph.from_json(str(real_map.graph_path))
    if columns:
        table = geopandas.read_file(real_map.path).set_index(real_map.id_column)
        for node in graph.node_indices:
            unit = graph.node_data(node)
            unit.update({name: int(table.at[unit[real_map.id_column], name]) for name in columns})
    tallies = {name: Tally(name) for name in columns}
    tallies["population"] = Tally(real_map.population, alias="population")
    if real_map.start:
        return kind(graph, real_map.start, tallies)
    return kind.from_random_assignment(
        graph, real_map.districts, real_map.tolerance, real_map.population, tallies, rng=seed
    )


def _recom(real_map: RealMap, start: Partition) -> Any:
    warnings.filterwarnings("ignore", module="gerrychain")
    return build_recom_proposal_fn(
        pop_col=real_map.population,
        pop_target=sum(start["population"].values()) / real_map.districts,
        epsilon=real_map.tolerance,
        bipartition_tree_fn=partial(
            bipartition_tree, max_attempts=TREES_PER_PAIR, allow_pair_reselection=True
        ),
    )


def _point(plan: Partition) -> Point:
    people = plan["population"].values()
    ideal = sum(people) / len(people)
    return max(abs(count / ideal - 1) for count in people), min(polsby_popper(plan).values())


def _offered(archive: dict[Point, Partition], plan: Partition) -> dict[Point, Partition]:
    def covers(one: Point, other: Point) -> bool:
        return one[0] <= other[0] and one[1] >= other[1]

    new = _point(plan)
    if any(covers(old, new) for old in archive):
        return archive
    return {old: kept for old, kept in archive.items() if not covers(new, old)} | {new: plan}
