"""`python -m burstfront.service`: the API under gunicorn."""

import argparse
import gc
import logging
import os
import shutil
import sys
import tempfile
from typing import Any

from flask import Flask
from gunicorn import util
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

from burstfront import startup
from burstfront.settings import Settings

from .http.server import most_connections, write_problem

# The default is 5 ms, for which a poll would wait at each of its many turns beside a costly answer.
_SWITCH_SECONDS = 0.001
_MEMORY_FOLDER = "/dev/shm"


class _RootLogger(Logger):
    """gunicorn's own messages, in the form of all the others."""

    def setup(self, cfg: Any) -> None:
        self.cfg = cfg
        self.loglevel = logging.INFO
        self.error_log.setLevel(self.loglevel)
        self.error_log.propagate = True


class Server(BaseApplication):
    def __init__(self, settings: Settings, host: str, port: int) -> None:
        self.settings = settings
        self._bind = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
        # The metrics' files are mapped into memory, so a full disk would end the process.
        self._scratch = _MEMORY_FOLDER if os.access(_MEMORY_FOLDER, os.W_OK) else None
        self._metrics = tempfile.mkdtemp(prefix="burstfront-metrics-", dir=self._scratch)
        super().__init__()

    def load_config(self) -> None:
        options = {
            "bind": self._bind,
            "workers": self.settings.api_processes,
            "worker_class": "burstfront.service.http.server.StallProofWorker",
            "threads": self.settings.api_threads,
            "worker_connections": most_connections(),
            "worker_tmp_dir": self._scratch,
            "limit_request_line": 8_190,
            "preload_app": True,
            # Longer than a proxy's idle time, so that it never reuses a connection being closed.
            "keepalive": 75,
            "timeout": 120,
            "graceful_timeout": 10,
            "logger_class": _RootLogger,
            "control_socket_disable": True,
            "on_exit": lambda _: shutil.rmtree(self._metrics, ignore_errors=True),
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> Flask:
        # prometheus_client reads this as it is imported.
        os.environ["PROMETHEUS_MULTIPROC_DIR"] = self._metrics
        with startup.importing():
            from burstfront.search.compile import compile_kernels

            from .app import create_app
        compile_kernels()
        app = create_app(self.settings)
        app.extensions["burstfront"].database.give_up_on_a_frozen_server()
        gc.freeze()  # The forks share the loaded kernels too.
        return app


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m burstfront.service", description=__doc__)
    parser.add_argument("--host", default="127.0.0.1")
    parser.add_argument("--port", type=int, default=8000)
    arguments = parser.parse_args()
    sys.setswitchinterval(_SWITCH_SECONDS)
    util.write_error = write_problem
    Server(startup.configure(), arguments.host, arguments.port).run()


if __name__ == "__main__":
    main()
