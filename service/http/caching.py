"""Costly answers: made in turns, once for all who wait, and kept compressed for the next."""

import contextlib
import gzip
import itertools
import logging
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from typing import TypeVar

from flask import Response, request
from sqlalchemy.exc import SQLAlchemyError
from werkzeug.http import unquote_etag

from burstfront.store.cache import response_cache
from burstfront.store.cache.response_cache import PART_BYTES, Found, ResponseKey
from burstfront.store.database.connection import Database
from burstfront.store.maps.stored_map import StoredMap
from burstfront.viewer.outlines import encode_outlines

from ..context import payer, services
from .responses import JSON, compress, gzip_chunks, gzipped_response, streamed, unless_unchanged
from .turns import is_in_turn

log = logging.getLogger(__name__)

T = TypeVar("T")
View = Callable[[], Response]

_LARGEST_KEPT = 2**28
_SHORT_TURN_SECONDS = 0.1
_SLOW_SECONDS = 0.03
# Until then an answer is made at full speed, however slowly its first reader takes it. After that,
# sending begins, since a proxy may give up on a silent answer.
_AHEAD_SECONDS = 30


def costly(view: View) -> Response:
    """Run a view, and make its stream if it has one, in turns."""
    turns, who = services.turns, payer()
    with contextlib.ExitStack() as held:
        with turns.queued(who), turns.turn(who):
            response = compress(view())
        if response.is_streamed and not response.direct_passthrough:
            response.response = _in_turns(response.iter_encoded(), held)
            response.call_on_close(held.pop_all().close)
        return response


@contextlib.contextmanager
def in_a_turn() -> Iterator[None]:
    """For the costly part of a view."""
    with services.turns.queued(payer()), services.turns.turn(payer()):
        yield


def in_short_turns(items: Iterable[T]) -> Generator[T, None, None]:
    """The loop over these runs in turns, and lets others go between them. Close it afterwards."""
    turns, who, rest = services.turns, payer(), iter(items)
    with turns.queued(who):
        for number in itertools.count():
            with turns.turn(who, has_begun=number > 0):
                end = time.monotonic() + _SHORT_TURN_SECONDS
                for item in rest:
                    yield item
                    if time.monotonic() >= end:
                        break
                else:
                    return


def kept_answer(key: ResponseKey, view: View, even_if_quick: bool = False) -> Response:
    """What the view gave any API process before, or else gives now."""
    builders, name = services.builders, key.stored_name
    if builders.is_quick(name):
        return costly(view)
    with services.turns.queued(payer()), contextlib.ExitStack() as building:
        found = response_cache.find(services.database, key)
        # A builder waits for a turn, so a request that has one must not wait for a builder.
        for alone in () if is_in_turn() else (builders.in_this_process, builders.in_all_processes):
            if not found and not builders.is_quick(name):
                building.enter_context(alone(name))
                found = response_cache.find(services.database, key)
        if not found:
            return _build(key, view, even_if_quick, building)
    return _send(found)


def cached(key: ResponseKey, media_type: str, build: Callable[[], Iterable[bytes]]) -> Response:
    return _tagged(key, media_type, lambda: streamed(build(), media_type), even_if_quick=True)


def cached_if_slow(key: ResponseKey, media_type: str, build: Callable[[], bytes]) -> Response:
    """For answers of which there are too many to keep them all."""
    return _tagged(key, media_type, lambda: Response(build(), mimetype=media_type), False)


def kept(key: ResponseKey, build: Callable[[], bytes]) -> bytes:
    """For a costly part of answers: what `build` gave any API process before, or else gives now."""
    if found := response_cache.find(services.database, key):
        return gzip.decompress(b"".join(found.parts))
    data = build()
    _keep(services.database, key, gzip.compress(data, 1), {})
    return data


def viewer_outlines(stored: StoredMap) -> Response:
    def build() -> list[bytes]:
        shapes = stored.shapes() if manifest.hulls else None
        return [encode_outlines(stored.graph, shapes, manifest.geographic)]

    manifest = stored.manifest
    return cached(response_cache.outlines_key(stored.id, manifest.graph_revision), JSON, build)


def _tagged(key: ResponseKey, media_type: str, view: View, even_if_quick: bool) -> Response:
    def answer() -> Response:
        response = kept_answer(key, view, even_if_quick)
        response.mimetype = media_type  # What a worker made ahead is kept without headers.
        return response

    return unless_unchanged(key.revision, answer)


def _send(found: Found) -> Response:
    tag = unquote_etag(found.headers.get("ETag"))[0]
    if tag and request.if_none_match.contains_weak(tag):
        validators = {name: found.headers[name] for name in ("ETag", "Cache-Control")}
        return Response(status=304, headers=validators)
    response = gzipped_response(found.parts, found.headers)
    if found.size > PART_BYTES:
        services.turns.check_budget(payer())
        batches = services.turns.batches(payer(), response.iter_encoded())
        response.response = (data for data, _ in batches)
    return response


def _build(
    key: ResponseKey, view: View, even_if_quick: bool, building: contextlib.ExitStack
) -> Response:
    """`building` keeps other requests waiting. It is closed as soon as the answer is kept."""
    with services.turns.turn(payer()):
        began = time.monotonic()
        made = view()
    if made.status_code != 200:
        return made
    headers = {name: value for name, value in made.headers if name != "Content-Length"}
    database, size = services.database, services.settings.answer_cache_bytes
    name, builders = key.stored_name, services.builders

    def keep(gzipped: bytes) -> None:
        if even_if_quick or time.monotonic() - began > _SLOW_SECONDS:
            _keep(database, key, gzipped, headers)
        else:
            builders.note_quick(name)

    with contextlib.ExitStack() as held:
        lock = held.enter_context(building.pop_all())
        gzipped = _in_turns(gzip_chunks(made.iter_encoded()), held)
        chunks = _collecting(gzipped, min(_LARGEST_KEPT, size // 2), keep, lock.close)
        ahead = []
        for chunk, is_collected in chunks:
            ahead.append(chunk)
            if not is_collected or time.monotonic() - began > _AHEAD_SECONDS:
                break
        else:
            return gzipped_response(ahead, headers)
        response = gzipped_response(itertools.chain(ahead, (each for each, _ in chunks)), headers)
        response.call_on_close(held.pop_all().close)
        return response


def _in_turns(chunks: Iterable[bytes], held: contextlib.ExitStack) -> Iterator[bytes]:
    """The first turn is taken here, while a long answer can still be refused."""
    batches = services.turns.batches(payer(), chunks)
    first, is_last = next(batches)
    if not is_last:
        held.enter_context(services.turns.long_answer(payer()))
    return itertools.chain([first], (data for data, _ in batches))


def _collecting(
    chunks: Iterator[bytes], most: int, keep: Callable[[bytes], None], done: Callable[[], None]
) -> Iterator[tuple[bytes, bool]]:
    """Each chunk, and whether the answer is still small enough to keep."""
    whole, size = [], 0
    for chunk in chunks:
        whole.append(chunk)
        if (size := size + len(chunk)) > most:
            whole.clear()
            done()
        yield chunk, size <= most
    if size <= most:
        keep(b"".join(whole))
    done()


def _keep(database: Database, key: ResponseKey, gzipped: bytes, headers: Mapping[str, str]) -> None:
    try:
        response_cache.keep(database, key, gzipped, headers)
    except SQLAlchemyError as error:  # Such as the job being deleted meanwhile.
        log.info("Could not keep an answer", extra={"cause": type(error).__name__})
