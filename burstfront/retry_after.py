"""Reading the header `Retry-After`."""

import contextlib
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime


def seconds_asked(value: str | None) -> float | None:
    """The seconds that an answer asks us to wait, given as a number or as a date."""
    if value and value.isdecimal():
        return float(value)
    with contextlib.suppress(ValueError, TypeError, OverflowError):
        return max(0, (parsedate_to_datetime(value or "") - datetime.now(UTC)).total_seconds())
    return None
