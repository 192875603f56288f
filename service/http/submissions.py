"""What uploads and jobs have in common: retries that are safe, and the 202."""

import hashlib
import json
from collections.abc import Callable, Mapping

from flask import Response, request
from werkzeug.datastructures import FileStorage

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


def fingerprint(form: Mapping[str, object]) -> dict[str, object]:
    """A form's fields as JSON, with a hash for each file."""

    def digest(file: FileStorage) -> str:
        file.stream.seek(0)
        return hashlib.file_digest(file.stream, "sha256").hexdigest()  # type: ignore[call-overload]

    return {name: digest(v) if isinstance(v, FileStorage) else v for name, v in form.items()}


def accepted(document: object, status: str, path: str) -> Response:
    response = json_response(document, 202)
    response.location = link(path)
    return with_poll_hint(response, status)


def with_poll_hint(response: Response, status: str) -> Response:
    if status in UNFINISHED:
        response.headers["Retry-After"] = _POLL_SECONDS
    return response
