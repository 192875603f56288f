"""Job names and metadata, scopes and expiry, the audit log, webhooks, and a spatial index."""

from typing import Any

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0002"
down_revision = "0001"

TIME = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.add_column("jobs", sa.Column("name", sa.Text))
    op.add_column("jobs", sa.Column("metadata", JSONB, nullable=False, server_default="{}"))
    op.execute("CREATE INDEX jobs_metadata_index ON jobs USING gin (metadata jsonb_path_ops)")

    scopes = sa.Column("scopes", sa.ARRAY(sa.Text), nullable=False, server_default="{read,write}")
    for column in (scopes, sa.Column("expires_at", TIME), sa.Column("created_by", sa.JSON)):
        op.add_column("keys", column)
    op.add_column("shares", sa.Column("expires_at", TIME))
    _create_list("audit_events", "user", *_required(type=sa.Text, data=sa.JSON))

    hook = _required(url=sa.Text, events=sa.ARRAY(sa.Text), secret=sa.Text)
    _create_list("webhooks", "user", *hook)
    _create_list(
        "deliveries",
        "webhook",
        *_required(type=sa.Text, body=sa.Text, status=sa.Text, attempts=sa.BigInteger),
        sa.Column("next_attempt_at", TIME, server_default=sa.func.now()),
        sa.Column("last_attempt_at", TIME),
        sa.Column("response_status", sa.Integer),
        sa.Column("error", sa.Text),
    )
    op.execute(
        "CREATE INDEX deliveries_next_attempt_at_index ON deliveries (next_attempt_at) "
        "WHERE status = 'pending'"
    )
    op.create_index("deliveries_last_attempt_at_index", "deliveries", ["last_attempt_at"])

    op.execute(
        "CREATE INDEX units_place_index ON units "
        "USING gist (int8range(hashtext(map_id), hashtext(map_id), '[]'), shape)"
    )


def _create_list(table: str, parent: str, *columns: sa.Column[Any]) -> None:
    reference = sa.ForeignKey(f"{parent}s.id", ondelete="CASCADE")
    op.create_table(
        table,
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("serial", sa.BigInteger, sa.Identity(), nullable=False),
        sa.Column("created_at", TIME, server_default=sa.func.now(), nullable=False),
        sa.Column(f"{parent}_id", sa.Text, reference, nullable=False),
        *columns,
    )
    op.create_index(f"{table}_{parent}_id_serial_index", table, [f"{parent}_id", "serial"])


def _required(**types: Any) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name, kind in types.items()]
