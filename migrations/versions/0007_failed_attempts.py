"""A plain name for the count of failed attempts."""

from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    for table in ("maps", "runs"):
        op.alter_column(table, "strikes", new_column_name="failed_attempts")
