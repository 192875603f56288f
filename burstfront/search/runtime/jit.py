"""How kernels are compiled and cached."""

import hashlib
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.misc.appdirs import AppDirs

Function = TypeVar("Function", bound=Callable[..., Any])

_FOLDER = Path(__file__).parents[1]
# numba makes its settings at run time, where no type checker sees them.
_CONFIG: Any = numba.config
# Without numba's runtime, a kernel that tries to allocate does not compile.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
# The shortcuts reach into the compiler, so a numba that they were not tried with does without.
_NEWEST_WITH_SHORTCUTS = (0, 68)


def kernel(function: Function) -> Function:
    """A function that only other kernels call."""
    return _internal(function, forceinline=False)


def inline(function: Function) -> Function:
    """A kernel that is small enough, and hot enough, to be copied into its callers."""
    return _internal(function, forceinline=True)


def entry(function: Function) -> Function:
    """A kernel that Python calls. It is cached on disk with all that it calls."""
    chosen = _CONFIG.CACHE_DIR
    _CONFIG.CACHE_DIR = str(_cache_folder())
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    finally:
        _CONFIG.CACHE_DIR = chosen


def _internal(function: Function, forceinline: bool) -> Function:
    options: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": forceinline}
    if numba.version_info.short > _NEWEST_WITH_SHORTCUTS:
        return cast(Function, numba.njit(**options)(function))
    from burstfront.search.runtime.shortcuts import compile_for_linking

    return cast(Function, compile_for_linking(function, options))


@cache
def _cache_folder() -> Path:
    """Named after all kernel sources, since numba notices changes in an entry's own file only."""
    digest = hashlib.sha256(f"{_CONFIG.BOUNDSCHECK}".encode())
    digest.update((_FOLDER.parent / "spec" / "formula.py").read_bytes())
    for source in map(Path.read_bytes, sorted(_FOLDER.rglob("*.py"))):
        if b"burstfront.search.runtime" in source or b"numba" in source:
            digest.update(source)
    if _CONFIG.CACHE_DIR:
        parent = Path(_CONFIG.CACHE_DIR)
    elif os.access(_FOLDER, os.W_OK):
        parent = _FOLDER / "__pycache__"
    else:
        parent = Path(AppDirs(appname="burstfront", appauthor=False).user_cache_dir)
    return parent / f"kernels-{digest.hexdigest()[:16]}"
