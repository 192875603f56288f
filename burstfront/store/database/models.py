"""The tables. Every row hangs from a user by references that cascade, so none can be orphaned."""

from datetime import date, datetime

from geoalchemy2 import Geometry, WKBElement
from sqlalchemy import ARRAY, BigInteger, Double, ForeignKeyConstraint, Index, Text, func, text
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Mapped, mapped_column

from burstfront.store.database.columns import (
    Base,
    Count,
    Document,
    Expiring,
    HandedIn,
    Items,
    Leased,
    Listed,
    Owned,
    Progressing,
    Submitted,
    belongs_to,
)

UNFINISHED = ("queued", "running")
_IS_UNFINISHED = text("status IN ('queued', 'running')")


def _submission_indexes() -> tuple[Index, ...]:
    return (
        Index(None, "user_id", "serial"),
        Index(None, "user_id", "idempotency_key", unique=True),
        Index(None, "user_id", postgresql_where=_IS_UNFINISHED),
    )


class User(Listed, Base):
    __tablename__ = "users"

    name: Mapped[str]
    admin: Mapped[bool]
    disabled: Mapped[bool] = mapped_column(default=False)
    # Only the quotas that differ from the server's.
    quotas: Mapped[Document] = mapped_column(default=dict)
    search_served_at: Mapped[datetime | None]
    ingest_served_at: Mapped[datetime | None]


class Ledger(Base):
    """A user's running totals. `cpu_seconds` are those of `cpu_day`, in UTC."""

    __tablename__ = "ledgers"

    user_id: Mapped[str] = belongs_to("users.id", primary_key=True)
    plan_bytes: Mapped[Count]
    cpu_day: Mapped[date | None]
    cpu_seconds: Mapped[float] = mapped_column(default=0.0)


class Key(Owned, Expiring, Base):
    __tablename__ = "keys"
    __table_args__ = (Index(None, "user_id", "serial"),)

    name: Mapped[str]
    prefix: Mapped[str]
    digest: Mapped[str] = mapped_column(unique=True)
    scopes: Mapped[list[str]] = mapped_column(ARRAY(Text), server_default="{read,write}")
    # The id and name of the administrator who made it for its user, if one did.
    created_by: Mapped[Document | None]


class AuditEvent(Owned, Base):
    """What an administrator did to a user's account. No route deletes one."""

    __tablename__ = "audit_events"
    __table_args__ = (Index(None, "user_id", "serial"),)

    type: Mapped[str]
    data: Mapped[Document]


class Map(Submitted, Leased, Base):
    """An upload and, once it is ready, the summary of its latest revision."""

    __tablename__ = "maps"
    __table_args__ = (
        *_submission_indexes(),
        Index(None, "serial", postgresql_where=text("visibility = 'public'")),
    )

    name: Mapped[str]
    visibility: Mapped[str] = mapped_column(server_default="private")
    options: Mapped[Document]
    revision: Mapped[Count]
    checksum: Mapped[str | None]
    units: Mapped[int | None]
    edges: Mapped[int | None]
    population: Mapped[float | None]
    has_shapes: Mapped[bool | None]
    columns: Mapped[Items]
    numeric_columns: Mapped[Items]
    titles: Mapped[Document] = mapped_column(default=dict, server_default="{}")
    layers: Mapped[Items] = mapped_column(server_default="[]")
    links: Mapped[Items]


class UploadChunk(Base):
    """A piece of an uploaded file, kept until the ingest ends."""

    __tablename__ = "upload_chunks"

    map_id: Mapped[str] = belongs_to("maps.id", primary_key=True)
    field: Mapped[str] = mapped_column(primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    data: Mapped[bytes]


class Unit(Base):
    """A unit's outline: in EPSG:4326, or without an SRID for a map that lies in a plane."""

    __tablename__ = "units"
    # By map and place at once, since many maps cover the same place. GiST takes a range of one
    # number where text would need the extension btree_gist, which a hosted database may forbid.
    __table_args__ = (
        Index(
            "units_place_index",
            text("int8range(hashtext(map_id), hashtext(map_id), '[]')"),
            "shape",
            postgresql_using="gist",
        ),
    )

    map_id: Mapped[str] = belongs_to("maps.id", primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    unit_id: Mapped[str]
    shape: Mapped[WKBElement] = mapped_column(
        Geometry("MULTIPOLYGON", spatial_index=False, nullable=False)
    )


class MapPart(Base):
    """The graph, a column or another array of a map, in the revisions from `added` to `removed`.

    A part is never rewritten, so a job keeps seeing the revision that it was submitted on.
    """

    __tablename__ = "map_parts"

    map_id: Mapped[str] = belongs_to("maps.id", primary_key=True)
    name: Mapped[str] = mapped_column(primary_key=True)
    added: Mapped[int] = mapped_column(BigInteger)
    removed: Mapped[int | None] = mapped_column(BigInteger)
    data: Mapped[bytes]


class Job(Submitted, Progressing, Base):
    """A request and the sum of its runs. `revision` grows with every change."""

    __tablename__ = "jobs"
    __table_args__ = (
        *_submission_indexes(),
        Index(None, "map_id", "map_revision"),
        Index(None, "finished_at"),
        Index(
            None, "metadata", postgresql_using="gin", postgresql_ops={"metadata": "jsonb_path_ops"}
        ),
    )

    name: Mapped[str | None]
    # SQLAlchemy has the attribute `metadata` for itself.
    user_metadata: Mapped[dict[str, str]] = mapped_column("metadata", JSONB, server_default="{}")
    map_id: Mapped[str] = belongs_to("maps.id")
    map_revision: Mapped[int] = mapped_column(BigInteger)
    map_checksum: Mapped[str]
    map_name: Mapped[str]
    has_shapes: Mapped[bool]
    version: Mapped[str]
    request: Mapped[Document]
    # From the request, which may be too large to read for a list.
    districts: Mapped[Count]
    objective_names: Mapped[Items]
    # The part of `stored_bytes` that does not change as the search goes on.
    request_bytes: Mapped[Count]
    cpu_quota: Mapped[float]
    daily_cpu_quota: Mapped[float | None]
    # No reference, since deleting the parent changes nothing here.
    parent_id: Mapped[str | None]
    labels: Mapped[Items]
    axes: Mapped[Items]
    revision: Mapped[Count]
    # The frontier's plans, best first, each as [run, serial].
    frontier: Mapped[Items] = mapped_column(deferred=True)
    frontier_size: Mapped[Count]
    frontier_revision: Mapped[Count]
    has_unmerged_plans: Mapped[bool] = mapped_column(default=False)
    # The job's CPU time when the last costly merge of its runs began.
    merged_cpu_seconds: Mapped[float] = mapped_column(default=0.0)
    # Each start's summary, once all are scored. Only a few starts have their rivals stored too.
    starts: Mapped[Items]
    start_count: Mapped[Count]
    has_unscored_starts: Mapped[bool] = mapped_column(default=False)
    start_cpu_seconds: Mapped[float] = mapped_column(default=0.0)
    agreement: Mapped[Document | None]
    # Each objective's proven bound, from the first checkpoint on. Release 0.1 kept none.
    bounds: Mapped[Items]
    run_bursts: Mapped[Items]
    started_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]


class Start(Base):
    """A copy of a starting plan, which outlives the column or the job that it came from."""

    __tablename__ = "starts"

    job_id: Mapped[str] = belongs_to("jobs.id", primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    labels: Mapped[Items]
    packed: Mapped[bytes]
    # What a worker found, if the job has too many starts for the API to score: see `starts`.
    summary: Mapped[Document | None]
    fitness: Mapped[str | None]
    mended: Mapped[bytes | None]


class Run(Leased, Progressing, Base):
    """One search, as of its last checkpoint."""

    __tablename__ = "runs"
    __table_args__ = (Index(None, "user_id", "due_at", postgresql_where=text("NOT finished")),)

    job_id: Mapped[str] = belongs_to("jobs.id", primary_key=True)
    index: Mapped[int] = mapped_column(primary_key=True)
    user_id: Mapped[str] = belongs_to("users.id")
    finished: Mapped[bool] = mapped_column(default=False)
    slices: Mapped[Count]
    stored_bytes: Mapped[Count]
    format_version: Mapped[int | None]
    state: Mapped[bytes | None] = mapped_column(deferred=True)
    history: Mapped[Items] = mapped_column(deferred=True)
    samples: Mapped[bytes | None] = mapped_column(deferred=True)
    archive_index: Mapped[bytes | None] = mapped_column(deferred=True)
    warnings: Mapped[Items]
    error: Mapped[Document | None]
    # It waits for the job's starts to be scored, or for the other runs' snapshots.
    blocked: Mapped[bool] = mapped_column(default=False)
    published: Mapped[Count]
    # The number of the snapshots that it awaits, or else last took in.
    awaited: Mapped[int | None] = mapped_column(BigInteger)


class Snapshot(Base):
    """What a cooperating run has found since its last snapshot, for the job's other runs."""

    __tablename__ = "snapshots"

    job_id: Mapped[str] = belongs_to("jobs.id", primary_key=True)
    number: Mapped[int] = mapped_column(BigInteger, primary_key=True)
    run: Mapped[int] = mapped_column(primary_key=True)
    data: Mapped[bytes]


class ArchivedPlan(Base):
    """A plan in a run's archive."""

    __tablename__ = "plans"
    __table_args__ = (
        ForeignKeyConstraint(["job_id", "run"], ["runs.job_id", "runs.index"], ondelete="CASCADE"),
    )

    job_id: Mapped[str] = mapped_column(primary_key=True)
    run: Mapped[int] = mapped_column(primary_key=True)
    serial: Mapped[int] = mapped_column(BigInteger, primary_key=True)
    id: Mapped[str]
    scores: Mapped[list[float]] = mapped_column(ARRAY(Double))
    measures: Mapped[list[float]] = mapped_column(ARRAY(Double), server_default="{}")
    packed: Mapped[bytes] = mapped_column(deferred=True)


class SavedPlan(HandedIn, Base):
    """A plan of a user's own, which never changes. The lists are as `Plan` has them."""

    __tablename__ = "saved_plans"
    __table_args__ = (
        Index(None, "user_id", "serial"),
        Index(None, "user_id", "idempotency_key", unique=True),
        Index(None, "map_id", "user_id"),
        Index(
            None, "metadata", postgresql_using="gin", postgresql_ops={"metadata": "jsonb_path_ops"}
        ),
    )

    map_id: Mapped[str] = belongs_to("maps.id")
    name: Mapped[str]
    user_metadata: Mapped[dict[str, str]] = mapped_column("metadata", JSONB, server_default="{}")
    parent_id: Mapped[str | None]
    partition: Mapped[str]
    labels: Mapped[Items]
    members: Mapped[Items]
    locked: Mapped[Items]
    unassigned: Mapped[Items]
    packed: Mapped[bytes]


class Share(Owned, Expiring, Base):
    __tablename__ = "shares"

    job_id: Mapped[str] = belongs_to("jobs.id", index=True)
    token: Mapped[str] = mapped_column(unique=True)
    columns: Mapped[list[str]] = mapped_column(ARRAY(Text), server_default="{}")


class Webhook(Owned, Base):
    __tablename__ = "webhooks"
    __table_args__ = (Index(None, "user_id", "serial"),)

    url: Mapped[str]
    events: Mapped[list[str]] = mapped_column(ARRAY(Text))
    secret: Mapped[str]
    disabled: Mapped[bool] = mapped_column(default=False)


class Delivery(Listed, Base):
    """One event for one webhook: `pending`, and then `delivered` or `failed`."""

    __tablename__ = "deliveries"
    __table_args__ = (
        Index(None, "webhook_id", "serial"),
        Index(None, "next_attempt_at", postgresql_where=text("status = 'pending'")),
        Index(None, "last_attempt_at"),
    )

    webhook_id: Mapped[str] = belongs_to("webhooks.id")
    type: Mapped[str]
    body: Mapped[str]
    status: Mapped[str] = mapped_column(default="pending")
    attempts: Mapped[Count]
    next_attempt_at: Mapped[datetime | None] = mapped_column(server_default=func.now())
    last_attempt_at: Mapped[datetime | None]
    response_status: Mapped[int | None]
    error: Mapped[str | None]


class CachedResponse(Base):
    """A gzipped answer that is slow to make. It may be dropped at any time."""

    __tablename__ = "cached_answers"

    name: Mapped[str] = mapped_column(primary_key=True)
    map_id: Mapped[str | None] = belongs_to("maps.id", index=True)
    job_id: Mapped[str | None] = belongs_to("jobs.id", index=True)
    used_at: Mapped[datetime] = mapped_column(server_default=func.now())
    headers: Mapped[Document]
    size: Mapped[Count]
    # The first part.
    gzipped: Mapped[bytes]


class CachedResponsePart(Base):
    __tablename__ = "cached_answer_parts"

    name: Mapped[str] = belongs_to("cached_answers.name", primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    gzipped: Mapped[bytes]


class Counter(Base):
    __tablename__ = "counters"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[float]
