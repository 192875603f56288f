"""Totals of the workers' doings, kept in PostgreSQL so that they hold across machines."""

from collections import defaultdict

from sqlalchemy import select
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import Session

from burstfront.store.database.models import Counter

_NEW = insert(Counter)
_ADD = _NEW.on_conflict_do_update(
    index_elements=["name"], set_={"value": Counter.value + _NEW.excluded.value}
)


def add(session: Session, **amounts: float) -> None:
    """Call last in a transaction: all workers share these rows, and the locks last to its end."""
    rows = [{"name": name, "value": amount} for name, amount in sorted(amounts.items())]
    session.execute(_ADD, rows)


def read(session: Session) -> defaultdict[str, float]:
    return defaultdict(float, {row.name: row.value for row in session.scalars(select(Counter))})
