"""Which other sites' pages may read an answer."""

from flask import Response, request

from ..context import services

_REQUEST_HEADERS = "Authorization, Content-Type, Idempotency-Key, If-None-Match, X-Request-Id"
_RESPONSE_HEADERS = "Content-Disposition, ETag, Location, Retry-After, X-Request-Id"


def allow_origin(response: Response) -> Response:
    """Runs after every view. Share links are public, so any origin may read them."""
    allowed = ("*",) if request.path.startswith("/shared/") else services.settings.cors_origins
    if not allowed:
        return response
    origin = "*" if "*" in allowed else request.origin
    if origin != "*":
        response.vary.add("Origin")
    if origin in allowed:
        response.headers.setdefault("Access-Control-Allow-Origin", origin)
        response.headers["Access-Control-Expose-Headers"] = _RESPONSE_HEADERS
        if request.method == "OPTIONS":
            response.headers["Access-Control-Allow-Methods"] = response.headers.get("Allow", "")
            response.headers["Access-Control-Allow-Headers"] = _REQUEST_HEADERS
            response.headers["Access-Control-Max-Age"] = "7200"
    return response
