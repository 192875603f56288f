"""Waking work whose wake-up was lost or whose lease has lapsed, and removing what is too old."""

import itertools
import logging
import time

from sqlalchemy.exc import SQLAlchemyError

from burstfront.settings import Settings
from burstfront.store.cache import response_cache
from burstfront.store.database.connection import Database
from burstfront.store.jobs import jobs
from burstfront.store.queue import leases
from burstfront.store.queue.wakeups import Wakeups
from burstfront.store.webhooks import outbox

log = logging.getLogger(__name__)

_SWEEPS_PER_CLEANING = 10


class Sweep:
    """A plain loop and not a Celery task, since it must run when Redis has lost every task."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.database = Database(settings.database_url)
        self._wakeups = Wakeups(settings.redis_url)
        self._unreadable = 0

    def run(self) -> None:
        """It can be ended at any moment."""
        for count in itertools.count():
            try:
                self.wake()
                if count % _SWEEPS_PER_CLEANING == 0:
                    self.clean()
            except SQLAlchemyError as error:
                log.warning("Could not sweep", extra={"cause": str(error)})
            time.sleep(self._settings.sweep_seconds)

    def wake(self) -> None:
        for queue, count in leases.waiting(self.database).items():
            if count:
                self._wakeups.top_up(queue, count)

    def clean(self) -> None:
        days = self._settings.retention_days
        with self.database.statements() as session:
            self._report_unreadable(leases.unreadable(session, leases.RUNS))
            response_cache.trim(session, self._settings.answer_cache_bytes)
            outbox.trim(session)
            expired = [] if days is None else jobs.expired(session, days)
        for job_id, map_id in expired:
            with self.database.transaction() as session:
                jobs.delete_job(session, job_id, map_id)
            log.info("Job expired", extra={"job_id": job_id})

    def _report_unreadable(self, runs: int) -> None:
        if runs > self._unreadable:
            message = "A later Burstfront saved these runs, so they wait. Upgrade Burstfront."
            log.error(message, extra={"runs": runs})
        self._unreadable = runs
