"""The whole service on one machine, started and stopped as one."""

import contextlib
import http.client
import json
import logging
import os
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Self

from burstfront.stack import database
from burstfront.stack.folder import DataFolder, write_private
from burstfront.stack.ports import HOST, free_port, is_free
from burstfront.stack.postgres import Postgres
from burstfront.stack.process import ChildProgram, StackError
from burstfront.stack.redis_server import RedisServer, check_redis
from burstfront.stack.supervisor import Supervisor

DEFAULT_PORT = 8000
DATABASE_URL, REDIS_URL = "BURSTFRONT_DATABASE_URL", "BURSTFRONT_REDIS_URL"

COMPILE_KERNELS = "from burstfront.search.compile import compile_kernels; compile_kernels()"

log = logging.getLogger(__name__)


def private_environment(**settings: object) -> dict[str, str]:
    """This process's environment with only the given settings: never the user's own servers."""
    inherited = {
        name: value for name, value in os.environ.items() if not name.startswith("BURSTFRONT_")
    }
    return inherited | {f"BURSTFRONT_{name.upper()}": str(settings[name]) for name in settings}


class Stack:
    """A context manager. It starts Postgres and Redis unless `environment` names them.

    Its programs are postgres, redis, api, ingest, sweep, and worker-1 and up. Without a `port`
    it takes the folder's last one if that is free; port 0 is any free one.
    """

    def __init__(
        self, path: Path, environment: Mapping[str, str], port: int | None = None, workers: int = 1
    ) -> None:
        self.path = path
        self.environment = dict(environment)
        self.workers = [f"worker-{number}" for number in range(1, workers + 1)]
        self._wanted_port = port

    def __enter__(self) -> Self:
        with contextlib.ExitStack() as cleanup:
            self.folder = DataFolder(self.path)
            cleanup.callback(self.folder.release)
            self.port = self._choose_port()
            self.folder.credentials.unlink(missing_ok=True)  # its presence means "ready"
            self.supervisor = Supervisor()
            cleanup.callback(self.supervisor.close)
            cleanup.callback(shutil.rmtree, self.folder.path / "tmp", ignore_errors=True)
            # First and alone, or every worker would compile the same kernels.
            with self.supervisor.meanwhile(self._program("kernels", ["-c", COMPILE_KERNELS])):
                self._start_servers(cleanup)
                self.key = self._prepare_database()
                log.info("Loading the search (a new installation compiles it for a minute or two)")
            self._start_service(cleanup)
            write_private(self.folder.credentials, json.dumps({"url": self.url, "key": self.key}))
            self._cleanup = cleanup.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    @property
    def url(self) -> str:
        return f"http://{HOST}:{self.port}"

    @property
    def database_url(self) -> str:
        return self.environment[DATABASE_URL]

    @property
    def redis_url(self) -> str:
        return self.environment[REDIS_URL]

    def wait_for(self, name: str) -> None:
        """Wait until a program can do its work."""
        self.supervisor.wait_until(name, lambda: self.is_ready(name))

    def is_ready(self, name: str) -> bool:
        if self.supervisor.pid(name) is None:
            return False
        if name == Postgres.name:
            return self.postgres.is_ready()
        if name == RedisServer.name:
            return self.redis.is_ready()
        return self._api_answers() if name == "api" else self._ready_file(name).exists()

    def _choose_port(self) -> int:
        if self._wanted_port == 0:
            return free_port()
        if self._wanted_port and not is_free(self._wanted_port):
            raise StackError(
                f"Cannot listen on port {self._wanted_port}: it is in use, or reserved for root. "
                "Choose another with --port."
            )
        port = self._wanted_port or free_port(self.folder.recall("port") or DEFAULT_PORT)
        self.folder.remember("port", port)
        return port

    def _server_port(self, server: str) -> int:
        port = free_port(self.folder.recall(f"{server}_port"))
        self.folder.remember(f"{server}_port", port)
        return port

    def _start_servers(self, cleanup: contextlib.ExitStack) -> None:
        if self.environment.get(REDIS_URL):
            check_redis(self.redis_url)
        else:
            self.redis = RedisServer(self.folder, self._server_port(RedisServer.name))
            cleanup.enter_context(self.redis.running(self.supervisor))
            self.environment[REDIS_URL] = self.redis.url()
        if not self.environment.get(DATABASE_URL):
            log.info("Starting PostgreSQL")
            self.postgres = Postgres(self.folder, self._server_port(Postgres.name))
            cleanup.enter_context(self.postgres.running(self.supervisor))
            self.environment[DATABASE_URL] = self.postgres.url()
            self.folder.remember("database_url", self.database_url)  # for psql and pg_dump

    def _prepare_database(self) -> str:
        """Migrate it, and return an administrator's key: the last one, while that is good."""
        database.migrate(self.database_url)
        key = self.folder.recall("key")
        if not (key and database.is_accepted(self.database_url, key)):
            key = database.create_admin(self.database_url, "admin")["key"]
            self.folder.remember("key", key)
        return key

    def _start_service(self, cleanup: contextlib.ExitStack) -> None:
        log.info("Starting the API and the workers")
        roles = {"ingest": "ingest", "sweep": "sweep"} | dict.fromkeys(self.workers, "search")
        commands = {"api": ["-m", "burstfront.service", "--host", HOST, "--port", str(self.port)]}
        for name, role in roles.items():
            ready_file = str(self._ready_file(name))
            commands[name] = ["-m", "burstfront.worker", role, "--ready-file", ready_file]
        cleanup.callback(self.supervisor.stop, commands)
        for name, arguments in commands.items():
            self.supervisor.start(self._program(name, arguments))
        for name in commands:
            self.wait_for(name)

    def _program(self, name: str, arguments: list[str]) -> ChildProgram:
        scratch = self._scratch(name)

        def empty_scratch() -> None:
            shutil.rmtree(scratch, ignore_errors=True)
            scratch.parent.mkdir(mode=0o700, exist_ok=True)
            scratch.mkdir(exist_ok=True)

        return ChildProgram(
            name,
            [sys.executable, *arguments],
            {**self.environment, "TMPDIR": str(scratch)},
            self.folder.log(name),
            before_start=empty_scratch,
        )

    def _scratch(self, name: str) -> Path:
        return self.folder.path / "tmp" / name

    def _ready_file(self, name: str) -> Path:
        return self._scratch(name) / "ready"

    def _api_answers(self, port: int | None = None) -> bool:
        connection = http.client.HTTPConnection(HOST, port or self.port, timeout=5)
        with (
            contextlib.closing(connection),
            contextlib.suppress(OSError, http.client.HTTPException),
        ):
            connection.request("GET", "/healthz")
            return connection.getresponse().status == http.client.OK
        return False
