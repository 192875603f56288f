"""The main fields of the service's documents. `openapi.yaml` lists them all."""

from typing import Any, Literal, NotRequired, TypedDict


class Notice(TypedDict):
    code: str
    detail: str


class Map(TypedDict):
    id: str
    name: str
    status: Literal["queued", "running", "ready", "failed"]
    visibility: Literal["private", "public"]
    units: int | None
    edges: int | None
    population: float | None
    columns: list[str]
    titles: dict[str, str]
    layers: list[dict[str, Any]]
    join: NotRequired[dict[str, Any]]
    warnings: list[Notice]
    error: dict[str, Any] | None
    created_at: str


class Progress(TypedDict):
    fraction: float
    bursts: int
    steps: int
    cpu_seconds: float


class _JobState(TypedDict):
    id: str
    name: str | None
    metadata: dict[str, str]
    map: str
    parent: str | None
    status: Literal["queued", "running", "succeeded", "failed", "cancelled"]
    progress: Progress
    frontier_size: int
    stop_reason: str | None
    warnings: list[Notice]
    error: dict[str, Any] | None
    created_at: str
    finished_at: str | None


class Job(_JobState):
    request: dict[str, Any]
    starts: list[dict[str, Any]]
    repeat: dict[str, Any]


class JobBrief(_JobState):
    districts: int
    objective_names: list[str]
    start_count: int


class FrontierPlan(TypedDict):
    id: str
    scores: dict[str, float]
    measures: dict[str, float]
    assignment: NotRequired[dict[str, int | str]]


class SavedPlan(TypedDict):
    id: str
    map: str
    name: str
    partition: str
    labels: list[int | str]
    members: list[int] | None
    locked: list[int | str]
    parent: str | None
    metadata: dict[str, str]
    warnings: list[Notice]
    created_at: str


class Location(TypedDict):
    unit: str
    district: int | str


class Share(TypedDict):
    id: str
    url: str
    geojson_url: str
    columns: list[str]
    expires_at: str | None
    created_at: str
