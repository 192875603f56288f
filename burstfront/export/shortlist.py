"""A few plans of a frontier that a commission could defend, and that differ as maps."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from burstfront.plan import Assignment
from burstfront.spec.results import FrontierDocument, FrontierPlan

# Maps are compared among this many plans, by this many people, for this many places on the list.
# Further places go by the scores alone.
_CANDIDATES = 120
_PEOPLE_SAMPLED = 2_000
_PLACES_BY_MAP = 20
# Keeps the scores deciding between plans that differ only where nobody lives.
_LEAST_MAP_DISTANCE = 1e-6
# A plan is an extreme if more than this share of the frontier is better on some objective, or if
# its districts are less compact than this share of the best plan's score.
_MOST_OUTDONE = 0.75
_LEAST_COMPACTNESS = 0.75
_COMPACTNESS = {
    "polsby_popper",
    "reock",
    "convex_hull",
    "cut_edges",
    "perimeter",
    "dra_compactness",
}

Distances = NDArray[np.float64]
LoadAssignments = Callable[[Sequence[str]], Iterable[Assignment]]


def shortlist(
    frontier: FrontierDocument,
    count: int,
    population: NDArray[np.float64],
    load_assignments: LoadAssignments,
) -> FrontierDocument:
    """The frontier with at most `count` plans. A shorter list is the start of a longer one.

    Extremes come last. Of the other plans, an all-rounder comes first, then the best on each
    objective, and then always the one least like those listed, in its scores and as a map.
    """
    sound, extremes = _sound_and_extreme(frontier)
    chosen = _varied(sound, count, population, load_assignments) if sound.plans else []
    return frontier.model_copy(update={"plans": [*chosen, *extremes][:count]})


def _varied(
    frontier: FrontierDocument,
    count: int,
    population: NDArray[np.float64],
    load_assignments: LoadAssignments,
) -> list[FrontierPlan]:
    ids = [plan.id for plan in frontier.plans]
    ranks = _ranks(frontier)
    leaders = _leaders(frontier, ranks)
    score_distances = partial(_score_distances, ranks)
    compared = _spread(leaders, ranks)
    residents = _sample_residents(population)

    @cache
    def maps() -> list[Assignment]:
        return [each[residents] for each in load_assignments([ids[plan] for plan in compared])]

    def distances(plan: int) -> Distances:
        own = maps()[compared.index(plan)]
        moved = np.zeros(len(ids))
        moved[compared] = [_LEAST_MAP_DISTANCE + _share_moved(own, other) for other in maps()]
        return moved * np.sqrt(score_distances(plan))

    count = min(count, len(ids))
    chosen = _farthest_first(leaders, min(count, _PLACES_BY_MAP), distances)
    chosen = _farthest_first(chosen, count, score_distances)[:count]
    return [frontier.plans[index] for index in chosen]


def candidates(frontier: FrontierDocument) -> list[str]:
    """The ids of the only plans whose assignments `shortlist` loads."""
    if not frontier.plans:
        return []
    sound = _sound_and_extreme(frontier)[0]
    ranks = _ranks(sound)
    return [sound.plans[index].id for index in _spread(_leaders(sound, ranks), ranks)]


def _sound_and_extreme(frontier: FrontierDocument) -> tuple[FrontierDocument, list[FrontierPlan]]:
    """The extremes are in order, the mildest first. A tenth of the plans at least are sound."""
    if not frontier.plans or frontier.repeat.request.get("improve"):
        return frontier, []  # No result of `improve` is worse than the user's own plan.
    ranks = _ranks(frontier)
    outdone = np.max([np.searchsorted(np.sort(column), column) for column in ranks.T], axis=0)
    excess = np.maximum(outdone / len(ranks) - _MOST_OUTDONE, 0)
    # Sprawling districts are worse than any other extreme.
    sprawl = np.max([np.zeros(len(ranks)), *_sprawl(frontier)], axis=0)
    excess = np.where(sprawl > 0, 1 + sprawl, excess)
    better = frontier.starts[0].dominated_by if frontier.starts else []
    improving = np.flatnonzero(np.isin([plan.id for plan in frontier.plans], better))
    if len(improving):
        excess[improving[excess[improving].argmin()]] = 0
    is_sound = excess <= np.sort(excess)[len(excess) // 10]
    sound = frontier.model_copy(update={"plans": list(compress(frontier.plans, is_sound))})
    return sound, [frontier.plans[i] for i in np.argsort(excess, kind="stable") if not is_sound[i]]


def _sprawl(frontier: FrontierDocument) -> Iterator[NDArray[np.float64]]:
    """For each of the job's scores of compactness, how far each plan falls short."""
    for role, field in (("objectives", "scores"), ("measures", "measures")):
        for each in frontier.repeat.request.get(role, ()):
            if each["criterion"] in _COMPACTNESS:
                scores = np.array([getattr(plan, field)[each["name"]] for plan in frontier.plans])
                is_cost = each["criterion"] in ("cut_edges", "perimeter")
                merit = 1 / np.maximum(scores, 1e-9) if is_cost else np.maximum(scores, 1e-9)
                if each.get("goal") == ("min" if is_cost else "max"):
                    yield _LEAST_COMPACTNESS - merit / merit.max()


def _spread(leaders: list[int], ranks: NDArray[np.float64]) -> list[int]:
    return _farthest_first(leaders, min(_CANDIDATES, len(ranks)), partial(_score_distances, ranks))


def _score_distances(ranks: NDArray[np.float64], plan: int) -> Distances:
    return np.asarray(np.linalg.norm(ranks - ranks[plan], axis=1))


def _ranks(frontier: FrontierDocument) -> NDArray[np.float64]:
    """Each plan's place on each objective, from 0 for the best to 1, whatever the scale."""
    columns = []
    for objective in frontier.objectives:
        scores = np.array([plan.scores[objective.name] for plan in frontier.plans])
        places = np.unique(scores if objective.goal == "min" else -scores, return_inverse=True)[1]
        columns.append(places / max(places.max(), 1))
    return np.column_stack(columns)


def _leaders(frontier: FrontierDocument, ranks: NDArray[np.float64]) -> list[int]:
    """An all-rounder, which dominates the start if any plan does, and each objective's best."""
    better = set(frontier.starts[0].dominated_by if frontier.starts else ())
    improving = [index for index, plan in enumerate(frontier.plans) if plan.id in better]
    shortfall = np.linalg.norm(ranks, axis=1)
    bests = [int(np.lexsort((shortfall, column))[0]) for column in ranks.T]
    all_rounder = min(improving or range(len(ranks)), key=shortfall.__getitem__)
    return list(dict.fromkeys([all_rounder, *bests]))


def _farthest_first(
    first: list[int], count: int, distances: Callable[[int], Distances]
) -> list[int]:
    taken = list(first)
    if len(taken) >= count:
        return taken
    nearest = np.min([distances(plan) for plan in taken], axis=0)
    while len(taken) < count:
        nearest[taken] = -1
        taken.append(int(nearest.argmax()))
        nearest = np.minimum(nearest, distances(taken[-1]))
    return taken


def _sample_residents(population: NDArray[np.float64]) -> NDArray[np.intp]:
    """The units of people taken at even steps through the population."""
    steps = (np.arange(_PEOPLE_SAMPLED) + 0.5) / _PEOPLE_SAMPLED
    return np.searchsorted(np.cumsum(population), steps * population.sum())


def _share_moved(one: Assignment, other: Assignment) -> float:
    """The share of people who are parted from the larger part of their district."""
    width = int(other.max()) + 1
    pairs, people = np.unique(one.astype(np.int64) * width + other, return_counts=True)
    staying = np.zeros(int(one.max()) + 1)
    np.maximum.at(staying, pairs // width, people)
    return float(1 - staying.sum() / len(one))
