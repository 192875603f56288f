"""Every error becomes problem+json here."""

import logging
from typing import Any

from flask import Flask, Response, g, request
from sqlalchemy.exc import DBAPIError
from werkzeug.exceptions import HTTPException

from burstfront import disk
from burstfront.disk import DiskFull
from burstfront.errors import BurstfrontError
from burstfront.store.database.failures import is_outage, outage_advice, refusal
from burstfront.store.problem_details import problem, problem_of

from .responses import PROBLEM, json_response

log = logging.getLogger(__name__)

_RETRY_SECONDS = {429: 5, 503: 2}
_ROUTING_ADVICE = {
    404: "There is nothing at this path. /docs lists the routes.",
    405: "This path does not take this method. The `Allow` header lists those that it does.",
}


def register(app: Flask) -> None:
    app.register_error_handler(BurstfrontError, _refused)
    app.register_error_handler(HTTPException, _http_error)
    app.register_error_handler(Exception, _unexpected)


def problem_response(document: dict[str, Any]) -> Response:
    response = json_response(document, document["status"], PROBLEM)
    if seconds := _RETRY_SECONDS.get(document["status"]):
        response.headers["Retry-After"] = str(seconds)
    return response


def _refused(error: BurstfrontError) -> Response:
    if isinstance(error, DiskFull):
        log.error("There is no room in TMPDIR", extra={"request_id": g.request_id})
    return problem_response(problem_of(error))


def _http_error(error: HTTPException) -> Response:
    status, detail = error.code or 500, error.description or error.name
    if error is request.routing_exception:
        detail = _ROUTING_ADVICE.get(status, detail)
    response = problem_response(problem(status, detail))
    response.headers.update([item for item in error.get_headers() if item[0] != "Content-Type"])
    return response


def _unexpected(error: Exception) -> Response:
    fields = {"request_id": g.request_id}
    if is_outage(error):
        cause = error.orig if isinstance(error, DBAPIError) else error
        log.warning("PostgreSQL is unavailable", extra={**fields, "cause": str(cause)})
        return problem_response(problem(503, outage_advice(error)))
    if disk.is_cause_of(error):
        return _refused(DiskFull())
    log.error("The request failed", exc_info=error, extra=fields)
    reason = refusal(error) or "The server failed"
    detail = f"{reason}. The operator will find more under request id {g.request_id}."
    return problem_response(problem(500, detail))
