"""`short_bursts` and `sample`: bursts of a Markov chain over valid plans."""

from burstfront.search.archive.offers import Evaluator, offer
from burstfront.search.archive.pareto import assignment_of
from burstfront.search.moves.flips.contiguity import Flipper, try_balanced_flip
from burstfront.search.moves.trees.recombination import Recombiner, recombine
from burstfront.search.partition.state import Partition, become
from burstfront.search.runtime.jit import entry, inline
from burstfront.search.runtime.numeric import below
from burstfront.search.runtime.struct import Kept, Struct

_FLIP_TRIES_PER_CUT_EDGE = 16
# Bounds the effort of a step that finds no balanced cut.
_STEP_WORK = 100_000_000


class Bursts(Struct):
    """A run's count of bursts, and of those in a row that improved nothing, with their limits."""

    stall_limit: int
    limit: Kept[int] = 0
    count: Kept[int] = 0
    idle: Kept[int] = 0


class Chain(Struct):
    plan: Partition
    evaluator: Evaluator
    recombiner: Recombiner
    flipper: Flipper
    bursts: Bursts
    flips: bool
    # Whether each burst begins at an archived plan, or goes on where the last one ended.
    restarts: bool
    border_columns: int
    round_work: int
    growth_factor: float
    growth_every: int
    largest_burst: int
    burst_size: Kept[float]
    growths: Kept[int] = 0
    has_begun: Kept[bool] = False
    steps_left: Kept[int] = 0
    # The borders that the burst's trees follow.
    borders: Kept[int] = 0


@entry
def run_bursts(chain: Chain) -> None:
    """One round. It overruns so as to end between bursts, unless they are very long."""
    plan, evaluator, bursts = chain.plan, chain.evaluator, chain.bursts
    end = plan.work + chain.round_work
    while plan.work < (end + chain.round_work if chain.steps_left else end):
        if chain.steps_left == 0:
            is_spent = bursts.count >= bursts.limit or bursts.idle >= bursts.stall_limit
            if is_spent or evaluator.archive.met_targets:
                return
            _begin_burst(chain)
        chain.steps_left = chain.steps_left - 1 if _step(chain) else 0
        if chain.steps_left == 0:
            bursts.count += 1
            bursts.idle = 0 if evaluator.improved else bursts.idle + 1


@inline
def _begin_burst(chain: Chain) -> None:
    archive, random = chain.evaluator.archive, chain.recombiner.random
    if chain.restarts:
        become(chain.plan, assignment_of(archive, below(random, archive.count)))
        # Half the time no borders are followed, so that every plan stays within reach.
        follows = chain.border_columns > 0 and below(random, 2) == 0
        chain.borders = 1 + below(random, (1 << chain.border_columns) - 1) if follows else 0
    elif not chain.has_begun:
        become(chain.plan, assignment_of(archive, 0))
    while (
        chain.growths < chain.bursts.count // chain.growth_every
        and chain.burst_size < chain.largest_burst
    ):
        chain.burst_size = min(chain.burst_size * chain.growth_factor, chain.largest_burst)
        chain.growths += 1
    chain.has_begun, chain.evaluator.improved = True, False
    chain.steps_left = int(chain.burst_size + 0.5)
    chain.plan.work += 50


@inline
def _step(chain: Chain) -> bool:
    """Move and offer the new plan. False if a bounded number of tries found no move."""
    plan, subgraph = chain.plan, chain.recombiner.subgraph
    subgraph.borders = subgraph.main_border = chain.borders
    if plan.boundary_size == 0:
        return False
    if not (_flip(chain) if chain.flips else recombine(chain.recombiner, plan.work + _STEP_WORK)):
        return False
    chain.evaluator.steps += 1
    offer(chain.evaluator, True)
    return True


@inline
def _flip(chain: Chain) -> bool:
    for _ in range(_FLIP_TRIES_PER_CUT_EDGE * chain.plan.boundary_size):
        if try_balanced_flip(chain.flipper):
            return True
    return False
