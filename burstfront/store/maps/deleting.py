"""Deleting a map with all that its owner has on it."""

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from burstfront.store.database.models import Job, Map, SavedPlan
from burstfront.store.errors import Conflict
from burstfront.store.maps.revisions import lock
from burstfront.store.maps.visibility import refuse_if_others_use
from burstfront.store.plans.saved import delete_plans


def delete_map(session: Session, map_id: str, cascade: bool) -> None:
    row = lock(session, map_id)
    if row is None:
        return
    refuse_if_others_use(session, row, "it cannot be deleted")
    held = [
        f"{count:,} {noun}{'s' * (count > 1)}"
        for noun, model in (("job", Job), ("saved plan", SavedPlan))
        if (
            count := session.execute(
                select(func.count()).where(model.map_id == map_id)
            ).scalar_one()
        )
    ]
    if held and not cascade:
        raise Conflict(
            f"This map has {' and '.join(held)}, which cannot do without it. "
            "Delete them first, or add `?cascade=true` to delete them with it."
        )
    # The jobs go first: a checkpoint that holds its job may still have to read the map's row.
    session.execute(delete(Job).filter_by(map_id=map_id))
    delete_plans(session, row.user_id, SavedPlan.map_id == map_id)
    session.execute(delete(Map).filter_by(id=map_id))
