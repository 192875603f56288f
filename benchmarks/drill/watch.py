"""Watches a stack through the drill, to tell afterwards how soon it recovered from each fault."""

import bisect
import contextlib
import threading
import time
from typing import NamedTuple

import httpx
import psycopg2

from benchmarks.drill.faults import Fault
from burstfront.stack.faults import BreakableStack

_INTERVAL_SECONDS = 0.2
_STATE = """
SELECT array(SELECT lease_token FROM runs WHERE NOT finished AND lease_token IS NOT NULL
             UNION ALL
             SELECT lease_token FROM maps WHERE status = 'running' AND lease_token IS NOT NULL),
       (SELECT coalesce(sum(slices), 0) FROM runs)
"""


class Sighting(NamedTuple):
    time: float
    leases: frozenset[str]
    checkpoints: int
    api_answers: bool


class Watch:
    def __init__(self, stack: BreakableStack) -> None:
        self._stack = stack
        self._sightings: list[Sighting] = []

    def keep(self, done: threading.Event) -> None:
        with httpx.Client(base_url=self._stack.url, trust_env=False) as http:
            while not done.wait(_INTERVAL_SECONDS):
                with contextlib.suppress(psycopg2.Error):
                    self._look_while_connected(http, done)

    def _look_while_connected(self, http: httpx.Client, done: threading.Event) -> None:
        with contextlib.closing(psycopg2.connect(self._stack.database_url)) as connection:
            connection.autocommit = True
            cursor = connection.cursor()
            while not done.wait(_INTERVAL_SECONDS):
                now = time.monotonic()
                cursor.execute(_STATE)
                leases, checkpoints = cursor.fetchone()
                self._sightings.append(Sighting(now, frozenset(leases), checkpoints, _ready(http)))

    def seconds_to_resume(self, fault: Fault) -> float | None:
        """Until the API has been ready, every lease from before the fault has ended or changed
        hands, and a slice begun after it has been stored. None if that has not happened yet."""
        later = self._sightings[bisect.bisect(self._sightings, (fault.ended,)) :]
        if not later:
            return None
        # Each worker may finish one slice that it had begun before.
        enough = later[0].checkpoints + len(self._stack.workers)
        moments = [
            next((each.time for each in later if each.api_answers), None),
            next((each.time for each in later if not each.leases & later[0].leases), None),
            next((each.time for each in later if each.checkpoints > enough), None),
        ]
        return max(filter(None, moments)) - fault.began if all(moments) else None


def _ready(http: httpx.Client) -> bool:
    try:
        return http.get("/readyz", timeout=1).is_success
    except httpx.HTTPError:
        return False
