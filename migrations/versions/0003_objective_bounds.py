"""The proven bounds on a job's objectives."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("jobs", sa.Column("bounds", sa.JSON, nullable=False, server_default="[]"))
    op.alter_column("jobs", "bounds", server_default=None)
