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
    districts, first_units = np.unique(assignment, return_index=True)
    numbers = np.zeros(districts[-1] + 1, np.int16)
    numbers[districts[np.argsort(first_units)]] = np.arange(len(districts))
    return numbers[assignment]


def plan_id(assignment: Assignment) -> str:
    """An id that depends on the partition alone, not on its labels."""
    return hashlib.sha256(renumber(assignment).astype(_STORED_TYPE).tobytes()).hexdigest()[:20]


def pack_assignment(assignment: Assignment) -> bytes:
    return zlib.compress(assignment.astype(_STORED_TYPE).tobytes(), 1)


def unpack_assignment(packed: bytes) -> Assignment:
    return np.frombuffer(zlib.decompress(packed), _STORED_TYPE).astype(np.int16)
