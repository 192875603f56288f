"""Which plan a full archive drops: the one that another plan most nearly covers.

So the answer to any question of limits on the objectives changes as little as it can. A plan on the
frontier of just two or three objectives is worth more, since people ask about those. Each plan's
margin is noted, and measured again before the plan is dropped.
"""

from burstfront.search.archive.pareto import Archive, margin_of, remove
from burstfront.search.partition.state import Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import NOISE, Random, below

_BONUS_OF_PAIRS, _BONUS_OF_TRIPLES, _PROTECTED = 4.0, 2.0, 1e30
# Sets of more objectives than this do not fit in the bits of a word.
_MOST_OBJECTIVES_FOR_BONUS = 6
_MEASUREMENTS = 6


@kernel
def thin(archive: Archive, plan: Partition, random: Random, newest: int) -> float:
    """Returns how far the newest plan moved the frontier, or 0 if it is the one that is dropped."""
    gain = archive.margin[newest]
    if archive.count <= archive.capacity and not archive.thinned:
        return gain
    _narrow_margins(archive, plan, newest)
    _measure(archive, plan, newest)
    if archive.count <= archive.capacity:
        return gain
    for entry in range(0 if archive.thinned else archive.count):
        _measure(archive, plan, entry)
    archive.thinned = True
    # Or a plan that was once protected would stay so.
    _measure(archive, plan, below(random, archive.count))
    dropped = newest
    for _ in range(_MEASUREMENTS):
        least = dropped
        for entry in range(archive.count):
            least = entry if _worth(archive, entry) < _worth(archive, least) else least
        if least == dropped:
            break
        _measure(archive, plan, least)
        dropped = least if _worth(archive, least) < _worth(archive, dropped) else dropped
    remove(archive, dropped)
    return 0.0 if dropped == newest else gain


@inline
def _worth(archive: Archive, entry: int) -> float:
    return archive.margin[entry] * archive.bonus[entry]


@inline
def _narrow_margins(archive: Archive, plan: Partition, newest: int) -> None:
    gaps = archive.gaps
    for entry in range(archive.count):
        gaps[entry] = NOISE
    for objective in range(len(archive.candidate)):
        scaled, scale = archive.scaled[objective], 1 / archive.span[objective]
        own = scaled[newest]
        for entry in range(archive.count):
            gaps[entry] = max(gaps[entry], (own - scaled[entry]) * scale)
    for entry in range(archive.count):
        archive.margin[entry] = min(archive.margin[entry], gaps[entry])
    plan.work += archive.count * len(archive.candidate) // 2


@kernel
def _measure(archive: Archive, plan: Partition, entry: int) -> None:
    archive.margin[entry] = margin_of(archive, entry)
    archive.bonus[entry] = _bonus(archive, entry)
    if _is_protected(archive, entry):
        archive.margin[entry], archive.bonus[entry] = 1.0, _PROTECTED
    plan.work += 100 + 2 * archive.count * len(archive.candidate)


@inline
def _bonus(archive: Archive, entry: int) -> float:
    """A set of objectives is a bit mask."""
    objectives, behind_on = len(archive.candidate), archive.gaps
    if not 2 < objectives <= _MOST_OBJECTIVES_FOR_BONUS:
        return 1.0
    for other in range(archive.count):
        behind_on[other] = 0.0
    for objective in range(objectives):
        steps, bit = archive.steps[objective], float(1 << objective)
        for other in range(archive.count):
            behind_on[other] += bit * (steps[other] > steps[entry])
    sets_seen, bonus = 0, 1.0
    for other in range(archive.count):
        sets_seen |= (other != entry) << int(behind_on[other])
    for one in range(objectives):
        for two in range(one):
            for three in range(two + 1):
                asked, is_covered = 1 << one | 1 << two | 1 << three, False
                for behind in range(1 << objectives):
                    is_covered |= sets_seen >> behind & 1 == 1 and behind & asked == 0
                if not is_covered:
                    bonus = max(bonus, _BONUS_OF_PAIRS if three == two else _BONUS_OF_TRIPLES)
    return bonus


@inline
def _is_protected(archive: Archive, entry: int) -> bool:
    """Whether the plan is the first with the best cost on an objective, or meets the targets."""
    meets_targets = True
    for objective in range(len(archive.candidate)):
        costs = archive.costs[objective]
        cost, ahead = costs[entry], 0
        for other in range(entry):
            ahead += costs[other] <= cost
        for other in range(entry + 1, archive.count):
            ahead += costs[other] < cost
        if ahead == 0:
            return True
        meets_targets &= cost <= archive.targets[objective] + NOISE * abs(cost)
    return meets_targets
