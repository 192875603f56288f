"""How kernels are compiled and cached."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from burstfront.search.runtime.cache_folder import writable_folder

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
    chosen, folder = _CONFIG.CACHE_DIR, _cache_folder()
    _CONFIG.CACHE_DIR = str(folder or "")
    try:
        return cast(Function, numba.njit(cache=bool(folder), nogil=True, **_OPTIONS)(function))
    finally:
        _CONFIG.CACHE_DIR = chosen


def _internal(function: Function, forceinline: bool) -> Function:
    options: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": forceinline}
    if numba.version_info.short > _NEWEST_WITH_SHORTCUTS:
        return cast(Function, numba.njit(**options)(function))
    from burstfront.search.runtime.shortcuts import compile_for_linking

    return cast(Function, compile_for_linking(function, options))


@cache
def _cache_folder() -> Path | None:
    """Named after all kernel sources, since numba notices changes in an entry's own file only."""
    digest = hashlib.sha256(f"{_CONFIG.BOUNDSCHECK}".encode())
    digest.update((_FOLDER.parent / "spec" / "formula.py").read_bytes())
    for source in map(Path.read_bytes, sorted(_FOLDER.rglob("*.py"))):
        if b"burstfront.search.runtime" in source or b"numba" in source:
            digest.update(source)
    parent = Path(_CONFIG.CACHE_DIR) if _CONFIG.CACHE_DIR else _FOLDER / "__pycache__"
    return writable_folder(parent / f"kernels-{digest.hexdigest()[:16]}")
