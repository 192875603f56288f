"""Users and their keys."""

import hashlib
import secrets
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import Session

from burstfront.store.database.connection import Database
from burstfront.store.database.lookup import owned
from burstfront.store.database.models import Job, Key, User
from burstfront.store.database.prepared import Prepared
from burstfront.store.errors import Conflict, NotFound

MAX_KEYS = 100
_PREFIX_LENGTH = 9


class Caller(NamedTuple):
    """The owner of a key, and the revision of the job that they ask about, if it is theirs."""

    id: str
    name: str
    admin: bool
    quotas: Mapping[str, int]
    job_revision: int | None


_CALLER = (
    select(User.id, User.name, User.admin, User.quotas, Job.revision)
    .join_from(Key, User)
    .outerjoin(Job, (Job.id == bindparam("job")) & (Job.user_id == User.id))
    .where(Key.digest == bindparam("digest"), ~User.disabled)
)
_PREPARED_CALLER = Prepared("caller", _CALLER)


def authenticate(session: Session, key: str) -> Caller | None:
    row = session.execute(_CALLER, {"digest": _digest(key), "job": ""}).first()
    return None if row is None else Caller(*row)


def authenticate_request(database: Database, key: str, job_id: str) -> Caller | None:
    """This one query is all that polling an unchanged job costs."""
    row = _PREPARED_CALLER.first(database, digest=_digest(key), job=job_id)
    return None if row is None else Caller(*row)


def create_user(session: Session, name: str, admin: bool = False) -> tuple[User, str]:
    user = User(name=name, admin=admin)
    session.add(user)
    session.flush()
    return user, create_key(session, user.id)[1]


def get_user(session: Session, user_id: str) -> User:
    user = session.get(User, user_id)
    if user is None:
        raise NotFound.of("user")
    return user


def list_users(session: Session) -> Sequence[User]:
    return session.scalars(select(User).order_by(User.serial)).all()


def set_disabled(session: Session, user_id: str, disabled: bool) -> None:
    """A disabled user's keys and share links stop working, and their work waits."""
    get_user(session, user_id).disabled = disabled


def set_quotas(session: Session, user_id: str, changes: Mapping[str, int | None]) -> None:
    """None returns a quota to the server's default."""
    user = get_user(session, user_id)
    user.quotas = {name: n for name, n in {**user.quotas, **changes}.items() if n is not None}


def create_key(session: Session, user_id: str, name: str = "") -> tuple[Key, str]:
    get_user(session, user_id)
    if session.execute(select(func.count()).where(Key.user_id == user_id)).scalar_one() >= MAX_KEYS:
        raise Conflict(f"A user may have {MAX_KEYS} keys. Revoke one that is no longer used.")
    secret = f"bf_{secrets.token_hex(24)}"
    key = Key(user_id=user_id, name=name, prefix=secret[:_PREFIX_LENGTH], digest=_digest(secret))
    session.add(key)
    session.flush()
    return key, secret


def revoke_key(session: Session, user_id: str, key_id: str) -> None:
    session.delete(owned(session, Key, user_id, key_id, lock=True))


def _digest(key: str) -> str:
    """Keys are 192 random bits, so a fast hash is as safe as a slow one."""
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()
