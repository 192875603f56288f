"""The users of the drill, who keep the service busy and check all that they get back."""

import contextlib
import itertools
import threading
import time
import traceback
from collections import Counter, deque
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from benchmarks.drill.receiver import Receiver
from benchmarks.drill.recipes import PATIENCE_SECONDS, Recipe
from burstfront import BurstfrontError
from burstfront.client.api import Client
from burstfront.io.documents import Job

_JOBS_IN_HAND = 3


@dataclass(frozen=True)
class Reference:
    """What a recipe's job gave on a calm stack, and then its second job, if it has one."""

    recipe: Recipe
    outcomes: list[Any]


def _finished(client: Client, job: Job) -> Job:
    """On a slow machine a job may take long, but it must not stand still."""
    while True:
        before = client.brief(job)["progress"]
        try:
            return client.wait(job, progress=False, timeout=PATIENCE_SECONDS)
        except TimeoutError:
            if client.brief(job)["progress"] == before:
                raise


def _outcome(client: Client, job: Job) -> dict[str, Any]:
    return {
        "map": job["repeat"]["map_checksum"],
        "frontier": client.plans(job, assignments=True),
        "starts": job["starts"],
        "work": (job["progress"]["bursts"], job["progress"]["steps"]),
    }


def _save_best(client: Client, job: Job, outcome: dict[str, Any]) -> str:
    source = {"job": job["id"], "plan": outcome["frontier"][0]["id"]}
    return client.save_plan(job["map"], source)["id"]


def make_references(client: Client, recipes: Sequence[Recipe]) -> list[Reference]:
    finished = partial(_finished, client)
    accepted = [client.submit(recipe.upload(client), **recipe.request) for recipe in recipes]
    references = []
    for recipe, job in zip(recipes, map(finished, accepted), strict=True):
        outcomes = [_outcome(client, job)]
        if recipe.goes_further:
            request = recipe.further(job, _save_best(client, job, outcomes[0]))
            outcomes.append(_outcome(client, finished(client.submit(job["map"], **request))))
        references.append(Reference(recipe, outcomes))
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
        # Each begins at another, so that even a short drill has every feature.
        self._references = itertools.islice(itertools.cycle(references), seed, None)
        self._in_hand: deque[tuple[Job, Reference, int]] = deque()
        self._saved: dict[str, Any] = {}
        self.counts: Counter[str] = Counter()
        self.failures: list[str] = []

    def work(self) -> None:
        try:
            for reference in self._references:
                if self._calm.is_set():
                    break
                self._begin(reference)
                while len(self._in_hand) >= _JOBS_IN_HAND:
                    self._check(*self._in_hand.popleft())
            while self._in_hand:
                self._check(*self._in_hand.popleft())
            self._check_nothing_doubled()
            self._check_saved_plans()
            self._check_events()
        except (BurstfrontError, TimeoutError):
            self.failures.append(traceback.format_exc())

    def _begin(self, reference: Reference) -> None:
        ready = reference.recipe.upload(self._client, self._calm)
        self.counts.update(uploads=1, layers=2 * bool(reference.recipe.layer))
        self._events_due[ready["id"]] = "map.ready"
        self._submit(ready["id"], reference.recipe.request, reference, 0)

    def _submit(self, map_id: str, request: Any, reference: Reference, stage: int) -> None:
        job = self._client.submit(map_id, **request)
        self._in_hand.append((job, reference, stage))
        is_left_to_worker = bool(stage) and not job["starts"]
        self.counts.update(jobs=1, cooperating=request["cooperate"], scoring=is_left_to_worker)
        self._events_due[job["id"]] = "job.succeeded"

    def _check(self, accepted: Job, reference: Reference, stage: int) -> None:
        job, expected = self._wait(accepted), reference.outcomes[stage]
        outcome = _outcome(self._client, job)
        if differing := [part for part in outcome if outcome[part] != expected[part]]:
            self.failures.append(f"{differing} differ in job {stage} of {reference.recipe.request}")
            return
        plan_id = _save_best(self._client, job, outcome)
        self.counts.update(identical=1, saved_plans=1)
        if stage + 1 < len(reference.outcomes):
            self._submit(job["map"], reference.recipe.further(job, plan_id), reference, stage + 1)
            self._client.delete_plan(plan_id)  # It must change no job.
        else:
            self._saved[plan_id] = outcome["frontier"][0]["assignment"]

    def _wait(self, job: Job) -> Job:
        """Patience runs out only after the last fault: on a slow machine, faults slow every job."""
        while not self._calm.is_set():
            with contextlib.suppress(TimeoutError):
                return self._client.wait(job, progress=False, timeout=5)
        return _finished(self._client, job)

    def _check_events(self) -> None:
        """One event for each map and job. It may have come several times, with the same id."""
        events, deadline = self._receiver.events, time.monotonic() + PATIENCE_SECONDS
        while not all(map(events.get, self._events_due)) and time.monotonic() < deadline:
            time.sleep(0.1)
        for subject, due in self._events_due.items():
            if (came := [kind for _, kind in events[subject]]) == [due]:
                self.counts["events"] += 1
            else:
                self.failures.append(f"For {subject}, {came} came instead of {due}")

    def _check_saved_plans(self) -> None:
        for plan_id, assignment in self._saved.items():
            if self._client.saved_plan(plan_id)["assignment"] != assignment:
                self.failures.append(f"The saved plan {plan_id} has changed")

    def _check_nothing_doubled(self) -> None:
        made = self.counts["uploads"], self.counts["jobs"], len(self._saved)
        for path, sent in zip(("/v1/maps", "/v1/job-briefs", "/v1/plans"), made, strict=True):
            if (stored := len(list(self._client.items(path)))) != sent:
                self.failures.append(f"{path} lists {stored}, but {sent} were sent")
