"""The working plan's part in an enumeration: it holds the parent, and then each plan found."""

from burstfront.search.archive.offers import offer
from burstfront.search.moves.group import Group, choose_group, reachable_cap, set_windows
from burstfront.search.moves.target import Target, assign_roles, raise_limits, weakest_district
from burstfront.search.partition.state import become, deviation, lock_all
from burstfront.search.runtime.jit import entry
from burstfront.search.runtime.struct import ShortTable, Struct


class Plans(Struct):
    assignments: ShortTable


@entry
def begin_from(parent: Plans, target: Target, group: Group, cap: float) -> None:
    """Load the parent, unlock a group, and set its windows and the guides' limits."""
    plan, evaluator = target.plan, target.evaluator
    lock_all(plan)
    become(plan, parent.assignments[0])
    assign_roles(target)
    centre, worst = weakest_district(target), cap
    for district in range(plan.districts):
        if abs(deviation(plan, district)) > worst and not plan.frozen[district]:
            centre, worst = district, abs(deviation(plan, district))
    choose_group(group, centre, 0, True)
    is_searching = not evaluator.balancing and evaluator.archive.count > 0
    target.cap = reachable_cap(group, cap) if is_searching else cap
    set_windows(group, target.cap)
    raise_limits(target)


@entry
def offer_all(plans: Plans, target: Target) -> None:
    """The first is the best, and only it may take the place of a plan that it ties with."""
    lock_all(target.plan)
    for row in range(len(plans.assignments)):
        become(target.plan, plans.assignments[row])
        offer(target.evaluator, row == 0)
        target.evaluator.steps += 1
