"""Telling that the temporary folder is full, which is the operator's to mend and not the user's."""

import contextlib
import errno
import os
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from burstfront.errors import BurstfrontError

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT)
_LEAST_FREE_BYTES = 2**20
_LONGEST_CHAIN = 20


class DiskFull(BurstfrontError):
    def __init__(
        self,
        detail: str = "There is no room for temporary files. Nothing is wrong with your request: "
        "repeat it when room has been made in TMPDIR, on the machine that runs Burstfront.",
    ) -> None:
        super().__init__(detail)


def is_full() -> bool:
    try:
        return shutil.disk_usage(tempfile.gettempdir()).free < _LEAST_FREE_BYTES
    except OSError:
        return True


def is_cause_of(error: BaseException | None) -> bool:
    """Libraries wrap the system's error, and GDAL and SQLite keep only its words."""
    words = [*map(os.strerror, _NO_ROOM), "database or disk is full"]
    for _ in range(_LONGEST_CHAIN):
        if error is None:
            break
        if isinstance(error, DiskFull) or getattr(error, "errno", None) in _NO_ROOM:
            return True
        # Our own messages quote users' text, which may hold any words.
        if type(error).__module__.startswith("pyogrio") and any(w in str(error) for w in words):
            return True
        error = error.__cause__ or error.__context__
    return False


@contextlib.contextmanager
def scratch_folder(prefix: str = "burstfront-") -> Iterator[Path]:
    """A temporary folder. Whatever fails in the block for lack of room raises DiskFull."""
    with blamed_if_full(), tempfile.TemporaryDirectory(prefix=prefix) as folder, blamed_if_full():
        yield Path(folder)


@contextlib.contextmanager
def blamed_if_full() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if is_cause_of(error) or is_full():
            raise DiskFull from error
        raise
