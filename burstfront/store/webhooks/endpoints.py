"""Adding and removing a user's webhooks."""

import base64
import secrets
from collections.abc import Sequence

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from burstfront.store.database.connection import wait_for_lock
from burstfront.store.database.models import Webhook
from burstfront.store.errors import Conflict

MAX_WEBHOOKS = 20


def create(session: Session, user_id: str, url: str, events: Sequence[str]) -> Webhook:
    wait_for_lock(session, f"webhooks of {user_id}")
    count = session.execute(select(func.count()).where(Webhook.user_id == user_id)).scalar_one()
    if count >= MAX_WEBHOOKS:
        raise Conflict(f"A user may have {MAX_WEBHOOKS} webhooks. Delete one first.")
    secret = f"whsec_{base64.b64encode(secrets.token_bytes(32)).decode()}"
    webhook = Webhook(user_id=user_id, url=url, events=sorted(set(events)), secret=secret)
    session.add(webhook)
    session.flush()
    return webhook


def remove(session: Session, webhook_id: str) -> None:
    """Its waiting deliveries go with it."""
    session.execute(delete(Webhook).filter_by(id=webhook_id))
