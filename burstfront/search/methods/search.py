"""A run's search, a round at a time.

Each round resets all scratch memory, and derives the working state from what a checkpoint holds.
Its length is counted in work. So a run takes the same path wherever it is stopped and resumed.
"""

import numpy as np

from burstfront.plan import Assignment
from burstfront.search.archive.offers import Evaluator, offer
from burstfront.search.methods.aims import nothing_weighed
from burstfront.search.methods.assembly import build_chain, build_workspace
from burstfront.search.methods.chains import run_bursts
from burstfront.search.methods.hybrid import Hybrid
from burstfront.search.moves.attempt import Layout, draw_start
from burstfront.search.moves.settings import AttemptSettings
from burstfront.search.partition.state import NONE, Partition, rebuild
from burstfront.search.problem import Problem
from burstfront.search.runtime.jit import entry
from burstfront.search.runtime.memory import Memory

# In work, which is roughly nanoseconds.
_SHORTEST_ROUND, _LONGEST_ROUND = 8_000_000, 400_000_000
_SHORTEST_BURST, _LONGEST_BURST = 200_000, 10_000_000
# A start is drawn on a level with about so many nodes for each district, if the map has more.
_NODES_PER_DRAWN_DISTRICT = 400


class Search:
    def __init__(self, problem: Problem, run_index: int, moves: frozenset[str]) -> None:
        size = problem.nodes.count + len(problem.nodes.edges)
        self._problem = problem
        self._round_work = min(max(600 * size, _SHORTEST_ROUND), _LONGEST_ROUND)
        self._burst_work = min(max(100 * size, _SHORTEST_BURST), _LONGEST_BURST)
        self.space = build_workspace(problem, run_index)
        self.plan, self.evaluator = self.space.plan, self.space.evaluator
        self.hybrid = Hybrid(problem, self.space, self._burst_work, moves)
        self.chain = build_chain(problem, self.space, self._round_work)
        self.memory = Memory(space=self.space, chain=self.chain)
        self.bursts = self.chain.bursts
        self.assignment = self.plan.district[: problem.nodes.count]

    def admit(self, assignment: Assignment) -> None:
        """Offer a plan as it is."""
        self.assignment[:] = assignment
        self._rebuild()
        _offer_working_plan(self.evaluator)

    def draw(self) -> None:
        """Offer a new plan, balanced or not. Each part of the map is drawn with its districts."""
        problem, districts = self._problem, self.plan.districts
        random = np.random.RandomState(self.evaluator.random.state % 2**32)
        order = np.lexsort((random.permutation(districts), problem.part_of_district))
        firsts, counts = np.unique(
            problem.part_of_district[order], return_index=True, return_counts=True
        )[1:]
        layout = Layout(
            districts=order.astype(np.int32),
            run_length=np.bincount(firsts, counts, districts).astype(np.int32),
        )
        for coarsest in (_NODES_PER_DRAWN_DISTRICT, 0):
            settings = AttemptSettings(
                stage_work=_LONGEST_ROUND,
                border_column=0 if self.space.drawer.overlaps else NONE,
                coarsest=coarsest,
                **nothing_weighed(len(problem.request.objectives)),
            )
            self.assignment[:] = order[firsts][problem.part_of_node]
            self._rebuild()
            draw_start(self.space, settings, layout)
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
        self.memory.reset_scratch()
        self.plan.locked[:] = self.plan.frozen
        _rebuild(self.plan)


@entry
def _rebuild(plan: Partition) -> None:
    rebuild(plan)


@entry
def _offer_working_plan(evaluator: Evaluator) -> None:
    offer(evaluator, True)
