"""When a cooperating run publishes its finds, and whose it takes in.

It publishes at fixed counts of work, and then takes in the snapshots that the others published one
turn earlier. So it seldom waits, and its path does not depend on how the runs are scheduled.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from burstfront.search.archive.snapshots import take_in, take_snapshot
from burstfront.search.methods.search import Search

# The work between two snapshots: at least this much, and this part of the run so far.
_LEAST_WORK, _PART_OF_RUN = 200_000_000, 0.05
# Each run takes in all the others' plans, so a snapshot is smaller if there are more runs.
_PLANS_PER_TURN, _FEWEST_PLANS = 2_000, 32


@dataclass
class Cooperation:
    """Plans from `first_serial` on are the run's own finds since its last turn."""

    published: int = 0
    awaited: int | None = None
    published_at: int = 0
    first_serial: int = 0

    def publish_if_due(self, search: Search, runs: int) -> bytes | None:
        work, archive = search.plan.work, search.evaluator.archive
        is_due = work - self.published_at >= max(_LEAST_WORK, _PART_OF_RUN * work)
        if not is_due or search.chain.steps_left:
            return None
        most = max(_PLANS_PER_TURN // runs, _FEWEST_PLANS)
        snapshot = take_snapshot(archive, self.first_serial, most)
        self.awaited, self.published = self.published or None, self.published + 1
        self.published_at, self.first_serial = work, archive.next_serial
        return snapshot

    def take_in(self, search: Search, snapshots: Sequence[bytes]) -> None:
        evaluator = search.evaluator
        search.memory.reset_scratch()
        evaluator.improved = False
        for snapshot in snapshots:
            take_in(evaluator, snapshot)
        if evaluator.improved:
            search.bursts.idle, evaluator.has_moved = 0, True
        self.awaited, self.first_serial = None, evaluator.archive.next_serial
