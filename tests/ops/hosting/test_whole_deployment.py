"""The real processes behind the manual's nginx, on PgBouncer and on Redis over TLS."""

import json
import socket

import pytest

from burstfront import Client, example
from burstfront.stack.ports import HOST, free_port
from tests.support.api import Api
from tests.support.manual import blocks


@pytest.fixture(scope="module")
def hosted(open_stack, servers, pgbouncer, tls_redis, tls):
    servers.postgres.create_database("hosted")
    with open_stack(
        database_url=pgbouncer(servers.postgres.url("hosted"), "transaction"),
        redis_url=f"{tls_redis}?db=7&ssl_cert_reqs=CERT_REQUIRED&ssl_ca_certs={tls.certificate}",
        trusted_proxies=1,
        api_stall_seconds=1,
    ) as started:
        assert not {"postgres", "redis"} & set(started.supervisor.names)
        yield started


@pytest.fixture(scope="module")
def front(hosted, host, tls):
    (server,), port = blocks("docs/operations.md", "nginx"), free_port()
    for printed, ours in {
        "listen 443": f"listen {HOST}:{port}",
        "/etc/ssl/districts/fullchain.pem": tls.certificate,
        "/etc/ssl/districts/key.pem": tls.key,
        "http://127.0.0.1:8000": hosted.url,
    }.items():
        assert printed in server
        server = server.replace(printed, str(ours))
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    folders = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
    config = host.folder / "nginx.conf"
    config.write_text(
        f"daemon off; pid nginx.pid; events {{}} http {{ access_log off; {folders} {server} }}"
    )
    host.serve(port, "nginx", "-p", host.folder, "-c", config, "-e", "stderr")
    return f"https://{HOST}:{port}"


def test_a_job_runs_from_upload_to_download(hosted, front, tls, monkeypatch, tmp_path):
    monkeypatch.setenv("SSL_CERT_FILE", str(tls.certificate))
    with Client(front, hosted.key) as client:
        iowa = client.upload(example.IOWA, example.POPULATION, timeout=120)
        job = client.wait(client.submit(iowa, 4, stop={"bursts": 20}), progress=False, timeout=120)
        saved = client.download(f"/v1/jobs/{job['id']}/frontier.geojson", tmp_path / "saved")
        assert client.share(job)["url"].startswith(f"{front}/")
    assert len(json.loads(saved.read_text())["features"]) == 4 * job["frontier_size"]
    assert job["created_at"].endswith("Z")
    answers = {
        path: Api(front).get(path, verify=str(tls.certificate)) for path in ("/readyz", "/metrics")
    }
    assert [each.status_code for each in answers.values()] == [200, 404]


def test_a_silent_client_is_dropped(hosted):
    with socket.create_connection((HOST, hosted.port), timeout=60) as client:
        client.sendall(b"GET /healthz HTTP/1.1\r\nHo")
        assert client.recv(1) == b""
