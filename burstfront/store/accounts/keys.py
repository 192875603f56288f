"""API keys: making them, and telling whose one is and what it may do."""

import hashlib
import secrets
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import bindparam, delete, func, select
from sqlalchemy.orm import Session

from burstfront.store.database.connection import Database
from burstfront.store.database.lookup import owned
from burstfront.store.database.models import AuditEvent, Job, Key, User
from burstfront.store.database.prepared import Prepared
from burstfront.store.errors import Conflict, NotAllowed

MAX_KEYS = 100
SCOPES = ("read", "write")
_PREFIX_LENGTH = 9


class Caller(NamedTuple):
    """The owner of a key, and the revision of the job that they ask about, if it is theirs."""

    id: str
    name: str
    admin: bool
    quotas: Mapping[str, int]
    scopes: Sequence[str]
    expires_at: datetime | None
    job_revision: int | None


_CALLER = (
    select(User.id, User.name, User.admin, User.quotas, Key.scopes, Key.expires_at, Job.revision)
    .join_from(Key, User)
    .outerjoin(Job, (Job.id == bindparam("job")) & (Job.user_id == User.id))
    .where(Key.digest == bindparam("digest"), Key.is_live(), ~User.disabled)
)
_PREPARED_CALLER = Prepared("caller", _CALLER)


def authenticate(session: Session, key: str) -> Caller | None:
    row = session.execute(_CALLER, {"digest": _digest(key), "job": ""}).first()
    return None if row is None else Caller(*row)


def authenticate_request(database: Database, key: str, job_id: str) -> Caller | None:
    """This one query is all that polling an unchanged job costs."""
    row = _PREPARED_CALLER.first(database, digest=_digest(key), job=job_id)
    return None if row is None else Caller(*row)


def create(
    session: Session,
    user_id: str,
    maker: Caller | None = None,
    name: str = "",
    scopes: Sequence[str] | None = None,
    expires_in: float | None = None,
) -> tuple[Key, str]:
    """A key and its secret. Its scopes and expiry are at most, and by default, the maker's."""
    session.execute(delete(Key).where(Key.user_id == user_id, ~Key.is_live()))
    if session.execute(select(func.count()).where(Key.user_id == user_id)).scalar_one() >= MAX_KEYS:
        raise Conflict(f"A user may have {MAX_KEYS} keys. Revoke one that is no longer used.")
    secret = f"bf_{secrets.token_hex(24)}"
    key = Key(user_id=user_id, name=name, prefix=secret[:_PREFIX_LENGTH], digest=_digest(secret))
    key.scopes = _scopes_within(scopes, maker.scopes if maker else SCOPES)
    key.expires_at = _expiry_within(session, expires_in, maker.expires_at if maker else None)
    if maker and maker.id != user_id:
        key.created_by = {"id": maker.id, "name": maker.name}
    session.add(key)
    session.flush()
    if key.created_by:
        # Apart from the key, which whoever holds it could revoke to leave no trace.
        data = {"key": key.id, "prefix": key.prefix, "created_by": key.created_by}
        session.add(AuditEvent(user_id=user_id, type="key.created", data=data))
    return key, secret


def revoke(session: Session, user_id: str, key_id: str) -> None:
    session.delete(owned(session, Key, user_id, key_id, lock=True))


def _scopes_within(wanted: Sequence[str] | None, held: Sequence[str]) -> list[str]:
    if lacking := set(wanted or ()) - set(held):
        raise NotAllowed(
            f"Your key lacks the scope `{min(lacking)}`, so it cannot make a key that has it. "
            "Ask for fewer `scopes`, or use another key."
        )
    return sorted(set(wanted or held))


def _expiry_within(
    session: Session, seconds: float | None, latest: datetime | None
) -> datetime | None:
    if seconds is None:
        return latest
    expiry = session.execute(select(func.now())).scalar_one() + timedelta(seconds=seconds)
    if latest and expiry > latest:
        raise NotAllowed(
            f"Your key expires at {latest.isoformat(timespec='seconds')}, and cannot make one "
            "that outlasts it. Lower `expires_in`, or leave it out to end both together."
        )
    return expiry


def _digest(key: str) -> str:
    """Keys are 192 random bits, so a fast hash is as safe as a slow one."""
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()
