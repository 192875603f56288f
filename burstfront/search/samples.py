"""Ordinary plans to set a frontier against: a plain chain, which a run walks after its search."""

import copy
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from io import BytesIO

import numpy as np

from burstfront.errors import Notice
from burstfront.plan import Assignment, unpack_assignment
from burstfront.search.checkpoint import FoundPlan
from burstfront.search.methods.search import Search
from burstfront.search.problem import Problem
from burstfront.search.scoring import assignment_scorer
from burstfront.spec.request import SearchRequest, parse

# A stride has a step for each district. The chain begins at an extreme plan, so the first strides
# that change it are not scored.
_BURN_IN = 20
# After so many strides in a row that change nothing, the chain is given up.
_PATIENCE = 100
_STUCK = Notice(
    "samples_cut_short",
    "The plain chain found no further plans, so there are fewer `samples` than were asked for. "
    "Raise `tolerance`, or use smaller units.",
)


class Sampler:
    """One run's share of the samples. `stop_reason` is its search's, held until they are done."""

    def __init__(self, problem: Problem, run_index: int, saved: bytes = b"") -> None:
        self._problem, self._run_index = problem, run_index
        self._wanted = len(range(run_index, problem.request.samples or 0, problem.request.runs))
        self.stop_reason: str | None = None
        self._scores: list[Sequence[float]] = []
        self._plan: Assignment = np.zeros(0, np.int16)
        self._strides = self._changes = self._idle = 0
        if saved:
            arrays = np.load(BytesIO(saved))
            self._scores, self._plan = arrays["scores"].tolist(), arrays["plan"]
            self._strides, self._changes, self._idle = arrays["counts"].tolist()
            self.stop_reason = str(arrays["stop_reason"])

    @property
    def is_done(self) -> bool:
        return len(self._scores) >= self._wanted or self._idle >= _PATIENCE

    def begin(self, plans: Iterable[FoundPlan], stop_reason: str) -> None:
        self._plan = unpack_assignment(min(plans, key=lambda plan: plan.id).packed)
        self.stop_reason = stop_reason

    def stride(self) -> list[Notice]:
        """It depends only on the last plan and its own number, so it can be resumed anywhere."""
        seed = [self._problem.request.seed, self._run_index, 1 + self._strides]
        before, self._plan = self._plan, self._walk(self._plan, seed)
        self._strides += 1
        self._idle = self._idle + 1 if np.array_equal(before, self._plan) else 0
        self._changes += self._idle == 0
        if self._changes > _BURN_IN:
            self._scores.append(self._score(self._plan))
        if self._idle < _PATIENCE:
            return []
        del self._scores[-_PATIENCE:]
        return [_STUCK]

    def pack(self) -> bytes:
        if self.stop_reason is None:
            return b""
        packed = BytesIO()
        np.savez(
            packed,
            scores=np.reshape(self._scores, (-1, len(self._problem.request.objectives))),
            plan=self._plan[:0] if self.is_done else self._plan,
            counts=[self._strides, self._changes, self._idle],
            stop_reason=self.stop_reason,
        )
        return packed.getvalue()

    def _walk(self, by_unit: Assignment, seed: Sequence[int]) -> Assignment:
        search, nodes = self._chain, self._problem.nodes
        state = np.random.SeedSequence(seed).generate_state(1, np.uint64).view(np.int64)
        search.evaluator.random.state = int(state[0])
        search.admit(by_unit[nodes.first_unit])
        search.chain.has_begun, search.bursts.limit = True, search.bursts.count + 1
        while search.bursts.count < search.bursts.limit:
            search.run_round()
        return self._problem.relabel(search.assignment[nodes.of_unit])

    @cached_property
    def _chain(self) -> Search:
        """It keeps to the problem's nodes and frozen districts, and knows of no criteria."""
        plain, request = copy.copy(self._problem), self._problem.request
        fields = request.model_dump(include={"districts", "members", "tolerance", "trees", "seed"})
        fields |= {"method": "sample", "burst_size": request.districts, "max_plans": 1}
        fields["objectives"] = [{"criterion": "population_deviation"}]
        plain.request, plain.constraints = parse(SearchRequest, fields), []
        return Search(plain, self._run_index, frozenset())

    @cached_property
    def _score(self) -> Callable[[Assignment], tuple[float, ...]]:
        return assignment_scorer(self._problem.apportionment, self._problem.request.objectives)
