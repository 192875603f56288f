"""Which of a search's memory lasts from round to round, and which is scratch.

A field lasts only if its annotation says so. All else is put back as it was built before each
round, so that a run which was resumed cannot differ from one which was not.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from burstfront.search.runtime.struct import Lifetime, Struct


class Memory:
    """All the structs that can be reached from the `roots`, which must be newly built."""

    def __init__(self, **roots: Struct) -> None:
        self.structs = dict(_reachable(roots.items(), set()))
        self._kept: dict[str, tuple[Struct, str]] = {}
        self._words: list[tuple[NDArray[Any], NDArray[Any], NDArray[np.bool_]]] = []
        self._arrays: list[tuple[NDArray[Any], Any]] = []
        for path, struct in self.structs.items():
            is_scratch = np.ones(len(struct.words), np.bool_)
            for name, slot in struct.slots().items():
                is_scratch[slot.offset] = slot.lifetime is Lifetime.ROUND
                if slot.lifetime is Lifetime.TUNING:
                    self._kept[f"{path}.{name}"] = struct, name
                # An array with different values holds the map or the request, and needs no reset.
                elif slot.lifetime is Lifetime.ROUND and _is_blank(array := getattr(struct, name)):
                    self._arrays.append((array, array.flat[0]))
            self._words.append((struct.words, struct.words.copy(), is_scratch))

    def reset_scratch(self) -> None:
        for words, built, is_scratch in self._words:
            np.copyto(words, built, where=is_scratch)
        for array, value in self._arrays:
            array.fill(value)

    def dump(self) -> tuple[dict[str, Any], dict[str, NDArray[Any]]]:
        """The kept numbers, and the kept arrays without their trailing zeros."""
        numbers, arrays = {}, {}
        for path, (struct, name) in self._kept.items():
            if isinstance(value := getattr(struct, name), np.ndarray):
                is_used = np.atleast_2d(value).any(axis=0)
                arrays[path] = value[..., : np.flatnonzero(is_used).max(initial=-1) + 1]
            else:
                numbers[path] = value
        return numbers, arrays

    def load(self, numbers: Mapping[str, Any], arrays: Mapping[str, NDArray[Any]]) -> None:
        for path, (struct, name) in self._kept.items():
            if path in numbers:
                setattr(struct, name, numbers[path])
            else:
                getattr(struct, name)[..., : arrays[path].shape[-1]] = arrays[path]


def _is_blank(value: object) -> bool:
    return isinstance(value, np.ndarray) and value.size > 0 and value.min() == value.max()


def _reachable(named: Any, seen: set[int]) -> Iterator[tuple[str, Struct]]:
    for path, value in named:
        if isinstance(value, list):
            yield from _reachable(((f"{path}.{n}", each) for n, each in enumerate(value)), seen)
        elif isinstance(value, Struct) and value.address not in seen:
            seen.add(value.address)
            yield path, value
            fields = ((f"{path}.{name}", getattr(value, name)) for name in value.slots())
            yield from _reachable(fields, seen)
