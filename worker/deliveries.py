"""Delivering webhooks, each attempt in a thread of its own, so that none waits for another."""

import logging
import threading
from collections import Counter
from typing import NoReturn

from sqlalchemy.exc import SQLAlchemyError

from burstfront.settings import Settings
from burstfront.store.database.connection import Database
from burstfront.store.webhooks import outbox
from burstfront.store.webhooks.outbox import Attempt
from burstfront.webhooks.sending import Message, Outcome, send

log = logging.getLogger(__name__)

# Each takes up to four file descriptors, of which a process commonly has 1,024.
_AT_ONCE = 200
_AT_ONCE_PER_WEBHOOK = 2


class Deliverer:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.database = Database(settings.database_url)
        self._sending: dict[threading.Thread, str] = {}
        self._one_ended = threading.Event()

    def run(self) -> NoReturn:
        """It can be ended at any moment."""
        while True:
            self._one_ended.clear()
            try:
                if outbox.any_due(self.database) and self.start_due():
                    continue
            except SQLAlchemyError as error:
                log.warning("Could not look for events to deliver", extra={"cause": str(error)})
            except Exception:  # The sweep would go on without this thread, and nobody would know.
                log.exception("Could not start a delivery")
            self._one_ended.wait(self._settings.sweep_seconds)

    def start_due(self) -> list[threading.Thread]:
        """Start one more attempt for each webhook that has room for it."""
        counts = Counter(self._sending.copy().values())
        busy = [webhook for webhook, count in counts.items() if count >= _AT_ONCE_PER_WEBHOOK]
        seconds = self._settings.webhook_timeout_seconds + self._settings.lease_seconds
        with self.database.statements() as session:
            attempts = outbox.claim(session, busy, _AT_ONCE - counts.total(), seconds)
        threads = [threading.Thread(target=self._try, args=(a,), daemon=True) for a in attempts]
        for thread, attempt in zip(threads, attempts, strict=True):
            self._sending[thread] = attempt.webhook_id
            thread.start()
        return threads

    def _try(self, attempt: Attempt) -> None:
        fields = {"webhook_id": attempt.webhook_id, "delivery_id": attempt.delivery_id}
        try:
            outcome = self._send(attempt)
            with self.database.statements() as session:
                outbox.record(session, attempt, *outcome)
            log.info("Webhook called", extra={**fields, **outcome._asdict()})
        except SQLAlchemyError:
            log.warning("Could not record a delivery, so it will be repeated", extra=fields)
        finally:
            del self._sending[threading.current_thread()]
            self._one_ended.set()

    def _send(self, attempt: Attempt) -> Outcome:
        settings = self._settings
        message = Message(attempt.delivery_id, attempt.url, attempt.secret, attempt.body)
        try:
            return send(message, settings.webhook_allowed_hosts, settings.webhook_timeout_seconds)
        except Exception:
            log.exception("A delivery crashed", extra={"delivery_id": attempt.delivery_id})
            return Outcome(None, "The server failed. Its operator will find why in the log.")
