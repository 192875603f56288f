"""A districting plan, its identity and its stored form."""

import hashlib
import zlib
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Label = int | str
Assignment = NDArray[np.int16]

MAX_DISTRICTS = 2_000
MAX_MEMBERS = 100
ID_LENGTH = 20
_STORED_TYPE = np.dtype("<i2")


@dataclass(frozen=True, eq=False)
class Plan:
    """`labels[assignment[unit]]` is a unit's district. Every label has at least one unit.

    `unassigned` lists the empty units that came without a district, and were given a neighbour's.
    `members` follow the labels, if the plan has its own. `locked` holds indices into the labels.
    """

    labels: tuple[Label, ...]
    assignment: Assignment
    unassigned: tuple[int, ...] = ()
    members: tuple[int, ...] | None = None
    locked: tuple[int, ...] = ()


class PackedPlan(Plan):
    """A plan that is fetched and unpacked at each use, so that thousands fit in memory."""

    fetch: Callable[[], bytes]

    def __init__(self, labels: tuple[Label, ...], fetch: Callable[[], bytes]) -> None:
        vars(self).update(labels=labels, fetch=fetch)

    @property
    def assignment(self) -> Assignment:
        return unpack_assignment(self.fetch())


def renumber(assignment: Assignment) -> Assignment:
    """Number districts by their first unit, so that equal partitions become equal arrays."""
    districts = assignment.astype(np.intp)
    first_units = np.full(districts.max() + 1, len(districts))
    np.minimum.at(first_units, districts, np.arange(len(districts)))
    return first_units.argsort().argsort().astype(np.int16)[districts]


def plan_id(assignment: Assignment) -> str:
    """An id that depends on the partition alone, not on its labels."""
    digest = hashlib.sha256(renumber(assignment).astype(_STORED_TYPE).tobytes())
    return digest.hexdigest()[:ID_LENGTH]


def pack_assignment(assignment: Assignment) -> bytes:
    return zlib.compress(assignment.astype(_STORED_TYPE).tobytes(), 1)


def unpack_assignment(packed: bytes) -> Assignment:
    return np.frombuffer(zlib.decompress(packed), _STORED_TYPE).astype(np.int16)
