"""Settings that the search chooses for itself, by what has been paying off."""

import math

from burstfront.search.partition.state import NONE
from burstfront.search.runtime.jit import kernel
from burstfront.search.runtime.numeric import Random, uniform
from burstfront.search.runtime.struct import Floats, Struct

# The part that is shared out evenly, because what pays changes as the search goes on.
_EVEN_SHARE = 0.4


class Dial(Struct):
    """One setting's options, with the reward and the work that each has had lately.

    It is work that a dial shares out, not turns, since options can differ much in cost.
    """

    options: Floats
    # What each option is known to cost, relative to the others.
    costs: Floats
    reward: Floats
    work: Floats
    shares: Floats
    chosen: int = NONE


@kernel
def turn(dial: Dial, random: Random, limit: float) -> float:
    """Draw among the options up to `limit`, which are in rising order. The first always may be."""
    count, total = 1, 0.0
    while count < len(dial.options) and dial.options[count] <= limit:
        count += 1
    _share_out(dial, count)
    for option in range(count):
        total += dial.shares[option] / dial.costs[option]
    draw = total * uniform(random)
    for option in range(count):
        dial.chosen = option if draw >= 0 else dial.chosen
        draw -= dial.shares[option] / dial.costs[option]
    return dial.options[dial.chosen]


@kernel
def turn_to_most_owed(dial: Dial) -> float:
    """For options whose costs are not known beforehand."""
    _share_out(dial, len(dial.options))
    most_owed = -math.inf
    for option in range(len(dial.options)):
        owed = -dial.work[option] / dial.shares[option]
        if owed > most_owed:
            dial.chosen, most_owed = option, owed
    return dial.options[dial.chosen]


@kernel
def _share_out(dial: Dial, count: int) -> None:
    total_rate, total_work = 0.0, 1.0
    for option in range(count):
        total_work += dial.work[option]
    for option in range(count):
        total_rate += _rate(dial, option, total_work / count)
    for option in range(count):
        earned = _rate(dial, option, total_work / count) / total_rate
        dial.shares[option] = _EVEN_SHARE / count + (1 - _EVEN_SHARE) * earned


@kernel
def _rate(dial: Dial, option: int, mean_work: float) -> float:
    """Reward for work. An option that has hardly been tried is given the benefit of the doubt."""
    return (dial.reward[option] + 0.1) / (dial.work[option] + mean_work / 4)


@kernel
def learn(dial: Dial, reward: float, work: int, memory: float) -> None:
    """Fade the past to `memory` times its weight, and credit the option that was in use."""
    for option in range(len(dial.options)):
        dial.reward[option] *= memory
        dial.work[option] *= memory
    if dial.chosen != NONE:
        dial.reward[dial.chosen] += reward
        dial.work[dial.chosen] += work
        dial.chosen = NONE
