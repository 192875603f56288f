"""Prometheus metrics: this server's requests over all its processes, and the whole fleet's work."""

import os
from collections.abc import Iterator, Mapping

from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.core import (
    CounterMetricFamily,
    GaugeMetricFamily,
    Metric,
    SummaryMetricFamily,
)
from prometheus_client.multiprocess import MultiProcessCollector
from prometheus_client.registry import Collector

from burstfront.store.database.connection import Database
from burstfront.store.queue import counters, leases

_OWN = CollectorRegistry()
_REQUESTS = Counter(
    "burstfront_http_requests", "Requests answered", ["method", "route", "status"], registry=_OWN
)
_LATENCY = Histogram(
    "burstfront_http_request_duration_seconds",
    "Time to the first byte of the answer",
    ["method", "route"],
    registry=_OWN,
)
_TOTALS = {
    "steps": "Steps of all searches",
    "bursts": "Bursts of all searches",
    "cpu_seconds": "CPU time in all searches",
    "checkpoints": "Slices whose checkpoint was stored",
    "checkpoint_seconds": "Time taken to store checkpoints",
}


def observe_request(method: str, route: str, status: int, seconds: float) -> None:
    _REQUESTS.labels(method, route, status).inc()
    _LATENCY.labels(method, route).observe(seconds)


def render(database: Database, up: Mapping[str, bool]) -> bytes:
    registry = CollectorRegistry()
    shared = "PROMETHEUS_MULTIPROC_DIR" in os.environ
    registry.register(MultiProcessCollector(None) if shared else _OWN)
    registry.register(_Fleet(database, up))
    return generate_latest(registry)


class _Fleet(Collector):
    """Read from PostgreSQL, so every API server reports the same."""

    def __init__(self, database: Database, up: Mapping[str, bool]) -> None:
        self._database = database
        self._up = up

    def collect(self) -> Iterator[Metric]:
        up = GaugeMetricFamily("burstfront_dependency_up", "1 if it answers", labels=["name"])
        for name, answers in self._up.items():
            up.add_metric([name], answers)
        yield up
        if self._up["postgres"]:
            yield from self._work()

    def _work(self) -> Iterator[Metric]:
        by_queue = ["queue"]
        depth = GaugeMetricFamily("burstfront_queue_depth", "Work without a worker", None, by_queue)
        oldest = GaugeMetricFamily(
            "burstfront_queue_oldest_seconds", "Longest present wait", labels=by_queue
        )
        wait = SummaryMetricFamily(
            "burstfront_queue_wait_seconds", "Waits before slices and ingests", labels=by_queue
        )
        recoveries = CounterMetricFamily(
            "burstfront_recoveries", "Lapsed leases taken over", labels=by_queue
        )
        with self._database.statements() as session:
            totals = counters.read(session)
            for work in (leases.RUNS, leases.INGESTS):
                name = work.queue.name
                count, seconds = leases.backlog(session, work)
                depth.add_metric([name], count)
                oldest.add_metric([name], seconds)
                wait.add_metric([name], int(totals[f"{name}_turns"]), totals[f"{name}_wait"])
                recoveries.add_metric([name], totals[f"{name}_recoveries"])
        yield from (depth, oldest, wait, recoveries)
        for name, meaning in _TOTALS.items():
            yield CounterMetricFamily(f"burstfront_{name}", meaning, totals[name])
