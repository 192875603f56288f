"""The version of all that is stored. A release touches no database of another version."""

from collections.abc import Callable
from typing import Any

from sqlalchemy.exc import SQLAlchemyError

_FOUND = "SELECT coalesce((SELECT version_num FROM alembic_version), '')"

# The last migration. A change to any stored form adds one, even if no table changes.
REVISION = "0011"


class WrongSchema(SQLAlchemyError):
    """Like an outage, it fails no work: all goes on once the operator has put it right."""


def check(ask: Callable[[str], Any], migrated: bool = False) -> None:
    """`ask` returns the first value of a query. `migrated`: it is known to have some schema."""
    migrated = migrated or ask("SELECT to_regclass('alembic_version')")
    found = ask(_FOUND) if migrated else ""
    if found > REVISION:
        raise WrongSchema(
            f"A later Burstfront wrote this database (schema {found}; this one reads {REVISION}), "
            "so it is left untouched. Upgrade Burstfront."
        )
    if found < REVISION:
        state = f"schema {found}" if found else "no schema"
        raise WrongSchema(
            f"The database has {state}, and this Burstfront needs {REVISION}. "
            "Run `burstfront migrate`."
        )
