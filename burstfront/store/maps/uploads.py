"""Uploaded files, which travel through PostgreSQL because API and workers share no disk."""

import itertools
from collections.abc import Mapping
from dataclasses import asdict
from io import SEEK_END
from pathlib import Path
from typing import IO

from sqlalchemy import insert, select
from sqlalchemy.orm import Session

from burstfront.errors import BurstfrontError
from burstfront.maps.limits import Limits
from burstfront.maps.options import MapOptions
from burstfront.maps.readers.json_file import limit_passed
from burstfront.store.accounts.quotas import Quotas, check_storage
from burstfront.store.database.models import Map, UploadChunk
from burstfront.store.problem_details import problem_of
from burstfront.store.queue.idempotency import Submission, earlier
from burstfront.store.webhooks import outbox

_CHUNK_BYTES = 2**20
_SLOW_TO_STORE = 2**24


def early_refusal(file: IO[bytes], limits: Limits) -> BurstfrontError | None:
    """Counting a large JSON map's brackets takes a fraction of the time that storing it would."""
    return limit_passed(file, limits) if file.seek(0, SEEK_END) > _SLOW_TO_STORE else None


def accept(
    session: Session,
    submission: Submission,
    quotas: Quotas,
    name: str,
    options: MapOptions,
    files: Mapping[str, IO[bytes]],
    refusal: BurstfrontError | None = None,
) -> Map:
    """Queue a map for ingest, or return the one that an earlier try queued.

    With a `refusal`, the map has failed from the start, and its files are not kept.
    """
    if row := earlier(session, Map, submission):
        return row
    row = Map(**submission._asdict(), name=name, options=asdict(options))
    if refusal:
        row.status, row.error = "failed", problem_of(refusal)
    session.add(row)
    session.flush()
    if refusal:
        outbox.announce(session, row)
        return row
    row.stored_bytes = sum(store_chunks(session, row.id, *entry) for entry in files.items())
    check_storage(session, row.user_id, quotas)
    return row


def fetch(session: Session, map_id: str, field: str, folder: Path) -> Path | None:
    """Write one of a map's files into `folder`; None if it was not sent."""
    path = folder / field
    chunks = select(UploadChunk.data).filter_by(map_id=map_id, field=field)
    with path.open("wb") as file:
        for position in itertools.count():
            data = session.scalar(chunks.filter_by(position=position))
            if data is None:
                break
            file.write(data)
    return path if position else None


def store_chunks(session: Session, map_id: str, field: str, file: IO[bytes]) -> int:
    """The last chunk is short, and may be empty, so that an empty file has one too."""
    file.seek(0)
    for position in itertools.count():
        data = file.read(_CHUNK_BYTES)
        chunk = {"map_id": map_id, "field": field, "position": position, "data": data}
        session.execute(insert(UploadChunk), chunk)
        if len(data) < _CHUNK_BYTES:
            break
    return file.tell()
