"""Lists, newest first, paged by position so that no page is slower than the first."""

from collections.abc import Callable, Sequence
from typing import Any
from urllib.parse import urlencode

from flask import request
from pydantic import BaseModel, Field, create_model
from sqlalchemy import ColumnElement

from burstfront.store.database.lookup import ListedRow, newest

from ..context import link, services


class PageQuery(BaseModel, extra="forbid"):
    limit: int = Field(50, ge=1, le=1_000, description="Items per page.")
    before: int | None = Field(None, ge=0, lt=2**53, description="Set by the `next` link.")


def list_of(item: type[BaseModel]) -> type[BaseModel]:
    """The model of what `page` returns."""
    return create_model(
        f"{item.__name__}List",
        items=list[item],  # type: ignore[valid-type]
        next=(str | None, Field(description="The URL of the next page.")),
    )


def page(
    model: type[ListedRow],
    query: PageQuery,
    describe: Callable[[ListedRow], object],
    *conditions: ColumnElement[bool],
    fitting: Callable[[Sequence[ListedRow]], int] = len,
    **equal: Any,
) -> dict[str, object]:
    """`fitting` says how many of these rows one answer may hold."""
    with services.database.statements() as session:
        rows = newest(session, model, query.limit + 1, query.before, *conditions, **equal)
    following = None
    if len(rows) > (count := fitting(rows[: query.limit])):
        rows = rows[:count]
        parameters = query.model_dump(exclude_none=True) | {"before": rows[-1].serial}
        following = link(f"{request.path}?{urlencode(parameters, doseq=True)}")
    return {"items": [describe(row) for row in rows], "next": following}
