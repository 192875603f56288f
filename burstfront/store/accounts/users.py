"""Users and their settings."""

from collections.abc import Mapping

from sqlalchemy.orm import Session

from burstfront.store.accounts import keys
from burstfront.store.database.models import User
from burstfront.store.errors import NotFound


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
