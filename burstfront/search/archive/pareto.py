"""The Pareto archive: one plan for each score vector that nothing found so far dominates."""

from enum import IntEnum

import numpy as np

from burstfront.search.archive.frontier import STEP_ROUNDING
from burstfront.search.partition.state import NONE, Partition
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import NOISE, copy_assignment, log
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
    # What would be lost with each plan, and a factor on that: see `thinning`.
    margin: Kept[Floats]
    bonus: Kept[Floats]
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
def store(archive: Archive, entry: int, plan: Partition, credit: float, deviation: float) -> None:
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
    archive.deviation[entry] = deviation
    copy_assignment(plan.district, assignment_of(archive, entry))
    plan.work += 30 + plan.graph.node_count // 8


@kernel
def scale_cost(archive: Archive, objective: int, cost: float) -> float:
    """Population deviation matters by its order of magnitude, and other scores as they are."""
    floor = archive.log_floor[objective]
    return log(max(cost, 0.0) + floor) if floor > 0 else cost


@kernel
def insert(archive: Archive, plan: Partition, credit: float, deviation: float) -> int:
    """Add a candidate judged new, and return its entry. The archive must then be thinned."""
    newest = archive.count
    store(archive, newest, plan, credit, deviation)
    archive.tries[newest] = 0
    archive.count += 1
    _measure_spans(archive)
    archive.margin[newest], archive.bonus[newest] = margin_of(archive, newest), 1.0
    for entry in range(newest - 1, -1, -1):
        if _is_covered(archive, entry):
            newest = entry if newest == archive.count - 1 else newest
            remove(archive, entry)
    plan.work += 3 * archive.count * len(archive.candidate)
    return newest


@kernel
def margin_of(archive: Archive, entry: int) -> float:
    """How much better another plan must be on every objective to cover this one, in spans."""
    gaps = archive.gaps
    for other in range(archive.count):
        gaps[other] = 0.0
    for objective in range(len(archive.candidate)):
        scaled, scale = archive.scaled[objective], 1 / archive.span[objective]
        own = scaled[entry]
        for other in range(archive.count):
            gaps[other] = max(gaps[other], (scaled[other] - own) * scale)
    gaps[entry] = margin = 1.0
    for other in range(archive.count):
        margin = min(margin, gaps[other])
    return max(margin, NOISE)


@inline
def _is_covered(archive: Archive, entry: int) -> bool:
    is_covered = True
    for objective in range(len(archive.candidate)):
        cost = archive.candidate_steps[objective]
        is_covered &= archive.steps[objective, entry] >= cost - NOISE * abs(cost)
    return is_covered


@kernel
def remove(archive: Archive, entry: int) -> None:
    archive.count -= 1
    last = archive.count
    for objective in range(len(archive.candidate)):
        archive.costs[objective, entry] = archive.costs[objective, last]
        archive.steps[objective, entry] = archive.steps[objective, last]
        archive.scaled[objective, entry] = archive.scaled[objective, last]
    archive.serial[entry], archive.tries[entry] = archive.serial[last], archive.tries[last]
    archive.credit[entry], archive.deviation[entry] = archive.credit[last], archive.deviation[last]
    archive.margin[entry], archive.bonus[entry] = archive.margin[last], archive.bonus[last]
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
