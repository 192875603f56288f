"""Totals of the workers' doings, kept in PostgreSQL so that they hold across machines."""

from collections import defaultdict

from sqlalchemy import select, text
from sqlalchemy.orm import Session

from burstfront.store.database.models import Counter

_ADD = text(
    "INSERT INTO counters (name, value) SELECT * FROM unnest(:names, CAST(:amounts AS float8[])) "
    "ON CONFLICT (name) DO UPDATE SET value = counters.value + excluded.value"
)


def add(session: Session, **amounts: float) -> None:
    """Call last in a transaction: all workers share these rows, and the locks last to its end."""
    names = sorted(amounts)
    session.execute(_ADD, {"names": names, "amounts": [amounts[name] for name in names]})


def read(session: Session) -> defaultdict[str, float]:
    return defaultdict(float, {row.name: row.value for row in session.scalars(select(Counter))})
