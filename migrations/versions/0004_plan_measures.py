"""Each plan's measures. Plans that are stored already have none."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    measures = sa.Column("measures", sa.ARRAY(sa.Double), nullable=False, server_default="{}")
    op.add_column("plans", measures)
