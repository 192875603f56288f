"""A private PostgreSQL cluster with PostGIS, on loopback and behind a password."""

import contextlib
import os
import pwd
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import psutil
import psycopg2

from burstfront.stack.folder import DataFolder
from burstfront.stack.ports import HOST
from burstfront.stack.process import ChildProgram, StackError
from burstfront.stack.supervisor import Supervisor

OLDEST_VERSION = 15
ROLE = DATABASE = "burstfront"
_HOW_TO_INSTALL = (
    f"Install PostgreSQL {OLDEST_VERSION} or later with PostGIS (Debian, Ubuntu: apt-get install "
    "postgresql postgresql-postgis; Fedora: dnf install postgresql-server postgis; macOS: brew "
    "install postgis), or set BURSTFRONT_DATABASE_URL to a server of your own."
)
_INSTALL_PATTERNS = (
    "usr/lib/postgresql/*/bin/initdb",
    "usr/pgsql-*/bin/initdb",
    "opt/homebrew/opt/postgresql*/bin/initdb",
    "usr/local/opt/postgresql*/bin/initdb",
)
_SETTINGS = {
    "listen_addresses": HOST,
    "unix_socket_directories": "",
    "max_connections": "300",
    "shared_buffers": "256MB",
    "jit": "off",
}
_ENVIRONMENT = {"PATH": os.defpath, "LC_ALL": "C"}


def find_programs(version: int | None = None) -> Path:
    """The folder of the newest PostgreSQL that has PostGIS, or of the given major version."""
    found = [path for pattern in _INSTALL_PATTERNS for path in Path("/").glob(pattern)]
    if on_path := shutil.which("initdb"):
        found.append(Path(on_path))
    folders = {path.resolve().parent for path in found}
    usable = {_major_version(folder): folder for folder in folders if _has_postgis(folder)}
    if version is not None:
        if version not in usable:
            raise StackError(
                f"This data was written by PostgreSQL {version}, which is not installed with "
                "PostGIS. Install that version, or choose another --data."
            )
        return usable[version]
    if max(usable, default=0) < OLDEST_VERSION:
        raise StackError(f"Found no PostgreSQL with PostGIS. {_HOW_TO_INSTALL}")
    return usable[max(usable)]


def _output(*command: str | Path) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout.strip()


def _major_version(folder: Path) -> int:
    # "postgres (PostgreSQL) 15.18 (Debian ...)", or "18beta1"
    version = _output(folder / "postgres", "--version").split()[2]
    return int(version[:2].rstrip("."))


def _has_postgis(folder: Path) -> bool:
    if not (folder / "pg_config").exists():
        return True  # cannot tell; creating the extension will
    return Path(_output(folder / "pg_config", "--sharedir"), "extension/postgis.control").exists()


class Postgres:
    name = "postgres"

    def __init__(self, folder: DataFolder, port: int) -> None:
        self._folder = folder
        self._cluster = folder.path / "postgres"
        self._port = port
        self._password = folder.password(self.name)
        version_file = self._cluster / "PG_VERSION"
        version = int(version_file.read_text()) if version_file.exists() else None
        self.programs = find_programs(version)
        self._account = _unprivileged_account(self._cluster)

    def url(self, database: str = DATABASE) -> str:
        return (
            f"postgresql://{ROLE}:{self._password}@{HOST}:{self._port}/{database}?sslmode=disable"
        )

    def is_ready(self) -> bool:
        try:
            psycopg2.connect(self.url("postgres"), connect_timeout=2).close()
        except psycopg2.OperationalError:
            return False
        return True

    @contextlib.contextmanager
    def running(self, supervisor: Supervisor) -> Iterator[None]:
        if not self._cluster.exists():
            self._create_cluster(supervisor)
        with self._reachable(self._cluster) as (path, fd):
            options = [f"--{name}={value}" for name, value in _SETTINGS.items()]
            command = [str(self.programs / "postgres"), "-D", path, "-p", str(self._port), *options]
            supervisor.start(self._program(command, fd))
            try:
                supervisor.wait_until(self.name, self.is_ready)
                self.create_database(DATABASE)
                yield
            finally:
                supervisor.stop([self.name])

    def create_database(self, name: str) -> None:
        with contextlib.closing(psycopg2.connect(self.url("postgres"))) as connection:
            connection.autocommit = True
            cursor = connection.cursor()
            cursor.execute("SELECT FROM pg_database WHERE datname = %s", [name])
            if not cursor.rowcount:
                cursor.execute(f"CREATE DATABASE {psycopg2.extensions.quote_ident(name, cursor)}")

    def _program(self, command: list[str], *fds: int) -> ChildProgram:
        return ChildProgram(
            self.name,
            command,
            _ENVIRONMENT,
            self._folder.log(self.name),
            stop_signal=signal.SIGINT,  # "fast" shutdown, which does not wait for clients
            orphan_signal=signal.SIGQUIT,  # "immediate": unlike SIGKILL, it frees shared memory
            account=self._account,
            inherited_fds=fds,
            before_start=self._remove_stale_pid_file,
        )

    def _create_cluster(self, supervisor: Supervisor) -> None:
        """Build it under another name, so that an interrupted start leaves no half cluster."""
        draft = self._cluster.with_name("postgres.new")
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(mode=0o700)
        password_fd, writer = os.pipe()
        os.write(writer, f"{self._password}\n".encode())
        os.close(writer)
        if self._account:
            for target in (draft, password_fd):
                os.chown(target, self._account.pw_uid, self._account.pw_gid)
        with os.fdopen(password_fd), self._reachable(draft) as (path, fd):
            command = [
                str(self.programs / "initdb"),
                f"--pgdata={path}",
                f"--username={ROLE}",
                f"--pwfile=/dev/fd/{password_fd}",
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C",
            ]
            supervisor.run_once(self._program(command, fd, password_fd))
        draft.rename(self._cluster)

    @contextlib.contextmanager
    def _reachable(self, folder: Path) -> Iterator[tuple[str, int]]:
        """A path by which Postgres's account can reach a folder, and the descriptor behind it.

        That account may be unable to enter the folders above (/root, say). A path through an
        inherited descriptor skips them, so nobody's permissions need to be widened.
        """
        fd = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
        try:
            by_descriptor = self._account and sys.platform == "linux"
            yield (f"/proc/self/fd/{fd}" if by_descriptor else str(folder)), fd
        finally:
            os.close(fd)

    def _remove_stale_pid_file(self) -> None:
        """Postgres takes a zombie, or any process that has reused its pid, for itself."""
        pid_file = self._cluster / "postmaster.pid"
        with contextlib.suppress(FileNotFoundError, ValueError, psutil.Error):
            process = psutil.Process(int(pid_file.read_text().partition("\n")[0]))
            if process.status() != psutil.STATUS_ZOMBIE and process.name() == "postgres":
                return
        pid_file.unlink(missing_ok=True)


def _unprivileged_account(cluster: Path) -> pwd.struct_passwd | None:
    """Postgres refuses to run as root. It runs as its data's owner, else as a system account."""
    if os.geteuid() != 0:
        return None
    with contextlib.suppress(FileNotFoundError, KeyError):
        if owner := cluster.stat().st_uid:
            return pwd.getpwuid(owner)
    for name in ("postgres", "nobody"):
        with contextlib.suppress(KeyError):
            return pwd.getpwnam(name)
    raise StackError("PostgreSQL cannot run as root. Add a user named postgres, or run as another.")
