"""Routes that make, list and revoke keys, and show which an administrator made."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field

from burstfront.spec.fields import NO_NUL, Strict
from burstfront.store.accounts import keys
from burstfront.store.database import models
from burstfront.store.database.lookup import owned

from ..context import caller, services
from ..http import tracing
from ..http.auth import require_admin
from ..http.paging import PageQuery, list_of, page
from ..http.routing import Routes
from ..resources.documents import Lifetime
from .accounts import Secret, find_user

Scope = Literal["read", "write"]


class Administrator(BaseModel):
    id: str
    name: str


class Key(BaseModel, from_attributes=True):
    id: str
    name: str
    prefix: str = Field(description="The first characters of the key, to tell it by.")
    scopes: list[Scope]
    expires_at: datetime | None
    created_by: Administrator | None = Field(description="Who made it for you, if anybody did.")
    created_at: datetime


class NewKey(Key):
    key: Secret


class KeyRequest(Strict):
    """A key cannot make one that has more scopes, or lasts longer."""

    name: str = Field("", max_length=255, pattern=NO_NUL, description="What the key is for.")
    scopes: list[Scope] | None = Field(
        None, min_length=1, max_length=10, description="By default those of the key that you use."
    )
    expires_in: Lifetime | None = Field(
        None, description="Seconds. By default it lasts as long as the key that you use."
    )


class KeyCreation(BaseModel):
    key: str = Field(description="The key's id.")
    prefix: str
    created_by: Administrator


class AuditEvent(BaseModel, from_attributes=True):
    id: str
    type: Literal["key.created"]
    data: KeyCreation
    created_at: datetime


def _find_key(key_id: str) -> models.Key:
    with services.database.statements() as session:
        return owned(session, models.Key, caller.id, key_id)


routes = Routes("Accounts", {"/v1": None})
user_routes = Routes("Accounts", {"/v1/users/<id>": find_user})
key_routes = Routes("Accounts", {"/v1/keys/<id>": _find_key})


@user_routes.add("POST", "/keys", NewKey, status=201, body=KeyRequest, errors=(409,))
def create_users_key(user: models.User, body: KeyRequest) -> NewKey:
    """Create a key for a user who has lost theirs. For administrators.

    The user sees who made it, among their keys and in their audit log.
    """
    require_admin()
    tracing.note(key_for=user.id)
    return _new_key(user.id, body)


@routes.add("POST", "/keys", NewKey, status=201, body=KeyRequest, errors=(409,))
def create_key(body: KeyRequest) -> NewKey:
    """Create another key for yourself."""
    return _new_key(caller.id, body)


@routes.add("GET", "/keys", list_of(Key), query=PageQuery)
def list_keys(query: PageQuery) -> object:
    """List your keys that have not expired."""
    return page(models.Key, query, Key.model_validate, models.Key.is_live(), user_id=caller.id)


@key_routes.add("DELETE", "", None, status=204)
def revoke_key(key: models.Key) -> None:
    """Revoke a key, at once."""
    with services.database.transaction() as session:
        keys.revoke(session, caller.id, key.id)


@routes.add("GET", "/audit", list_of(AuditEvent), query=PageQuery)
def list_audit_events(query: PageQuery) -> object:
    """List each time that an administrator made a key for you, even one since revoked."""
    return page(models.AuditEvent, query, AuditEvent.model_validate, user_id=caller.id)


def _new_key(user_id: str, body: KeyRequest) -> NewKey:
    with services.database.transaction() as session:
        key, secret = keys.create(session, user_id, caller, body.name, body.scopes, body.expires_in)
    return NewKey(**dict(Key.model_validate(key)), key=secret)
