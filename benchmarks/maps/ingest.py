"""Reading a map: Providence against GerryChain, and large and oversized maps through HTTP."""

import contextlib
import gc
import threading
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from statistics import median

import psutil
from gerrychain import Graph

from benchmarks.harness import Results, cpu_time, seeds, spread, table
from benchmarks.inputs.generated_maps import write_generated_map
from benchmarks.inputs.oversized_maps import OVERSIZED
from benchmarks.inputs.real_maps import PROVIDENCE
from benchmarks.service.stack import MapFile, throwaway_stack
from burstfront import FailedError
from burstfront.maps.ingest import MapOptions, read_map
from burstfront.stack.faults import BreakableStack

SIZES = (25_000, 250_000)
QUICK_SIZES = (2_500,)
_SAMPLE_SECONDS = 0.5


def measure(quick: bool) -> Results:
    return {
        "providence": _against_gerrychain(quick),
        "uploads": [_upload(units) for units in (QUICK_SIZES if quick else SIZES)],
        "refusals": _refusals(list(OVERSIZED)[2 * quick :]),
        "peer": version("gerrychain"),
    }


def _against_gerrychain(quick: bool) -> Results:
    options = MapOptions(PROVIDENCE.population, PROVIDENCE.id_column)
    ours, theirs = [], []
    with warnings.catch_warnings(action="ignore"):
        for _ in range(1 + len(seeds(quick))):
            gc.collect()  # Or one side would pay for the other's garbage.
            found, seconds = cpu_time(lambda: read_map(PROVIDENCE.path, options))
            ours.append(seconds)
            gc.collect()
            graph, seconds = cpu_time(lambda: Graph.from_file(str(PROVIDENCE.path)))
            theirs.append(seconds)
    if len(found.graph.edges) != len(graph.edges):
        raise AssertionError(f"{len(found.graph.edges)} edges against {len(graph.edges)}")
    # The first turn of each loads libraries.
    return {"ours": ours[1:], "theirs": theirs[1:]}


def _upload(units: int) -> Results:
    """On a stack of its own, so that no map's memory counts towards another's."""
    with throwaway_stack(workers=1) as (stack, client):
        path = stack.path / "generated.zip"
        write_generated_map(path, units)
        with measured(stack, path) as figures:
            ready = MapFile(path, "POP", "GEOID").upload(client, timeout=900)
    if ready["units"] != units or ready["warnings"]:
        raise AssertionError(f"the generated map was misread: {ready}")
    return {"units": units, **figures}


def _refusals(names: list[str]) -> Results:
    refusals = {}
    with throwaway_stack(workers=1) as (stack, client):
        path = stack.path / "oversized"
        for name in names:
            OVERSIZED[name](path)
            with measured(stack, path) as refusals[name]:
                try:
                    outcome = str(MapFile(path, "POP", "GEOID").upload(client, timeout=900))
                except FailedError as error:
                    outcome = error.detail
            if "past the limit" not in outcome:
                raise AssertionError(f"{name} met no limit: {outcome}")
    return refusals


@contextlib.contextmanager
def measured(stack: BreakableStack, path: Path) -> Iterator[Results]:
    """The figures are complete when the block ends."""
    figures: Results = {"bytes": path.stat().st_size}
    done = threading.Event()
    with ThreadPoolExecutor(1) as pool:
        memory = pool.submit(_watch_memory, stack, done)
        began = time.monotonic()
        try:
            yield figures
        finally:
            done.set()
        figures["seconds"] = time.monotonic() - began
        figures |= memory.result()


def _watch_memory(stack: BreakableStack, done: threading.Event) -> dict[str, int]:
    """The bytes of the API and the ingest worker: at first, and at most."""
    samples = [_memory(stack)]
    while not done.wait(_SAMPLE_SECONDS):
        samples.append(_memory(stack))
    resident, proportional = zip(*samples, strict=True)
    return {"idle": resident[0], "peak": max(resident), "shared_once": max(proportional)}


def _memory(stack: BreakableStack) -> tuple[int, int]:
    """Added resident sizes count a page in every fork that shares it. Linux also gives shares."""
    resident = proportional = 0
    for process in (*stack.processes("api"), *stack.processes("ingest")):
        with contextlib.suppress(psutil.NoSuchProcess):
            memory = process.memory_full_info()
            resident += memory.rss
            proportional += getattr(memory, "pss", memory.rss)
    return resident, proportional


def report(results: Results) -> str:
    ours, theirs = results["providence"]["ours"], results["providence"]["theirs"]
    reading = [(spread(ours, ".2f"), spread(theirs, ".2f"), f"{median(theirs) / median(ours):.1f}")]
    uploads = [
        (
            f"{each['units']:,}",
            f"{each['bytes'] / 2**20:.0f}",
            f"{each['seconds']:.1f}",
            f"{1e3 * each['seconds'] / each['units']:.2f}",
            f"{each['shared_once'] / 2**20:,.0f}" if "shared_once" in each else "",
            f"{each['peak'] / 2**20:,.0f}",
            f"{(each['peak'] - each['idle']) / 2**10 / each['units']:.1f}",
        )
        for each in results["uploads"]
    ]
    refusals = [
        (
            name,
            f"{each['bytes'] / 2**20:.0f}",
            f"{each['seconds']:.1f}",
            f"{(each['peak'] - each['idle']) / 2**20:,.0f}",
        )
        for name, each in results["refusals"].items()
    ]
    header = ["Units", "Zip, MiB", "Seconds", "ms a unit", "Peak PSS, MiB", "Peak RSS, MiB"]
    header.append("KiB a unit, over idle")
    return f"""
## Reading maps

CPU seconds from Providence's zipped shapefile to its dual graph, storage aside, against
`Graph.from_file` of GerryChain {results["peer"]}.

{table(["Burstfront", "GerryChain", "Ratio"], reading)}

Generated shapefiles of about 30 vertices a unit, by the clock from the start of the upload until
the map is ready in PostGIS. Memory is that of all processes of the API and the ingest worker
together. PSS counts a page that they share once, and RSS once for each of them.

{table(header, uploads)}

Files past a limit, measured in the same way until the map has failed. Starting the process that
reads a map counts towards the memory.

{table(["File", "MiB", "Seconds", "Peak over idle, MiB"], refusals)}
"""
