"""Finding a user's rows: one by its id, or a page of them."""

import re
from collections.abc import Sequence
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session
from sqlalchemy.orm.interfaces import ORMOption

from burstfront.store.database.columns import Listed, Owned
from burstfront.store.errors import NotFound

OwnedRow = TypeVar("OwnedRow", bound=Owned)
ListedRow = TypeVar("ListedRow", bound=Listed)


def owned(
    session: Session, model: type[OwnedRow], user_id: str, row_id: str, lock: bool = False
) -> OwnedRow:
    query = select(model).where(model.id == row_id, model.user_id == user_id)
    row = session.scalar(query.with_for_update() if lock else query)
    if row is None:
        raise NotFound.of(re.sub("(?<=.)(?=[A-Z])", " ", model.__name__).lower())
    return row


def newest(
    session: Session,
    model: type[ListedRow],
    count: int,
    before: int | None,
    *conditions: ColumnElement[bool],
    options: Sequence[ORMOption] = (),
    **equal: Any,
) -> Sequence[ListedRow]:
    """The rows with a serial under `before`. A filter that is None is left out."""
    filters = {name: value for name, value in equal.items() if value is not None}
    query = select(model).filter_by(**filters).where(*conditions).options(*options)
    query = query.order_by(model.serial.desc()).limit(count)
    if before is not None:
        query = query.where(model.serial < before)
    return session.scalars(query).all()
