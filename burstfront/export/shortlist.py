"""A few plans of a frontier that span its trade-offs and differ as maps."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

from burstfront.plan import Assignment
from burstfront.spec.results import FrontierDocument

# Maps are compared among this many plans, by this many people, for this many places on the list.
# Further places go by the scores alone.
_CANDIDATES = 120
_PEOPLE_SAMPLED = 2_000
_PLACES_BY_MAP = 20
# Keeps the scores deciding between plans that differ only where nobody lives.
_LEAST_MAP_DISTANCE = 1e-6

Distances = NDArray[np.float64]
LoadAssignments = Callable[[Sequence[str]], Iterable[Assignment]]


def shortlist(
    frontier: FrontierDocument,
    count: int,
    population: NDArray[np.float64],
    load_assignments: LoadAssignments,
) -> FrontierDocument:
    """The frontier with at most `count` plans. A shorter list is the start of a longer one.

    Each objective's best plan comes first, then an all-rounder, and then always the plan that is
    least like those already listed, in its scores and in who shares a district.
    """
    if not frontier.plans:
        return frontier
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
    return frontier.model_copy(update={"plans": [frontier.plans[index] for index in chosen]})


def candidates(frontier: FrontierDocument) -> list[str]:
    """The ids of the only plans whose assignments `shortlist` loads."""
    if not frontier.plans:
        return []
    ranks = _ranks(frontier)
    return [frontier.plans[index].id for index in _spread(_leaders(frontier, ranks), ranks)]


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
    """Each objective's best, and an all-rounder: one that dominates the start, if any does."""
    better = set(frontier.starts[0].dominated_by if frontier.starts else ())
    improving = [index for index, plan in enumerate(frontier.plans) if plan.id in better]
    shortfall = np.linalg.norm(ranks, axis=1)
    bests = [int(np.lexsort((shortfall, column))[0]) for column in ranks.T]
    all_rounder = min(improving or range(len(ranks)), key=shortfall.__getitem__)
    return list(dict.fromkeys([*bests, all_rounder]))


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
