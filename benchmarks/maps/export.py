"""Downloading a frontier of Providence as GeoJSON: the first time, and again."""

import gzip
import json
import time

import httpx

from benchmarks.harness import Results, seeds, spread, table
from benchmarks.inputs.real_maps import PROVIDENCE
from benchmarks.service.stack import MapFile, throwaway_stack

PLANS = 50
_OBJECTIVES = ["population_deviation", "polsby_popper", "cut_edges"]


def measure(quick: bool) -> Results:
    trials = []
    with (
        throwaway_stack(workers=1) as (stack, client),
        httpx.Client(base_url=stack.url, trust_env=False, timeout=60) as http,
    ):
        http.headers["Authorization"] = f"Bearer {stack.key}"
        for seed in seeds(quick, 3):
            # A new map each time, so that the API has nothing of it in memory.
            blocks = MapFile(PROVIDENCE.path, PROVIDENCE.population, PROVIDENCE.id_column)
            job = client.submit(
                blocks.upload(client),
                PROVIDENCE.districts,
                tolerance=PROVIDENCE.tolerance,
                objectives=[
                    *({"criterion": name} for name in _OBJECTIVES),
                    {"criterion": "status_quo", "column": PROVIDENCE.start},
                ],
                start=[{"column": PROVIDENCE.start}],
                max_plans=PLANS,
                seed=seed,
                stop={"seconds": 2},
            )
            client.wait(job, progress=False, timeout=300)
            trials.append(_trial(http, f"/v1/jobs/{job['id']}/frontier.geojson"))
    return {"trials": trials}


def _trial(http: httpx.Client, path: str) -> Results:
    (first, packed), (again, _) = _download(http, path), _download(http, path)
    text = gzip.decompress(packed)
    plans = len(json.loads(text)["features"]) // PROVIDENCE.districts
    return {
        "plans": plans,
        "first": first,
        "again": again,
        "mebibytes": len(text) / 2**20,
        "sent": len(packed) / 2**20,
    }


def _download(http: httpx.Client, path: str) -> tuple[float, bytes]:
    began = time.monotonic()
    with http.stream("GET", path, headers={"Accept-Encoding": "gzip"}) as response:
        packed = b"".join(response.raise_for_status().iter_raw())
    return time.monotonic() - began, packed


def report(results: Results) -> str:
    columns = {
        "Plans": ("plans", ".0f"),
        "First request, s": ("first", ".2f"),
        "Second, s": ("again", ".3f"),
        "GeoJSON, MiB": ("mebibytes", ".1f"),
        "Sent, MiB": ("sent", ".1f"),
    }
    row = [
        spread([each[key] for each in results["trials"]], form) for key, form in columns.values()
    ]
    return f"""
## Downloading a frontier

`frontier.geojson` of a job on Providence, in full detail and gzipped, by the clock through HTTP.
The first request loads the units from PostGIS and dissolves every district.

{table(list(columns), [row])}
"""
