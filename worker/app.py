"""The Celery application of one worker."""

import logging
import socket
from collections.abc import Callable

from celery import Celery
from celery.apps.worker import Worker as CeleryWorker
from celery.worker.consumer import Consumer
from kombu import Connection

from burstfront.store.queue.wakeups import celery_app

from .base import Worker
from .stopping import Shutdown

log = logging.getLogger(__name__)

_REDIS_TIMEOUT_SECONDS = 10


class _SteadyConsumer(Consumer):
    def ensure_connected(self, conn: Connection) -> Connection:
        """Try every second. Celery's own pauses grow to 30 s, and work would wait that long."""

        def report(error: Exception, _: float) -> None:
            log.warning("Waiting for Redis", extra={"cause": str(error)})

        conn.ensure_connection(report, interval_start=1, interval_step=0)
        self.first_connection_attempt = False
        return conn


class _EmbeddedWorker(CeleryWorker):
    """Leaves logging and signals to this program, so that all its output is JSON."""

    def setup_logging(self, colorize: bool | None = None) -> None:
        pass

    def install_platform_tweaks(self, worker: CeleryWorker) -> None:
        pass


def create_app(worker: Worker, shutdown: Shutdown) -> Celery:
    """Its one task does the worker's kind of work until none waits."""
    app = celery_app(worker.settings.redis_url, _REDIS_TIMEOUT_SECONDS)
    app.conf.update(
        broker_connection_retry_on_startup=True,
        broker_channel_error_retry=True,
        worker_cancel_long_running_tasks_on_connection_loss=True,
        worker_enable_remote_control=False,
        worker_redirect_stdouts=False,
    )

    @app.task(name=worker.work.queue.task)
    def work_until_idle() -> None:
        with shutdown.put_off():
            worker.work_until_idle()

    return app


def consume(worker: Worker, shutdown: Shutdown, on_ready: Callable[[], None]) -> None:
    """Tasks run in this process, so there is no pool whose children a SIGKILL could orphan."""
    worker.database.give_up_on_a_frozen_server()
    queue = worker.work.queue.name
    _EmbeddedWorker(
        app=create_app(worker, shutdown),
        hostname=f"{queue}@{socket.gethostname()}",
        queues=[queue],
        pool_cls="solo",
        concurrency=1,
        consumer_cls=_SteadyConsumer,
        ready_callback=lambda _: on_ready(),
        quiet=True,
        without_gossip=True,
        without_heartbeat=True,
        without_mingle=True,
    ).start()
