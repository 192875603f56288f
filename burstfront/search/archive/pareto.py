"""The Pareto archive: one plan for each score vector that nothing found so far dominates."""

import math
from enum import IntEnum

import numpy as np

from burstfront.search.archive.frontier import STEP_ROUNDING
from burstfront.search.partition.state import NONE, Partition, worst_deviation
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import NOISE, Random, below, copy_assignment, log
from burstfront.search.runtime.struct import (
    Floats,
    FloatTable,
    Ints,
    Kept,
    Longs,
    Recorded,
    Shorts,
    ShortTable,
    Struct,
)

_BLOCK = 64
_RANDOM_RIVALS = 2


class Verdict(IntEnum):
    DOMINATED = 0
    TIED = 1
    NEW = 2


class Archive(Struct):
    """Costs are scores turned so that lower is better. The first `count` entries are plans.

    There is room for one plan beyond `capacity`, until thinning has chosen which to drop.
    """

    capacity: int
    # By objective, then entry, so that comparisons run in the processor's vector units.
    costs: Kept[FloatTable]
    # What dominance compares: the costs, or their steps where an objective has a resolution.
    steps: Kept[FloatTable]
    resolution: Floats
    has_resolution: bool
    # The costs on the scale on which distances are judged: see `scale_cost`.
    scaled: Kept[FloatTable]
    # Above 0, an objective's distances are logarithmic and this is its smallest step.
    log_floor: Floats
    # Costs that end the search when one plan meets them all; -inf if there are none.
    targets: Floats
    serial: Kept[Longs]
    # How often each plan has been started from, its partial credit, and its population deviation.
    tries: Kept[Longs]
    credit: Kept[Floats]
    deviation: Kept[Floats]
    # Each entry's row of `assignments`. Free rows follow, the last freed first.
    row: Recorded[Ints]
    assignments: Recorded[ShortTable]
    candidate: Floats
    candidate_steps: Floats
    gaps: Floats
    span: Kept[Floats]
    count: Kept[int] = 0
    next_serial: Kept[int] = 0
    # The entry that settled the last comparison, and so may well settle the next.
    rival: int = 0
    thinned: Kept[bool] = False
    met_targets: Kept[bool] = False


@inline
def assignment_of(archive: Archive, entry: int) -> Shorts:
    return archive.assignments[archive.row[entry]]


@inline
def set_candidate(archive: Archive, objective: int, sign: float, score: float) -> None:
    """A target cuts its step in two, or a plan that misses it could displace one that meets it."""
    step = cost = archive.candidate[objective] = sign * score
    if archive.resolution[objective] > 0:
        step = sign * np.floor(score / archive.resolution[objective] + STEP_ROUNDING)
        step += 0.5 * (cost > archive.targets[objective] + NOISE * abs(cost))
    archive.candidate_steps[objective] = step


@kernel
def compare(archive: Archive, plan: Partition) -> Verdict:
    """Compare the candidate with the archive. Unless it is new, `rival` says who settled it."""
    if archive.rival >= archive.count or not _covers(archive, archive.rival):
        rival = _find_cover(archive, plan)
        if rival == NONE:
            return Verdict.NEW
        archive.rival = rival
    for objective in range(len(archive.candidate)):
        cost = archive.candidate_steps[objective]
        if archive.steps[objective, archive.rival] < cost - NOISE * abs(cost):
            return Verdict.DOMINATED
    return Verdict.TIED


@inline
def _covers(archive: Archive, entry: int) -> bool:
    covers = True
    for objective in range(len(archive.candidate)):
        cost = archive.candidate_steps[objective]
        covers &= archive.steps[objective, entry] <= cost + NOISE * abs(cost)
    return covers


@inline
def _find_cover(archive: Archive, plan: Partition) -> int:
    gaps = archive.gaps
    for first in range(0, archive.count, _BLOCK):
        length = min(_BLOCK, archive.count - first)
        for offset in range(length):
            gaps[offset] = 0.0
        for objective in range(len(archive.candidate)):
            cost, costs = archive.candidate_steps[objective], archive.steps[objective]
            limit = cost + NOISE * abs(cost)
            for offset in range(length):
                gaps[offset] += costs[first + offset] > limit
        plan.work += 10 + length * len(archive.candidate) // 4
        for offset in range(length):
            if gaps[offset] == 0:
                return first + offset
    return NONE


@kernel
def store(archive: Archive, entry: int, plan: Partition, credit: float) -> None:
    """Write the candidate, which is the working plan, over an entry."""
    meets_targets = True
    for objective in range(len(archive.candidate)):
        cost = archive.costs[objective, entry] = archive.candidate[objective]
        archive.steps[objective, entry] = archive.candidate_steps[objective]
        archive.scaled[objective, entry] = scale_cost(archive, objective, cost)
        meets_targets &= cost <= archive.targets[objective] + NOISE * abs(cost)
    archive.met_targets |= meets_targets
    archive.serial[entry], archive.credit[entry] = archive.next_serial, credit
    archive.next_serial += 1
    archive.deviation[entry] = worst_deviation(plan)
    copy_assignment(plan.district, assignment_of(archive, entry))
    plan.work += 30 + plan.graph.node_count // 8


@kernel
def scale_cost(archive: Archive, objective: int, cost: float) -> float:
    """Population deviation matters by its order of magnitude, and other scores as they are."""
    floor = archive.log_floor[objective]
    return log(max(cost, 0.0) + floor) if floor > 0 else cost


@kernel
def insert(archive: Archive, plan: Partition, random: Random, credit: float) -> float:
    """Add a candidate judged new. Returns how far it moved the frontier, or 0 if it was thinned."""
    newest = archive.count
    store(archive, newest, plan, credit)
    archive.tries[newest] = 0
    archive.count += 1
    _measure_spans(archive)
    gain = _gain(archive, newest)
    for entry in range(newest - 1, -1, -1):
        if _is_covered(archive, entry):
            newest = entry if newest == archive.count - 1 else newest
            _remove(archive, entry)
    plan.work += 3 * archive.count * len(archive.candidate)
    if archive.count > archive.capacity:
        archive.thinned = True
        crowded = _most_crowded(archive, random, newest)
        _remove(archive, crowded)
        plan.work += 2 * archive.count * len(archive.candidate)
        if crowded == newest:
            return 0.0
    return gain


@inline
def _is_covered(archive: Archive, entry: int) -> bool:
    is_covered = True
    for objective in range(len(archive.candidate)):
        cost = archive.candidate_steps[objective]
        is_covered &= archive.steps[objective, entry] >= cost - NOISE * abs(cost)
    return is_covered


@kernel
def _remove(archive: Archive, entry: int) -> None:
    archive.count -= 1
    last = archive.count
    for objective in range(len(archive.candidate)):
        archive.costs[objective, entry] = archive.costs[objective, last]
        archive.steps[objective, entry] = archive.steps[objective, last]
        archive.scaled[objective, entry] = archive.scaled[objective, last]
    archive.serial[entry], archive.tries[entry] = archive.serial[last], archive.tries[last]
    archive.credit[entry], archive.deviation[entry] = archive.credit[last], archive.deviation[last]
    archive.row[entry], archive.row[last] = archive.row[last], archive.row[entry]


@inline
def _measure_spans(archive: Archive) -> None:
    """Each objective's range. A narrow one is widened, so that a tiny gain counts for little."""
    for objective in range(len(archive.candidate)):
        scaled = archive.scaled[objective]
        lowest = highest = scaled[0]
        for entry in range(1, archive.count):
            lowest, highest = min(lowest, scaled[entry]), max(highest, scaled[entry])
        archive.span[objective] = max(highest - lowest, abs(lowest) / 2, 1e-300)


@inline
def _gain(archive: Archive, newest: int) -> float:
    """How much worse the newest plan could be on every objective before another covers it."""
    gaps = archive.gaps
    for entry in range(newest):
        gaps[entry] = 0.0
    for objective in range(len(archive.candidate)):
        scaled, scale = archive.scaled[objective], 1 / archive.span[objective]
        own = scaled[newest]
        for entry in range(newest):
            gaps[entry] = max(gaps[entry], (scaled[entry] - own) * scale)
    gain = 1.0
    for entry in range(newest):
        gain = min(gain, gaps[entry])
    return max(gain, NOISE)


@kernel
def _most_crowded(archive: Archive, random: Random, newest: int) -> int:
    """Of the newest plan, its neighbour and a few others, the one with the nearest neighbour.

    The newest is dropped on a tie, and when every plan is protected.
    """
    neighbour, distance = _nearest(archive, newest)
    crowded = neighbour if _is_protected(archive, newest) else newest
    if crowded == neighbour and _is_protected(archive, neighbour):
        crowded, distance = NONE, math.inf
    for _ in range(_RANDOM_RIVALS):
        rival = below(random, archive.count)
        rival_distance = _nearest(archive, rival)[1]
        if rival_distance < distance and not _is_protected(archive, rival):
            crowded, distance = rival, rival_distance
    for entry in range(archive.count):
        if crowded == NONE and not _is_protected(archive, entry):
            crowded = entry
    return newest if crowded == NONE else crowded


@kernel
def _nearest(archive: Archive, entry: int) -> tuple[int, float]:
    gaps = archive.gaps
    for other in range(archive.count):
        gaps[other] = 0.0
    for objective in range(len(archive.candidate)):
        scaled, scale = archive.scaled[objective], 1 / archive.span[objective]
        own = scaled[entry]
        for other in range(archive.count):
            gaps[other] += abs(scaled[other] - own) * scale
    nearest, distance = NONE, math.inf
    for other in range(archive.count):
        if gaps[other] < distance and other != entry:
            nearest, distance = other, gaps[other]
    return nearest, distance


@kernel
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
