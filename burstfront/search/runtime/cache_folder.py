"""Finding a folder for compiled kernels, also on a read-only system or under another user id."""

import contextlib
import os
import shutil
import tempfile
from pathlib import Path

from numba.misc.appdirs import AppDirs


def writable_folder(wanted: Path) -> Path | None:
    """numba reads no cache that it cannot write, so kernels in such a folder are copied elsewhere.

    None if nothing can be written. Each process then compiles for itself.
    """
    with contextlib.suppress(OSError):
        return _prepared(wanted)
    for find_parent in (_user_cache, _private_temporary):
        with contextlib.suppress(OSError):
            folder = _prepared(find_parent()) / wanted.name
            if not folder.exists():
                _copy(wanted, folder)
            return _prepared(folder)
    return None


def _prepared(folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()
    return folder


def _user_cache() -> Path:
    folder = Path(AppDirs(appname="burstfront", appauthor=False).user_cache_dir)
    if not folder.is_absolute():
        raise FileNotFoundError("This user has no home.")
    return folder


def _private_temporary() -> Path:
    """Cached kernels are code, so a folder that another user can write is refused."""
    folder = Path(tempfile.gettempdir()) / f"burstfront-kernels-{os.geteuid()}"
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    if status.st_uid != os.geteuid() or status.st_mode & 0o022:
        raise PermissionError(f"{folder} is not private.")
    return folder


def _copy(source: Path, target: Path) -> None:
    """All or nothing, since other processes may be starting too. Permissions are not copied."""
    with contextlib.suppress(OSError), tempfile.TemporaryDirectory(dir=target.parent) as scratch:
        copy = Path(scratch, target.name)
        for file in filter(Path.is_file, source.rglob("*")):
            shutil.copyfile(file, _prepared(copy / file.parent.relative_to(source)) / file.name)
        copy.rename(target)
