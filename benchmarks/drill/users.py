"""The users of the drill, who keep the service busy and check all that they get back."""

import contextlib
import random
import threading
import time
from collections import deque
from dataclasses import dataclass
from typing import Any

from benchmarks.drill.receiver import Receiver
from benchmarks.service.stack import IOWA, MANY_OBJECTIVES, MapFile, generated_map
from burstfront import BurstfrontError, example
from burstfront.client.api import Client
from burstfront.io.documents import Job
from burstfront.stack.faults import BreakableStack

PATIENCE_SECONDS = 180
_JOBS_IN_HAND = 3

_ENACTED = [{"column": example.ENACTED}]
_SPLITS = {"criterion": "splits", "column": "COUNTY"}
_IOWA_REQUESTS: list[dict[str, Any]] = [
    {"districts": 4, "start": _ENACTED, "runs": 2},
    {"districts": 4, "start": _ENACTED, "method": "short_bursts"},
    {"districts": 4, "method": "sample"},
]
# Enough units and districts for coarsening and crossover, and regions for clustering.
GENERATED_UNITS = 1_500
_GENERATED_REQUESTS: list[dict[str, Any]] = [
    {"districts": 6, "objectives": MANY_OBJECTIVES, "max_plans": 40},
    {"districts": 7, "objectives": [_SPLITS, {"criterion": "cut_edges"}], "runs": 2},
    {"districts": 5, "constraints": [{"criterion": "polsby_popper", "min": 0.15}]},
]


@dataclass(frozen=True)
class Reference:
    """A search on a calm stack. `request` repeats it exactly."""

    map_file: MapFile
    checksum: str
    request: dict[str, Any]
    outcome: Any


def _outcome(client: Client, job: Job) -> Any:
    return client.plans(job, assignments=True), job["progress"]["bursts"], job["progress"]["steps"]


def make_references(stack: BreakableStack, client: Client, seconds: float) -> list[Reference]:
    submitted = []
    maps = [(IOWA, _IOWA_REQUESTS), (generated_map(stack, GENERATED_UNITS), _GENERATED_REQUESTS)]
    for map_file, requests in maps:
        ready = map_file.upload(client)
        for request in requests:
            stop = {"seconds": seconds / request.get("runs", 1)}
            submitted.append((map_file, client.submit(ready, **request, seed=1, stop=stop)))
    repeated = []
    for map_file, accepted in submitted:
        repeat = client.wait(accepted, progress=False, timeout=PATIENCE_SECONDS)["repeat"]
        request = repeat["request"] | {"stop": {"bursts": repeat["bursts"]}}
        # Again by bursts, since a search that is stopped by time may end in the middle of one.
        repeated.append((map_file, request, client.submit(request.pop("map"), **request)))
    references = []
    for map_file, request, accepted in repeated:
        job = client.wait(accepted, progress=False, timeout=PATIENCE_SECONDS)
        checksum = job["repeat"]["map_checksum"]
        references.append(Reference(map_file, checksum, request, _outcome(client, job)))
    return references


class User:
    """Uploads a map for each job, and has a few jobs waiting until the faults are over."""

    def __init__(
        self,
        client: Client,
        receiver: Receiver,
        references: list[Reference],
        seed: int,
        calm: threading.Event,
    ) -> None:
        self._client, self._receiver = client, receiver
        webhook = client.request("POST", "/v1/webhooks", {"url": f"{receiver.url}/{seed}"})
        receiver.secrets[f"/{seed}"] = webhook["secret"]
        self._events_due: dict[str, str] = {}
        self._calm = calm
        self._references = references
        self._random = random.Random(seed)
        self._in_hand: deque[tuple[Job, Reference]] = deque()
        self.uploads = self.jobs = self.identical = self.events = 0
        self.failures: list[str] = []

    def work(self) -> None:
        try:
            while not self._calm.is_set():
                self._submit(self._random.choice(self._references))
                if len(self._in_hand) >= _JOBS_IN_HAND:
                    self._check(*self._in_hand.popleft())
            while self._in_hand:
                self._check(*self._in_hand.popleft())
            self._check_nothing_doubled()
            self._check_events()
        except (BurstfrontError, TimeoutError) as error:
            self.failures.append(f"{type(error).__name__}: {error}")

    def _submit(self, reference: Reference) -> None:
        ready = reference.map_file.upload(self._client, PATIENCE_SECONDS)
        self.uploads += 1
        job = self._client.submit(ready, **reference.request)
        self._in_hand.append((job, reference))
        self.jobs += 1
        self._events_due |= {ready["id"]: "map.ready", job["id"]: "job.succeeded"}

    def _check(self, accepted: Job, reference: Reference) -> None:
        job = self._wait(accepted)
        if job["repeat"]["map_checksum"] != reference.checksum:
            self.failures.append(f"Map {job['map']} differs from the undisturbed one")
        elif _outcome(self._client, job) != reference.outcome:
            self.failures.append(f"The undisturbed frontier differs for {reference.request}")
        else:
            self.identical += 1

    def _wait(self, job: Job) -> Job:
        """Patience runs out only after the last fault: on a slow machine, faults slow every job."""
        while not self._calm.is_set():
            with contextlib.suppress(TimeoutError):
                return self._client.wait(job, progress=False, timeout=5)
        return self._client.wait(job, progress=False, timeout=PATIENCE_SECONDS)

    def _check_events(self) -> None:
        """One event for each map and job. It may have come several times, with the same id."""
        events, deadline = self._receiver.events, time.monotonic() + PATIENCE_SECONDS
        while not all(map(events.get, self._events_due)) and time.monotonic() < deadline:
            time.sleep(0.1)
        for subject, due in self._events_due.items():
            if (came := [kind for _, kind in events[subject]]) == [due]:
                self.events += 1
            else:
                self.failures.append(f"For {subject}, {came} came instead of {due}")

    def _check_nothing_doubled(self) -> None:
        for path, sent in (("/v1/maps", self.uploads), ("/v1/jobs", self.jobs)):
            if (stored := len(list(self._client.items(path)))) != sent:
                self.failures.append(f"{path} lists {stored}, but {sent} were sent")
