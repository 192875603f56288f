"""A process's cache of what never changes, bounded by the memory that it takes."""

import contextlib
import threading
from collections.abc import Callable, Hashable
from operator import itemgetter
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from cachetools import LRUCache

T = TypeVar("T")

# What the key and the bookkeeping cost, so that small values are bounded in number too.
_ENTRY_BYTES = 1_000


class MemoryCache:
    def __init__(self, size: int) -> None:
        self._entries: LRUCache[Hashable, tuple[Any, int]] = LRUCache(size, itemgetter(1))
        self._lock = threading.Lock()
        self._loading: WeakValueDictionary[Hashable, Any] = WeakValueDictionary()

    def get(self, key: Hashable, load: Callable[[], T], size: Callable[[T], int]) -> T:
        """Threads that want the same missing value wait for one of them to load it."""
        with self._lock:
            if entry := self._entries.get(key):
                return entry[0]
            loading = self._loading.setdefault(key, threading.Lock())
        with loading:
            with self._lock:
                if entry := self._entries.get(key):
                    return entry[0]
            value = load()
            entry = value, size(value) + _ENTRY_BYTES
            with self._lock, contextlib.suppress(ValueError):  # Larger than the whole cache.
                self._entries[key] = entry
            return value
