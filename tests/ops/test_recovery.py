"""Nothing is lost to faults."""

from benchmarks.drill.drill import SHORT, run_drill


def test_nothing_is_lost_in_a_short_drill(open_stack):
    with open_stack(workers=2, **SHORT.settings) as stack:
        results = run_drill(stack, SHORT)
    assert results["problems"] == []
    assert results["identical"] == results["jobs"] > 0
    assert results["events"] == results["uploads"] + results["jobs"]
    assert len(results["resumes"]) == SHORT.faults, "one fault of each kind"
    assert all(max(seconds) < float("inf") for seconds in results["resumes"].values())
