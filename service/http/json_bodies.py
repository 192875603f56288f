"""Decoding a JSON request, in memory that a wrong one cannot blow up."""

import json
import re

import orjson
from werkzeug.exceptions import BadRequest

from burstfront.errors import LimitExceeded

LARGE_PLAN_ADVICE = "Upload a large plan to the map, and name it as a `column`."
# No smaller text can pass the two limits below.
_SMALL_BYTES = 2**18
# The largest valid request of this kind changes 200,000 edges: a list and two ids for each.
_MOST_LIST_ITEMS = 700_000
# An assignment may also name some units that are not on the map.
_SPARE_MEMBERS = 100_000
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"{}[],:'))
_STRING = re.compile(rb'"[^"]*"')


def decode(data: bytes, charset: str | None, max_units: int) -> object:
    try:
        text = _as_utf8(data, charset)
        if len(text) > _SMALL_BYTES:
            _check_size(text, max_units + _SPARE_MEMBERS)
        return orjson.loads(text or b"{}")
    except (UnicodeError, orjson.JSONDecodeError) as error:
        raise BadRequest(
            f"The body is not JSON in UTF-8 or UTF-16: {error}. Correct it and send it again."
        ) from None


def _as_utf8(data: bytes, charset: str | None) -> bytes:
    """Windows PowerShell saves UTF-16, and sends text in Latin-1."""
    encoding = json.detect_encoding(data)
    if encoding != "utf-8":
        return data.decode(encoding).encode()
    if (charset or "").lower() in ("iso-8859-1", "windows-1252"):
        try:
            data.decode()  # Some clients state this charset and send UTF-8.
        except UnicodeDecodeError:
            return data.decode("windows-1252").encode()
    return data


def _check_size(text: bytes, most_members: int) -> None:
    """Count the values without making them: each takes about twenty times its text."""
    unescaped = text.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = unescaped.translate(None, _NOT_STRUCTURE).replace(b'""', b"")
    structure = _STRING.sub(b"", marks)
    commas, colons, lists, objects = map(structure.count, (b",", b":", b"[", b"{"))
    if max(commas - colons, 0) + lists + objects > _MOST_LIST_ITEMS:
        raise LimitExceeded(
            f"The request has over {_MOST_LIST_ITEMS:,} lists, objects and items of lists, and no "
            "valid one has so many. Write an `assignment` as one object, from unit id to district."
        )
    if colons > most_members and b":," * most_members in structure:
        raise LimitExceeded(
            f"An object in the request has over {most_members:,} members, far more than a map may "
            f"have units (BURSTFRONT_MAX_UNITS). {LARGE_PLAN_ADVICE}"
        )
