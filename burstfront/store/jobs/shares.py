"""Links that open one job without a key."""

import secrets
from collections.abc import Mapping
from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from burstfront.store.database.lookup import owned
from burstfront.store.database.models import Job, Share, User
from burstfront.store.errors import Conflict, NotFound

MAX_SHARES = 100


class SharedJob(NamedTuple):
    share_id: str
    job_id: str
    job_revision: int
    owner_quotas: Mapping[str, int]
    columns: list[str]


def create(
    session: Session, user_id: str, job_id: str, expires_in: float | None, columns: list[str]
) -> Share:
    owned(session, Job, user_id, job_id, lock=True)
    session.execute(delete(Share).where(Share.job_id == job_id, ~Share.is_live()))
    count = session.execute(select(func.count()).where(Share.job_id == job_id)).scalar_one()
    if count >= MAX_SHARES:
        raise Conflict(f"A job may have {MAX_SHARES} share links. Revoke one, or use it again.")
    share = Share(user_id=user_id, job_id=job_id, token=secrets.token_urlsafe(24), columns=columns)
    if expires_in is not None:
        now = session.execute(select(func.now())).scalar_one()
        share.expires_at = now + timedelta(seconds=expires_in)
    session.add(share)
    session.flush()
    return share


def revoke(session: Session, job_id: str, share_id: str) -> None:
    statement = delete(Share).where(Share.job_id == job_id, Share.id == share_id)
    if session.scalar(statement.returning(Share.id)) is None:
        raise NotFound.of("share link")


def follow(session: Session, token: str) -> SharedJob:
    row = session.execute(
        select(Share.id, Job.id, Job.revision, User.quotas, Share.columns)
        .join_from(Share, Job)
        .join(User, User.id == Job.user_id)
        .where(Share.token == token, Share.is_live(), ~User.disabled)
    ).first()
    if row is None:
        raise NotFound(
            "This link has expired, was revoked, or is mistyped. Ask its owner for a new one."
        )
    return SharedJob(*row)
