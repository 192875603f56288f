"""A private Redis, on loopback and behind a password. It stores nothing: Postgres is the truth."""

import contextlib
import os
import shutil
from collections.abc import Iterator

import redis

from burstfront.stack.folder import DataFolder, write_private
from burstfront.stack.ports import HOST
from burstfront.stack.process import ChildProgram, StackError
from burstfront.stack.supervisor import Supervisor
from burstfront.store.queue.wakeups import connect_to_redis


def find_redis() -> str:
    program = shutil.which("redis-server") or shutil.which("valkey-server")
    if program is None:
        raise StackError(
            "Found no redis-server. Install Redis (Debian, Ubuntu: apt-get install redis-server; "
            "Fedora: dnf install valkey; macOS: brew install redis), or set BURSTFRONT_REDIS_URL "
            "to a server of your own."
        )
    return program


def check_redis(url: str) -> None:
    try:
        with connect_to_redis(url, timeout_seconds=5) as client:
            client.ping()
    except (redis.RedisError, TypeError, ValueError) as error:
        raise StackError(f"Check BURSTFRONT_REDIS_URL. Redis cannot be used: {error}") from error


class RedisServer:
    name = "redis"

    def __init__(self, folder: DataFolder, port: int) -> None:
        self._folder = folder
        self._port = port
        self._password = folder.password(self.name)
        self._program = find_redis()

    def url(self) -> str:
        return f"redis://:{self._password}@{HOST}:{self._port}/0"

    def is_ready(self) -> bool:
        try:
            check_redis(self.url())
        except StackError:
            return False
        return True

    @contextlib.contextmanager
    def running(self, supervisor: Supervisor) -> Iterator[None]:
        # In a file, because every local user can read a command line.
        config = self._folder.path / "redis.conf"
        lines = [f"bind {HOST}", f"port {self._port}", f"requirepass {self._password}", 'save ""']
        write_private(config, "\n".join(lines))
        command = [self._program, str(config), "--dir", str(self._folder.path)]
        environment = {"PATH": os.defpath, "LC_ALL": "C"}
        supervisor.start(ChildProgram(self.name, command, environment, self._folder.log(self.name)))
        try:
            supervisor.wait_until(self.name, self.is_ready)
            yield
        finally:
            supervisor.stop([self.name])
