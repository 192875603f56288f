"""Many clients polling a full database. Plain sockets leave the cores to the server."""

import asyncio
import itertools
import random
import re
import time
from collections.abc import Sequence
from typing import Any

import numpy as np

from benchmarks.harness import Results, table
from benchmarks.service.stack import IOWA, query, throwaway_stack
from burstfront.client.api import Client
from burstfront.stack.faults import BreakableStack
from burstfront.stack.ports import HOST
from burstfront.store.database.models import Job

CLIENTS = 50
_LENGTH = re.compile(rb"\r\ncontent-length: *(\d+)", re.IGNORECASE)
_ETAG = re.compile(rb"\r\netag: *([^\r]+)", re.IGNORECASE)


def measure(quick: bool) -> Results:
    scale = 0.1 if quick else 1
    with throwaway_stack(workers=2) as (stack, client):
        return _measure_polling(stack, client, round(100_000 * scale), 8 * scale)


def report(results: Results) -> str:
    return f"""## Polling

One machine holds PostgreSQL, Redis, the API, two workers and the clients, with default settings.
{CLIENTS} clients ask for a job's status without pause for {results["seconds"]:g} s, while a search
runs on Iowa and the `jobs` table holds {results["jobs"]:,} copies of a finished job.

{_polling_table(results["loads"])}
"""


def _polling_table(loads: dict[str, dict[str, float]]) -> str:
    rows = [
        [
            name,
            f"{load['per_second']:,.0f}",
            f"{load['median_ms']:.0f} ms",
            f"{load['p99_ms']:.0f} ms",
            f"{load['errors']}",
        ]
        for name, load in loads.items()
    ]
    return table(["Asking for", "Answers a second", "Median", "99th percentile", "Errors"], rows)


def _measure_polling(
    stack: BreakableStack, client: Client, jobs: int, seconds: float
) -> dict[str, Any]:
    iowa = IOWA.upload(client)
    finished = client.wait(client.submit(iowa, 4, stop={"seconds": 1}), progress=False)
    stored = [f"/v1/jobs/{each}" for each in _copy_job(stack, finished["id"], jobs)]
    running = client.submit(iowa, 4, stop={"seconds": 600})
    path = f"/v1/jobs/{running['id']}"
    loads = {
        "The running job": ([path], False),
        "The running job, with If-None-Match": ([path], True),
        "Stored jobs at random": (random.Random(1).sample(stored, len(stored)), False),
    }
    results = {name: asyncio.run(_load(stack, *load, seconds)) for name, load in loads.items()}
    if client.job(running)["status"] != "running":
        raise RuntimeError("The search did not run through the polling")
    client.cancel(running)
    return {"jobs": jobs, "seconds": seconds, "loads": results}


def _copy_job(stack: BreakableStack, job_id: str, count: int) -> list[str]:
    own = ("id", "serial", "idempotency_key")
    names = ", ".join(f'"{each.name}"' for each in Job.__table__.columns if each.name not in own)
    rows = query(
        stack,
        f"INSERT INTO jobs (id, {names}) SELECT left(md5(copy::text), 24), {names} "
        "FROM jobs, generate_series(1, %s) AS copy WHERE id = %s RETURNING id",
        count,
        job_id,
    )
    query(stack, "VACUUM ANALYZE jobs")
    return [row[0] for row in rows]


async def _load(
    stack: BreakableStack, paths: Sequence[str], conditional: bool, seconds: float
) -> dict[str, float]:
    latencies: list[float] = []
    errors = 0
    turns = itertools.cycle(paths)
    began = time.perf_counter()

    async def poll() -> None:
        nonlocal errors
        reader, writer = await asyncio.open_connection(HOST, stack.port)
        headers = f"Host: {HOST}\r\nAuthorization: Bearer {stack.key}\r\n"
        condition = ""
        while (sent := time.perf_counter()) < began + seconds:
            writer.write(f"GET {next(turns)} HTTP/1.1\r\n{headers}{condition}\r\n".encode())
            head = await reader.readuntil(b"\r\n\r\n")
            status = int(head.split(maxsplit=2)[1])
            if status != 304 and (length := _LENGTH.search(head)):
                await reader.readexactly(int(length[1]))
            latencies.append(time.perf_counter() - sent)
            errors += status not in (200, 304)
            if conditional and (etag := _ETAG.search(head)):
                condition = f"If-None-Match: {etag[1].decode()}\r\n"
        writer.close()

    async with asyncio.timeout(seconds + 60):
        await asyncio.gather(*(poll() for _ in range(CLIENTS)))
    return {
        "per_second": len(latencies) / (time.perf_counter() - began),
        "median_ms": float(np.median(latencies)) * 1000,
        "p99_ms": float(np.percentile(latencies, 99)) * 1000,
        "errors": errors,
    }
