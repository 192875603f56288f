"""Public maps, which every user can read, search and save plans on."""

from sqlalchemy import ColumnElement, exists, select
from sqlalchemy.orm import Session

from burstfront.store.database.models import Job, Map, SavedPlan
from burstfront.store.errors import Conflict, MapChanged, NotFound


def usable_by(user_id: str) -> ColumnElement[bool]:
    return (Map.user_id == user_id) | (Map.visibility == "public")


def readable(session: Session, map_id: str, user_id: str) -> Map:
    row = session.scalar(select(Map).where(Map.id == map_id, usable_by(user_id)))
    if row is None:
        raise NotFound.of("map")
    return row


def hold_for_use(session: Session, map_id: str, user_id: str) -> Map:
    """Until the transaction ends, the map is not changed, deleted or made private."""
    query = select(Map).where(Map.id == map_id, usable_by(user_id))
    row = session.scalar(query.with_for_update(read=True))
    if row is None:
        raise MapChanged
    return row


def refuse_if_others_use(session: Session, row: Map, action: str) -> None:
    """Needs the map's lock."""
    used = (exists().where(m.map_id == row.id, m.user_id != row.user_id) for m in (Job, SavedPlan))
    if row.visibility == "public" and any(session.execute(select(*used)).one()):
        raise Conflict(
            f"Other users have jobs or saved plans on the public map '{row.name}', so {action}. "
            "They must delete those first, or be deleted themselves."
        )
