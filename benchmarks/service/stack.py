"""A throwaway stack to measure, and the maps to measure it on."""

import contextlib
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

import psutil
import psycopg2

from benchmarks.inputs.generated_maps import write_generated_map
from burstfront import example
from burstfront.client.api import Client
from burstfront.io.documents import Map
from burstfront.stack.faults import BreakableStack, small_disk
from burstfront.stack.local import private_environment

UNITS, DISTRICTS = 3_000, 14
MANY_OBJECTIVES = [
    {"criterion": "population_deviation"},
    {"criterion": "polsby_popper"},
    {"criterion": "cut_edges"},
    {"criterion": "splits", "column": "COUNTY"},
    {"criterion": "efficiency_gap", "votes": ["DEM", "REP"]},
]


class MapFile(NamedTuple):
    path: Path
    population: str
    id: str

    def upload(self, client: Client, timeout: float | None = None) -> Map:
        return client.upload(self.path, self.population, id=self.id, timeout=timeout)


IOWA = MapFile(example.IOWA, example.POPULATION, example.UNIT_ID)


def generated_map(stack: BreakableStack, units: int) -> MapFile:
    path = stack.path / f"generated-{units}.gpkg"
    if not path.exists():
        write_generated_map(path, units)
    return MapFile(path, "POP", "GEOID")


@contextlib.contextmanager
def throwaway_stack(
    workers: int, own_disk: bool = False, **settings: object
) -> Iterator[tuple[BreakableStack, Client]]:
    """With `own_disk` it is on a file system that can be filled, if one may be mounted."""
    with (
        tempfile.TemporaryDirectory(prefix="burstfront-benchmark-") as folder,
        small_disk(Path(folder), "6g") if own_disk else contextlib.nullcontext(),
        BreakableStack(Path(folder), private_environment(**settings), 0, workers) as stack,
        Client(stack.url, stack.key) as admin,
    ):
        yield stack, admin


def timed_job(client: Client, ready: Map, **request: Any) -> tuple[Any, float]:
    """A finished job, and the seconds from its submission to its end by the database's clock."""
    request.setdefault("seed", 1)
    job: Any = client.wait(client.submit(ready, DISTRICTS, **request), progress=False)
    created, finished = (datetime.fromisoformat(job[at]) for at in ("created_at", "finished_at"))
    return job, (finished - created).total_seconds()


def query(stack: BreakableStack, statement: str, *parameters: object) -> list[tuple[Any, ...]]:
    with contextlib.closing(psycopg2.connect(stack.database_url)) as connection:
        connection.autocommit = True
        cursor = connection.cursor()
        cursor.execute(statement, parameters)
        return cursor.fetchall() if cursor.description else []


def cpu_seconds(stack: BreakableStack, *names: str) -> float:
    """Of these programs and their children, ended ones included."""
    total = 0.0
    for process in (each for name in names for each in stack.processes(name)):
        with contextlib.suppress(psutil.NoSuchProcess):
            total += sum(process.cpu_times()[:4])
    return total


@contextlib.contextmanager
def polling(poll: Callable[[], object], pause: float) -> Iterator[list[float]]:
    """How long each poll took during the block."""
    waits: list[float] = []
    done = threading.Event()

    def keep_polling() -> None:
        while not waits or not done.wait(pause):
            began = time.monotonic()
            poll()
            waits.append(time.monotonic() - began)

    with ThreadPoolExecutor(1) as pool:
        poller = pool.submit(keep_polling)
        try:
            yield waits
        finally:
            done.set()
        poller.result()


def checkpoints_stored(stack: BreakableStack) -> int:
    return int(query(stack, "SELECT coalesce(sum(slices), 0) FROM runs")[0][0])
