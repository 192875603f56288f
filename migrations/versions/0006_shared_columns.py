"""The columns of a map that a share link shows. Existing links go on showing none."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    columns = sa.Column("columns", sa.ARRAY(sa.Text), nullable=False, server_default="{}")
    op.add_column("shares", columns)
