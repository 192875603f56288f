"""The first schema."""

from typing import Any

import sqlalchemy as sa
from alembic import op
from geoalchemy2 import Geometry

revision = "0001"
down_revision = None

Columns = list[sa.Column[Any]]
TIME = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.execute("CREATE EXTENSION IF NOT EXISTS postgis")
    _create_accounts()
    _create_maps()
    _create_jobs()
    _create_runs()
    _create_other_tables()
    # These hold what is compressed already, or soon deleted: compressing it only costs time.
    for table, column in (
        ("upload_chunks", "data"),
        ("map_parts", "data"),
        ("cached_answers", "gzipped"),
    ):
        op.execute(f"ALTER TABLE {table} ALTER {column} SET STORAGE EXTERNAL")


def _create_accounts() -> None:
    op.create_table(
        "users",
        *_listed(),
        *_required(name=sa.Text, admin=sa.Boolean, disabled=sa.Boolean, quotas=sa.JSON),
        *_optional(search_served_at=TIME, ingest_served_at=TIME),
    )
    op.create_table(
        "keys",
        *_listed(),
        _parent("user"),
        *_required(name=sa.Text, prefix=sa.Text, digest=sa.Text),
        sa.UniqueConstraint("digest", name="keys_digest_key"),
    )
    _index("keys", "user_id", "serial")


def _create_maps() -> None:
    op.create_table(
        "maps",
        *_submitted(),
        *_leased(),
        *_required(name=sa.Text, options=sa.JSON, revision=sa.BigInteger),
        *_optional(checksum=sa.Text, has_shapes=sa.Boolean),
        *_optional(units=sa.Integer, edges=sa.Integer, population=sa.Double),
        *_required(columns=sa.JSON, numeric_columns=sa.JSON, links=sa.JSON),
    )
    _index_submissions("maps")
    op.create_table(
        "upload_chunks",
        _parent("map"),
        *_required(field=sa.Text, position=sa.Integer, data=sa.LargeBinary),
        sa.PrimaryKeyConstraint("map_id", "field", "position"),
    )
    op.create_table(
        "units",
        _parent("map"),
        *_required(position=sa.Integer, unit_id=sa.Text),
        *_required(shape=Geometry("MULTIPOLYGON", spatial_index=False, nullable=False)),
        sa.PrimaryKeyConstraint("map_id", "position"),
    )
    op.create_table(
        "map_parts",
        _parent("map"),
        *_required(name=sa.Text, added=sa.BigInteger, data=sa.LargeBinary),
        *_optional(removed=sa.BigInteger),
        sa.PrimaryKeyConstraint("map_id", "name"),
    )


def _create_jobs() -> None:
    op.create_table(
        "jobs",
        *_submitted(),
        *_progressing(),
        _parent("map"),
        *_required(map_revision=sa.BigInteger, map_checksum=sa.Text, map_name=sa.Text),
        *_required(has_shapes=sa.Boolean, version=sa.Text, request=sa.JSON, cpu_quota=sa.Double),
        *_required(request_bytes=sa.BigInteger, labels=sa.JSON, axes=sa.JSON),
        *_required(frontier=sa.JSON, frontier_size=sa.BigInteger, frontier_revision=sa.BigInteger),
        *_required(revision=sa.BigInteger, starts=sa.JSON, run_bursts=sa.JSON),
        *_optional(agreement=sa.JSON, started_at=TIME, finished_at=TIME),
    )
    _index_submissions("jobs")
    _index("jobs", "map_id", "map_revision")
    _index("jobs", "finished_at")
    op.create_table(
        "starts",
        _parent("job"),
        *_required(position=sa.Integer, labels=sa.JSON, packed=sa.LargeBinary),
        sa.PrimaryKeyConstraint("job_id", "position"),
    )


def _create_runs() -> None:
    op.create_table(
        "runs",
        _parent("job"),
        _parent("user"),
        *_leased(),
        *_progressing(),
        *_required(index=sa.Integer, finished=sa.Boolean, slices=sa.BigInteger),
        *_required(stored_bytes=sa.BigInteger, history=sa.JSON, warnings=sa.JSON),
        *_optional(format_version=sa.Integer, state=sa.LargeBinary, error=sa.JSON),
        sa.PrimaryKeyConstraint("job_id", "index"),
    )
    _index("runs", "user_id", "due_at", postgresql_where=sa.text("NOT finished"))
    op.create_table(
        "plans",
        *_required(job_id=sa.Text, run=sa.Integer, serial=sa.BigInteger),
        *_required(id=sa.Text, scores=sa.ARRAY(sa.Double), packed=sa.LargeBinary),
        sa.PrimaryKeyConstraint("job_id", "run", "serial"),
        sa.ForeignKeyConstraint(
            ["job_id", "run"], ["runs.job_id", "runs.index"], ondelete="CASCADE"
        ),
    )


def _create_other_tables() -> None:
    op.create_table(
        "shares",
        *_listed(),
        _parent("user"),
        _parent("job"),
        *_required(token=sa.Text),
        sa.UniqueConstraint("token", name="shares_token_key"),
    )
    _index("shares", "job_id")
    op.create_table(
        "cached_answers",
        sa.Column("name", sa.Text, primary_key=True),
        _parent("map"),
        _parent("job", nullable=True),
        _now("created_at"),
        *_required(revision=sa.BigInteger, gzipped=sa.LargeBinary),
    )
    _index("cached_answers", "map_id")
    _index("cached_answers", "job_id")
    op.create_table(
        "counters", sa.Column("name", sa.Text, primary_key=True), *_required(value=sa.Double)
    )


def _listed() -> Columns:
    return [
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("serial", sa.BigInteger, sa.Identity(), nullable=False),
        _now("created_at"),
    ]


def _submitted() -> Columns:
    return [
        *_listed(),
        _parent("user"),
        *_required(status=sa.Text, stored_bytes=sa.BigInteger, warnings=sa.JSON),
        *_optional(idempotency_key=sa.Text, request_digest=sa.Text, error=sa.JSON),
    ]


def _leased() -> Columns:
    return [
        *_optional(lease_token=sa.Text, lease_until=TIME),
        *_required(strikes=sa.BigInteger),
        _now("waiting_since"),
        _now("due_at"),
    ]


def _progressing() -> Columns:
    return [
        *_required(fraction=sa.Double, bursts=sa.BigInteger, steps=sa.BigInteger),
        *_required(cpu_seconds=sa.Double, thinned=sa.Boolean),
        *_optional(stop_reason=sa.Text),
    ]


def _required(**types: Any) -> Columns:
    return [sa.Column(name, kind, nullable=False) for name, kind in types.items()]


def _optional(**types: Any) -> Columns:
    return [sa.Column(name, kind) for name, kind in types.items()]


def _now(name: str) -> sa.Column[Any]:
    return sa.Column(name, TIME, server_default=sa.func.now(), nullable=False)


def _parent(kind: str, nullable: bool = False) -> sa.Column[Any]:
    reference = sa.ForeignKey(f"{kind}s.id", ondelete="CASCADE")
    return sa.Column(f"{kind}_id", sa.Text, reference, nullable=nullable)


def _index(table: str, *columns: str, **options: Any) -> None:
    op.create_index(f"{table}_{'_'.join(columns)}_index", table, columns, **options)


def _index_submissions(table: str) -> None:
    _index(table, "user_id", "serial")
    _index(table, "user_id", "idempotency_key", unique=True)
    _index(table, "user_id", postgresql_where=sa.text("status IN ('queued', 'running')"))
