"""All that is kept of a run between slices: a record that every release reads, and tuning."""

from collections.abc import Iterable
from dataclasses import dataclass
from io import BytesIO

import numpy as np

from burstfront.errors import Notice

FORMAT_VERSION = 2
# Raise this, and the release's version, whenever a seed's results change.
SEARCH_VERSION = 3

SEARCH_UPGRADED = Notice(
    "search_upgraded",
    "Burstfront was upgraded during the search, which went on from the plans that it had. Its seed "
    "and bursts will not give this frontier again.",
)
BURST_CUT_SHORT = Notice(
    "burst_cut_short",
    "The time ran out within a long burst, so the count of bursts will not give this frontier "
    "again. Lower `burst_size`, or stop by `bursts`.",
)
STARTS_CUT_SHORT = Notice(
    "starts_cut_short",
    "The time ran out before every starting plan was balanced, so some are not used, and the count "
    "of bursts will not give this frontier again. Raise `seconds`.",
)
# A run with one of these warnings cannot be repeated.
UNREPEATABLE = (SEARCH_UPGRADED.code, BURST_CUT_SHORT.code, STARTS_CUT_SHORT.code)


@dataclass(frozen=True)
class FoundPlan:
    """`packed` unpacks to indices into the problem's labels. A run never reuses a `serial`."""

    serial: int
    id: str
    scores: tuple[float, ...]
    packed: bytes
    # A run leaves these out: see `Problem.with_measures`.
    measures: tuple[float, ...] = ()


@dataclass(frozen=True)
class Progress:
    fraction: float
    bursts: int
    steps: int
    cpu_seconds: float


@dataclass(frozen=True)
class HistoryPoint:
    bursts: int
    steps: int
    cpu_seconds: float
    hypervolume: float
    frontier_size: int


@dataclass(frozen=True)
class Checkpoint:
    """`state` is the tuning (see `burstfront.search.tuning`). All else is the record."""

    format_version: int
    state: bytes
    plans: tuple[FoundPlan, ...]
    progress: Progress
    history: tuple[HistoryPoint, ...]
    stop_reason: str | None
    thinned: bool
    warnings: tuple[Notice, ...]
    # NumPy's .npz, or nothing: see `burstfront.search.samples`.
    samples: bytes = b""
    # For `cooperate`: the run's count of snapshots, the newest one (None if it was made before the
    # run was resumed), and the number of the others' snapshots that the run is waiting for.
    published: int = 0
    snapshot: bytes | None = None
    awaited: int | None = None


def sample_scores(packed_by_run: Iterable[bytes | None]) -> list[list[float]]:
    """From each run's `samples`, a row of the objectives' scores for each."""
    tables = (np.load(BytesIO(each))["scores"] for each in packed_by_run if each)
    return [row for table in tables for row in table.tolist()]
