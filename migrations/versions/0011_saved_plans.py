"""Saved plans, public maps, follow-up jobs and each user's running totals."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.add_column(
        "maps", sa.Column("visibility", sa.Text, nullable=False, server_default="private")
    )
    op.execute("CREATE INDEX maps_serial_index ON maps (serial) WHERE visibility = 'public'")
    op.add_column("jobs", sa.Column("parent_id", sa.Text))
    op.add_column("jobs", sa.Column("daily_cpu_quota", sa.Double))

    user, map_ = (sa.ForeignKey(f"{each}.id", ondelete="CASCADE") for each in ("users", "maps"))
    now, lists = sa.func.now(), ("labels", "members", "locked", "unassigned", "warnings")
    op.create_table(
        "saved_plans",
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("serial", sa.BigInteger, sa.Identity(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), server_default=now, nullable=False),
        sa.Column("user_id", sa.Text, user, nullable=False),
        sa.Column("map_id", sa.Text, map_, nullable=False),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("name", "partition")),
        *(sa.Column(name, sa.Text) for name in ("parent_id", "idempotency_key", "request_digest")),
        *(sa.Column(name, sa.JSON, nullable=False) for name in lists),
        sa.Column("metadata", JSONB, nullable=False, server_default="{}"),
        sa.Column("stored_bytes", sa.BigInteger, nullable=False),
        sa.Column("packed", sa.LargeBinary, nullable=False),
    )
    for columns in (["user_id", "serial"], ["map_id", "user_id"], ["user_id", "idempotency_key"]):
        name = f"saved_plans_{'_'.join(columns)}_index"
        op.create_index(name, "saved_plans", columns, unique="idempotency_key" in columns)
    op.execute(
        "CREATE INDEX saved_plans_metadata_index ON saved_plans USING gin (metadata jsonb_path_ops)"
    )

    op.create_table(
        "ledgers",
        sa.Column(
            "user_id", sa.Text, sa.ForeignKey("users.id", ondelete="CASCADE"), primary_key=True
        ),
        sa.Column("plan_bytes", sa.BigInteger, nullable=False),
        sa.Column("cpu_day", sa.Date),
        sa.Column("cpu_seconds", sa.Double, nullable=False),
    )
