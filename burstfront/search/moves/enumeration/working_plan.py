"""The working plan's part in an enumeration: it holds the parent, and then each plan found."""

from burstfront.search.archive.offers import offer
from burstfront.search.moves.group import Group, choose_group, reachable_cap, set_windows
from burstfront.search.moves.roles import Steering, assign_roles, raise_limits, weakest_district
from burstfront.search.moves.settings import AttemptSettings
from burstfront.search.partition.state import become, deviation, lock_all
from burstfront.search.runtime.jit import entry
from burstfront.search.runtime.struct import ShortTable, Struct


class Plans(Struct):
    assignments: ShortTable


@entry
def begin_from(
    parent: Plans, steering: Steering, group: Group, settings: AttemptSettings, cap: float
) -> None:
    """Load the parent, unlock a group, and set its windows and the guides' limits."""
    plan, evaluator = steering.plan, steering.evaluator
    lock_all(plan)
    become(plan, parent.assignments[0])
    assign_roles(steering, settings)
    centre, worst = weakest_district(steering), cap
    for district in range(plan.districts):
        if abs(deviation(plan, district)) > worst and not plan.frozen[district]:
            centre, worst = district, abs(deviation(plan, district))
    choose_group(group, centre, settings.group_size, 0, True)
    is_searching = not evaluator.balancing and evaluator.archive.count > 0
    steering.cap = reachable_cap(group, cap) if is_searching else cap
    set_windows(group, steering.cap)
    raise_limits(steering)


@entry
def offer_all(plans: Plans, steering: Steering) -> None:
    """The first is the best, and only it may take the place of a plan that it ties with."""
    lock_all(steering.plan)
    for row in range(len(plans.assignments)):
        become(steering.plan, plans.assignments[row])
        offer(steering.evaluator, row == 0)
        steering.evaluator.steps += 1
