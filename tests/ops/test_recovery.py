"""Nothing is lost to faults."""

from dataclasses import replace

from benchmarks.drill.drill import SHORT, run_drill


def test_nothing_is_lost_in_a_short_drill(stack):
    lease_seconds = float(stack.environment["BURSTFRONT_LEASE_SECONDS"])
    results = run_drill(stack, replace(SHORT, lease_seconds=lease_seconds))
    for name in stack.supervisor.names:
        stack.wait_for(name)
    assert results["failures"] == []
    assert results["identical"] == results["jobs"] > 0
    assert results["cooperating"] > 0 < results["snapshots"]
    assert results["events"] == results["uploads"] + results["jobs"]
    assert len(results["resumes"]) == SHORT.faults, "one fault of each kind"
    assert all(max(seconds) < float("inf") for seconds in results["resumes"].values())
