"""Saving, reading and deleting plans. A saved plan never changes."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass

from sqlalchemy import ColumnElement, delete, select
from sqlalchemy.orm import Session

from burstfront.errors import Notice
from burstfront.plan import Plan, pack_assignment, plan_id, unpack_assignment
from burstfront.store.accounts import ledger
from burstfront.store.accounts.quotas import Quotas, check_storage
from burstfront.store.database.models import SavedPlan
from burstfront.store.maps.visibility import hold_for_use
from burstfront.store.queue.idempotency import Submission, earlier

# A row and its entries in the indexes, roughly.
_ROW_BYTES = 500


@dataclass(frozen=True)
class NewPlan:
    map_id: str
    name: str
    plan: Plan
    parent_id: str | None
    metadata: dict[str, str]
    warnings: Sequence[Notice]


def save(session: Session, submission: Submission, quotas: Quotas, new: NewPlan) -> SavedPlan:
    """Store a plan, or return the one that an earlier try stored."""
    if row := earlier(session, SavedPlan, submission):
        return row
    hold_for_use(session, new.map_id, submission.user_id)
    plan, packed = new.plan, pack_assignment(new.plan.assignment)
    described = {
        "name": new.name,
        "user_metadata": new.metadata,
        "labels": list(plan.labels),
        "members": list(plan.members or ()),
        "locked": list(plan.locked),
        "unassigned": list(plan.unassigned),
        "warnings": [asdict(notice) for notice in new.warnings],
    }
    row = SavedPlan(
        **submission._asdict(),
        **described,
        map_id=new.map_id,
        parent_id=new.parent_id,
        partition=plan_id(plan.assignment),
        packed=packed,
        stored_bytes=_ROW_BYTES + len(packed) + len(json.dumps(described)),
    )
    session.add(row)
    session.flush()
    ledger.add_plan_bytes(session, row.user_id, row.stored_bytes)
    check_storage(session, row.user_id, quotas)
    return row


def find_all(session: Session, user_id: str, map_id: str, ids: Sequence[str]) -> dict[str, Plan]:
    """Those of the ids that name a plan of this user's on this map."""
    query = select(SavedPlan).filter_by(user_id=user_id, map_id=map_id).where(SavedPlan.id.in_(ids))
    return {row.id: unpack(row) for row in session.scalars(query)}


def unpack(row: SavedPlan) -> Plan:
    return Plan(
        tuple(row.labels),
        unpack_assignment(row.packed),
        tuple(row.unassigned),
        tuple(row.members) or None,
        tuple(row.locked),
    )


def delete_plans(session: Session, user_id: str, which: ColumnElement[bool]) -> None:
    statement = delete(SavedPlan).where(SavedPlan.user_id == user_id, which)
    sizes = session.connection().scalars(statement.returning(SavedPlan.stored_bytes))
    ledger.add_plan_bytes(session, user_id, -sum(sizes))
