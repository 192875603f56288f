"""Users and their settings."""

from collections.abc import Mapping

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from burstfront.store.accounts import keys
from burstfront.store.database.models import Job, Map, User
from burstfront.store.errors import NotFound
from burstfront.store.maps.revisions import prune
from burstfront.store.maps.visibility import refuse_if_others_use


def create_user(
    session: Session, name: str, admin: bool = False, maker: keys.Caller | None = None
) -> tuple[User, str]:
    user = User(name=name, admin=admin)
    session.add(user)
    session.flush()
    return user, keys.create(session, user.id, maker)[1]


def get_user(session: Session, user_id: str) -> User:
    user = session.get(User, user_id)
    if user is None:
        raise NotFound.of("user")
    return user


def set_disabled(session: Session, user_id: str, disabled: bool) -> None:
    """A disabled user's keys and share links stop working, and their work waits."""
    get_user(session, user_id).disabled = disabled


def set_quotas(session: Session, user_id: str, changes: Mapping[str, int | None]) -> None:
    """None returns a quota to the server's default."""
    user = get_user(session, user_id)
    user.quotas = {name: n for name, n in {**user.quotas, **changes}.items() if n is not None}


def delete_user(session: Session, user_id: str) -> None:
    """With all that they own. Locks are taken in the usual order: maps, then jobs."""
    searched = select(Job.map_id).filter_by(user_id=user_id)
    query = select(Map).where((Map.user_id == user_id) | Map.id.in_(searched)).order_by(Map.id)
    maps = session.scalars(query.with_for_update(key_share=True)).all()
    for row in maps:
        if row.user_id == user_id:
            refuse_if_others_use(session, row, "its owner cannot be deleted")
    session.execute(delete(Job).filter_by(user_id=user_id))
    for row in maps:
        if row.user_id != user_id:
            prune(session, row)
    session.execute(delete(User).filter_by(id=user_id))
