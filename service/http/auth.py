"""Who is calling, whether their key allows this, and whether they are within their rate."""

from flask import g, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Unauthorized

from burstfront.store.accounts.keys import authenticate_request
from burstfront.store.accounts.quotas import Quotas
from burstfront.store.errors import NotAllowed

from ..context import caller, services


def require_key() -> None:
    """Runs before every view, so that no route under /v1 can forget it."""
    if not request.path.startswith("/v1/") or request.method == "OPTIONS":
        return
    scheme, _, key = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not key.strip():
        raise _refusal("Send your API key in the header `Authorization: Bearer KEY`.")
    job_id = (request.view_args or {}).get("id", "")
    database = services.database
    found = database.retry_stale(lambda: authenticate_request(database, key.strip(), job_id))
    if found is None:
        raise _refusal(
            "This key is unknown, expired or revoked, or its user is disabled. Use another."
        )
    g.caller = found
    services.rates.admit(found.id, Quotas.of(services.settings, found.quotas).requests_per_minute)


def require_scope(scope: str) -> None:
    if scope not in caller.scopes:
        raise NotAllowed(f"This needs a key with the scope `{scope}`. Use another key.")


def require_admin(action: str = "manage users") -> None:
    if not caller.admin:
        raise NotAllowed(f"Only an administrator may {action}. Use an administrator's key.")


def _refusal(detail: str) -> Unauthorized:
    return Unauthorized(detail, www_authenticate=WWWAuthenticate("bearer"))
