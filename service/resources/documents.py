"""Maps, jobs and errors as the API shows them."""

from collections.abc import Sequence
from datetime import datetime
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, Field

from burstfront.errors import Notice
from burstfront.export.documents import start_summaries
from burstfront.job.outcome import is_repeatable
from burstfront.messages import MessagePart, Unit
from burstfront.search.archive.hypervolume import Axis
from burstfront.spec.fields import NO_NUL, Key, omitted_if_none, refusal
from burstfront.spec.request import JobRequest
from burstfront.spec.results import Agreement, Number, Repeat, StartSummary
from burstfront.store.database import models
from burstfront.store.jobs import jobs
from burstfront.store.jobs.starts import FEW_STARTS

from ..context import services

MapStatus = Literal["queued", "running", "ready", "failed"]
JobStatus = Literal["queued", "running", "succeeded", "failed", "cancelled"]
Metadata = Annotated[
    dict[Key, Annotated[str, Field(max_length=500, pattern=NO_NUL)]],
    Field(max_length=50, description="Your own strings, only stored. Share links leave it out."),
]
Visibility = Literal["private", "public"]
Lifetime = Annotated[float, Field(gt=0, le=100 * 365 * 86_400)]
_PARTS = "`detail` in pieces, if it has figures that a page may write in its own way."


def _pair(text: str) -> str:
    if ":" not in text:
        raise refusal("Write this filter as KEY:VALUE.")
    return text


MetadataFilter = Annotated[
    list[Annotated[str, Field(max_length=1_000, pattern=NO_NUL), AfterValidator(_pair)]],
    Field(max_length=10, description="`KEY:VALUE`. Only those that have every such pair."),
]


class FieldProblem(BaseModel):
    pointer: str = Field(description="A JSON Pointer to the field.")
    detail: str = Field(description="Backticks mark the names of fields and criteria.")
    value: int | float | str | None = omitted_if_none("What was sent, if a number or short text.")
    unit: Unit | None = omitted_if_none("The field's unit. A `share` of 0.05 is 5%.")
    parts: list[MessagePart] | None = omitted_if_none(_PARTS)


class ProblemDetails(BaseModel, title="Problem"):
    """An error, as in RFC 9457."""

    type: str
    title: str
    status: int
    detail: str = Field(description="The cause and the way out.")
    errors: list[FieldProblem] | None = omitted_if_none("The fields at fault, if any is.")
    parts: list[MessagePart] | None = omitted_if_none(_PARTS)


class IslandLink(BaseModel):
    """An edge that was added: to connect the map, or by hand."""

    unit: str
    neighbour: str
    distance: float | None = Field(description="Metres, or the map's own units.")
    line: list[list[float]] | None = Field(description="Its two ends, for drawing.")


class MapLayer(BaseModel, serialize_by_alias=True):
    """Layers of counts, points and regions become columns, so they are not listed as layers."""

    name: str
    kind: Literal["communities", "blocks"] = Field(alias="as")
    count: int = Field(description="Of its communities or blocks.")


class Map(BaseModel, from_attributes=True):
    """The figures are null, and the lists empty, until it is ready."""

    id: str
    name: str
    status: MapStatus
    visibility: Visibility = Field(description="Every user can work on a public map, in private.")
    units: int | None
    edges: int | None
    population: Number | None
    columns: list[str]
    numeric_columns: list[str]
    titles: dict[str, str] = Field(description="By column, for those that have a title.")
    layers: list[MapLayer]
    has_shapes: bool | None
    links: list[IslandLink]
    revision: int = Field(description="Grows with each change. A job keeps the one it began on.")
    checksum: str | None
    warnings: list[Notice]
    error: ProblemDetails | None
    created_at: datetime


class Progress(BaseModel):
    """Summed over the runs, as of their last checkpoints."""

    fraction: float
    bursts: int
    steps: int
    cpu_seconds: float


class _JobState(BaseModel):
    id: str
    name: str | None
    metadata: Metadata = Field(default_factory=dict)
    status: JobStatus = Field(description="`running` from the first checkpoint on.")
    map: str
    map_name: str
    parent: str | None = Field(description="The job that this one follows up, even if deleted.")
    has_shapes: bool
    progress: Progress
    frontier_size: int
    stop_reason: str | None = Field(
        description="`bursts`, `seconds`, `stall`, `targets`, `no_moves`, `cancelled` or "
        "`cpu_quota`. Where runs differ, the commonest."
    )
    thinned: bool
    agreement: Agreement | None
    warnings: list[Notice]
    error: ProblemDetails | None
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None


class Job(_JobState):
    request: JobRequest
    starts: list[StartSummary] = Field(
        description="Many starts on a large map are scored by a worker. Until then this is empty."
    )
    repeat: Repeat


class JobBrief(_JobState):
    """A job without the fields that can take megabytes: `request`, `starts` and `repeat`."""

    districts: int
    objective_names: list[str]
    start_count: int


_STATE_FIELDS, _BRIEF_FIELDS = tuple(_JobState.model_fields), tuple(JobBrief.model_fields)
_PROGRESS_FIELDS = tuple(Progress.model_fields)


def describe_map(row: models.Map) -> Map:
    document = Map.model_validate(row)
    if row.population is not None and row.population.is_integer() and row.population < 2**53:
        document.population = int(row.population)
    return document


def describe_job(row: models.Job, shared: bool = False) -> dict[str, Any]:
    """What `Job` describes, not passed through it: that would be most of the cost of a poll."""
    starts = row.starts
    if len(starts) > FEW_STARTS:
        with services.database.snapshot() as session:
            row = jobs.get(session, row.id)
            plans = jobs.frontier(session, row)
        request, axes = JobRequest.model_validate(row.request), [Axis(*axis) for axis in row.axes]
        scores, measures = jobs.start_figures(row.starts)
        starts = start_summaries(request, axes, scores, plans, measures)
    large = {"request": row.request, "starts": starts, "repeat": repeat(row)}
    return _fields(row, _STATE_FIELDS, shared) | large


def describe_briefly(row: models.Job, shared: bool = False) -> dict[str, Any]:
    return _fields(row, _BRIEF_FIELDS, shared)


def _fields(row: models.Job, names: Sequence[str], shared: bool) -> dict[str, Any]:
    derived = {
        "metadata": row.user_metadata,
        "map": row.map_id,
        "parent": row.parent_id,
        "progress": {name: getattr(row, name) for name in _PROGRESS_FIELDS},
    }
    fields = {name: derived[name] if name in derived else getattr(row, name) for name in names}
    if shared:
        del fields["metadata"]
    return fields


def repeat(row: models.Job) -> dict[str, Any]:
    return {
        "request": row.request,
        "bursts": row.run_bursts,
        "map_checksum": row.map_checksum,
        "version": row.version,
        "exact": is_repeatable(row.stop_reason, (each["code"] for each in row.warnings)),
    }
