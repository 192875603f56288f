"""Waking workers through Celery.

A wake-up names no work: the worker that gets it asks PostgreSQL whose turn it is. So a spare
wake-up costs one query, and the sweep replaces a lost one.
"""

import logging
import os
import re
import ssl
import time
from collections.abc import Callable
from typing import NamedTuple
from urllib.parse import urlsplit

from celery import Celery
from kombu.exceptions import OperationalError
from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.connection import parse_url
from redis.retry import Retry

log = logging.getLogger(__name__)

# A woken worker goes on while there is work, so only idle workers need one.
MAX_WAKEUPS = 64
_TIMEOUT_SECONDS = 1.0
_REST_SECONDS = 1.0


class Queue(NamedTuple):
    name: str
    task: str


SEARCH = Queue("search", "burstfront.advance")
INGEST = Queue("ingest", "burstfront.ingest")


def connect_to_redis(url: str, timeout_seconds: float = _TIMEOUT_SECONDS) -> Redis:
    """A client that fails quickly, since nothing that Redis holds is worth waiting for."""
    return Redis.from_url(
        _in_redis_spelling(url),
        socket_timeout=timeout_seconds,
        socket_connect_timeout=timeout_seconds,
        retry=Retry(NoBackoff(), 0),
    )


def celery_app(redis_url: str, timeout_seconds: float) -> Celery:
    # Meant for another program on this machine, and Celery would prefer them to ours.
    for name in [name for name in os.environ if name.startswith("CELERY_")]:
        del os.environ[name]
    # kombu refuses most of redis-py's options, and by itself checks no certificate.
    options = parse_url(_in_redis_spelling(redis_url))
    address = urlsplit(redis_url)._replace(path=f"/{options.get('db', 0)}", query="")
    tls = {name: value for name, value in options.items() if name.startswith("ssl_")}
    checks = {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True}
    app = Celery("burstfront", broker=address.geturl(), set_as_current=False)
    app.conf.update(
        broker_use_ssl=checks | tls if address.scheme == "rediss" else None,
        accept_content=["json"],
        task_serializer="json",
        task_ignore_result=True,
        task_publish_retry=False,
        broker_connection_timeout=timeout_seconds,
        broker_transport_options={
            "socket_timeout": timeout_seconds,
            "socket_connect_timeout": timeout_seconds,
            "socket_keepalive": True,
            "max_retries": 0,
            # Leases bring back the work of a lost worker, so Redis need not track deliveries.
            "ack_emulation": False,
        },
    )
    return app


def _in_redis_spelling(url: str) -> str:
    """Celery documents `ssl_cert_reqs=CERT_REQUIRED`, which redis-py knows as `required`."""
    return re.sub(r"(?<=[?&]ssl_cert_reqs=)CERT_(\w+)", lambda found: found[1].lower(), url)


class Wakeups:
    """The sending side. It never raises: without Redis, work only starts later."""

    def __init__(self, redis_url: str) -> None:
        self._celery = celery_app(redis_url, _TIMEOUT_SECONDS)
        self._redis = connect_to_redis(redis_url)
        self._rest_until = 0.0

    def send(self, queue: Queue, count: int = 1) -> None:
        """Call after the commit that made the work."""
        self._send(queue, lambda queued: min(count, MAX_WAKEUPS - queued))

    def top_up(self, queue: Queue, waiting: int) -> None:
        """See that the queue has a wake-up for each piece of waiting work."""
        self._send(queue, lambda queued: min(waiting, MAX_WAKEUPS) - queued)

    def _send(self, queue: Queue, how_many: Callable[[int], int]) -> None:
        if time.monotonic() < self._rest_until:
            return
        try:
            for _ in range(how_many(self._redis.llen(queue.name))):
                self._celery.send_task(queue.task, queue=queue.name)
        except (OperationalError, RedisError, OSError) as error:
            self._rest_until = time.monotonic() + _REST_SECONDS
            log.warning("Redis is down, so work waits", extra={"cause": str(error)})
