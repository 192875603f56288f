"""The most frequent queries, without the cost of SQLAlchemy or of planning each time."""

from collections import namedtuple
from typing import Any

import psycopg2
from sqlalchemy import Select, exc
from sqlalchemy.dialects.postgresql.psycopg2 import PGDialect_psycopg2

from burstfront.store.database.columns import storable
from burstfront.store.database.connection import Database


class Prepared:
    """A query for at most one row, with text parameters or with constants, but not both.

    Behind a pooler it is sent whole, since the next session would not know its name.
    """

    def __init__(self, name: str, query: Select[*tuple[Any, ...]]) -> None:
        has_parameters = any(each.required for each in query.compile().binds.values())
        options = {"literal_binds": not has_parameters}
        whole, numbered = (
            query.compile(dialect=PGDialect_psycopg2(paramstyle=style), compile_kwargs=options)
            for style in ("pyformat", "numeric_dollar")
        )
        parameters = ", ".join(f"%({each})s" for each in numbered.positiontup or ())
        self._whole = str(whole)
        self._prepare = f"PREPARE {name} AS {numbered}"
        self._execute = f"EXECUTE {name}({parameters})" if parameters else f"EXECUTE {name}"
        self._row = namedtuple("Row", query.selected_columns.keys())  # type: ignore[misc]

    def first(self, database: Database, **parameters: str) -> Any:
        values = {name: storable(value) for name, value in parameters.items()}
        try:
            row = self._fetch(database, values)
        except psycopg2.Error as error:
            database.engine.dispose()  # If one connection is broken, the others probably are.
            raise exc.OperationalError(None, None, error, connection_invalidated=True) from error
        return None if row is None else self._row(*row)

    def _fetch(self, database: Database, values: dict[str, str]) -> tuple[Any, ...] | None:
        connection = database.engine.raw_connection()
        try:
            cursor, pooled = connection.cursor(), connection.pooled
            if not pooled and self not in connection.info:
                cursor.execute(self._prepare)
                connection.info[self] = True
            cursor.execute(self._whole if pooled else self._execute, values)
            return cursor.fetchone()
        except psycopg2.Error:
            connection.invalidate()
            raise
        finally:
            connection.close()
