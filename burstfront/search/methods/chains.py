"""One step of a Markov chain over valid plans."""

from burstfront.search.archive.offers import Evaluator, offer
from burstfront.search.moves.flips import Flipper, try_balanced_flip
from burstfront.search.moves.recombination import Recombiner, recombine
from burstfront.search.partition.state import POPULATION, Partition, sides_of
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import below
from burstfront.search.runtime.struct import Struct

_PAIRS_PER_STEP = 400
_FLIP_TRIES_PER_CUT_EDGE = 16


class Chain(Struct):
    plan: Partition
    evaluator: Evaluator
    recombiner: Recombiner
    flipper: Flipper
    flips: bool
    # Bounds the effort of a step that finds no balanced cut.
    step_budget: int
    steps: int = 0


@kernel
def step(chain: Chain) -> bool:
    """Move and offer the new plan. False if a bounded number of tries found no move."""
    has_stepped = (
        _flip(chain) if chain.flips and not chain.evaluator.balancing else _recombine(chain)
    )
    if has_stepped:
        chain.steps += 1
        offer(chain.evaluator, True)
    return has_stepped


@inline
def _flip(chain: Chain) -> bool:
    for _ in range(_FLIP_TRIES_PER_CUT_EDGE * chain.plan.boundary_size):
        if try_balanced_flip(chain.flipper):
            return True
    return False


@inline
def _recombine(chain: Chain) -> bool:
    """A pair that is out of tolerance may stay so, but may not get worse."""
    plan, deadline = chain.plan, chain.plan.work + chain.step_budget
    for _ in range(_PAIRS_PER_STEP):
        one, other = sides_of(plan, below(chain.recombiner.random, plan.boundary_size))
        first, second = plan.totals[one, POPULATION], plan.totals[other, POPULATION]
        least, most = (
            min(plan.least_people[0], first, second),
            max(plan.most_people[0], first, second),
        )
        if recombine(chain.recombiner, one, other, least, most):
            return True
        if plan.work > deadline:
            break
    return False
