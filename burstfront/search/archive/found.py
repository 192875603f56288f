"""The archive's plans as users get them: by unit, labelled like the start, and packed."""

from collections.abc import Sequence

import numpy as np

from burstfront.plan import Assignment, pack_assignment, plan_id, unpack_assignment
from burstfront.search.archive.offers import Evaluator
from burstfront.search.checkpoint import FoundPlan
from burstfront.search.partition.nodes import Numbers
from burstfront.search.problem import Problem


class FoundPlans:
    """Converts each plan once, however many checkpoints it lives through."""

    def __init__(self, problem: Problem, evaluator: Evaluator) -> None:
        self._problem, self._archive, self._signs = problem, evaluator.archive, evaluator.signs
        self._by_serial: dict[int, tuple[FoundPlan, Assignment]] = {}

    def scores(self) -> Numbers:
        # Adding 0 turns a negative zero into a plain one.
        return self._archive.costs[:, : self._archive.count].T * self._signs + 0.0

    def collect(self) -> tuple[tuple[FoundPlan, ...], Assignment]:
        """The plans, and for each the label of every district as the kernels number them."""
        scores = self.scores()
        self._by_serial = {
            serial: self._by_serial.get(serial) or self._convert(entry, serial, scores[entry])
            for entry, serial in enumerate(self._serials())
        }
        converted = self._by_serial.values()
        return tuple(plan for plan, _ in converted), np.array([labels for _, labels in converted])

    def restore(self, plans: Sequence[FoundPlan], district_labels: Assignment) -> None:
        by_serial = {plan.serial: plan for plan in plans}
        for entry, (serial, labels) in enumerate(
            zip(self._serials(), district_labels, strict=True)
        ):
            self._by_serial[serial] = by_serial[serial], labels
            by_node = self.by_node(by_serial[serial])
            self._archive.assignments[self._archive.row[entry]] = np.argsort(labels)[by_node]

    def by_node(self, plan: FoundPlan) -> Assignment:
        return unpack_assignment(plan.packed)[self._problem.nodes.first_unit]

    def _serials(self) -> list[int]:
        return self._archive.serial[: self._archive.count].tolist()

    def _convert(self, entry: int, serial: int, scores: Numbers) -> tuple[FoundPlan, Assignment]:
        problem = self._problem
        by_unit = self._archive.assignments[self._archive.row[entry]][problem.nodes.of_unit]
        labelled = problem.relabel(by_unit)
        labels = np.zeros(len(problem.labels), np.int16)
        labels[by_unit] = labelled
        plan = FoundPlan(
            serial, plan_id(labelled), tuple(scores.tolist()), pack_assignment(labelled)
        )
        return plan, labels
