"""The base class and the kinds of column that the tables share."""

import re
import secrets
from datetime import datetime
from typing import Annotated, Any, ClassVar

from sqlalchemy import (
    JSON,
    BigInteger,
    ColumnElement,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    Identity,
    MetaData,
    Text,
    TypeDecorator,
    func,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def storable(text: str) -> str:
    """NUL and lone surrogates, which PostgreSQL refuses, become U+FFFD."""
    return _UNSTORABLE.sub("\ufffd", text)


class StorableText(TypeDecorator[str]):
    impl = Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: Dialect) -> str | None:
        return value if value is None else storable(value)


def new_id() -> str:
    return secrets.token_hex(12)


def belongs_to(column: str, **options: Any) -> Any:
    """A reference whose row is deleted with the row that it names."""
    return mapped_column(ForeignKey(column, ondelete="CASCADE"), **options)


Id = Annotated[str, mapped_column(primary_key=True, default=new_id)]
Count = Annotated[int, mapped_column(BigInteger, default=0)]
# `json`, unlike `jsonb`, keeps the order of keys and accepts every escape, that of NUL included.
Document = Annotated[dict[str, Any], mapped_column(JSON(none_as_null=True))]
Items = Annotated[list[Any], mapped_column(JSON, default=list)]


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "ix": "%(table_name)s_%(column_0_N_name)s_index",
            "uq": "%(table_name)s_%(column_0_N_name)s_key",
        }
    )
    type_annotation_map: ClassVar = {
        str: StorableText,
        float: Double,
        datetime: DateTime(timezone=True),
    }


class Listed:
    """A row that the API lists, newest first by `serial`."""

    id: Mapped[Id] = mapped_column(sort_order=-2)
    serial: Mapped[int] = mapped_column(BigInteger, Identity(), sort_order=-1)
    created_at: Mapped[datetime] = mapped_column(server_default=func.now(), sort_order=-1)


class Owned(Listed):
    user_id: Mapped[str] = belongs_to("users.id", sort_order=-1)


class HandedIn(Owned):
    """What a user sends to be stored, perhaps twice."""

    idempotency_key: Mapped[str | None]
    request_digest: Mapped[str | None]
    stored_bytes: Mapped[Count]
    warnings: Mapped[Items]


class Submitted(HandedIn):
    """An upload or a job, which a worker then takes up."""

    status: Mapped[str] = mapped_column(default="queued")
    error: Mapped[Document | None]


class Expiring:
    """A key or a link, which stops working at `expires_at` by the database's clock."""

    expires_at: Mapped[datetime | None]

    @classmethod
    def is_live(cls) -> ColumnElement[bool]:
        return cls.expires_at.is_(None) | (cls.expires_at > func.now())


class Leased:
    """Work that one worker at a time may do. See `leases`."""

    lease_token: Mapped[str | None]
    lease_until: Mapped[datetime | None]
    failed_attempts: Mapped[Count]
    waiting_since: Mapped[datetime] = mapped_column(server_default=func.now())
    due_at: Mapped[datetime] = mapped_column(server_default=func.now())


class Progressing:
    fraction: Mapped[float] = mapped_column(default=0.0)
    bursts: Mapped[Count]
    steps: Mapped[Count]
    cpu_seconds: Mapped[float] = mapped_column(default=0.0)
    stop_reason: Mapped[str | None]
    thinned: Mapped[bool] = mapped_column(default=False)
