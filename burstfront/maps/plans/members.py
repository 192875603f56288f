"""The members that a plan's districts elect, which travel with the plan."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from burstfront.errors import InvalidInput, Notice, name_some
from burstfront.maps.columns import as_label
from burstfront.maps.plans.labels import plain_label
from burstfront.maps.readers.grids import Row
from burstfront.plan import MAX_MEMBERS, Label, Plan

# A district's label and its members, as a file has them.
MemberRows = Iterable[tuple[object, object]]

_COUNTS = {str(count) for count in range(1, MAX_MEMBERS + 1)}


def take_members_column(columns: dict[str, Row], wanted: str | None) -> Row:
    """Removes it from a file's columns, unless it must be the column of districts."""
    for name in columns:
        if name.lower() == "members" and len(columns) > 1 and (wanted or "").lower() != "members":
            return columns.pop(name)
    return []


def with_members_of_file(plan: Plan, rows: MemberRows, notices: list[Notice]) -> Plan:
    found: dict[str, set[str]] = {}
    for label, count in {(as_label(label), as_label(count)) for label, count in rows}:
        if label and count:
            found.setdefault(plain_label(label), set()).add(plain_label(count))
    counts = [found.get(str(label), set()) for label in plan.labels]
    pairs = zip(plan.labels, counts, strict=True)
    unclear = [label for label, own in pairs if len(own) != 1 or not own <= _COUNTS]
    if found and unclear:
        detail = (
            f"The file's members are not used: it does not give these districts one number from 1 "
            f"to {MAX_MEMBERS} each: {name_some(unclear)}."
        )
        notices.append(Notice("members_ignored", detail))
    if unclear or all(own == {"1"} for own in counts):
        return plan
    return replace(plan, members=tuple(int(min(own)) for own in counts))


def with_members(plan: Plan, members: Sequence[int] | Mapping[str, int]) -> Plan:
    """`members` are by label, or in the order of the labels."""
    if not isinstance(members, Mapping):
        if len(members) != len(plan.labels):
            raise InvalidInput(
                f"`members` has {len(members)} numbers and the plan has {len(plan.labels)} "
                "districts. Give one number for each district."
            )
        return replace(plan, members=tuple(members))
    if members.keys() != set(map(str, plan.labels)):
        raise InvalidInput(
            f"`members` must name each of the plan's districts: {name_some(plan.labels)}."
        )
    return replace(plan, members=tuple(members[str(label)] for label in plan.labels))


def has_same_members(plan: Plan, members: Sequence[int] | None) -> bool:
    """Whether the plan's own members are these, perhaps in another order."""
    return bool(plan.members and members and sorted(plan.members) == sorted(members))


def in_order_of_members(plan: Plan, members: Sequence[int] | None) -> Plan:
    """The plan with its districts reordered, so that each has its own members at its index.

    A plan that has no such members of its own takes them in the order of its labels.
    """
    if not has_same_members(plan, members):
        fits = members and len(members) == len(plan.labels)
        return replace(plan, members=tuple(members or ()) if fits else None)
    assert plan.members and members
    order = np.empty(len(members), np.intp)
    order[np.argsort(members, kind="stable")] = np.argsort(plan.members, kind="stable")
    return reordered(plan, order.tolist())


def reordered(plan: Plan, order: Sequence[int]) -> Plan:
    """`order` has the districts' present indices."""
    labels: tuple[Label, ...] = tuple(plan.labels[old] for old in order)
    return replace(
        plan,
        labels=labels,
        assignment=np.argsort(order).astype(np.int16)[plan.assignment],
        members=plan.members and tuple(plan.members[old] for old in order),
        locked=tuple(new for new, old in enumerate(order) if old in plan.locked),
    )
