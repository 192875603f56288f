"""Say why starting plans are repaired, and refuse frozen districts that would have to be."""

from collections.abc import Sequence

import numpy as np

from burstfront.errors import InvalidRequest, Notice, name_some
from burstfront.job.rules import Judge, Rule
from burstfront.plan import Plan
from burstfront.search.problem import Problem
from burstfront.search.starts import MOST_REBALANCED, mend

_FAULTS: dict[Rule, str] = {
    "contiguous": "in several pieces",
    "within": "across a border of `within`",
    "keep_together": "across a region of `keep_together`",
    "tolerance": "outside the tolerance",
}


def repair_notices(problem: Problem) -> list[Notice]:
    if not (faulty := problem.starts.faulty):
        return []
    starts = problem.given_starts
    judge = Judge(problem.graph, problem.request, starts[0])
    details = []
    for place in list(faulty)[: MOST_REBALANCED + 1]:
        name = "The starting plan" if len(starts) == 1 else f"Starting plan {place + 1}"
        outcome = "is repaired before the search" if faulty[place] else "is not used"
        details.append(f"{name} {outcome}: {_causes(problem, judge, starts[place])}.")
    if more := len(faulty) - len(details):
        details.append(
            f"{more} more starting plans are not valid. Up to {MOST_REBALANCED} are rebalanced."
        )
    return [Notice("start_repaired", detail) for detail in details]


def _causes(problem: Problem, judge: Judge, plan: Plan) -> str:
    broken = {each.rule: each for each in judge.verdicts(plan) if not each.met}
    causes = [
        f"districts {fault}: {_names(plan, broken[rule].districts)}"
        for rule, fault in _FAULTS.items()
        if rule in broken
    ]
    if "freeze" in broken:
        causes.append("it changes frozen districts")
    if "tolerance" in broken:
        window = problem.apportionment
        people = np.bincount(plan.assignment, problem.graph.population)
        by_size = np.sort(window.members)[np.argsort(np.argsort(people))]
        if (abs(people / (by_size * window.ideal) - 1) <= window.tolerance).all():
            causes.append(f"it would be within the tolerance if `members` were {by_size.tolist()}")
    return "; ".join(causes) or "it parts units that the search moves together, such as water"


def check_frozen(problem: Problem, plan: Plan) -> None:
    """They must be valid as they are, and leave the other districts something to trade."""
    nodes, places, frozen = problem.nodes, problem.places, problem.frozen
    verdicts = Judge(problem.graph, problem.request, plan).verdicts(plan)
    faults = [(each.districts, f"are {_FAULTS.get(each.rule)}") for each in verdicts]
    is_astray = places.part_of_unit != places.part_of_district[plan.assignment]
    is_parted = plan.assignment != plan.assignment[nodes.first_unit][nodes.of_unit]
    for units, fault in (
        (is_astray, "do not fit the regions of `within`"),
        (np.isin(nodes.of_unit, nodes.of_unit[is_parted]), "part units that belong together"),
    ):
        faults.append((plan.assignment[units].tolist(), fault))
    for districts, fault in faults:
        if names := _names(plan, sorted(set(districts) & set(frozen))):
            detail = (
                f"These frozen districts {fault}: {names}. Mend the plan, or do not freeze them."
            )
            raise InvalidRequest.at("/freeze", detail)
    mended = mend(nodes, places, plan.assignment, plan, frozen)
    if mended is None:
        detail = "The frozen districts cut units off from all the others. Freeze fewer districts."
        raise InvalidRequest.at("/freeze", detail)
    sides = mended[nodes.edges]
    if not ((sides[:, 0] != sides[:, 1]) & ~np.isin(sides, frozen).any(axis=1)).any():
        detail = "Nothing could move: no two unfrozen districts touch. Freeze fewer districts."
        raise InvalidRequest.at("/freeze", detail)


def _names(plan: Plan, districts: Sequence[int]) -> str:
    return name_some([plan.labels[district] for district in districts])
