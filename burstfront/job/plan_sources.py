"""From the plans that a request names to the plans themselves."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from burstfront.errors import InvalidInput, InvalidRequest, Notice
from burstfront.job.unassigned import placed_again
from burstfront.maps.graph import DualGraph
from burstfront.maps.plans import plan_from_assignment, plan_from_column
from burstfront.maps.plans.members import with_members
from burstfront.plan import Plan
from burstfront.spec.criteria import WeightedSum
from burstfront.spec.criteria.continuity import Likeness
from burstfront.spec.criterion import Criterion
from burstfront.spec.plan_source import PlanSource, pack_partition, unpack_partition
from burstfront.spec.regions import read_regions

C = TypeVar("C", bound=Criterion)

# The plans of a source that names a job or a saved plan, given that source and its JSON Pointer.
StoredPlans = Callable[[PlanSource, str], list[Plan]]


def none_stored(source: PlanSource, pointer: str) -> list[Plan]:
    field, things = ("job", "jobs") if source.job else ("saved", "saved plans")
    advice = "Give a `column`, an `assignment` or a plan file."
    raise InvalidRequest.at(f"{pointer}/{field}", f"Only a service has {things}. {advice}")


def read_plans(
    graph: DualGraph,
    source: PlanSource,
    pointer: str,
    stored_plans: StoredPlans = none_stored,
    districts: int | None = None,
    regions: Sequence[str] = (),
) -> tuple[list[Plan], list[Notice]]:
    """One plan, unless the source is a job's whole frontier.

    `districts` and the columns `regions` decide which units are unassigned, and where they go.
    """
    if source.job is not None:
        return stored_plans(source, pointer), []
    numbers = [read_regions(graph, name).of_unit for name in regions]
    notices: list[Notice] = []
    field = next(name for name, value in source if value is not None)
    try:
        if source.saved is not None:
            (plan,) = stored_plans(source, pointer)
            plan, notices = placed_again(graph, plan, regions)
        elif source.packed is not None:
            assignment = unpack_partition(graph.unit_ids, source.packed)
            plan = Plan(tuple(range(1, int(assignment.max()) + 2)), assignment)
        elif source.column is not None:
            plan, notices = plan_from_column(graph, source.column, districts, numbers)
        else:
            plan, notices = plan_from_assignment(graph, source.assignment or {}, districts, numbers)
        if source.members is not None:
            field = "members"
            plan = with_members(plan, source.members)
    except InvalidInput as error:
        raise InvalidRequest.at(f"{pointer}/{field}", error.detail) from None
    return [plan], notices


def with_own_copies(
    graph: DualGraph, criteria: Sequence[C], pointer: str, stored_plans: StoredPlans
) -> list[C]:
    """The criteria with each `plan` packed into them, so that they outlive its source."""

    def resolved(criterion: C, here: str) -> C:
        if isinstance(criterion, WeightedSum):
            terms = with_own_copies(graph, criterion.terms, f"{here}/terms", stored_plans)
            return criterion.model_copy(update={"terms": terms})
        if isinstance(criterion, Likeness) and criterion.plan:
            (plan,), _ = read_plans(graph, criterion.plan, f"{here}/plan", stored_plans)
            return criterion.model_copy(update={"plan": own_copy(graph, plan)})
        return criterion

    return [resolved(each, f"{pointer}/{index}") for index, each in enumerate(criteria)]


def own_copy(graph: DualGraph, plan: Plan) -> PlanSource:
    return PlanSource.model_validate({"packed": pack_partition(graph.unit_ids, plan.assignment)})
