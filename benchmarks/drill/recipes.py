"""What the drill's users ask for: requests drawn at random, and how each is sent."""

import random
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

from benchmarks.inputs.generated_maps import write_generated_layer
from benchmarks.service.stack import IOWA, MapFile, generated_map
from burstfront import ApiError, UnreachableError, example
from burstfront.client.api import Client
from burstfront.io.documents import Job, Map
from burstfront.stack.faults import BreakableStack

PATIENCE_SECONDS = 180
# Enough units and districts for coarsening and crossover, and regions for clustering.
GENERATED_UNITS = 1_500
# With this many measures, so many starts are left to a worker.
_MEASURES, _MANY_STARTS = 32, 120

Request = dict[str, Any]


def _named(*names: str, **options: Any) -> list[Request]:
    return [{"criterion": name, **options} for name in names]


_OF_ANY_MAP = _named(
    "population_deviation", "polsby_popper", "reock", "convex_hull", "length_width", "cut_edges"
)
_OF_IOWA = [*_OF_ANY_MAP, *_named("core_retention", "status_quo", column=example.ENACTED)]
_OF_GENERATED = [
    *_OF_ANY_MAP,
    *_named("splits", "dra_splitting", column="COUNTY"),
    *_named("dra_proportionality", "dra_competitiveness", votes=["DEM", "REP"]),
    *_named("opportunity_districts", group="MINORITY"),
    *_named("seats", "competitive_districts", votes=["DEM", "REP"]),
    *_named("efficiency_gap", "mean_median", "declination", votes=["DEM", "REP"]),
]
_OF_LAYERS = [*_named("communities", layer="AREAS"), *_named("group_share", group="V")]


@dataclass(frozen=True)
class Recipe:
    """A job on a map of its own, to which `layer` is added as communities and as counts.

    If it `goes_further`, a second job starts from its frontier and from a saved plan.
    """

    map_file: MapFile
    layer: Path | None
    request: Request
    goes_further: bool

    def upload(self, client: Client, calm: Event | None = None) -> Map:
        ready = self.map_file.upload(client, PATIENCE_SECONDS)
        if self.layer:
            add = partial(client.add_layer, ready, self.layer)
            _until_answered(partial(add, "communities", name="AREAS", column="V"), calm)
            _until_answered(partial(add, "counts", columns=["V"], replace="true"), calm)
        return ready

    def further(self, first: Job, saved_id: str) -> Request:
        saved = {"saved": saved_id}
        return self.request | {
            "objectives": [
                *self.request["objectives"],
                *_named("core_retention", name="kept", plan=saved),
            ],
            "measures": [{"criterion": "cut_edges", "name": f"m{n}"} for n in range(_MEASURES)],
            "start": [
                saved,
                *[{"job": first["id"]}] * (_MANY_STARTS // first["frontier_size"] + 1),
            ],
        }


def draw_recipes(stack: BreakableStack, count: int, bursts: int, seed: int) -> list[Recipe]:
    """Features come in turn, so that any three recipes have them all."""
    draw, generated = random.Random(seed), generated_map(stack, GENERATED_UNITS)
    write_generated_layer(layer := stack.path / "areas.gpkg", GENERATED_UNITS, 40)
    recipes = []
    for number in range(count):
        has_layer, is_iowa, cooperates = number % 3 == 0, number % 3 == 1, number % 2 == 1
        objectives = draw.sample(_OF_IOWA if is_iowa else _OF_GENERATED, draw.randint(1, 4))
        request: Request = {
            "districts": 4 if is_iowa else draw.randint(5, 7),
            "objectives": objectives + _OF_LAYERS * has_layer,
            "method": draw.choice(["hybrid"] * 4 + ["short_bursts", "sample"]),
            "runs": draw.randint(2, 3) if cooperates else draw.randint(1, 2),
            "cooperate": cooperates,
            "max_plans": draw.choice([12, 40]),
            "seed": draw.randrange(2**31),
            "stop": {"bursts": bursts * (3 if is_iowa else 1) * (4 if cooperates else 1)},
        }
        if is_iowa and draw.random() < 0.5:
            request["start"] = [{"column": example.ENACTED}]
        if draw.random() < 0.3:
            request["constraints"] = _named("polsby_popper", name="floor", min=0.03)
        map_file = IOWA if is_iowa else generated
        recipes.append(Recipe(map_file, layer if has_layer else None, request, number % 3 == 2))
    return recipes


def _until_answered(add_layer: Callable[[], object], calm: Event | None) -> None:
    """The client does not repeat this by itself. Sent twice, it must leave the same map.

    Patience runs out only after the last fault: on a slow machine, the API is killed more often
    than it can read a layer.
    """
    deadline = time.monotonic() + PATIENCE_SECONDS
    while True:
        try:
            add_layer()
        except (ApiError, UnreachableError) as error:
            if calm and not calm.is_set():
                deadline = time.monotonic() + PATIENCE_SECONDS
            if getattr(error, "status", 503) != 503 or time.monotonic() > deadline:
                raise
            time.sleep(0.3)
        else:
            return
