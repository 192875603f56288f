"""The real programs that stand around the service in a deployment, each on loopback."""

import contextlib
import os
import pwd
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path
from types import SimpleNamespace

import pytest
from psycopg2.extensions import parse_dsn

from burstfront.stack.ports import HOST, free_port, is_free
from burstfront.stack.process import ChildProgram
from burstfront.stack.redis_server import find_redis
from burstfront.stack.supervisor import Supervisor


@pytest.fixture(scope="session")
def host():
    """`host.serve(port, *command)` starts a server, whose files are in `host.folder`."""
    # PgBouncer refuses root, and nobody else may enter pytest's own folders.
    account = pwd.getpwnam("nobody") if os.geteuid() == 0 else None

    def serve(port, name, *arguments):
        program = shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin")
        if program is None:
            pytest.skip(f"needs {name}, which `./run test` installs")
        if account:
            for path in (folder, *folder.iterdir()):
                os.chown(path, account.pw_uid, account.pw_gid)
        command, log = [program, *map(str, arguments)], folder / f"{port}.log"
        supervisor.start(
            ChildProgram(str(port), command, {}, log, orphan_signal=signal.SIGTERM, account=account)
        )
        supervisor.wait_until(str(port), lambda: not is_free(port))

    with tempfile.TemporaryDirectory() as name, contextlib.closing(Supervisor()) as supervisor:
        folder = Path(name)
        yield SimpleNamespace(folder=folder, serve=serve)


@pytest.fixture(scope="session")
def tls(host):
    """A self-signed certificate for 127.0.0.1, and its key."""
    files = SimpleNamespace(certificate=host.folder / "tls.pem", key=host.folder / "tls.key")
    options = "req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=test"
    names = ["-addext", f"subjectAltName=IP:{HOST}", "-out", files.certificate]
    command = ["openssl", *options.split(), *names, "-keyout", files.key]
    subprocess.run(command, check=True, capture_output=True)
    return files


@pytest.fixture(scope="session")
def tls_redis(host, tls):
    """The URL of a Redis that speaks only TLS, with no database and no options."""
    port = free_port()
    options = f"--bind {HOST} --port 0 --tls-port {port} --tls-auth-clients no --requirepass secret"
    files = ["--tls-cert-file", tls.certificate, "--tls-key-file", tls.key, "--dir", host.folder]
    host.serve(port, find_redis(), *options.split(), *files)
    return f"rediss://:secret@{HOST}:{port}"


@pytest.fixture(scope="session")
def pgbouncer(host):
    """`pgbouncer(url, mode)` is the URL of that database through a PgBouncer as it is shipped."""

    def in_front_of(url, mode):
        server, port = parse_dsn(url), free_port()
        users, config = host.folder / f"{port}.users", host.folder / f"{port}.ini"
        users.write_text('"{user}" "{password}"\n'.format(**server))
        config.write_text(
            f"[databases]\n* = host={HOST} port={server['port']}\n"
            f"[pgbouncer]\nlisten_addr = {HOST}\nlisten_port = {port}\nunix_socket_dir =\n"
            f"auth_type = scram-sha-256\nauth_file = {users}\npool_mode = {mode}\n"
            # So that consecutive transactions of a client do meet different sessions.
            "server_round_robin = 1\n"
        )
        host.serve(port, "pgbouncer", config)
        return url.replace(f":{server['port']}/", f":{port}/")

    return in_front_of
