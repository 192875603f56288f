import random
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from burstfront.search.archive.frontier import dominators, merge_runs
from burstfront.search.archive.hypervolume import Axis

LOW, HIGH = Axis(0, 10, False), Axis(10, 0, False)


class Found(NamedTuple):
    id: str
    scores: tuple


def run(*vectors, prefix="p"):
    return [Found(f"{prefix}{index:03}", vector) for index, vector in enumerate(vectors)]


def scores(frontier):
    return [plan.scores for plan in frontier.plans]


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.integers(1, 5), st.lists(st.tuples(*[st.integers(0, 4)] * 5), max_size=30))
def test_the_merge_is_the_undominated_vectors_in_any_order(width, vectors):
    plans = run(*(vector[:width] for vector in vectors))
    distinct = {plan.scores for plan in plans}
    expected = sorted(
        vector
        for vector in distinct
        if not any(all(map(int.__le__, other, vector)) for other in distinct - {vector})
    )
    merged = merge_runs([plans[::2], plans[1::2]], [LOW] * width, 100)
    assert scores(merged) == expected
    assert merge_runs([plans[::-1]], [LOW] * width, 100).plans == merged.plans
    assert not merged.thinned


def test_the_best_plan_comes_first_when_maximising():
    assert scores(merge_runs([run((1, 1), (2, 2), (1, 3))], [HIGH, LOW], 9)) == [(2, 2), (1, 1)]


def test_rounding_noise_is_no_trade_off():
    noisy, real = 1 + 1e-14, 1 + 1e-10
    assert scores(merge_runs([run((1, 5), (noisy, 4))], [LOW, LOW], 9)) == [(noisy, 4)]
    assert len(merge_runs([run((1, 5), (real, 4))], [LOW, LOW], 9).plans) == 2


def test_thinning_drops_crowded_plans_and_keeps_each_best():
    rng = random.Random(1)
    crowd = [
        (3 + a, 3 + b, 3 - a - b) for a, b in ((rng.random(), rng.random()) for _ in range(99))
    ]
    apart = [(0, 4.5, 4.5), (4.5, 0, 4.5), (4.5, 4.5, 0), (1, 1, 7)]
    merged = merge_runs([run(*crowd, *apart)], [LOW] * 3, 6)
    assert merged.thinned
    assert len(merged.plans) == 6
    assert set(apart) < set(scores(merged))
    assert scores(merged) == sorted(scores(merged))


def test_agreement_is_each_runs_share_of_the_merged_volume():
    runs = [run((0, 5), (5, 0)), run((0, 5), prefix="q")]
    agreement = merge_runs(runs, [LOW, LOW], 9).agreement
    assert agreement.shares == pytest.approx([1, 2 / 3])
    assert (agreement.lowest, agreement.found_twice) == pytest.approx((2 / 3, 0.5))
    assert merge_runs([runs[0], []], [LOW, LOW], 9).agreement is None


def test_a_start_knows_which_plans_dominate_it():
    plans = run((1, 5), (2, 6), (3, 7))
    assert dominators(plans, [LOW, HIGH], [(2, 4), (2, 6)]) == [
        (["p000", "p001"], ["p000"]),
        ([], []),
    ]
