"""Routes for users, keys and usage."""

from datetime import datetime
from typing import Annotated

from pydantic import BaseModel, Field
from werkzeug.exceptions import Forbidden

from burstfront.spec.fields import NO_NUL, WHOLE, Strict, Text
from burstfront.store.accounts import quotas, users
from burstfront.store.database import models
from burstfront.store.database.lookup import owned
from burstfront.store.errors import Conflict, NotFound

from ..context import caller, callers_quotas, services
from ..http import tracing
from ..http.paging import PageQuery, list_of, page
from ..http.routing import Routes

Amount = Annotated[int, Field(ge=0, lt=2**53), WHOLE]
Positive = Annotated[int, Field(ge=1, lt=2**53), WHOLE]
Secret = Annotated[str, Field(description="Shown only this once: the server keeps a hash.")]


class Quotas(BaseModel):
    waiting_jobs: int = Field(description="Jobs that are queued or running.")
    cpu_seconds: int = Field(description="CPU time of one job, summed over its runs.")
    stored_bytes: int = Field(description="Maps and jobs together.")
    requests_per_minute: int


class User(BaseModel):
    id: str
    name: str
    admin: bool
    disabled: bool
    quotas: Quotas
    created_at: datetime


class NewUser(User):
    key: Secret


class UserRequest(Strict):
    name: Text
    admin: bool = Field(False, description="Administrators manage users and their quotas.")


class QuotaChanges(Strict):
    """Null returns a quota to the server's default."""

    waiting_jobs: Amount | None = None
    cpu_seconds: Positive | None = None
    stored_bytes: Amount | None = None
    requests_per_minute: Positive | None = None


class UserChanges(Strict):
    disabled: bool | None = Field(None, description="Keys and links stop working; work waits.")
    quotas: QuotaChanges | None = None


class Key(BaseModel, from_attributes=True):
    id: str
    name: str
    prefix: str = Field(description="The first characters of the key, to tell it by.")
    created_at: datetime


class NewKey(Key):
    key: Secret


class KeyRequest(Strict):
    name: str = Field("", max_length=255, pattern=NO_NUL, description="What the key is for.")


class Used(BaseModel):
    waiting_jobs: int
    stored_bytes: int
    requests_per_minute: int


class Usage(BaseModel):
    user: User
    quotas: Quotas
    used: Used


def _find_user(user_id: str) -> models.User:
    if not caller.admin and user_id != caller.id:
        raise NotFound.of("user")
    with services.database.statements() as session:
        return users.get_user(session, user_id)


def _find_key(key_id: str) -> models.Key:
    with services.database.statements() as session:
        return owned(session, models.Key, caller.id, key_id)


def _require_admin() -> None:
    if not caller.admin:
        raise Forbidden("Only an administrator may manage users. Use an administrator's key.")


def _describe(user: models.User) -> User:
    in_force = quotas.Quotas.of(services.settings, user.quotas)
    return User.model_validate({**vars(user), "quotas": in_force._asdict()})


def _new_key(user_id: str, name: str) -> NewKey:
    with services.database.transaction() as session:
        key, secret = users.create_key(session, user_id, name)
    return NewKey(**dict(Key.model_validate(key)), key=secret)


routes = Routes("Accounts", {"/v1": None})
user_routes = Routes("Accounts", {"/v1/users/<id>": _find_user})
key_routes = Routes("Accounts", {"/v1/keys/<id>": _find_key})


@routes.add("POST", "/users", NewUser, status=201, body=UserRequest, errors=(403,))
def create_user(body: UserRequest) -> NewUser:
    """Create a user, with a first key. For administrators."""
    _require_admin()
    with services.database.transaction() as session:
        user, key = users.create_user(session, body.name, body.admin)
    return NewUser(**dict(_describe(user)), key=key)


@routes.add("GET", "/users", list_of(User), query=PageQuery, errors=(403,))
def list_users(query: PageQuery) -> object:
    """List the users. For administrators."""
    _require_admin()
    return page(models.User, query, _describe)


@user_routes.add("GET", "", User)
def get_user(user: models.User) -> User:
    """Read a user: yourself, or anybody if you are an administrator."""
    return _describe(user)


@user_routes.add("PATCH", "", User, body=UserChanges, errors=(403, 409))
def change_user(user: models.User, body: UserChanges) -> User:
    """Disable or enable a user, or set their quotas. For administrators."""
    _require_admin()
    if body.disabled and user.id == caller.id:
        raise Conflict("You would lock yourself out. Have another administrator disable you.")
    with services.database.transaction() as session:
        if body.disabled is not None:
            users.set_disabled(session, user.id, body.disabled)
        if body.quotas is not None:
            users.set_quotas(session, user.id, body.quotas.model_dump(exclude_unset=True))
        return _describe(users.get_user(session, user.id))


@user_routes.add("POST", "/keys", NewKey, status=201, body=KeyRequest, errors=(403, 409))
def create_users_key(user: models.User, body: KeyRequest) -> NewKey:
    """Create a key for a user who has lost theirs. For administrators."""
    _require_admin()
    tracing.note(key_for=user.id)
    return _new_key(user.id, body.name)


@routes.add("POST", "/keys", NewKey, status=201, body=KeyRequest, errors=(409,))
def create_key(body: KeyRequest) -> NewKey:
    """Create another key for yourself."""
    return _new_key(caller.id, body.name)


@routes.add("GET", "/keys", list_of(Key), query=PageQuery)
def list_keys(query: PageQuery) -> object:
    """List your keys."""
    return page(models.Key, query, Key.model_validate, user_id=caller.id)


@key_routes.add("DELETE", "", None, status=204)
def revoke_key(key: models.Key) -> None:
    """Revoke a key, at once."""
    with services.database.transaction() as session:
        users.revoke_key(session, caller.id, key.id)


@routes.add("GET", "/usage", Usage)
def get_usage() -> Usage:
    """See who you are, your quotas, and how much of them you use."""
    with services.database.statements() as session:
        user = users.get_user(session, caller.id)
        jobs, stored = quotas.waiting_jobs(session, user.id), quotas.stored_bytes(session, user.id)
    used = Used(
        waiting_jobs=jobs, stored_bytes=stored, requests_per_minute=services.rates.used(user.id)
    )
    return Usage(user=_describe(user), quotas=Quotas(**callers_quotas()._asdict()), used=used)
