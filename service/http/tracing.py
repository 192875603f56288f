"""An id, a log line and a latency figure for every request."""

import logging
import re
import time

from flask import Response, g, request

from burstfront.store.database.columns import new_id

from .metrics import observe_request

log = logging.getLogger(__name__)

_PLAIN_ID = re.compile(r"[\w.:-]{1,128}", re.ASCII)


def begin() -> None:
    """A proxy's own id is kept, so that its logs and these can be joined."""
    g.began = time.perf_counter()
    given = request.headers.get("X-Request-Id", "")
    g.request_id = given if _PLAIN_ID.fullmatch(given) else new_id()
    g.log_fields = {}


def note(**fields: str) -> None:
    """Add to the request's log line."""
    g.log_fields |= fields


def finish(response: Response) -> Response:
    """Logs the route's pattern, never the path or the query, which may hold a secret."""
    seconds = time.perf_counter() - g.began
    route = request.url_rule.rule if request.url_rule else "unknown"
    method = request.method if request.url_rule else "other"
    observe_request(method, route, response.status_code, seconds)
    response.headers["X-Request-Id"] = g.request_id
    response.headers["X-Content-Type-Options"] = "nosniff"
    fields = {
        "request_id": g.request_id,
        "method": method,
        "route": route,
        "status": response.status_code,
        "seconds": round(seconds, 4),
        "user_id": g.caller.id if "caller" in g else None,
    }
    log.info("Request", extra=fields | g.log_fields)
    return response
