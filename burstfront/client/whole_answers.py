"""Noticing an answer that was cut short.

httpx notices only where HTTP itself does. A proxy that speaks HTTP/1.0, to us or to the service,
ends a broken answer just as it ends a whole one.
"""

import json
import zlib
from collections.abc import Iterable, Iterator

import httpx

_GZIP_WINDOW = 31


def require_whole(response: httpx.Response) -> None:
    """Make reading the response raise `httpx.RemoteProtocolError` unless all of it comes."""
    if response.request.method != "HEAD" and response.status_code not in (204, 304):
        response.stream = _Checked(response)


class _Checked(httpx.SyncByteStream):
    def __init__(self, response: httpx.Response) -> None:
        assert isinstance(response.stream, httpx.SyncByteStream)
        self._stream, headers = response.stream, response.headers
        self._chunks: Iterable[bytes] = self._stream
        if headers.get("Content-Encoding") == "gzip":
            del headers["Content-Encoding"]
            self._chunks = _gunzipped(self._stream)
        elif response.is_success and not {"content-length", "transfer-encoding"} & headers.keys():
            self._chunks = _parsed(self._stream, headers.get("Content-Type", ""))

    def __iter__(self) -> Iterator[bytes]:
        yield from self._chunks

    def close(self) -> None:
        self._stream.close()


def _gunzipped(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """gzip ends with a checksum. The service compresses every answer that states no length."""
    unpacker = zlib.decompressobj(_GZIP_WINDOW)
    try:
        yield from map(unpacker.decompress, chunks)
    except zlib.error as error:
        raise httpx.DecodingError(f"the answer is damaged ({error})") from error
    if not unpacker.eof:
        raise httpx.RemoteProtocolError("the answer was cut short")


def _parsed(chunks: Iterable[bytes], media_type: str) -> Iterator[bytes]:
    """With neither a length nor a checksum, only JSON shows whether it is whole."""
    if "json" not in media_type:
        raise httpx.RemoteProtocolError(
            "a proxy removed the answer's length, so it may be cut short. Set it to HTTP/1.1"
        )
    whole = b"".join(chunks)
    try:
        json.loads(whole, object_pairs_hook=lambda _: None)
    except ValueError:
        raise httpx.RemoteProtocolError("the answer was cut short") from None
    yield whole
