"""Costly work in the API takes turns, so that no user or link delays the others.

In each process a user or a link has one turn at a time, and a few turns run at once. A long answer
is made in many short turns. A link's holder has no key, so a link also has a budget of time.
"""

import contextlib
import math
import threading
import time
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from weakref import WeakValueDictionary

from redis import Redis, RedisError
from werkzeug.exceptions import ServiceUnavailable, TooManyRequests

from .permits import FairSemaphore, waiting

WAIT_SECONDS = 120
_TURNS = 3
_WAITING_PER_PAYER = 200
# Answers that are partly made hold memory.
_LONG_ANSWERS, _LONG_ANSWERS_PER_PAYER = 16, 4
_TURN_SECONDS, _TURN_BYTES = 0.25, 2**22
# A link may use this many minutes' budget at once.
_BURST_MINUTES = 4
_FREE_SECONDS = 0.005
_REST_SECONDS = 2
# A link's debt is its key's time to live, so Redis pays it off as time passes.
_CHARGE = """
local debt = math.max(redis.call('pttl', KEYS[1]), 0) + tonumber(ARGV[1])
redis.call('set', KEYS[1], 1, 'px', debt)
"""

_thread = threading.local()


class Payer(NamedTuple):
    """The user or the share link on whose behalf work is done."""

    id: str
    is_link: bool


class _Places:
    def __init__(self) -> None:
        self.turn = FairSemaphore(1)
        self.waiting = FairSemaphore(_WAITING_PER_PAYER)
        self.long_answers = FairSemaphore(_LONG_ANSWERS_PER_PAYER)


def busy() -> ServiceUnavailable:
    return ServiceUnavailable(
        "The service is busy with other large answers. Try again in a moment.", retry_after=10
    )


def is_in_turn() -> bool:
    return getattr(_thread, "in_turn", False)


class Turns:
    def __init__(self, redis: Redis, link_seconds_per_minute: float) -> None:
        self._redis, self._charge_script = redis, redis.register_script(_CHARGE)
        self._link_seconds = link_seconds_per_minute
        self._rest_until = 0.0
        self._turns, self._long_answers = FairSemaphore(_TURNS), FairSemaphore(_LONG_ANSWERS)
        self._places: WeakValueDictionary[str, _Places] = WeakValueDictionary()
        self._lock = threading.Lock()

    @contextlib.contextmanager
    def queued(self, payer: Payer) -> Iterator[None]:
        """Count a request that may have to wait. Too many would take all the connections."""
        places = self._places_of(payer)
        with _place(places.waiting, _too_many(payer)):
            yield

    @contextlib.contextmanager
    def long_answer(self, payer: Payer) -> Iterator[None]:
        """Count an answer that takes more than one turn to make."""
        places = self._places_of(payer)
        with _place(places.long_answers, _too_many(payer)), _place(self._long_answers, busy()):
            yield

    @contextlib.contextmanager
    def turn(self, payer: Payer, has_begun: bool = False) -> Iterator[None]:
        """An answer that `has_begun` is never refused."""
        if is_in_turn():
            yield
            return
        places, timeout = self._places_of(payer), -1 if has_begun else WAIT_SECONDS
        with contextlib.ExitStack() as held:
            for semaphore in (places.turn, self._turns):
                if not semaphore.acquire(blocking=False):
                    with waiting():
                        if not semaphore.acquire(timeout=timeout):
                            raise busy()
                held.callback(semaphore.release)
            if not has_begun:
                self.check_budget(payer)
            began, _thread.in_turn = time.monotonic(), True
            try:
                yield
            finally:
                _thread.in_turn = False
                self._charge(payer, time.monotonic() - began)

    def batches(self, payer: Payer, chunks: Iterable[bytes]) -> Iterator[tuple[bytes, bool]]:
        """What each turn makes, and whether it was the last. No turn is held in between."""
        rest, is_last = iter(chunks), False
        while not is_last:
            made, size = [], 0
            with self.turn(payer, has_begun=True):
                end = time.monotonic() + _TURN_SECONDS
                while not is_last and size < _TURN_BYTES and time.monotonic() < end:
                    if not (is_last := (chunk := next(rest, None)) is None):
                        made.append(chunk or b"")
                        size += len(made[-1])
            yield b"".join(made), is_last

    def check_budget(self, payer: Payer) -> None:
        """While Redis is down, only its turns bound a link."""
        debt = 0.0
        if payer.is_link and time.monotonic() >= self._rest_until:
            with self._unless_redis_is_down():
                debt = self._redis.pttl(_key(payer)) / 1000
        if (seconds := math.ceil(debt - 60 * _BURST_MINUTES)) > 0:
            raise TooManyRequests(
                "This link has used its share of the service's time for now. "
                f"Try again in {seconds} s.",
                retry_after=seconds,
            )

    def _charge(self, payer: Payer, seconds: float) -> None:
        if payer.is_link and seconds > _FREE_SECONDS and time.monotonic() >= self._rest_until:
            with self._unless_redis_is_down():
                milliseconds = math.ceil(60_000 * seconds / self._link_seconds)
                self._charge_script([_key(payer)], [milliseconds])

    @contextlib.contextmanager
    def _unless_redis_is_down(self) -> Iterator[None]:
        try:
            yield
        except RedisError:
            self._rest_until = time.monotonic() + _REST_SECONDS

    def _places_of(self, payer: Payer) -> _Places:
        with self._lock:
            return self._places.setdefault(payer.id, _Places())


@contextlib.contextmanager
def _place(semaphore: FairSemaphore, refusal: Exception) -> Iterator[None]:
    if not semaphore.acquire(blocking=False):
        raise refusal
    try:
        yield
    finally:
        semaphore.release()


def _too_many(payer: Payer) -> TooManyRequests:
    who = "This link has" if payer.is_link else "You have"
    detail = f"{who} many large answers in progress. Try again in a moment."
    return TooManyRequests(detail, retry_after=5)


def _key(payer: Payer) -> str:
    return f"burstfront:debt:{payer.id}"
