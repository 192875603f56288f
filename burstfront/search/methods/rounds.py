"""The search's main loop.

Python calls it a round at a time. Each round starts by deriving the working state anew from what a
checkpoint holds, and its length is counted in work. So a run takes the same path wherever it is
stopped and resumed.
"""

from enum import IntEnum

from burstfront.search.archive.offers import Evaluator, offer
from burstfront.search.archive.pareto import assignment_of
from burstfront.search.methods.chains import Chain, step
from burstfront.search.methods.hybrid import Hybrid, Stage, advance_hybrid
from burstfront.search.moves.recombination import choose_borders, redraw
from burstfront.search.partition.state import Partition, become, rebuild, unlock_all
from burstfront.search.runtime.jit import entry, inline, kernel
from burstfront.search.runtime.numeric import below
from burstfront.search.runtime.struct import Struct


class Method(IntEnum):
    HYBRID = 0
    SHORT_BURSTS = 1
    SAMPLE = 2


class Task(IntEnum):
    SEARCH = 0
    # Offer the working plan as it is.
    ADMIT = 1
    # Replace the working plan by a new one, balanced or not, and offer that.
    DRAW = 2


class Search(Struct):
    plan: Partition
    evaluator: Evaluator
    chain: Chain
    hybrid: Hybrid
    method: Method
    round_work: int
    # The work that makes a burst, where bursts are not counted in steps.
    burst_work: int
    growth_factor: float
    growth_every: int
    largest_burst: int
    # The round ends early when `bursts` or `idle_bursts` reaches its limit.
    burst_limit: int
    stall_limit: int
    task: int = Task.SEARCH
    burst_size: float = 1.0
    bursts: int = 0
    idle_bursts: int = 0
    is_in_burst: bool = False
    # Steps left in a chain's burst, or else the work at which the burst ends.
    steps_left: int = 0
    burst_end: int = 0


@entry
def run_round(search: Search) -> None:
    plan, evaluator = search.plan, search.evaluator
    rebuild(plan)
    evaluator.archive.rival = 0
    if search.task != Task.SEARCH:
        if search.task == Task.DRAW:
            _draw(search)
        offer(evaluator, True)
        return
    end = plan.work + search.round_work
    # A round overruns so as to end between bursts, unless they are very long.
    while plan.work < (end + 2 * search.round_work if search.is_in_burst else end):
        if evaluator.balancing:
            advance_hybrid(search.hybrid)
            if evaluator.nearest.shortfall == 0:
                return
        elif not search.is_in_burst and _must_stop(search):
            return
        else:
            _advance(search)


@inline
def _must_stop(search: Search) -> bool:
    is_spent = search.bursts >= search.burst_limit or search.idle_bursts >= search.stall_limit
    return is_spent or search.evaluator.archive.met_targets


@inline
def _draw(search: Search) -> None:
    recombiner = search.chain.recombiner
    for district in range(search.plan.districts):
        recombiner.labels[district] = district
    recombiner.borders = (1 << recombiner.border_columns) - 1
    redraw(recombiner, search.plan.districts)


@inline
def _advance(search: Search) -> None:
    """Until a plan meets the constraints, every method gets there by the hybrid's moves."""
    plan, evaluator = search.plan, search.evaluator
    if not search.is_in_burst:
        search.is_in_burst, evaluator.improved = True, False
        search.burst_end, search.steps_left = plan.work + search.burst_work, 0
        if search.method != Method.HYBRID and evaluator.archive.count > 0:
            _begin_chain_burst(search)
    if search.steps_left > 0:
        search.steps_left = search.steps_left - 1 if step(search.chain) else 0
        is_over = search.steps_left == 0
    else:
        advance_hybrid(search.hybrid)
        is_over = plan.work >= search.burst_end
    if is_over:
        _end_burst(search)


@inline
def _begin_chain_burst(search: Search) -> None:
    archive, hybrid = search.evaluator.archive, search.hybrid
    was_approaching = hybrid.stage != Stage.IDLE or hybrid.began_at > 0
    if was_approaching:
        hybrid.stage, hybrid.began_at = Stage.IDLE, 0
        unlock_all(search.plan)
    if search.method == Method.SHORT_BURSTS:
        become(search.plan, assignment_of(archive, below(search.evaluator.random, archive.count)))
        choose_borders(search.chain.recombiner)
    elif was_approaching or search.bursts == 0:
        become(search.plan, assignment_of(archive, 0))
        search.chain.recombiner.borders = 0
    search.steps_left = int(search.burst_size + 0.5)


@kernel
def _end_burst(search: Search) -> None:
    search.is_in_burst = False
    search.bursts += 1
    search.idle_bursts = 0 if search.evaluator.improved else search.idle_bursts + 1
    if search.bursts % search.growth_every == 0:
        search.burst_size = min(search.burst_size * search.growth_factor, search.largest_burst)
