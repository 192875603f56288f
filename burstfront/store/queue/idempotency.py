"""Making a retried upload, job or plan the same one."""

from typing import NamedTuple, TypeVar

from sqlalchemy import select
from sqlalchemy.orm import Session

from burstfront.errors import InvalidRequest
from burstfront.store.database.columns import HandedIn
from burstfront.store.database.connection import wait_for_lock

Row = TypeVar("Row", bound=HandedIn)


class Submission(NamedTuple):
    """Who sent it, under which `Idempotency-Key` if any, and a hash of what they sent."""

    user_id: str
    idempotency_key: str | None
    request_digest: str | None


def earlier(session: Session, model: type[Row], submission: Submission) -> Row | None:
    """What an earlier try made. In a transaction, simultaneous tries wait here for each other."""
    user_id, key, digest = submission
    if key is None:
        return None
    wait_for_lock(session, f"{user_id} {key}")
    row = session.scalar(select(model).filter_by(user_id=user_id, idempotency_key=key))
    if row is not None and row.request_digest != digest:
        raise InvalidRequest(
            "This `Idempotency-Key` was used for a different request. Use a new key for each."
        )
    return row
