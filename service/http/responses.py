"""Building responses: JSON, streams, compression and validators."""

import itertools
import json
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import datetime

import orjson
from flask import Response, request
from pydantic import BaseModel

from burstfront.version import __version__

JSON = "application/json"
GEOJSON = "application/geo+json"
PROBLEM = "application/problem+json"
CSV = "text/csv"
HTML = "text/html"
MVT = "application/vnd.mapbox-vector-tile"

_COMPRESSIBLE = (JSON, GEOJSON, CSV, HTML, MVT, "application/yaml")
_WORTH_COMPRESSING = 4_096
_GZIP_WINDOW = 31
_CHUNK_BYTES = 2**18


def encode(document: object) -> bytes:
    try:
        return orjson.dumps(document, _plain, option=orjson.OPT_UTC_Z)
    except TypeError:
        # Text from a user's file may hold a lone surrogate, which JSON can only escape.
        return json.dumps(document, default=_plain).encode()


def _plain(value: BaseModel | datetime) -> object:
    return value.model_dump() if isinstance(value, BaseModel) else value.isoformat()


def json_response(document: object, status: int = 200, media_type: str = JSON) -> Response:
    return Response(encode(document), status, content_type=media_type)


def no_content() -> Response:
    response = Response(status=204)
    del response.headers["Content-Type"]
    return response


def streamed(chunks: Iterable[bytes], media_type: str) -> Response:
    """The first chunk is made here, while a failure can still be answered as one."""
    rest = iter(chunks)
    return Response(itertools.chain([next(rest, b"")], rest), mimetype=media_type)


def download(response: Response, filename: str) -> Response:
    response.headers.set("Content-Disposition", "attachment", filename=filename)
    return response


def unless_unchanged(revision: object, build: Callable[[], Response]) -> Response:
    """Answer 304, without building anything, to a client that already has this revision."""
    tag = f"{__version__}-{revision}"
    response = Response(status=304) if request.if_none_match.contains_weak(tag) else build()
    response.headers["ETag"] = f'W/"{tag}"'
    response.headers["Cache-Control"] = "private, no-cache"
    return response


def gzip_chunks(chunks: Iterable[bytes]) -> Iterator[bytes]:
    packer = zlib.compressobj(1, wbits=_GZIP_WINDOW)
    yield from filter(None, map(packer.compress, chunks))
    yield packer.flush()


def gzipped_response(chunks: Iterable[bytes], headers: Mapping[str, str]) -> Response:
    """Send what is already compressed, and unpack it only for a client that needs that."""
    response = Response(iter(chunks) if _accepts_gzip() else _gunzip_chunks(chunks), 200, headers)
    response.vary.add("Accept-Encoding")
    if _accepts_gzip():
        response.content_encoding = "gzip"
    return response


def compress(response: Response) -> Response:
    """Runs after every view."""
    length = response.content_length
    small = length is not None and length < _WORTH_COMPRESSING
    if small or response.mimetype not in _COMPRESSIBLE:
        return response
    response.vary.add("Accept-Encoding")
    if _accepts_gzip() and not response.content_encoding and not response.direct_passthrough:
        response.response = gzip_chunks(response.iter_encoded())
        response.content_encoding = "gzip"
        del response.headers["Content-Length"]
    return response


def _accepts_gzip() -> bool:
    return request.accept_encodings["gzip"] > 0


def _gunzip_chunks(chunks: Iterable[bytes]) -> Iterator[bytes]:
    unpacker = zlib.decompressobj(_GZIP_WINDOW)
    for chunk in chunks:
        for start in range(0, len(chunk), _CHUNK_BYTES):
            yield unpacker.decompress(chunk[start : start + _CHUNK_BYTES])
