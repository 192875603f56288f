"""Read a large JSON object piece by piece.

One vectorised pass over the brackets and quotes checks the limits before anything is parsed, and
notes where the top-level members, and the items of those that are arrays, can be cut apart.
docs/decisions.md says why this is not ijson.
"""

import json
import re
import shutil
from codecs import BOM_UTF8
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import IO, Any

import numpy as np
import orjson
from numpy.typing import NDArray

from burstfront.errors import InvalidInput, LimitExceeded, Notice
from burstfront.maps.limits import EXTRA_ROWS, Limits
from burstfront.maps.readers.archives import Member
from burstfront.maps.readers.text import OR_LEGACY, detect_encoding

_BLOCK = 2**18
_LARGEST_PIECE = 2**28
_MOST_MEMBERS, _LONGEST_NAME = 1_000, 1_000
_OBJECT_IN_UTF8 = re.compile(rb'(\xef\xbb\xbf)?\s*\{\s*"')
_KEY = re.compile(rb'("(?:[^"\\]|\\.)*")\s*:\s*(?=(\S))')
# Tables for bytes.translate. A step of 255 is -1 as a signed byte.
_IS_MARK = bytes(byte in b'"{}[]' for byte in range(256))
_DEPTH_STEP = bytes(1 if byte in b"{[" else 255 * (byte in b"}]") for byte in range(256))
_DIGITS_AS_ZEROS = bytes.maketrans(b"123456789", b"000000000")
# The members that list units: how deep each unit lies, and how many other items there may be.
_UNIT_LISTS = {"features": (2, 0), "nodes": (2, 0), "objects": (4, 0), "rows": (2, EXTRA_ROWS)}


@dataclass
class _Member:
    """The bytes of a member's value. `cuts` lie after a few of its items."""

    name: str
    start: int
    is_array: bool
    end: int = 0
    units: int = 0
    cuts: list[int] = field(default_factory=list)


class JsonFile:
    def __init__(
        self,
        path: Path,
        scratch: Path,
        limits: Limits,
        notices: list[Notice],
        encoding: str | None = None,
    ) -> None:
        self._path = _as_utf8(path, scratch, notices, encoding)
        with self._path.open("rb") as file:
            self._members = {member.name: member for member in _Scanner(file, limits).scan()}

    @classmethod
    def holding(
        cls, name: str, member: Member, scratch: Path, limits: Limits, notices: list[Notice]
    ) -> "JsonFile":
        """The whole of a file, whatever JSON value that is, as the member `name`."""
        wrapped = scratch / "wrapped.json"
        path = _as_utf8(member.path, scratch, notices, member.encoding)
        with path.open("rb") as source, wrapped.open("wb") as target:
            target.write(f'{{"{name}":'.encode() + source.read(3).removeprefix(BOM_UTF8))
            shutil.copyfileobj(source, target)
            target.write(b"}")
        return cls(wrapped, scratch, limits, notices)

    def __contains__(self, name: str) -> bool:
        return name in self._members

    def get(self, name: str) -> Any:
        member = self._members.get(name)
        return member and _parse(self._read(member.start, member.end), member.start)

    def count(self, name: str, text: bytes) -> int:
        """About how often `text` occurs in a member, and never more."""
        member = self._members[name]
        starts = range(member.start, member.end, _BLOCK)
        return sum(_read(self._path, at, min(_BLOCK, member.end - at)).count(text) for at in starts)

    def batches(self, name: str) -> Iterator[list[Any]]:
        """The items of an array, a few at a time."""
        member = self._members[name]
        if not member.is_array:
            raise _malformed(f"'{name}' must be a list", member.start)
        for start, end in pairwise([member.start + 1, *member.cuts, member.end]):
            closing = b"" if end == member.end else b"]"
            yield _parse(b"[" + self._read(start, end) + closing, start)

    def _read(self, start: int, end: int) -> bytes:
        """Without the comma that parts the piece from the one before or after."""
        if end - start > _LARGEST_PIECE:
            raise LimitExceeded(
                f"A single JSON value is past the limit of {_LARGEST_PIECE:,} bytes. "
                "Save the map as a GeoPackage."
            )
        return _read(self._path, start, end - start).strip().strip(b",")


def limit_passed(file: IO[bytes], limits: Limits) -> LimitExceeded | None:
    """The limit that a JSON object is past, if any. Other faults are left to its reader."""
    file.seek(0)
    if _OBJECT_IN_UTF8.match(file.read(_BLOCK)):
        file.seek(0)
        try:
            _Scanner(file, limits).scan()
        except InvalidInput as error:
            return error if isinstance(error, LimitExceeded) else None
    return None


class _Scanner:
    def __init__(self, file: IO[bytes], limits: Limits) -> None:
        self._file, self._limits = file, limits
        self._members = [_Member("", 0, False)]
        self._depth = self._positions = self._top_strings = 0
        self._in_string = self._ended = False

    def scan(self) -> list[_Member]:
        file = self._file
        while block := file.read(_BLOCK):
            offset = file.tell() - len(block)
            if b"\\" in block:
                block = block.replace(b"\\\\", b"__").replace(b'\\"', b"__")
            places = np.flatnonzero(np.frombuffer(block.translate(_IS_MARK), bool))
            if len(places):
                self._take(np.frombuffer(block, np.uint8).take(places), places, offset)
            file.seek(offset + len(block) + block.endswith(b"\\"))
        if not self._ended:
            raise _malformed("it ends too soon, so it may have been cut short", file.tell())
        return self._members[1:]

    def _take(self, marks: NDArray[np.uint8], places: NDArray[np.intp], offset: int) -> None:
        is_quote = marks == ord('"')
        in_string = np.logical_xor.accumulate(is_quote) ^ self._in_string
        step = np.frombuffer(marks.tobytes().translate(_DEPTH_STEP), np.int8) * ~in_string
        depth = np.cumsum(step, dtype=np.int32) + self._depth
        self._limits.check("json_depth", int(depth.max()))
        if self._ended or (depth[:-1] <= 0).any():
            raise _malformed("more follows the first object, as with one feature a line", offset)
        # An array without arrays or text in it is a position, but for a few per unit.
        self._positions += int(np.count_nonzero((marks[:-1] == ord("[")) & (step[1:] < 0)))
        self._limits.check("vertices", self._positions - 2 * self._limits.units)

        strings = np.flatnonzero(is_quote & in_string & (depth == 1)).tolist()
        for first, last in pairwise([0, *strings, len(marks)]):
            member = self._members[-1]
            closing, levels = step[first:last] < 0, depth[first:last]
            if member.is_array and len(ends := np.flatnonzero(closing & (levels == 2))):
                member.cuts.append(offset + int(places[first + ends[-1]]) + 1)
            if member.name in _UNIT_LISTS:
                level, others = _UNIT_LISTS[member.name]
                member.units += int(np.count_nonzero(closing & (levels == level)))
                self._limits.check("units", member.units - others)
            if last < len(marks):
                self._begin_member(offset + int(places[last]))
        self._depth, self._in_string = int(depth[-1]), bool(in_string[-1])
        self._ended = self._depth <= 0
        self._members[-1].end = offset + int(places[-1])

    def _begin_member(self, place: int) -> None:
        """The string at `place` is a member's name, unless it is a value."""
        self._top_strings += 1
        if self._top_strings > 2 * _MOST_MEMBERS:
            raise _malformed("it has too many top-level members", place)
        self._file.seek(place)
        if key := _KEY.match(self._file.read(_LONGEST_NAME)):
            self._members[-1].end = place
            self._members.append(_Member(_parse(key[1], place), place + key.end(), key[2] == b"["))


def _read(path: Path, start: int, size: int) -> bytes:
    with path.open("rb") as file:
        file.seek(start)
        return file.read(size)


def _as_utf8(path: Path, scratch: Path, notices: list[Notice], stated: str | None) -> Path:
    encoding = detect_encoding(path, notices, stated)
    if encoding.startswith("utf-8"):
        return path
    copy = scratch / "utf-8.json"
    with (
        path.open(encoding=encoding, errors="replace") as source,
        copy.open("w", encoding="utf-8") as target,
    ):
        shutil.copyfileobj(source, target)
    return copy


def _parse(text: bytes, offset: int) -> Any:
    # orjson is faster, but rounds integers past 64 bits, and refuses the NaN that pandas writes.
    if b"0" * 19 not in text.translate(_DIGITS_AS_ZEROS):
        with suppress(orjson.JSONDecodeError):
            return orjson.loads(text)
    try:
        return json.loads(text.decode("utf-8", OR_LEGACY), strict=False)
    except ValueError as error:
        reason = getattr(error, "msg", "a number is too long")
        raise _malformed(reason, offset + getattr(error, "pos", 0)) from error


def _malformed(reason: str, offset: int) -> InvalidInput:
    return InvalidInput(
        f"The file is not valid JSON near byte {offset:,}: {reason}. Export it again."
    )
