"""What views work with: the process's connections and caches, and the caller."""

import re
from typing import cast

from flask import current_app, g, request
from werkzeug.local import LocalProxy

from burstfront.settings import Settings
from burstfront.store.accounts.keys import Caller
from burstfront.store.accounts.quotas import Quotas
from burstfront.store.cache.memory_cache import MemoryCache
from burstfront.store.database.connection import Database
from burstfront.store.maps.stored_map import StoredMap
from burstfront.store.queue.wakeups import Wakeups, connect_to_redis

from .http.builders import Builders
from .http.rate_limits import RateLimiter
from .http.turns import Payer, Turns
from .readers.pool import Readers

_JOB_DOCUMENT_BYTES = 2**25
_HOST = re.compile(r"[\w.:\[\]-]+", re.ASCII)


class Services:
    """Connects lazily, so it can be built before gunicorn forks."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.database = Database(settings.database_url, settings.api_threads)
        self.redis = connect_to_redis(settings.redis_url)
        self.rates = RateLimiter(self.redis)
        self.turns = Turns(self.redis, settings.link_seconds_per_minute)
        self.builders = Builders(self.redis)
        self.wakeups = Wakeups(settings.redis_url)
        self.readers = Readers(settings)
        self.map_cache = MemoryCache(settings.worker_cache_bytes)
        self.job_documents = MemoryCache(_JOB_DOCUMENT_BYTES)

    def stored_map(self, map_id: str, revision: int) -> StoredMap:
        return StoredMap(self.database, self.map_cache, map_id, revision)


services = cast(Services, LocalProxy(lambda: current_app.extensions["burstfront"]))
caller = cast(Caller, LocalProxy(lambda: g.caller))


def payer() -> Payer:
    return Payer(g.share_id, is_link=True) if "share_id" in g else Payer(caller.id, is_link=False)


def callers_quotas() -> Quotas:
    return Quotas.of(services.settings, caller.quotas)


def link(path: str) -> str:
    """The absolute URL of a path of this service."""
    return (services.settings.public_url or _requested_root()).rstrip("/") + path


def _requested_root() -> str:
    """Werkzeug drops a host with an underscore, which the names of containers often have."""
    host = request.environ.get("HTTP_HOST", "")
    if not _HOST.fullmatch(host):
        host = "{SERVER_NAME}:{SERVER_PORT}".format_map(request.environ)
    return f"{request.scheme}://{host}{request.root_path}"
