"""What searches and ingests have in common: claim work, keep its lease, and survive faults."""

import contextlib
import itertools
import logging
import math
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from typing import Any, ClassVar

from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session

from burstfront.disk import DiskFull
from burstfront.settings import Settings
from burstfront.store.database.connection import Database, lift_statement_timeout
from burstfront.store.database.failures import is_dropped, is_outage, refusal
from burstfront.store.errors import LeaseLost
from burstfront.store.problem_details import problem
from burstfront.store.queue import leases
from burstfront.store.queue.leases import Lease, Work

log = logging.getLogger(__name__)

_BEATS_PER_LEASE = 5
# Between renewals, a read that costs far less finds out whether the work was cancelled.
_CANCELLATION_POLL_SECONDS = 0.5
_OUTAGE_POLL_SECONDS = 0.25
_FULL_DISK_SECONDS = 3
_OUTAGE_POLLS = 14_400


class Crashed(Exception):
    """The work took down the process that did it."""


class HandBack(Exception):
    """The worker cannot go on, through no fault of the work."""


class Worker(ABC):
    work: ClassVar[Work]
    subject: ClassVar[str]
    advice: ClassVar[str]

    def __init__(self, settings: Settings, stopping: Callable[[], bool]) -> None:
        self.settings = settings
        self.database = Database(settings.database_url)
        self.stopping = stopping

    @abstractmethod
    def do(self, lease: Lease) -> None:
        """Do one slice or one ingest, and release its lease."""

    @abstractmethod
    def fail(self, session: Session, lease: Lease, error: Mapping[str, Any]) -> None:
        """End the work for good."""

    def work_until_idle(self) -> None:
        """Go on while anything waits. If PostgreSQL is down, the sweep wakes this worker later."""
        try:
            while not self.stopping() and (lease := self.database.retry_stale(self._claim)):
                self._work_on(lease)
        except SQLAlchemyError as error:
            if not is_outage(error):
                raise
            log.warning("PostgreSQL is unavailable", extra={"cause": str(error)})

    @contextlib.contextmanager
    def keeping(self, lease: Lease) -> Iterator[threading.Event]:
        """Renew the lease during the block. The event is set if it is lost."""
        lost, done = threading.Event(), threading.Event()
        thread = threading.Thread(target=self._beat, args=(lease, lost, done), daemon=True)
        thread.start()
        try:
            yield lost
        finally:
            done.set()
            thread.join()

    def fields(self, lease: Lease) -> dict[str, object]:
        return dict(zip((f"{self.subject}_id", "run"), lease.key, strict=False))

    def _claim(self) -> Lease | None:
        self.database.check_schema()
        with self.database.statements() as session:
            return leases.claim(session, self.work, self.settings.lease_seconds)

    def _work_on(self, lease: Lease) -> None:
        try:
            self._try(lease)
        except LeaseLost:
            log.info("The work was cancelled or has changed hands", extra=self.fields(lease))
            self._write_despite_outage(lambda session: leases.forgive_attempt(session, lease))

    def _try(self, lease: Lease) -> None:
        if lease.failed_attempts >= self.settings.max_attempts:
            self._give_up(lease, "its worker died or went silent")
            return
        if lease.failed_attempts:
            log.warning(
                "Trying again",
                extra={**self.fields(lease), "failed_attempts": lease.failed_attempts},
            )
        try:
            self.do(lease)
        except LeaseLost:
            raise
        except DiskFull:
            log.error("There is no room in TMPDIR, so the work waits", extra=self.fields(lease))
            self._write_despite_outage(
                lambda session: leases.put_off(session, lease, _FULL_DISK_SECONDS)
            )
        except Exception as error:
            if is_blameless(error):
                log.warning("Handing the work back", extra=self.fields(lease))
                self._write_despite_outage(lambda session: leases.release(session, lease))
            else:
                log.exception("The work crashed", extra=self.fields(lease))
                self._count_failure(lease, reason_for(error))

    def _count_failure(self, lease: Lease, reason: str) -> None:
        failed_attempts = lease.failed_attempts + 1
        if failed_attempts >= self.settings.max_attempts:
            self._give_up(lease, reason)
        else:
            self._write_despite_outage(
                lambda session: leases.release(session, lease, failed_attempts=failed_attempts)
            )

    def _give_up(self, lease: Lease, reason: str) -> None:
        advice = "Tell the operator." if reason.startswith("PostgreSQL") else self.advice
        detail = (
            f"This {self.subject} was given up after {self.settings.max_attempts} attempts in a "
            f"row. In the last, {reason}. {advice}"
        )
        self._write_despite_outage(lambda session: self.fail(session, lease, problem(500, detail)))
        log.error(detail, extra=self.fields(lease))

    def _write_despite_outage(self, write: Callable[[Session], None]) -> None:
        """Wait out an outage, so that it is not taken for this worker's death."""
        for polls_left in reversed(range(_OUTAGE_POLLS)):
            try:
                with self.database.transaction() as session:
                    lift_statement_timeout(session)
                    return write(session)
            except SQLAlchemyError as error:
                if not is_outage(error) or not polls_left or self.stopping():
                    raise
            time.sleep(_OUTAGE_POLL_SECONDS)

    def _beat(self, lease: Lease, lost: threading.Event, done: threading.Event) -> None:
        between_beats = self.settings.lease_seconds / _BEATS_PER_LEASE
        polls = math.ceil(between_beats / _CANCELLATION_POLL_SECONDS)
        for count in itertools.count(1):
            if done.wait(between_beats / polls):
                return
            try:
                if count % polls:
                    leases.check(self.database, lease)
                    continue
                with self.database.statements() as session:
                    leases.renew(session, lease, self.settings.lease_seconds)
            except LeaseLost:
                lost.set()
                return
            except SQLAlchemyError:
                log.warning("Could not renew the lease", extra=self.fields(lease))


def is_blameless(error: Exception) -> bool:
    """A dropped connection is not: like a worker's death, the work may cause it every time."""
    return isinstance(error, HandBack) or (is_outage(error) and not is_dropped(error))


def reason_for(error: Exception) -> str:
    """For the user. The text of an unforeseen error is for the operator's log alone."""
    if isinstance(error, Crashed):
        return str(error)
    if isinstance(error, MemoryError):
        return "the worker ran out of memory"
    return refusal(error) or f"the worker met an internal error ({type(error).__name__})"
