"""An attempt: from a parent, redraw a group of districts, and offer the plans on the way.

It is a function of the archive, its settings and the random numbers. Nothing of it outlives it.
"""

from enum import IntEnum

from burstfront.search.archive.offers import offer
from burstfront.search.archive.pareto import assignment_of
from burstfront.search.moves.coarsening import Hierarchy, coarsen, refine
from burstfront.search.moves.crossover import Crossover, cross
from burstfront.search.moves.flips.annealing import Schedule, anneal
from burstfront.search.moves.flips.balancing import Balancer, balance
from burstfront.search.moves.flips.energy import Annealer
from burstfront.search.moves.group import (
    Group,
    choose_group,
    is_within_windows,
    reachable_cap,
    set_windows,
)
from burstfront.search.moves.target import (
    Target,
    assign_roles,
    is_worth_balancing,
    load_parent,
    raise_limits,
    weakest_district,
)
from burstfront.search.moves.trees.clustering import Clusterer, recluster
from burstfront.search.moves.trees.drawing import Drawer, draw_runs, merge_group
from burstfront.search.moves.trees.recombination import Recombiner, recombine
from burstfront.search.partition.state import NONE, Partition, lock_all
from burstfront.search.runtime.jit import entry, inline, kernel
from burstfront.search.runtime.numeric import below, copy_assignment
from burstfront.search.runtime.struct import Struct

# A smaller group seldom falls into blocks that could be kept one by one.
_FEWEST_TO_CROSS = 6
# A coarse node may hold this part of one member's people.
_HEAVIEST_COARSE_NODE = 1 / 6


class Operation(IntEnum):
    # Draw the runs of districts that the caller has set up in the working plan.
    DRAW_START = 0
    RECOMBINE = 1
    ANNEAL = 2
    BALANCE = 3
    REDRAW = 4
    CLUSTER = 5
    CROSS = 6


class Attempt(Struct):
    plan: Partition
    target: Target
    group: Group
    annealer: Annealer
    schedule: Schedule
    balancer: Balancer
    hierarchy: Hierarchy
    recombiner: Recombiner
    drawer: Drawer
    clusterer: Clusterer
    crossover: Crossover
    burst_size: int
    operation: int = Operation.ANNEAL
    # The nodes for each district on the coarsest level, or 0 to stay on the map's own.
    coarsest: int = 0
    # Which further steps may follow the operation.
    anneals: bool = True
    balances: bool = True
    crosses: bool = True
    # The work for a batch of attempts, and for each stage of one before it is hurried.
    batch_work: int = 0
    stage_work: int = 0


@entry
def make_attempts(attempt: Attempt) -> None:
    plan, subgraph, column = attempt.plan, attempt.drawer.subgraph, attempt.drawer.column
    subgraph.borders = 0 if column == NONE else (1 << len(attempt.drawer.overlaps)) - 1
    subgraph.main_border = 0 if column == NONE else 1 << column
    if attempt.operation == Operation.DRAW_START:
        set_windows(attempt.group, attempt.target.highest_cap)
        _draw(attempt)
        _refine_fully(attempt)
        return
    end, attempt.target.has_anchor = plan.work + attempt.batch_work, False
    evaluator = attempt.target.evaluator
    while plan.work < end and not (evaluator.balancing and evaluator.nearest.shortfall == 0):
        lock_all(plan)
        load_parent(attempt.target)
        if attempt.operation == Operation.CROSS:
            _cross_with_archive(attempt)
        elif _unlock_group(attempt):
            _change_group(attempt)
        plan.work += 500


@inline
def _cross_with_archive(attempt: Attempt) -> None:
    """The donor is the newest of a few plans, since it may hold what the others lack."""
    archive, random = attempt.target.evaluator.archive, attempt.target.random
    donor = below(random, archive.count)
    for _ in range(below(random, 8)):
        entry = below(random, archive.count)
        donor = entry if archive.serial[entry] > archive.serial[donor] else donor
    copy_assignment(assignment_of(archive, donor), attempt.crossover.donor)
    cross(attempt.crossover)


@inline
def _unlock_group(attempt: Attempt) -> bool:
    """False if its first district has no neighbour that could change."""
    plan, target, group = attempt.plan, attempt.target, attempt.group
    assign_roles(target)
    wanted = group.wanted_size
    takes_all = target.is_tightening and attempt.operation in (Operation.ANNEAL, Operation.BALANCE)
    group.wanted_size = plan.districts if takes_all else wanted
    choose_group(
        group, weakest_district(target), attempt.drawer.subgraph.main_border, not takes_all
    )
    group.wanted_size = wanted
    if plan.boundary_size == 0:
        return False
    if not target.evaluator.balancing and target.evaluator.archive.count:
        target.cap = reachable_cap(group, target.cap)
    set_windows(group, target.cap)
    raise_limits(target)
    for district in range(plan.districts):
        attempt.annealer.shifts[district] = 0.0
    return True


@inline
def _change_group(attempt: Attempt) -> None:
    plan, group, evaluator = attempt.plan, attempt.group, attempt.target.evaluator
    if attempt.operation == Operation.RECOMBINE:
        deadline = plan.work + attempt.stage_work
        for _ in range(attempt.burst_size):
            if plan.work > deadline or not recombine(attempt.recombiner, deadline):
                break
            evaluator.steps += 1
            offer(evaluator, True)
        return
    crosses = attempt.crosses and group.size >= _FEWEST_TO_CROSS and not evaluator.balancing
    if crosses:
        copy_assignment(plan.district, attempt.crossover.donor)
    needs_balance = attempt.operation == Operation.BALANCE
    if not needs_balance:
        if not _reshape(attempt):
            return
        needs_balance = attempt.balances and not is_within_windows(group, 0, group.size)
        # Clusters are judged one by one, so a plan that is behind as a whole may still serve.
        if needs_balance and not (crosses and attempt.operation == Operation.CLUSTER):
            needs_balance = is_worth_balancing(attempt.target)
    if needs_balance:
        balance(attempt.balancer, attempt.schedule.sweeps, plan.work + attempt.stage_work // 2)
    if crosses:
        cross(attempt.crossover)


@inline
def _reshape(attempt: Attempt) -> bool:
    """False if the group could not be drawn, which leaves the working plan unfit to offer."""
    plan, deadline = attempt.plan, attempt.plan.work + attempt.stage_work
    if attempt.operation == Operation.CLUSTER:
        recluster(attempt.clusterer, plan.work + attempt.stage_work // 2)
    elif attempt.operation == Operation.REDRAW:
        merge_group(attempt.drawer)
    if attempt.operation == Operation.ANNEAL:
        _coarsen(attempt)
    elif not _draw(attempt):
        _refine_fully(attempt)
        return False
    offer(attempt.target.evaluator, True)
    if attempt.anneals:
        deadline = max(deadline, plan.work + attempt.stage_work // 2)
        anneal(attempt.annealer, attempt.schedule, attempt.hierarchy, deadline)
    else:
        _refine_fully(attempt)
        offer(attempt.target.evaluator, True)
    return True


@kernel
def _draw(attempt: Attempt) -> bool:
    _coarsen(attempt)
    return draw_runs(attempt.drawer, attempt.plan.work + attempt.stage_work // 2)


@kernel
def _coarsen(attempt: Attempt) -> None:
    if attempt.coarsest:
        plan = attempt.plan
        most_people = _HEAVIEST_COARSE_NODE * plan.total_population / plan.total_members
        coarsen(attempt.hierarchy, attempt.coarsest * attempt.group.size, most_people)


@kernel
def _refine_fully(attempt: Attempt) -> None:
    while attempt.plan.level > 0:
        refine(attempt.hierarchy)
