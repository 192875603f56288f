"""PostgreSQL as others run it: behind a pooler, read-only, slow, far away, or with limits."""

import contextlib
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from psycopg2.extensions import parse_dsn
from sqlalchemy import exc, text

from burstfront.stack.ports import HOST, free_port
from burstfront.store.database.connection import Database
from burstfront.store.database.migrate import upgrade
from burstfront.store.jobs import archives
from tests.service.helpers import request_for, sql

IDLE_LIMIT = "idle_in_transaction_session_timeout"


def show(url, *names):
    with contextlib.closing(Database(url)) as database, database.transaction() as session:
        return [session.scalar(text(f"SHOW {name}")) for name in names]


@contextlib.contextmanager
def relay(url, address=(HOST, 0), delay=0.0, bytes_per_second=1e9):
    """The address of a way to the database that is slow to open, or slow to send."""

    def pump(source, target):
        with contextlib.suppress(OSError), source:
            while data := source.recv(2**16):
                time.sleep(len(data) / bytes_per_second)
                target.sendall(data)
            target.shutdown(socket.SHUT_WR)

    def accept():
        with contextlib.suppress(OSError):
            while client := listener.accept()[0]:
                time.sleep(delay)
                ends = client, socket.create_connection((HOST, int(parse_dsn(url)["port"])))
                for pair in (ends, ends[::-1]):
                    threading.Thread(target=pump, args=pair, daemon=True).start()

    family = socket.AF_UNIX if isinstance(address, str) else socket.AF_INET
    with socket.create_server(address, family=family) as listener:
        threading.Thread(target=accept, daemon=True).start()
        yield listener.getsockname()


def at(url, hosts):
    return url.replace(f"{HOST}:{parse_dsn(url)['port']}", hosts)


def connect_as_a_worker(url):
    """In a process of its own, since a worker's way of waiting holds for its whole process."""
    program = (
        "import sys; from burstfront.store.database.connection import Database;"
        "d = Database(sys.argv[1]); d.give_up_on_a_frozen_server(); d.check_schema()"
    )
    return subprocess.run([sys.executable, "-c", program, url], capture_output=True, text=True)


@pytest.mark.parametrize("mode", ["session", "transaction"])
def test_everything_works_through_pgbouncer(bench, pgbouncer, mode):
    bench.database_url = pgbouncer(bench.database_url, mode)
    upgrade(bench.database_url)
    client = bench.client()
    path = f"/v1/jobs/{bench.submit(client, bench.ready_map(client), runs=2)}"
    with ThreadPoolExecutor(4) as pool:
        polls = pool.map(lambda _: client.get(path).status_code, range(40))
        bench.searcher().work_until_idle()
        assert set(polls) == {200}
    assert client.get(path).json["status"] == "succeeded"
    assert client.get(f"{path}/frontier.geojson").json["features"]
    assert show(bench.database_url, IDLE_LIMIT, "timezone") == ["15s", "UTC"]
    assert bench.sql(f"SHOW {IDLE_LIMIT}") == [("0",)], "nothing is left for the pool's other users"


def test_the_options_in_the_url_hold(migrated_url):
    options = "&options=-c%20work_mem%3D7MB%20-c%20jit%3Don&application_name=mine"
    names = ("work_mem", "jit", "application_name", IDLE_LIMIT)
    assert show(migrated_url + options, *names) == ["7MB", "on", "mine", "15s"]
    assert show(migrated_url.replace("postgresql:", "postgres+psycopg2:"), "jit") == ["off"]


def test_a_password_need_not_be_escaped(migrated_url):
    sql(migrated_url, "CREATE ROLE odd LOGIN SUPERUSER PASSWORD 'a/b?c#d 100%'")
    url = f"postgresql://odd:a/b?c#d 100%@{migrated_url.partition('@')[2]}"
    assert show(url, "session_authorization") == ["odd"]


def test_a_url_may_name_a_socket(migrated_url, host):
    with relay(migrated_url, f"{host.folder}/.s.PGSQL.5432"):
        assert show(at(migrated_url, str(host.folder).replace("/", "%2F")), "jit") == ["off"]
        assert show(f"{at(migrated_url, '')}&host={host.folder}", "jit") == ["off"]


def test_of_several_hosts_one_that_answers_is_used(migrated_url):
    with socket.create_server((HOST, 0)) as silent:
        ports = (free_port(), silent.getsockname()[1], parse_dsn(migrated_url)["port"])
        url = at(migrated_url, ",".join(f"{HOST}:{port}" for port in ports))
        assert connect_as_a_worker(url).stderr == ""


def test_a_database_that_is_slow_to_wake_can_be_waited_for(migrated_url):
    with relay(migrated_url, delay=2.2) as (_, port):
        url = at(migrated_url, f"{HOST}:{port}")
        assert connect_as_a_worker(f"{url}&connect_timeout=30").stderr == ""


def test_a_statement_that_is_slow_to_send_is_not_taken_for_a_frozen_client(migrated_url):
    with relay(migrated_url, bytes_per_second=2e6) as (_, port):
        url = f"{at(migrated_url, f'{HOST}:{port}')}&options=-c%20{IDLE_LIMIT}%3D500"
        with contextlib.closing(Database(url)) as database:
            with database.transaction() as session:
                assert session.scalar(text("SELECT length(:b)"), {"b": bytes(10**6)}) == 10**6
            with pytest.raises(exc.DBAPIError), database.transaction() as session:
                session.execute(text("SELECT 1"))
                time.sleep(0.8)
                session.execute(text("SELECT 1"))


def test_plans_are_stored_in_statements_of_bounded_size(bench, monkeypatch):
    """PostgreSQL takes no message of over 1 GB."""
    client = bench.client()
    map_id, found = bench.ready_map(client), []
    for limit in (archives.STATEMENT_BYTES, 1):
        monkeypatch.setattr(archives, "STATEMENT_BYTES", limit)
        job_id = bench.submit(client, map_id, districts=3, runs=1)
        bench.searcher(slice_seconds=60).work_until_idle()
        found.append(client.get(f"/v1/jobs/{job_id}/frontier?assignments=true").json["plans"])
    assert found[0] == found[1]
    statements = "SELECT count(DISTINCT (xmin::text, cmin::text)) FROM plans WHERE job_id = %s"
    assert bench.sql(statements, job_id)[0][0] == len(found[1]) > 2


def test_a_read_only_database_serves_reads_and_says_why_it_takes_no_work(bench, servers):
    client = bench.client()
    map_id = bench.ready_map(client)
    job_id, worker = bench.submit(client, map_id), bench.searcher()
    name = parse_dsn(bench.database_url)["dbname"]

    def set_read_only(value):
        statement = f"ALTER DATABASE {name} SET default_transaction_read_only = {value}"
        sql(servers.postgres.url(), statement)

    set_read_only("on")
    try:
        others = "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = %s"
        sql(servers.postgres.url(), others, name)
        worker.work_until_idle()
        assert client.get(f"/v1/jobs/{job_id}").json["status"] == "queued"
        for answer in (client.post("/v1/jobs", json=request_for(map_id)), client.get("/readyz")):
            assert (answer.status_code, "read-only" in answer.json["detail"]) == (503, True)
    finally:
        set_read_only("off")
    assert client.get("/readyz").status_code == 200
    bench.submit(client, map_id)
    worker.work_until_idle()
    assert client.get(f"/v1/jobs/{job_id}").json["status"] == "succeeded"


@pytest.mark.parametrize(
    ("action", "reason"),
    [
        ("PERFORM pg_sleep(60)", "statement timeout"),
        ("RAISE out_of_memory USING MESSAGE = 'out of memory'", "out of memory"),
        ("PERFORM pg_terminate_backend(pg_backend_pid())", "connection"),
    ],
    ids=["timeout", "memory", "dropped"],
)
def test_an_error_that_recurs_fails_the_work_with_its_reason(bench, action, reason):
    client = bench.client()
    paths = [f"/v1/jobs/{bench.submit(client, bench.ready_map(client), runs=1)}"]
    paths.append(f"/v1/maps/{bench.upload(client).json['id']}")
    function = f"BEGIN {action}; RETURN NULL; END"
    bench.sql("CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS %s", function)
    try:
        for table in ("plans", "map_parts"):
            bench.sql(f"CREATE TRIGGER refuse BEFORE INSERT ON {table} EXECUTE FUNCTION refuse()")
        url = f"{bench.database_url}&options=-c%20statement_timeout%3D400"
        for make in (bench.searcher, bench.ingester):
            worker, deadline = make(database_url=url, max_attempts=2), time.monotonic() + 20
            worker.stopping = lambda deadline=deadline: time.monotonic() > deadline
            worker.work_until_idle()
    finally:
        bench.sql("DROP FUNCTION refuse CASCADE")
    for found in (client.get(path).json for path in paths):
        assert found["status"] == "failed"
        assert reason in found["error"]["detail"]
