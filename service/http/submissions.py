"""What uploads and jobs have in common: retries that are safe, and the 202."""

import hashlib
import json
from collections.abc import Callable

from flask import Response, request

from burstfront.errors import InvalidRequest
from burstfront.store.database.models import UNFINISHED
from burstfront.store.queue.idempotency import Submission

from ..context import caller, link
from .responses import json_response

MAX_KEY_LENGTH = 255
_POLL_SECONDS = "1"


def submission(content: Callable[[], object]) -> Submission:
    """`content` gives, as JSON, what a retry must repeat. It is called only if there is a key."""
    key = request.headers.get("Idempotency-Key")
    if not key:
        return Submission(caller.id, None, None)
    if len(key) > MAX_KEY_LENGTH:
        raise InvalidRequest(f"`Idempotency-Key` may have {MAX_KEY_LENGTH} characters. Use a UUID.")
    digest = hashlib.sha256(json.dumps(content(), sort_keys=True).encode()).hexdigest()
    return Submission(caller.id, key, digest)


def accepted(document: object, status: str, path: str) -> Response:
    response = json_response(document, 202)
    response.location = link(path)
    return with_poll_hint(response, status)


def with_poll_hint(response: Response, status: str) -> Response:
    if status in UNFINISHED:
        response.headers["Retry-After"] = _POLL_SECONDS
    return response
