"""Requests per minute, counted in Redis so that the limit holds across processes."""

import math
import threading
import time

from cachetools import LRUCache
from redis import Redis, RedisError
from werkzeug.exceptions import TooManyRequests

_WINDOW_SECONDS = 60
_REST_SECONDS = 2
_CLIENTS_REMEMBERED = 10_000
# Grants requests: one at a time to a quiet client or near the limit, else up to 2% of the minute's
# count at once, which spares a busy client's requests the trip to Redis. The minute starts with
# its first request.
_GRANT = f"""
local used, limit = tonumber(redis.call('get', KEYS[1]) or 0), tonumber(ARGV[1])
local granted = 0
if used < limit then
    granted = 1 + math.floor(math.min(used, limit - used) / 50)
    redis.call('incrby', KEYS[1], granted)
    if used == 0 then redis.call('expire', KEYS[1], {_WINDOW_SECONDS}) end
end
return {{granted, redis.call('pttl', KEYS[1])}}
"""


class RateLimiter:
    """While Redis is down, each process counts by itself."""

    def __init__(self, redis: Redis) -> None:
        self._redis = redis
        self._grant = redis.register_script(_GRANT)
        self._rest_until = 0.0
        # By client and limit: the requests granted but not yet made, and the end of their minute.
        self._granted: LRUCache[tuple[str, int], tuple[int, float]] = LRUCache(_CLIENTS_REMEMBERED)
        self._alone: LRUCache[str, tuple[int, float]] = LRUCache(_CLIENTS_REMEMBERED)
        self._lock = threading.Lock()

    def admit(self, client: str, limit: int) -> None:
        with self._lock:
            left, end = self._granted.get((client, limit), (0, 0.0))
            if left and time.monotonic() < end:
                self._granted[client, limit] = left - 1, end
                return
        granted, end = self._ask(client, limit)
        if not granted:
            seconds = min(max(1, math.ceil(end - time.monotonic())), _WINDOW_SECONDS)
            raise TooManyRequests(
                f"The quota `requests_per_minute` of {limit:,} is used up. "
                f"Try again in {seconds} s.",
                retry_after=seconds,
            )
        with self._lock:
            left, last_end = self._granted.get((client, limit), (0, 0.0))
            kept = left if time.monotonic() < last_end else 0  # Another thread asked too.
            self._granted[client, limit] = kept + granted - 1, end

    def used(self, client: str) -> int:
        try:
            return int(self._redis.get(_key(client)) or 0)
        except RedisError:
            return 0

    def _ask(self, client: str, limit: int) -> tuple[int, float]:
        now = time.monotonic()
        if now >= self._rest_until:
            try:
                granted, milliseconds = self._grant([_key(client)], [limit])
                return granted, now + milliseconds / 1000
            except RedisError:
                self._rest_until = time.monotonic() + _REST_SECONDS
        return self._grant_alone(client, limit, now)

    def _grant_alone(self, client: str, limit: int, now: float) -> tuple[int, float]:
        with self._lock:
            count, end = self._alone.get(client, (0, now))
            if end <= now:
                count, end = 0, now + _WINDOW_SECONDS
            self._alone[client] = count + 1, end
        return int(count < limit), end


def _key(client: str) -> str:
    return f"burstfront:rate:{client}"
