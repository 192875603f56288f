"""A job's frontier from those of its runs. Works on scores alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from burstfront.search.archive.hypervolume import Axis, gains, hypervolume
from burstfront.spec.results import Agreement

# Scores this close, relative to their size, differ by rounding and not by a trade-off.
NOISE = 1e-12
# In floating point, 0.3 is a little less than three steps of 0.1.
STEP_ROUNDING = 1e-9


class Scored(Protocol):
    @property
    def id(self) -> str: ...

    @property
    def scores(self) -> Sequence[float]: ...


P = TypeVar("P", bound=Scored)


@dataclass(frozen=True)
class MergedFrontier(Generic[P]):
    """`plans` are best first on the first objective. `thinned` is about this merge alone."""

    plans: list[P]
    thinned: bool
    agreement: Agreement | None


def merge_runs(
    runs: Sequence[Sequence[P]], axes: Sequence[Axis], max_plans: int, are_independent: bool = True
) -> MergedFrontier[P]:
    """Keeps one plan per score vector. The order of the plans makes no difference.

    That runs agree says something only if they are independent.
    """
    import moocore  # Slow to import, and the API rarely needs it.

    plans = sorted(
        (plan for run in runs for plan in run), key=lambda plan: (_lag(axes, plan), plan.id)
    )
    if not plans:
        return MergedFrontier([], False, None)
    scores = np.array([plan.scores for plan in plans], np.float64)
    vectors, first, finders = np.unique(
        _ranks(axes, scores), axis=0, return_index=True, return_counts=True
    )
    best = moocore.is_nondominated(vectors) if len(axes) > 1 else vectors[:, 0] == 0
    # With `members`, one partition can elect in two ways. An id must name one plan.
    once = np.unique([plans[index].id for index in first[best]], return_index=True)[1]
    best = np.flatnonzero(best)[np.sort(once)]
    chosen = first[best]
    agreement = _agreement(runs, axes, scores[chosen], finders[best]) if are_independent else None
    thinned = len(chosen) > max_plans
    if thinned:
        chosen = chosen[_spread(vectors[best], gains(axes, scores[chosen]), max_plans)]
    return MergedFrontier([plans[index] for index in chosen.tolist()], thinned, agreement)


def dominators(
    plans: Sequence[Scored], axes: Sequence[Axis], starts: Sequence[Sequence[float]]
) -> list[tuple[list[str], list[str]]]:
    """For each start, the ids of the plans that dominate it and of those better on everything."""
    ids = np.array([plan.id for plan in plans], dtype=object)
    ranks = _ranks(axes, [*(plan.scores for plan in plans), *starts])
    by_start = []
    for start in ranks[len(plans) :]:
        lead = start - ranks[: len(plans)]
        dominates = (lead >= 0).all(axis=1) & (lead > 0).any(axis=1)
        by_start.append((ids[dominates].tolist(), ids[(lead > 0).all(axis=1)].tolist()))
    return by_start


def _lag(axes: Sequence[Axis], plan: Scored) -> float:
    """Of plans in the same steps, the one with the better exact scores has the lower."""
    return sum(
        (score if axis.best < axis.worst else -score) / axis.resolution
        for axis, score in zip(axes, plan.scores, strict=True)
        if axis.resolution
    )


def _ranks(axes: Sequence[Axis], scores: ArrayLike) -> NDArray[np.int64]:
    """Each score's place in its column, 0 for the best, with noise and steps as ties."""
    signs = [1 if axis.best < axis.worst else -1 for axis in axes]
    losses = np.array(scores, np.float64).reshape(-1, len(axes)) * signs
    ranks = np.zeros(losses.shape, np.int64)
    for column, places, axis, sign in zip(losses.T, ranks.T, axes, signs, strict=True):
        if axis.resolution:
            target = np.inf if axis.target is None else sign * axis.target
            misses = column > target + NOISE * np.abs(column)
            column = sign * np.floor(sign * column / axis.resolution + STEP_ROUNDING) + misses / 2
        order = np.argsort(column)
        values = column[order]
        places[order[1:]] = np.cumsum(np.diff(values) > NOISE * np.abs(values[1:]))
    return ranks


def _spread(ranks: NDArray[np.int64], points: NDArray[np.float64], count: int) -> list[int]:
    """Each objective's best plan, then always the plan that is farthest from being covered."""
    spans = np.ptp(points, axis=0)
    points = points / np.where(spans > 0, spans, 1)
    extremes = list(dict.fromkeys(ranks.argmin(axis=0).tolist()))
    distances = np.full(len(points), np.inf)
    taken: list[int] = []
    while len(taken) < max(count, len(extremes)):
        index = extremes[len(taken)] if len(taken) < len(extremes) else int(distances.argmax())
        taken.append(index)
        np.minimum(distances, (points - points[index]).max(axis=1), out=distances)
        distances[index] = -np.inf
    return sorted(taken)


def _agreement(
    runs: Sequence[Sequence[Scored]],
    axes: Sequence[Axis],
    scores: NDArray[np.float64],
    finders: NDArray[np.intp],
) -> Agreement | None:
    if sum(1 for run in runs if run) < 2:
        return None
    whole = hypervolume(axes, scores)
    volumes = [hypervolume(axes, [plan.scores for plan in run]) for run in runs]
    shares = [min(volume / whole, 1.0) if whole else 1.0 for volume in volumes]
    return Agreement(
        shares=shares,
        lowest=min(shares),
        median=float(np.median(shares)),
        found_twice=float(np.mean(finders > 1)),
    )
