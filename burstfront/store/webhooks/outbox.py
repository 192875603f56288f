"""Events that wait to be delivered.

An event is written in the transaction that causes it, so neither exists without the other.
Claiming a delivery moves its next attempt ahead, so one whose sender dies is simply tried again.
"""

import json
import random
from collections.abc import Collection
from datetime import UTC, datetime, timedelta
from http import HTTPStatus
from typing import NamedTuple

from sqlalchemy import delete, func, select, update
from sqlalchemy.dialects.postgresql import distinct_on
from sqlalchemy.orm import Session

from burstfront.store.database.connection import Database
from burstfront.store.database.models import Delivery, Job, Map, User, Webhook
from burstfront.store.database.prepared import Prepared

# The waits double from 2 s to 4 hours, which spreads the attempts over three days.
MAX_ATTEMPTS = 30
_LONGEST_WAIT_SECONDS = 4 * 3_600
# So that the events which one outage held back do not all come again at the same moment.
_JITTER = (0.8, 1.2)
_DISABLED = "The receiver answered 410, so this webhook is disabled. Add a new one."
_KEPT = timedelta(days=30)
_IS_DUE = (Delivery.status == "pending") & (Delivery.next_attempt_at <= func.now())
_ANY_DUE = Prepared("any_due", select(Delivery.id).where(_IS_DUE).limit(1))


class Attempt(NamedTuple):
    delivery_id: str
    number: int
    webhook_id: str
    url: str
    secret: str
    body: str


def announce(session: Session, ended: Job | Map) -> None:
    """Queue the event of a job's or a map's present status for its owner's webhooks."""
    event = f"{type(ended).__name__.lower()}.{ended.status}"
    wanting = select(Webhook.id).where(
        Webhook.user_id == ended.user_id, Webhook.events.any_() == event, ~Webhook.disabled
    )
    # The lock keeps a webhook from being deleted before this commits.
    webhook_ids = session.scalars(wanting.with_for_update(read=True, key_share=True)).all()
    data: dict[str, object] = {
        name: getattr(ended, name) for name in ("id", "status", "name", "error")
    }
    if isinstance(ended, Job):
        data |= {"map": ended.map_id, "metadata": ended.user_metadata}
    body = json.dumps({"type": event, "timestamp": datetime.now(UTC).isoformat(), "data": data})
    session.add_all(Delivery(webhook_id=each, type=event, body=body) for each in webhook_ids)


def any_due(database: Database) -> bool:
    """Far cheaper than `claim`."""
    return _ANY_DUE.first(database) is not None


def claim(session: Session, busy: Collection[str], most: int, seconds: float) -> list[Attempt]:
    """For `seconds`, the most overdue delivery of each webhook that is not among `busy`."""
    first_of_each = (
        select(Delivery.id, Delivery.next_attempt_at)
        .join(Webhook)
        .join(User)
        .where(_IS_DUE, Delivery.webhook_id.not_in(busy), ~User.disabled)
        .ext(distinct_on(Delivery.webhook_id))
        .order_by(Delivery.webhook_id, Delivery.next_attempt_at)
        .subquery()
    )
    chosen = select(first_of_each.c.id).order_by(first_of_each.c.next_attempt_at).limit(most)
    # Another sender may have claimed one since it was chosen, so it must still be due.
    claimed = session.execute(
        update(Delivery)
        .where(Delivery.id.in_(chosen), _IS_DUE, Webhook.id == Delivery.webhook_id)
        .values(attempts=Delivery.attempts + 1, last_attempt_at=func.now())
        .values(next_attempt_at=func.now() + timedelta(seconds=seconds))
        .returning(Delivery.id, Delivery.attempts, Delivery.webhook_id)
        .returning(Webhook.url, Webhook.secret, Delivery.body)
        .execution_options(synchronize_session=False)
    )
    return [Attempt._make(row) for row in claimed]


def record(
    session: Session,
    attempt: Attempt,
    response_status: int | None,
    error: str | None,
    retry_after: float | None = None,
) -> None:
    """Changes nothing if a later attempt has begun. A receiver that is gone gets no more events."""
    status, again = "failed" if error else "delivered", None
    if response_status == HTTPStatus.GONE:
        _disable(session, attempt.webhook_id)
    elif error and attempt.number < MAX_ATTEMPTS:
        seconds = min(2**attempt.number, _LONGEST_WAIT_SECONDS) * random.uniform(*_JITTER)
        seconds = max(seconds, min(retry_after or 0, _LONGEST_WAIT_SECONDS))
        status, again = "pending", func.now() + timedelta(seconds=seconds)
    session.execute(
        update(Delivery)
        .filter_by(id=attempt.delivery_id, attempts=attempt.number)
        .values(status=status, next_attempt_at=again, response_status=response_status, error=error)
    )


def _disable(session: Session, webhook_id: str) -> None:
    session.execute(update(Webhook).filter_by(id=webhook_id).values(disabled=True))
    session.execute(
        update(Delivery)
        .filter_by(webhook_id=webhook_id, status="pending")
        .values(status="failed", next_attempt_at=None, error=_DISABLED)
        .values(last_attempt_at=func.coalesce(Delivery.last_attempt_at, func.now()))
    )


def trim(session: Session) -> None:
    """Forget the deliveries that ended long ago."""
    old = (Delivery.status != "pending") & (Delivery.last_attempt_at < func.now() - _KEPT)
    session.execute(delete(Delivery).where(old).execution_options(synchronize_session=False))
