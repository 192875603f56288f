"""One number for a frontier: the share of a fixed box of scores that its plans dominate."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from burstfront.maps.graph import DualGraph
from burstfront.spec.apportionment import Apportionment
from burstfront.spec.criterion import Criterion
from burstfront.spec.request import SearchRequest

# One person in a million: closer balance than this earns nothing more.
_FINEST_BALANCE = 1e-6
_FINEST_IN_PEOPLE = 0.5
_LEAST_LOG_SPAN = 100
_SMALLEST = 1e-12
# Where a criterion has no bound, the box reaches this many times a sample plan's score.
_REACH = 3
_EXACT_OBJECTIVES = 4
_SAMPLES = 1_024


class Axis(NamedTuple):
    best: float
    worst: float
    logarithmic: bool
    # An objective's `resolution`, or 0; and its target, which divides the step that it lies in.
    resolution: float = 0.0
    target: float | None = None


def reference_axes(
    graph: DualGraph, request: SearchRequest, sample_scores: Sequence[float]
) -> tuple[Axis, ...]:
    """`sample_scores` are one fixed plan's; they give a scale to criteria without bounds."""
    apportionment, targets = request.apportionment(graph), request.stop.targets or {}
    return tuple(
        _axis(objective, apportionment, float(sample), targets.get(objective.name))
        for objective, sample in zip(request.objectives, sample_scores, strict=True)
    )


def gains(axes: Sequence[Axis], scores: ArrayLike) -> NDArray[np.float64]:
    """Scores as 0 at an axis's worst end and 1 at its best, and beyond those outside the box."""
    table = np.array(scores, np.float64).reshape(-1, len(axes))
    for column, (best, worst, logarithmic, *_) in zip(table.T, axes, strict=True):
        if logarithmic:
            column[:] = np.log(np.maximum(column, min(best, worst)))
            best, worst = math.log(best), math.log(worst)
        column[:] = (column - worst) / (best - worst)
    return table


def hypervolume(axes: Sequence[Axis], scores: ArrayLike) -> float:
    """Exact for up to four objectives. Beyond, an estimate from a fixed set of directions."""
    import moocore  # Slow to import, and the API rarely needs it.

    points = np.minimum(gains(axes, scores), 1)
    # Sorted, since the last digit of the sum depends on the order.
    points = np.unique(points[(points > 0).all(axis=1)], axis=0)
    if not len(points):
        return 0.0
    if len(axes) == 1:
        return float(points.max())
    if len(axes) <= _EXACT_OBJECTIVES:
        return float(moocore.hypervolume(points, ref=0, maximise=True))
    return min(1.0, float(moocore.hv_approx(points, ref=0, maximise=True, nsamples=_SAMPLES)))


def _axis(
    objective: Criterion, apportionment: Apportionment, sample: float, target: float | None
) -> Axis:
    low, high = objective.extent(apportionment)
    if objective.logarithmic:
        high = max(high, _SMALLEST)
        finest = _FINEST_BALANCE if objective.is_share() else _FINEST_IN_PEOPLE
        low = min(finest, high / _LEAST_LOG_SPAN)
    else:
        low, high = _bounded(low, high, sample, apportionment.districts)
    best, worst = (low, high) if objective.goal == "min" else (high, low)
    if objective.counts:
        # Otherwise a plan with no seats would have no volume, whatever its other scores.
        worst += math.copysign(1, worst - best)
    elif not objective.logarithmic and (sample - best) / (worst - best) >= 1:
        worst = best + 2 * (sample - best)
    return Axis(
        float(best), float(worst), objective.logarithmic, objective.resolution or 0.0, target
    )


def _bounded(low: float, high: float, sample: float, districts: int) -> tuple[float, float]:
    # A whole sample is probably a count, which may grow by one for each district.
    least_reach = districts if sample.is_integer() else 0
    reach = max((_REACH - 1) * abs(sample), least_reach)
    if math.isinf(low):
        low = min(sample, high) - reach
    if math.isinf(high):
        high = max(sample, low) + reach
    return (low, high) if high > low else (low, low + 1)
