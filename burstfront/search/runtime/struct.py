"""Mutable records that Python builds and kernels take by pointer.

A named tuple of arrays is copied word by word at every call, and cannot hold a counter. A `Struct`
is one block of 64-bit words: one for each number or nested struct, and an address and a shape for
each array. `lowering` teaches numba to read it.
"""

import inspect
import typing
from enum import Enum, auto
from functools import cache
from operator import attrgetter
from typing import Annotated, Any, ClassVar, NamedTuple, TypeVar, dataclass_transform

import numpy as np
from numba import types
from numpy.typing import NDArray

from burstfront.search.runtime.lowering import StructType, ViewType

Flags = Annotated[NDArray[np.uint8], ViewType(types.uint8, 1)]
Shorts = Annotated[NDArray[np.int16], ViewType(types.int16, 1)]
Ints = Annotated[NDArray[np.int32], ViewType(types.int32, 1)]
Longs = Annotated[NDArray[np.int64], ViewType(types.int64, 1)]
Floats = Annotated[NDArray[np.float64], ViewType(types.float64, 1)]
ShortTable = Annotated[NDArray[np.int16], ViewType(types.int16, 2)]
IntTable = Annotated[NDArray[np.int32], ViewType(types.int32, 2)]
FloatTable = Annotated[NDArray[np.float64], ViewType(types.float64, 2)]


class Lifetime(Enum):
    """Whether a field is scratch, or which part of a checkpoint holds it. See `memory`."""

    ROUND = auto()
    TUNING = auto()
    RECORD = auto()


T = TypeVar("T")
Kept = Annotated[T, Lifetime.TUNING]
Recorded = Annotated[T, Lifetime.RECORD]


class Slot(NamedTuple):
    offset: int
    type: types.Type
    lifetime: Lifetime


@dataclass_transform(kw_only_default=True)
class Struct:
    """Declare fields as in a dataclass. Kernels may set the numbers and the arrays' elements."""

    _numba_type_: ClassVar[StructType]
    defaults: ClassVar[dict[str, Any]]

    def __init_subclass__(cls) -> None:
        cls._numba_type_ = StructType(cls)
        cls.defaults = {name: vars(cls)[name] for name in cls.slots() if name in vars(cls)}
        for name in cls.slots():
            setattr(cls, name, _field(name, cls.slots()[name]))

    def __init__(self, **values: Any) -> None:
        # No field takes more than three words.
        self.words = np.zeros(3 * len(self.slots()), np.int64)
        self._floats = self.words.view(np.float64)
        # What the words point to, which must outlive them.
        self._held: dict[str, tuple[Any, Any]] = {}
        self.address = self.words.ctypes.data
        values = self.defaults | values
        if values.keys() != self.slots().keys():
            raise TypeError(f"{type(self).__name__}: check {values.keys() ^ self.slots().keys()}")
        for name, value in values.items():
            setattr(self, name, value)

    @classmethod
    @cache
    def slots(cls) -> dict[str, Slot]:
        slots, offset = {}, 0
        for name, hint in inspect.get_annotations(cls).items():
            marks = getattr(hint, "__metadata__", ())
            lifetime = next((each for each in marks if isinstance(each, Lifetime)), Lifetime.ROUND)
            slots[name] = Slot(offset, kind := _numba_type(hint), lifetime)
            offset += 1 + (kind.ndim if isinstance(kind, ViewType) else 0)
        return slots

    @classmethod
    def zeros(cls, shape: int | tuple[int, int], *names: str) -> dict[str, Any]:
        """Arrays of one shape for these fields, each of its own type."""
        kinds = {name: typing.cast(ViewType, cls.slots()[name].type) for name in names}
        return {name: np.zeros(shape, kind.dtype.name) for name, kind in kinds.items()}


def _field(name: str, slot: Slot) -> property:
    offset, kind, _ = slot

    def hold(struct: Struct, value: Any) -> None:
        if isinstance(kind, ViewType):
            array = _as_array(value, kind)
            struct._held[name] = (value if isinstance(kind.dtype, StructType) else array, array)
            struct.words[offset : offset + 1 + kind.ndim] = (array.ctypes.data, *array.shape)
        else:
            struct._held[name], struct.words[offset] = (value, None), value.address

    if isinstance(kind, ViewType | StructType):
        return property(lambda struct: struct._held[name][0], hold)
    words = attrgetter("_floats" if kind == types.float64 else "words")
    read = float if kind == types.float64 else bool if kind == types.boolean else int
    return property(
        lambda struct: read(words(struct)[offset]),
        lambda struct, value: words(struct).__setitem__(offset, value),
    )


def _as_array(value: Any, kind: ViewType) -> NDArray[Any]:
    if isinstance(kind.dtype, StructType):
        return np.array([struct.address for struct in value], np.int64)
    return np.ascontiguousarray(value, kind.dtype.name)


def _numba_type(hint: Any) -> types.Type:
    if typing.get_origin(hint) is Annotated:
        bare, mark, *_ = typing.get_args(hint)
        return _numba_type(bare) if isinstance(mark, Lifetime) else mark
    if typing.get_origin(hint) is list:
        return ViewType(_numba_type(typing.get_args(hint)[0]), 1)
    if issubclass(hint, Struct):
        return hint._numba_type_
    return {bool: types.boolean, float: types.float64}.get(hint, types.int64)
