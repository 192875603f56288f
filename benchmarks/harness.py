"""What every benchmark uses: the folder of real maps, a clock and tables."""

import os
import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build"
# These options are in the environment, which the processes of trials inherit.
MAPS_VARIABLE, SEEDS_VARIABLE = "BENCHMARK_MAPS", "BENCHMARK_SEEDS"

Results = dict[str, Any]
T = TypeVar("T")


class Unavailable(Exception):
    """The benchmark cannot run here, for the reason given."""


def map_file(name: str) -> Path:
    """A file anywhere in the folder of real maps."""
    folder = Path(os.environ.get(MAPS_VARIABLE, ROOT.parent / "shared"))
    path = min(folder.rglob(name), default=None)
    if path is None:
        raise Unavailable(f"needs {name} in a folder given as --maps: see docs/performance.md")
    return path


def cpu_time(work: Callable[[], T]) -> tuple[T, float]:
    started = time.process_time()
    result = work()
    return result, time.process_time() - started


def seeds(quick: bool, count: int = 3) -> range:
    return range(1, 2 if quick else int(os.environ.get(SEEDS_VARIABLE, count)) + 1)


def budget(quick: bool, seconds: float) -> float:
    return seconds / 20 if quick else seconds


def spread(values: Sequence[float], form: str = ".3f") -> str:
    """The median, and the range where there is one."""
    low, middle, high = (format(pick(values), form) for pick in (min, statistics.median, max))
    return middle if low == high else f"{middle} ({low} to {high})"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)
