"""All that is kept of a run between slices."""

from dataclasses import dataclass

from burstfront.errors import Notice

FORMAT_VERSION = 1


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
    """`state` is the search's own: see `burstfront.search.state`."""

    format_version: int
    state: bytes
    plans: tuple[FoundPlan, ...]
    progress: Progress
    history: tuple[HistoryPoint, ...]
    stop_reason: str | None
    thinned: bool
    warnings: tuple[Notice, ...]
