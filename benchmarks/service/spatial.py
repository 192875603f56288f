"""Tiles and points on a large map, asked for one at a time, each for the first time."""

import json
import math
import time
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from benchmarks.harness import Results, table
from benchmarks.service.stack import generated_map, throwaway_stack
from burstfront.client.api import Client
from burstfront.client.paths import plan_path
from burstfront.stack.faults import BreakableStack

DISTRICTS = 14
PLACES = 40
ZOOMS = range(6, 17)

Place = tuple[float, float]


def measure(quick: bool) -> Results:
    units = 10_000 if quick else 250_000
    with throwaway_stack(workers=1) as (stack, client):
        ready = generated_map(stack, units).upload(client)
        job = client.submit(ready, DISTRICTS, tolerance=0.05, seed=1, stop={"bursts": 1})
        plan = client.plans(client.wait(job, progress=False))[0]["id"]
        drawn_ahead = _drawn_ahead(stack)
        began = time.perf_counter()
        bounds = client.request("GET", f"{plan_path(job, plan)}/tiles.json")["bounds"]
        outlines_seconds = time.perf_counter() - began
        places = _places(bounds, 10 * PLACES)
        return {
            "units": units,
            "outlines_seconds": outlines_seconds,
            "drawn_ahead": drawn_ahead,
            "points": _timed(partial(client.locate, job, plan), places),
            "zooms": [_zoom(client, ready["id"], job["id"], plan, places, z) for z in ZOOMS],
        }


def report(results: Results) -> str:
    def cell(times: list[float]) -> str:
        return f"{np.percentile(times, 95):,.1f} ms"

    zooms, kinds = results["zooms"], ("districts", "units")
    rows = [
        [zoom["z"], len(zoom["units"]), *(cell(zoom[kind]) for kind in kinds)] for zoom in zooms
    ]
    ahead = results["drawn_ahead"]
    every = [[each for zoom in zooms for each in zoom[kind]] for kind in kinds]
    rows.append(["All", len(every[0]), *map(cell, every)])
    return f"""## Tiles and points

One client asks about a generated map of {results["units"]:,} units and a plan of {DISTRICTS}
districts. Times are 95th percentiles, over HTTP. Finding the district at a point takes
{cell(results["points"])}, over {len(results["points"])} random points.

The tiles are those that hold {PLACES} random points, each asked for once. The timing begins when
the service has drawn the map's {ahead["tiles"]} crowded tiles ahead, {ahead["seconds"]:.0f} s after
the map was ready. Until then, such a tile can take seconds. Before the first tile, tracing
the plan's outlines took {results["outlines_seconds"]:.0f} s, most of it to read the map's shapes.

{table(["Zoom", "Tiles", "Districts", "Units"], rows)}
"""


def _drawn_ahead(stack: BreakableStack) -> dict[str, float]:
    """Waits for the ingest worker to log that it has drawn the crowded tiles."""
    for _ in range(3_600):
        for line in stack.folder.log("ingest").read_text().splitlines():
            if "Tiles drawn" in line and line.endswith("}"):
                return {name: json.loads(line)[name] for name in ("tiles", "seconds")}
        time.sleep(0.5)
    raise TimeoutError("The crowded tiles were not drawn")


def _places(bounds: list[float], count: int) -> list[Place]:
    """Clear of the edge, which in degrees is not quite straight."""
    corner, size = np.array(bounds[:2]), np.subtract(bounds[2:], bounds[:2])
    shares = np.random.default_rng(1).uniform(0.05, 0.95, (count, 2))
    return [(lon, lat) for lon, lat in (corner + shares * size).tolist()]


def _zoom(client: Client, map_id: str, job: str, plan: str, places: list[Place], z: int) -> Results:
    tiles = sorted({_tile_at(*place, z) for place in places[:PLACES]})
    return {
        "z": z,
        "districts": _timed(partial(client.plan_tile, job, plan, z), tiles),
        "units": _timed(partial(client.units_tile, map_id, z), tiles),
    }


def _tile_at(lon: float, lat: float, z: int) -> tuple[int, int]:
    down = (1 - math.asinh(math.tan(math.radians(lat))) / math.pi) / 2
    return int((lon + 180) / 360 * 2**z), int(down * 2**z)


def _timed(ask: Callable[..., object], arguments: Iterable[tuple[float, float]]) -> list[float]:
    times = []
    for each in arguments:
        began = time.perf_counter()
        if not ask(*each):
            raise RuntimeError(f"Nothing was found at {each}")
        times.append(round((time.perf_counter() - began) * 1000, 1))
    return times
