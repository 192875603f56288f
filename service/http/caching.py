"""Answers that are slow to make: streamed the first time, and kept compressed for the next."""

import gzip
import logging
import time
from collections.abc import Callable, Iterable, Iterator

from flask import Response
from sqlalchemy.exc import SQLAlchemyError

from burstfront.store.cache import response_cache
from burstfront.store.cache.response_cache import ResponseKey
from burstfront.store.database.connection import Database
from burstfront.store.maps.stored_map import StoredMap
from burstfront.viewer.outlines import encode_outlines

from ..context import services
from .responses import JSON, gzip_chunks, gzipped_response, unless_unchanged

log = logging.getLogger(__name__)

_LARGEST_KEPT = 2**26
_SLOW_SECONDS = 0.03


def cached(key: ResponseKey, media_type: str, build: Callable[[], Iterable[bytes]]) -> Response:
    def answer() -> Response:
        found = _find(key)
        chunks = [found] if found else _keeping(services.database, key, gzip_chunks(build()))
        return gzipped_response(chunks, media_type)

    return unless_unchanged(key.revision, answer)


def cached_if_slow(key: ResponseKey, media_type: str, build: Callable[[], bytes]) -> Response:
    """For answers of which there are too many to keep them all."""

    def answer() -> Response:
        if found := _find(key):
            return gzipped_response([found], media_type)
        began = time.monotonic()
        body = build()
        if time.monotonic() - began < _SLOW_SECONDS:
            return Response(body, mimetype=media_type)
        return gzipped_response(_keeping(services.database, key, gzip_chunks([body])), media_type)

    return unless_unchanged(key.revision, answer)


def kept(key: ResponseKey, build: Callable[[], bytes]) -> bytes:
    """What `build` gave any API process before, or else gives now."""
    found = _find(key) or b"".join(_keeping(services.database, key, gzip_chunks([build()])))
    return gzip.decompress(found)


def viewer_outlines(stored: StoredMap) -> Response:
    def build() -> list[bytes]:
        shapes = stored.shapes() if manifest.hulls else None
        return [encode_outlines(stored.graph, shapes, manifest.geographic)]

    manifest = stored.manifest
    return cached(response_cache.outlines_key(stored.id, manifest.graph_revision), JSON, build)


def _find(key: ResponseKey) -> bytes | None:
    with services.database.statements() as session:
        return response_cache.find(session, key)


def _keeping(database: Database, key: ResponseKey, chunks: Iterator[bytes]) -> Iterator[bytes]:
    """The stream ends only after it is stored, so the client's next request finds it."""
    whole = bytearray()
    for chunk in chunks:
        if len(whole) <= _LARGEST_KEPT:
            whole += chunk
        yield chunk
    if len(whole) <= _LARGEST_KEPT:
        try:
            with database.statements() as session:
                response_cache.keep(session, key, bytes(whole))
        except SQLAlchemyError as error:  # Such as the job being deleted meanwhile.
            log.info("Could not keep an answer", extra={"cause": type(error).__name__})
