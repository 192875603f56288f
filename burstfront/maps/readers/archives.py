"""Unpack zip and gzip files into a scratch folder, within the limits."""

import gzip
import lzma
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from burstfront.errors import InvalidInput, LimitExceeded
from burstfront.maps.limits import Limits
from burstfront.maps.readers.text import known_encoding

ZIP_SIGNATURE = b"PK\x03\x04"
_BLOCK = 2**20
_MOST_FILES = 1_000
_DIRECTORY_BYTES = 1_000 * _MOST_FILES
_ZIP64_END_BYTES = 76
_TAIL_BYTES = _ZIP64_END_BYTES + 22 + 2**16
_MOST_WRAPPINGS = 3
# Maps compress perhaps 50 to 1. Filler does 1,000 to 1, and gzip does not state its size.
_FILLER_RATIO = 250
_FILLER_BYTES = 2**28
_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, lzma.LZMAError, EOFError, ValueError)


class Member(NamedTuple):
    """`name` is the user's and only for show; `path` is never built from it.

    `encoding` is the one that the user states for its text.
    """

    name: PurePosixPath
    path: Path
    encoding: str | None = None

    def head(self, size: int = 4096) -> bytes:
        with self.path.open("rb") as file:
            return file.read(size)


@contextmanager
def unpacked(
    path: Path, limits: Limits, encoding: str | None = None
) -> Iterator[tuple[list[Member], Path]]:
    """The plain files in `path`, and a scratch folder. A workbook counts as a plain file."""
    encoding = known_encoding(encoding) if encoding else None
    if path.is_dir():
        raise InvalidInput(f"'{path}' is a folder. Zip it, and give the zip.")
    if not path.is_file():
        raise InvalidInput(f"There is no file '{path}'.")
    limits.check("upload_bytes", path.stat().st_size)
    if not path.stat().st_size:
        raise InvalidInput("The file is empty. Check that it was saved and sent completely.")
    with tempfile.TemporaryDirectory(prefix="burstfront-") as folder:
        try:
            upload = Member(PurePosixPath("upload"), path.resolve())
            members = _Unpacker(Path(folder), limits).unwrap(upload, _MOST_WRAPPINGS)
        except (*_DAMAGE, NotImplementedError) as error:
            raise InvalidInput(
                f"The archive is damaged, cut short or packed in an unusual way ({error}). "
                "Zip the files again."
            ) from error
        yield [member._replace(encoding=encoding) for member in members], Path(folder)


class _Unpacker:
    def __init__(self, folder: Path, limits: Limits) -> None:
        self._folder, self._limits = folder, limits
        self._files = self._bytes = 0

    def unwrap(self, member: Member, wrappings: int) -> list[Member]:
        head = member.head(4)
        if not head.startswith((b"\x1f\x8b", ZIP_SIGNATURE, b"PK\x05\x06")):
            return [member]
        if not wrappings:
            raise InvalidInput("The file has archives within archives. Zip the files just once.")
        inner = self._unzip(member) if head.startswith(b"PK") else [self._gunzip(member)]
        if inner == [member]:
            return inner
        return [plain for each in inner for plain in self.unwrap(each, wrappings - 1)]

    def _gunzip(self, member: Member) -> Member:
        name = member.name.with_suffix("") if member.name.suffix.lower() == ".gz" else member.name
        with member.path.open("rb") as packed, gzip.open(packed) as source:
            return self._save(name, _without_filler(source, packed))

    def _unzip(self, member: Member) -> list[Member]:
        self._check_directory(member.path)
        with zipfile.ZipFile(member.path) as archive:
            entries = [entry for entry in archive.infolist() if _is_content(entry)]
            self._check_files(self._files + len(entries))
            self._limits.check("unpacked_bytes", self._bytes + sum(e.file_size for e in entries))
            if any(entry.flag_bits & 1 for entry in entries):
                raise InvalidInput("The archive has a password. Zip the files without one.")
            if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
                return [member]
            members = []
            for entry in entries:
                try:
                    with archive.open(entry) as source:
                        members.append(self._save(_name(entry), _blocks(source)))
                except OSError as error:
                    # Bad offsets and bad bzip2 data arrive as OSError; a full disk is not damage.
                    if error.errno not in (None, 22):
                        raise
                    raise zipfile.BadZipFile(error) from error
            return members

    def _check_directory(self, path: Path) -> None:
        """Opening a zip loads its whole directory, so look at the size of that first."""
        with path.open("rb") as file:
            file.seek(max(0, path.stat().st_size - _TAIL_BYTES))
            before, found, record = file.read().rpartition(b"PK\x05\x06")
        _, is_zip64, record64 = before[-_ZIP64_END_BYTES:].partition(b"PK\x06\x06")
        size = record64[36:44] if is_zip64 else record[8:12]
        if found and int.from_bytes(size, "little") > _DIRECTORY_BYTES:
            self._check_files(_MOST_FILES + 1)

    def _check_files(self, count: int) -> None:
        if count > _MOST_FILES:
            raise LimitExceeded(
                f"The archive is past the limit of {_MOST_FILES:,} files. Zip only the map."
            )

    def _save(self, name: PurePosixPath, blocks: Iterator[bytes]) -> Member:
        self._files += 1
        path = self._folder / f"member-{self._files}"
        with path.open("wb") as target:
            for block in blocks:
                self._bytes += len(block)
                self._limits.check("unpacked_bytes", self._bytes)
                target.write(block)
        return Member(name, path)


def _blocks(source: IO[bytes] | gzip.GzipFile) -> Iterator[bytes]:
    while block := source.read(_BLOCK):
        yield block


def _without_filler(source: gzip.GzipFile, packed: IO[bytes]) -> Iterator[bytes]:
    for block in _blocks(source):
        if source.tell() > max(_FILLER_BYTES, _FILLER_RATIO * packed.tell()):
            raise LimitExceeded(
                "The file unpacks to hundreds of times its size, which is past the limit "
                "for compressed files. Remove the padding, or send it as a zip."
            )
        yield block


def _name(entry: zipfile.ZipInfo) -> PurePosixPath:
    return PurePosixPath(entry.filename.replace("\\", "/"))


def _is_content(entry: zipfile.ZipInfo) -> bool:
    name = _name(entry)
    hidden = "__MACOSX" in name.parts or name.name.startswith(".")
    return bool(name.name) and not hidden and entry.file_size > 0
