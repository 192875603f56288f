"""Checkpoints apart from merges, starts that workers score, snapshots, and answers in parts."""

import json

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    _add_briefs()
    _add("jobs", "has_unmerged_plans", sa.Boolean, "false")
    _add("jobs", "merged_cpu_seconds", sa.Double, "0")
    _add("jobs", "start_cpu_seconds", sa.Double, "0")
    _add("jobs", "start_count", sa.BigInteger, "0")
    op.execute("UPDATE jobs SET start_count = (SELECT count(*) FROM starts WHERE job_id = jobs.id)")
    _add("jobs", "has_unscored_starts", sa.Boolean, "false")
    _add("starts", "summary", sa.JSON)
    _add("starts", "fitness", sa.Text)
    _add("starts", "mended", sa.LargeBinary)
    _add("runs", "archive_index", sa.LargeBinary)
    _add("runs", "blocked", sa.Boolean, "false")
    _add("runs", "published", sa.BigInteger, "0")
    _add("runs", "awaited", sa.BigInteger)
    op.create_table(
        "snapshots",
        _key_of("job_id", "jobs.id"),
        sa.Column("number", sa.BigInteger, primary_key=True),
        sa.Column("run", sa.Integer, primary_key=True),
        sa.Column("data", sa.LargeBinary, nullable=False),
    )
    _add("webhooks", "disabled", sa.Boolean, "false")
    # Answers are kept under the name of the version that made them, so none is of any use now.
    op.execute("DELETE FROM cached_answers")
    op.alter_column("cached_answers", "map_id", nullable=True)
    op.drop_column("cached_answers", "revision")
    op.alter_column("cached_answers", "created_at", new_column_name="used_at")
    _add("cached_answers", "headers", sa.JSON, "{}")
    _add("cached_answers", "size", sa.BigInteger, "0")
    op.create_table(
        "cached_answer_parts",
        _key_of("name", "cached_answers.name"),
        sa.Column("position", sa.Integer, primary_key=True),
        sa.Column("gzipped", sa.LargeBinary, nullable=False),
    )
    # These are compressed already, or would shrink too little to pay for it.
    for table, column in (
        ("runs", "archive_index"),
        ("runs", "state"),
        ("plans", "packed"),
        ("starts", "packed"),
        ("snapshots", "data"),
        ("cached_answer_parts", "gzipped"),
    ):
        op.execute(f"ALTER TABLE {table} ALTER {column} SET STORAGE EXTERNAL")


def _add_briefs() -> None:
    """In Python, since PostgreSQL cannot look into JSON that holds an escaped NUL."""
    _add("jobs", "districts", sa.BigInteger, "0")
    _add("jobs", "objective_names", sa.JSON, "[]")
    connection = op.get_bind()
    read = sa.text("SELECT request FROM jobs WHERE id = :id")
    write = sa.text("UPDATE jobs SET districts = :count, objective_names = :names WHERE id = :id")
    for job_id in connection.scalars(sa.text("SELECT id FROM jobs")).all():
        request = connection.execute(read, {"id": job_id}).scalar_one()
        names = json.dumps([objective["name"] for objective in request["objectives"]])
        connection.execute(write, {"id": job_id, "count": request["districts"], "names": names})


def _add(
    table: str, name: str, kind: type[sa.types.TypeEngine], default: str | None = None
) -> None:
    """`default` is for the rows that exist."""
    op.add_column(table, sa.Column(name, kind, nullable=default is None, server_default=default))
    op.alter_column(table, name, server_default=None)


def _key_of(name: str, target: str) -> sa.Column[str]:
    return sa.Column(name, sa.Text, sa.ForeignKey(target, ondelete="CASCADE"), primary_key=True)
