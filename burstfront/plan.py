"""A districting plan, its identity and its stored form."""

import hashlib
import zlib
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Label = int | str
Assignment = NDArray[np.int16]

MAX_DISTRICTS = 2_000
_STORED_TYPE = np.dtype("<i2")


@dataclass(frozen=True, eq=False)
class Plan:
    """`labels[assignment[unit]]` is a unit's district. Every label has at least one unit.

    `unassigned` lists the empty units that came without a district, and were given a neighbour's.
    """

    labels: tuple[Label, ...]
    assignment: Assignment
    unassigned: tuple[int, ...] = ()


def renumber(assignment: Assignment) -> Assignment:
    """Number districts by their first unit, so that equal partitions become equal arrays."""
    districts = assignment.astype(np.intp)
    first_units = np.full(districts.max() + 1, len(districts))
    np.minimum.at(first_units, districts, np.arange(len(districts)))
    return first_units.argsort().argsort().astype(np.int16)[districts]


def plan_id(assignment: Assignment) -> str:
    """An id that depends on the partition alone, not on its labels."""
    return hashlib.sha256(renumber(assignment).astype(_STORED_TYPE).tobytes()).hexdigest()[:20]


def pack_assignment(assignment: Assignment) -> bytes:
    return zlib.compress(assignment.astype(_STORED_TYPE).tobytes(), 1)


def unpack_assignment(packed: bytes) -> Assignment:
    return np.frombuffer(zlib.decompress(packed), _STORED_TYPE).astype(np.int16)
