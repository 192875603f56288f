"""Searches that use every move, chain and criterion, for a process that checks indices."""

import numpy as np
import pytest

from burstfront.search.methods.hybrid import ALL_MOVES
from burstfront.search.methods.search import Search
from burstfront.search.run import Run
from tests.criteria.samples import EVERY_CRITERION, RATINGS, SEARCHES
from tests.criteria.searching import named
from tests.criteria.towns import town
from tests.search.problems import problem_on, run_out

SMALL, LARGE = (
    town(8, 8, enclaves=3, strays=4, empty=0.1).graph,
    town(36, 36, enclaves=9, empty=0.2).graph,
)
SPLITS = [{"criterion": "splits", "column": "COUNTY"}, {"criterion": "polsby_popper"}]
RULES = [
    {"districts": 7, "members": [1, 1, 1, 2, 2, 3, 3], "objectives": SPLITS},
    {"districts": 24, "within": "BAND", "tolerance": 0.2},
    {"districts": 8, "keep_together": "COUNTY", "max_plans": 4},
    {"districts": 8, "objectives": SPLITS},
    {"districts": 2, "tolerance": 0.0001},
]


def used_moves(graph, bursts, moves=ALL_MOVES, **fields):
    run = Run(
        problem_on(graph, stop={"bursts": bursts}, **{"tolerance": 0.1} | fields), 0, moves=moves
    )
    assert run_out(run).plans
    return set(run.work_by_move)


def main():
    criteria, used = list(EVERY_CRITERION.values()), set()
    for first in range(0, len(criteria), 3):
        used |= used_moves(SMALL, 40, districts=4, objectives=named(criteria[first : first + 3]))
    for search in SEARCHES.values():
        used |= used_moves(SMALL, 20, districts=4, objectives=SPLITS, **search)
    used |= used_moves(SMALL, 100, frozenset(["recombine", "cross"]), districts=8)
    used |= used_moves(LARGE, 600, districts=6, objectives=list(RATINGS.values()), max_plans=20)
    for rules in RULES:
        used |= used_moves(LARGE, 100, **rules)
    assert used == ALL_MOVES, used

    # The checks are really on.
    search = Search(problem_on(SMALL, districts=4), 0, ALL_MOVES)
    with pytest.raises(IndexError):
        search.admit(np.full(len(search.assignment), 99))


if __name__ == "__main__":
    main()
