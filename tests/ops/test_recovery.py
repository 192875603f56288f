"""Nothing is lost to faults."""

import pytest

from benchmarks.drill.drill import SHORT, run_drill


@pytest.fixture(scope="module")
def own_stack(open_stack):
    settings = {"slice_seconds": SHORT.slice_seconds, "lease_seconds": SHORT.lease_seconds}
    with open_stack(workers=2, **settings) as started:
        yield started


def test_nothing_is_lost_in_a_short_drill(own_stack):
    results = run_drill(own_stack, SHORT)
    assert results["problems"] == []
    assert results["identical"] == results["jobs"] > 0
    assert len(results["resumes"]) == SHORT.faults, "one fault of each kind"
    assert all(max(seconds) < float("inf") for seconds in results["resumes"].values())
