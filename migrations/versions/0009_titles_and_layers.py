"""Titles of columns, and layers of communities and blocks. Manifests of maps are of version 2."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.add_column("maps", sa.Column("titles", sa.JSON, server_default="{}", nullable=False))
    op.add_column("maps", sa.Column("layers", sa.JSON, server_default="[]", nullable=False))
