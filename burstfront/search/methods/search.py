"""A run's search, a round at a time.

Each round derives the working state anew from what a checkpoint holds, and its length is counted in
work. So a run takes the same path wherever it is stopped and resumed.
"""

import numpy as np

from burstfront.plan import Assignment
from burstfront.search.archive.offers import Evaluator, offer
from burstfront.search.methods.assembly import build_attempt, build_chain
from burstfront.search.methods.chains import run_bursts
from burstfront.search.methods.enumeration import Enumeration
from burstfront.search.methods.hybrid import Hybrid
from burstfront.search.methods.options import Move
from burstfront.search.moves.attempt import Operation, make_attempts
from burstfront.search.partition.state import NONE, Partition, rebuild
from burstfront.search.problem import Problem
from burstfront.search.runtime.jit import entry

# In work, which is roughly nanoseconds.
_SHORTEST_ROUND, _LONGEST_ROUND = 8_000_000, 400_000_000
_SHORTEST_BURST, _LONGEST_BURST = 200_000, 10_000_000
# A start is drawn on a level with about so many nodes for each district, if the map has more.
_NODES_PER_DRAWN_DISTRICT = 400


class Search:
    def __init__(self, problem: Problem, run_index: int, moves: frozenset[Move]) -> None:
        size = problem.nodes.count + len(problem.nodes.edges)
        self._problem = problem
        self._round_work = min(max(600 * size, _SHORTEST_ROUND), _LONGEST_ROUND)
        self._burst_work = min(max(100 * size, _SHORTEST_BURST), _LONGEST_BURST)
        self.attempt = build_attempt(problem, run_index)
        self.plan, self.evaluator = self.attempt.plan, self.attempt.target.evaluator
        enumeration = Enumeration(self.attempt, [*problem.request.objectives, *problem.constraints])
        self.hybrid = Hybrid(self.attempt, enumeration, self._burst_work, moves)
        self.chain = build_chain(problem, self.attempt, self._round_work)
        self.bursts = self.chain.bursts
        self.assignment = self.plan.district[: problem.nodes.count]

    def admit(self, assignment: Assignment) -> None:
        """Offer a plan as it is."""
        self.assignment[:] = assignment
        self._rebuild()
        _offer_working_plan(self.evaluator)

    def draw(self) -> None:
        """Offer a new plan, balanced or not. Each part of the map is drawn with its districts."""
        attempt, group, problem = self.attempt, self.attempt.group, self._problem
        random = np.random.RandomState(attempt.target.random.state % 2**32)
        order = np.lexsort((random.permutation(self.plan.districts), problem.part_of_district))
        firsts, counts = np.unique(
            problem.part_of_district[order], return_index=True, return_counts=True
        )[1:]
        group.districts[:], group.size = order, len(order)
        attempt.operation, attempt.stage_work = Operation.DRAW_START, _LONGEST_ROUND
        attempt.drawer.column = 0 if attempt.drawer.overlaps else NONE
        for attempt.coarsest in (_NODES_PER_DRAWN_DISTRICT, 0):
            attempt.drawer.run_length[firsts] = counts
            self.assignment[:] = order[firsts][problem.part_of_node]
            self._rebuild()
            make_attempts(attempt)
            if self.plan.size.all():
                break
        self.admit(self.assignment)

    def run_round(self) -> None:
        """Until a plan is balanced and meets the constraints, all methods use `hybrid`'s moves."""
        self._rebuild()
        evaluator, end = self.evaluator, self.plan.work + self._round_work
        if not self._is_hybrids_turn():
            run_bursts(self.chain)
            return
        while self.plan.work < end and self._is_hybrids_turn() and not self._must_stop():
            evaluator.improved = False
            work = self.hybrid.make_batch()
            if not evaluator.balancing:
                self._count_bursts(max(1, work // self._burst_work))

    def _is_hybrids_turn(self) -> bool:
        evaluator = self.evaluator
        return self._problem.request.method == "hybrid" or evaluator.archive.count == 0

    def _must_stop(self) -> bool:
        evaluator, bursts = self.evaluator, self.bursts
        if evaluator.balancing:
            return evaluator.nearest.shortfall == 0
        is_spent = bursts.count >= bursts.limit or bursts.idle >= bursts.stall_limit
        return is_spent or evaluator.archive.met_targets

    def _count_bursts(self, count: int) -> None:
        """A batch is never cut short, so a limit within it repeats the run as well as its end."""
        bursts = self.bursts
        count = min(count, bursts.limit - bursts.count)
        if not self.evaluator.improved:
            count = min(count, bursts.stall_limit - bursts.idle)
        bursts.count += count
        bursts.idle = 0 if self.evaluator.improved else bursts.idle + count

    def _rebuild(self) -> None:
        self.plan.locked[:] = self.plan.frozen
        self.evaluator.archive.rival = 0
        _rebuild(self.plan)


@entry
def _rebuild(plan: Partition) -> None:
    rebuild(plan)


@entry
def _offer_working_plan(evaluator: Evaluator) -> None:
    offer(evaluator, True)
