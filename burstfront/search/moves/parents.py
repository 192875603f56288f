"""Choosing the plan that an attempt starts from, and its cap on deviation."""

import math

from burstfront.search.archive.pareto import Archive, assignment_of
from burstfront.search.moves.roles import Steering
from burstfront.search.moves.settings import CAP_BANDS, LEAST_SO_FAR, AttemptSettings, ParentRule
from burstfront.search.partition.state import become, worst_deviation
from burstfront.search.runtime.jit import inline, kernel
from burstfront.search.runtime.numeric import below, between, uniform


@kernel
def load_parent(steering: Steering, settings: AttemptSettings) -> None:
    """Draw a cap on deviation, and turn the working plan into the parent for it."""
    evaluator, archive = steering.evaluator, steering.evaluator.archive
    steering.cap, steering.is_tightening = steering.highest_cap, False
    if evaluator.subproblem.is_active:
        become(steering.plan, evaluator.subproblem.best)
        steering.cap = min(evaluator.subproblem.cap, steering.cap)
        steering.is_tightening = worst_deviation(steering.plan) > steering.cap * (1 + 1e-9)
        return
    if evaluator.balancing or archive.count == 0:
        become(steering.plan, evaluator.nearest.assignment)
        return
    if steering.seeks_balance and settings.cap_band < CAP_BANDS:
        steering.cap = _draw_cap(steering, settings, archive)
    if settings.parent_rule == ParentRule.LEAST_USED:
        entry = _near_anchor(steering, archive)
    else:
        entry = _best_within(steering, settings, _cap_on_parent(steering, settings))
        steering.is_tightening = archive.deviation[entry] > steering.cap
    archive.tries[entry] += 1
    # Under the parent's own deviation, a better plan replaces it instead of joining it.
    if steering.seeks_balance and settings.cap_band < CAP_BANDS and below(steering.random, 4) == 0:
        steering.cap = min(steering.cap, archive.deviation[entry])
    become(steering.plan, assignment_of(archive, entry))
    steering.plan.work += 4 * archive.count * len(settings.weights)


@inline
def _cap_on_parent(steering: Steering, settings: AttemptSettings) -> float:
    if settings.parent_rule == ParentRule.BEST_WITHIN_CAP:
        return steering.cap
    beyond = 1.3 * uniform(steering.random)
    if beyond > 1 or steering.cap <= 0:
        return math.inf
    return between(steering.cap, steering.highest_cap, beyond)


@inline
def _draw_cap(steering: Steering, settings: AttemptSettings, archive: Archive) -> float:
    """Drawn evenly on a logarithmic scale, down to a quarter of the least deviation so far."""
    least, weight = steering.highest_cap, 0.0
    for entry in range(archive.count):
        least = min(least, archive.deviation[entry])
    for objective in range(len(settings.weights)):
        weight += settings.weights[objective]
    if settings.cap_band == LEAST_SO_FAR:
        return least
    lowest = max(least / 4, steering.lowest_cap)
    highest = max(steering.highest_cap if weight > 0 else least, lowest)
    return between(lowest, highest, (settings.cap_band + uniform(steering.random)) / CAP_BANDS)


@inline
def _near_anchor(steering: Steering, archive: Archive) -> int:
    """The batch's first parent, or the plan that has displaced it."""
    if not steering.has_anchor:
        anchor = below(steering.random, archive.count)
        for _ in range(2):
            entry = below(steering.random, archive.count)
            anchor = entry if archive.tries[entry] < archive.tries[anchor] else anchor
        for objective in range(len(steering.anchor)):
            steering.anchor[objective] = archive.scaled[objective, anchor]
        steering.has_anchor = True
    nearest, least_lag = 0, math.inf
    for entry in range(archive.count):
        lag = -math.inf
        for objective in range(len(steering.anchor)):
            behind = archive.scaled[objective, entry] - steering.anchor[objective]
            lag = max(lag, behind / archive.span[objective])
        if lag < least_lag:
            nearest, least_lag = entry, lag
    return nearest


@inline
def _best_within(steering: Steering, settings: AttemptSettings, cap: float) -> int:
    """If no plan is within the cap and the limits, the one that comes nearest."""
    archive, best, best_key = steering.evaluator.archive, 0, (math.inf, math.inf, math.inf)
    for entry in range(archive.count):
        cost = excess = 0.0
        for objective in range(len(settings.weights)):
            beyond = max(archive.costs[objective, entry] - settings.limits[objective], 0.0)
            excess += settings.holds[objective] * beyond / archive.span[objective]
            cost += (
                settings.weights[objective]
                * archive.scaled[objective, entry]
                / archive.span[objective]
            )
        key = (max(archive.deviation[entry], min(cap, 1.0)), excess, cost)
        if key < best_key:
            best, best_key = entry, key
    return best
