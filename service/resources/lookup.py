"""From the id in a path to what it names. Another user's things are not found."""

import json
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from flask import g, request

from burstfront.store.accounts.quotas import Quotas
from burstfront.store.cache.response_cache import ResponseKey
from burstfront.store.database.models import Job, Map
from burstfront.store.errors import Conflict, MapChanged, NotFound
from burstfront.store.jobs import jobs, shares
from burstfront.store.maps import visibility
from burstfront.store.maps.stored_map import StoredMap

from ..context import caller, services
from ..http import tracing
from ..http.auth import require_admin

T = TypeVar("T")

_TRIES = 20


class ReadableJob(NamedTuple):
    """A job that the request may read. `columns` are those of its map that a link shows."""

    id: str
    revision: int
    shared: bool = False
    columns: tuple[str, ...] = ()

    @property
    def answer_key(self) -> ResponseKey:
        """A link sees less than the owner, so the two never share a kept answer."""
        name = f"{self.id}/{json.dumps(self.columns) if self.shared else 'owner'}"
        return ResponseKey(name, self.revision, None, self.id)


def find_job(job_id: str) -> ReadableJob:
    """The query that checked the key has looked the job up too."""
    if caller.job_revision is None:
        raise NotFound.of("job")
    tracing.note(job_id=job_id)
    return ReadableJob(job_id, caller.job_revision)


def find_shared_job(token: str) -> ReadableJob:
    """Each link has its owner's rate to itself, so that its readers cannot lock the owner out."""
    shared = services.database.retry_stale(lambda: _follow(token))
    tracing.note(job_id=shared.job_id, share_id=shared.share_id)
    g.share_id = shared.share_id
    limit = Quotas.of(services.settings, shared.owner_quotas).requests_per_minute
    services.rates.admit(shared.share_id, limit)
    return ReadableJob(shared.job_id, shared.job_revision, True, tuple(shared.columns))


def load_job(ref: ReadableJob) -> Job:
    return jobs.status_row(services.database, ref.id)


def map_of(job: Job) -> StoredMap:
    return services.stored_map(job.map_id, job.map_revision)


def find_map(map_id: str) -> Map:
    """For a route's own method: anyone reads a public map, and only administrators change it."""
    row = find_readable_map(map_id)
    if request.method not in ("GET", "HEAD") and row.user_id != caller.id:
        require_admin("change a public map")
    return row


def find_readable_map(map_id: str) -> Map:
    with services.database.statements() as session:
        row = visibility.readable(session, map_id, caller.id)
    tracing.note(map_id=row.id)
    return row


def opened(row: Map) -> StoredMap:
    if row.error:
        raise Conflict(f"This map failed, so upload it again. {row.error['detail']}")
    if row.status != "ready":
        raise Conflict("This map is still being read. Wait until its `status` is `ready`.")
    return services.stored_map(row.id, row.revision)


def on_latest(row: Map, action: Callable[[StoredMap], T]) -> T:
    """Do something with a map without locking it, and start over if it changes meanwhile."""
    for _ in range(_TRIES):
        try:
            return action(opened(row))
        except MapChanged:
            row = find_readable_map(row.id)
    raise MapChanged


def _follow(token: str) -> shares.SharedJob:
    with services.database.statements() as session:
        return shares.follow(session, token)
