"""Whatever the request, and wherever it is resumed, a run finds the same plans."""

import random

import numpy as np
import pytest

from burstfront.errors import SearchFailed
from burstfront.search.run import Run
from burstfront.search.runtime.struct import Lifetime
from tests.criteria.samples import EVERY_CRITERION, SEARCHES
from tests.criteria.searching import named
from tests.criteria.towns import town
from tests.search.problems import outcome, problem_on

pytestmark = pytest.mark.slow

SMALL = town(8, 8, enclaves=3, empty=0.05, strays=4).graph
LARGE = town(20, 20, enclaves=5, empty=0.1, strays=10).graph
CONSTRAINTS = [
    {"criterion": "detached_pieces", "max": 0},
    {"criterion": "enclosed_districts", "max": 0},
    {"criterion": "population_range", "max": 0.08},
    {"criterion": "opportunity_districts", "group": "GROUP", "min": 1},
    {"criterion": "polsby_popper", "min": 0.2},
    {"criterion": "splits", "column": "BAND", "count": "most", "max": 4},
]


def draw_problem(seed):
    """The seeds take the criteria in turn, so that each is an objective at least once."""
    draw, criteria = random.Random(seed), list(EVERY_CRITERION.values())
    first = criteria[seed % len(criteria)]
    others = draw.sample([each for each in criteria if each is not first], draw.randrange(4))
    # With cut edges, enumeration runs often between the other moves.
    others += [
        each for each in [EVERY_CRITERION["cut_edges"]] if seed % 2 and each not in (first, *others)
    ]
    graph, districts = draw.choice([(SMALL, 4), (SMALL, 4), (SMALL, 7), (LARGE, 10)])
    search = SEARCHES["hybrid" if seed % 4 else draw.choice(list(SEARCHES))]
    starts = ["STRIPS"] if districts != 7 and draw.random() < 0.3 else []
    rules = draw.choice([{}, {}, {}, {"max_plans": 6}, {"members": [2] + [1] * (districts - 1)}])
    return problem_on(
        graph,
        *starts,
        seed=seed,
        districts=districts,
        tolerance=draw.choice([0.05, 0.1]),
        objectives=named([first, *others]),
        constraints=draw.sample(CONSTRAINTS, draw.randrange(3)),
        stop={
            "bursts": (250 if graph is LARGE else 1_000) if search["method"] == "hybrid" else 2_000
        },
        **search | rules,
    )


def spoil(run, as_built, generator):
    """Fill with rubbish all that a checkpoint does not hold, and that rounds write to."""
    for path, struct in run._search.memory.structs.items():
        for name, slot in struct.slots().items():
            value, built = getattr(struct, name), getattr(as_built[path], name)
            if slot.lifetime is not Lifetime.ROUND:
                continue
            if isinstance(value, np.ndarray):
                is_blank = built.size and built.min() == built.max()
                spoilt = (value != built) | bool(is_blank)
                value[spoilt] = generator.integers(1, 100, np.count_nonzero(spoilt))
            elif isinstance(value, int | float) and (name in struct.defaults or value != built):
                setattr(struct, name, int(generator.integers(1, 100)))


def finish(problem, between_rounds):
    run = Run(problem, 0)
    try:
        while not run.finished:
            run.advance(0)
            run = run if run.finished else between_rounds(run)
    except SearchFailed as failure:
        return failure.detail
    return outcome(run.checkpoint())


@pytest.mark.parametrize("seed", range(len(EVERY_CRITERION)))
def test_a_run_that_is_resumed_and_spoilt_finds_the_same_plans(seed):
    """Each run has a problem of its own, since it shares some of the arrays that are spoilt."""
    generator = np.random.default_rng(seed)
    as_built = Run(draw_problem(seed), 0)._search.memory.structs

    def interrupt(run):
        if generator.random() < 0.4:
            run = Run(draw_problem(seed), 0, run.checkpoint())
        spoil(run, as_built, generator)
        return run

    assert finish(draw_problem(seed), interrupt) == finish(draw_problem(seed), lambda run: run)
