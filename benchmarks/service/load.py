"""The API under a popular link, a huge job and a flood of silent connections."""

import contextlib
import math
import resource
import socket
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import httpx

from benchmarks.harness import Results, table
from benchmarks.service.stack import (
    DISTRICTS,
    IOWA,
    MANY_OBJECTIVES,
    cpu_seconds,
    generated_map,
    polling,
    throwaway_stack,
)
from burstfront.client.api import Client
from burstfront.stack.faults import BreakableStack
from burstfront.stack.ports import HOST

READERS, PACKET_DISTRICTS, MEASURES, CONNECTIONS, OPEN_FILES = 40, 200, 32, 5_000, 1_024
_FIVE: dict[str, Any] = {"objectives": MANY_OBJECTIVES, "seed": 1}


def measure(quick: bool) -> Results:
    large, small, starts = (20_000, 3_000, 200) if quick else (100_000, 10_000, 1_000)
    with throwaway_stack(workers=2) as (stack, client):
        key = client.request("POST", "/v1/users", {"name": "another"})["key"]
        ready = generated_map(stack, large).upload(client)
        with Client(stack.url, key) as other:
            return {
                "units": large,
                "packet": _packet(stack, client, other, ready),
                "download": _download(stack, client, small, 3 if quick else 10),
                "starts": _starts(stack, client, other, ready, starts),
                "connections": _connections(stack),
            }


def report(results: Results) -> str:
    packet, download, starts, connections = (
        results[name] for name in ("packet", "download", "starts", "connections")
    )
    rows = [
        [
            f"{READERS} readers open one shared packet of {PACKET_DISTRICTS} districts: the API's "
            "CPU time over that for one reader",
            f"{packet['all_seconds'] / packet['one_seconds']:.2f} times "
            f"({packet['all_seconds']:.1f} s and {packet['one_seconds']:.1f} s)",
        ],
        ["Another user's poll meanwhile, at worst", f"{packet['worst_poll'] * 1000:.0f} ms"],
        [
            f"The API's CPU time for a shared frontier of {download['bytes'] / 1e6:.0f} MB "
            f"({download['plans']:,} plans on {download['units']:,} units): the first download; "
            "the second; a third that does not accept gzip",
            "; ".join(f"{seconds:.2f} s" for seconds in download["seconds"]),
        ],
        [
            f"Submitting {starts['count']:,} starts with {MEASURES} measures: time to the answer",
            f"{starts['submit_seconds']:.2f} s",
        ],
        [
            "Another user's tiny job while they are scored, and then while two runs take them in",
            "; ".join(f"{seconds:.1f} s" for seconds in starts["tiny_seconds"]),
        ],
        [
            f"{CONNECTIONS:,} silent connections under `ulimit -n {OPEN_FILES}`: processes that "
            "exit; the slowest answer beside them",
            f"{connections['exits']}; {connections['worst'] * 1000:.0f} ms",
        ],
    ]
    return f"""## Under load

One machine holds the whole service with two workers and default settings, and the clients. The
packet and the starts are on a generated map of {results["units"]:,} units. Both API processes have
read that map before the packet is timed. The starts are the plans of one job, named several times.

{table(["Load", "Result"], rows)}
"""


def _fetch(url: str, encoding: str = "gzip") -> int:
    with httpx.stream(
        "GET", url, headers={"Accept-Encoding": encoding}, timeout=600, trust_env=False
    ) as answer:
        return sum(map(len, answer.raise_for_status().iter_bytes()))


def _api_seconds(stack: BreakableStack, work: Callable[[], object]) -> float:
    before = cpu_seconds(stack, "api")
    work()
    return cpu_seconds(stack, "api") - before


def _packet(stack: BreakableStack, client: Client, other: Client, ready: Any) -> Results:
    request: dict[str, Any] = {"tolerance": 0.2, "seed": 1, "stop": {"bursts": 1}}
    jobs = [client.submit(ready, PACKET_DISTRICTS, **request) for _ in "12"]
    links = [client.share(client.wait(job, progress=False))["url"] for job in jobs]
    plan = client.plans(jobs[0])[0]["id"]
    warm = [f"{link}/plans/{plan}.geojson?simplify=0.00{n}" for link in links for n in range(6)]
    with ThreadPoolExecutor(READERS) as pool:
        list(pool.map(_fetch, warm))
        one, popular = (f"{link}/plans/{plan}.html" for link in links)
        one_seconds = _api_seconds(stack, lambda: _fetch(one))
        with polling(lambda: other.request("GET", "/v1/usage"), 0.05) as waits:
            all_seconds = _api_seconds(stack, lambda: list(pool.map(_fetch, [popular] * READERS)))
    return {"one_seconds": one_seconds, "all_seconds": all_seconds, "worst_poll": max(waits)}


def _download(stack: BreakableStack, client: Client, units: int, seconds: float) -> Results:
    ready = generated_map(stack, units).upload(client)
    submitted = client.submit(ready, DISTRICTS, max_plans=659, stop={"seconds": seconds}, **_FIVE)
    job = client.wait(submitted, progress=False)
    url, sizes = client.share(job)["geojson_url"], []

    def cost(encoding: str) -> float:
        return _api_seconds(stack, lambda: sizes.append(_fetch(url, encoding)))

    costs = list(map(cost, ("gzip", "gzip", "identity")))
    return {"units": units, "plans": job["frontier_size"], "bytes": sizes[0], "seconds": costs}


def _starts(
    stack: BreakableStack, client: Client, other: Client, ready: Any, count: int
) -> Results:
    first = client.submit(ready, DISTRICTS, runs=2, max_plans=50, stop={"seconds": 6}, **_FIVE)
    first = client.wait(first, progress=False)
    sources = [{"job": first["id"]}] * math.ceil(count / first["frontier_size"])
    measures = [
        {"criterion": "splits", "column": "COUNTY", "name": f"splits_{n}"} for n in range(MEASURES)
    ]
    iowa = IOWA.upload(other)

    def tiny_job() -> None:
        job = other.submit(iowa, 4, stop={"bursts": 1})
        while other.job(job)["finished_at"] is None:
            time.sleep(0.05)

    tiny_job()
    request = {"start": sources, "measures": measures, "runs": 2, "stop": {"bursts": 1}, **_FIVE}
    began = time.monotonic()
    job = client.submit(ready, DISTRICTS, **request)
    submit_seconds, worst = time.monotonic() - began, []
    for is_over in (lambda found: found["starts"], lambda found: found["finished_at"]):
        with polling(tiny_job, 0.5) as waits:
            while not is_over(client.job(job)):
                time.sleep(2)
        worst.append(max(waits))
    done = client.wait(job, progress=False)
    return {
        "count": len(done["starts"]),
        "submit_seconds": submit_seconds,
        "tiny_seconds": worst,
        "counted_seconds": done["progress"]["cpu_seconds"],
    }


def _connections(stack: BreakableStack) -> Results:
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (CONNECTIONS + OPEN_FILES, hard))
    with stack.api_with_few_files(OPEN_FILES) as (port, server), contextlib.ExitStack() as silent:
        time.sleep(0.5)  # Until the second process has been forked too.
        before = set(server.children())
        with polling(lambda: _fetch(f"http://{HOST}:{port}/readyz"), 0.05) as waits:
            for _ in range(CONNECTIONS):
                silent.enter_context(socket.create_connection((HOST, port)))
            time.sleep(2)
        return {"exits": len(before - set(server.children())), "worst": max(waits)}
