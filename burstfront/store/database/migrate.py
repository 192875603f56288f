"""Bringing a database's schema up to date."""

from alembic import command
from alembic.config import Config

from burstfront.store.database.connection import (
    Database,
    allow_pause,
    lift_statement_timeout,
    wait_for_lock,
)


def upgrade(url: str) -> None:
    """Apply the migrations that are missing, in one transaction. Simultaneous calls take turns."""
    database = Database(url, any_schema=True)
    config = Config()
    config.set_main_option("script_location", "burstfront.migrations:.")
    try:
        with database.transaction() as session:
            allow_pause(session, 3_600)
            lift_statement_timeout(session)
            wait_for_lock(session, "migrations")
            config.attributes["connection"] = session.connection()
            command.upgrade(config, "head")
    finally:
        database.close()
