"""Errors as RFC 9457 problem objects, whether answered at once or kept with work that failed."""

from http import HTTPStatus
from typing import Any

from burstfront.disk import DiskFull
from burstfront.errors import BurstfrontError, LimitExceeded
from burstfront.store.errors import Conflict, NotAllowed, NotFound, StorageFull, TooManyJobs

_STATUSES = {
    NotAllowed: 403,
    NotFound: 404,
    Conflict: 409,
    LimitExceeded: 413,
    StorageFull: 413,
    TooManyJobs: 429,
    DiskFull: 503,
}


def problem(status: int, detail: str, **members: object) -> dict[str, Any]:
    title = HTTPStatus(status).phrase
    return {"type": "about:blank", "title": title, "status": status, "detail": detail, **members}


def problem_of(error: BurstfrontError) -> dict[str, Any]:
    status = next((code for kind, code in _STATUSES.items() if isinstance(error, kind)), 422)
    members = {
        "errors": [field.as_json() for field in error.errors],
        "parts": [vars(part) for part in error.parts],
    }
    return problem(status, error.detail, **{name: each for name, each in members.items() if each})
