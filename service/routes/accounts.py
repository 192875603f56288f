"""Routes for users and their usage."""

from datetime import datetime
from typing import Annotated

from pydantic import BaseModel, Field

from burstfront.spec.fields import WHOLE, Strict, Text
from burstfront.store.accounts import ledger, quotas, users
from burstfront.store.database import models
from burstfront.store.errors import Conflict, NotFound

from ..context import caller, callers_quotas, services
from ..http.auth import require_admin
from ..http.paging import PageQuery, list_of, page
from ..http.routing import Routes

Amount = Annotated[int, Field(ge=0, lt=2**53), WHOLE]
Positive = Annotated[int, Field(ge=1, lt=2**53), WHOLE]
Secret = Annotated[str, Field(description="Shown only this once: the server keeps a hash.")]


class Quotas(BaseModel):
    waiting_jobs: int = Field(description="Jobs that are queued or running.")
    cpu_seconds: int = Field(description="CPU time of one job, summed over its runs.")
    cpu_seconds_per_day: int = Field(description="CPU time of all jobs, from midnight UTC.")
    stored_bytes: int = Field(description="Maps, jobs and saved plans together.")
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
    cpu_seconds_per_day: Positive | None = None
    stored_bytes: Amount | None = None
    requests_per_minute: Positive | None = None


class UserChanges(Strict):
    disabled: bool | None = Field(None, description="Keys and links stop working; work waits.")
    quotas: QuotaChanges | None = None


class Used(BaseModel):
    waiting_jobs: int
    cpu_seconds_per_day: float
    stored_bytes: int
    requests_per_minute: int


class Usage(BaseModel):
    user: User
    quotas: Quotas
    used: Used


def find_user(user_id: str) -> models.User:
    if not caller.admin and user_id != caller.id:
        raise NotFound.of("user")
    with services.database.statements() as session:
        return users.get_user(session, user_id)


def _describe(user: models.User) -> User:
    in_force = quotas.Quotas.of(services.settings, user.quotas)
    return User.model_validate({**vars(user), "quotas": in_force._asdict()})


routes = Routes("Accounts", {"/v1": None})
user_routes = Routes("Accounts", {"/v1/users/<id>": find_user})


@routes.add("POST", "/users", NewUser, status=201, body=UserRequest)
def create_user(body: UserRequest) -> NewUser:
    """Create a user, with a first key. For administrators.

    That key has the scopes and the expiry of yours.
    """
    require_admin()
    with services.database.transaction() as session:
        user, key = users.create_user(session, body.name, body.admin, caller)
    return NewUser(**dict(_describe(user)), key=key)


@routes.add("GET", "/users", list_of(User), query=PageQuery)
def list_users(query: PageQuery) -> object:
    """List the users. For administrators."""
    require_admin()
    return page(models.User, query, _describe)


@user_routes.add("GET", "", User)
def get_user(user: models.User) -> User:
    """Read a user: yourself, or anybody if you are an administrator."""
    return _describe(user)


@user_routes.add("PATCH", "", User, body=UserChanges, errors=(409,))
def change_user(user: models.User, body: UserChanges) -> User:
    """Disable or enable a user, or set their quotas. For administrators."""
    require_admin()
    if body.disabled and user.id == caller.id:
        raise Conflict("You would lock yourself out. Have another administrator disable you.")
    with services.database.transaction() as session:
        if body.disabled is not None:
            users.set_disabled(session, user.id, body.disabled)
        if body.quotas is not None:
            users.set_quotas(session, user.id, body.quotas.model_dump(exclude_unset=True))
        return _describe(users.get_user(session, user.id))


@user_routes.add("DELETE", "", None, status=204, errors=(409,))
def delete_user(user: models.User) -> None:
    """Delete a user with all their maps, jobs, plans, keys, links and webhooks. For administrators.

    The owner of a public map on which others have jobs or plans is refused with 409.
    """
    require_admin()
    if user.id == caller.id:
        raise Conflict("You would lock yourself out. Have another administrator delete you.")
    with services.database.transaction() as session:
        users.delete_user(session, user.id)


@routes.add("GET", "/usage", Usage)
def get_usage() -> Usage:
    """See who you are, your quotas, and how much of them you use."""
    with services.database.statements() as session:
        user = users.get_user(session, caller.id)
        jobs, stored = quotas.waiting_jobs(session, user.id), quotas.stored_bytes(session, user.id)
        today = ledger.cpu_seconds_today(session, user.id)
    used = Used(
        cpu_seconds_per_day=today,
        waiting_jobs=jobs,
        stored_bytes=stored,
        requests_per_minute=services.rates.used(user.id),
    )
    return Usage(user=_describe(user), quotas=Quotas(**callers_quotas()._asdict()), used=used)
