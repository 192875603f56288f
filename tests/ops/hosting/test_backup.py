"""A backup, made and restored by the manual's commands."""

import os
import subprocess
import uuid

import pytest

from burstfront.store.database.migrate import upgrade
from burstfront.store.queue import leases
from tests.service.helpers import sql
from tests.support.manual import blocks

# What the `postgis/postgis` image puts into each database.
EXTENSIONS = ("postgis", "postgis_topology", "fuzzystrmatch", "postgis_tiger_geocoder")


@pytest.fixture
def new_database(servers):
    def create(extensions=(), owner=None):
        name = f"backup_{uuid.uuid4().hex}"
        servers.postgres.create_database(name)
        url = servers.postgres.url(name)
        for extension in extensions:
            sql(url, f"CREATE EXTENSION {extension}")
        if owner is None:
            return url
        sql(url, f"CREATE ROLE {owner} LOGIN PASSWORD 'x'; ALTER DATABASE {name} OWNER TO {owner}")
        return f"postgresql://{owner}:x@{url.partition('@')[2]}"

    return create


def test_a_restored_dump_serves_results_and_resumes_jobs(bench, servers, new_database, tmp_path):
    source = bench.database_url = new_database(EXTENSIONS)
    upgrade(source)
    client = bench.client()
    map_id, request = bench.ready_map(client), {"districts": 3, "runs": 1, "stop": {"bursts": 600}}
    finished = f"/v1/jobs/{bench.submit(client, map_id, **request)}"
    bench.searcher(slice_seconds=60).work_until_idle()
    running = f"/v1/jobs/{bench.submit(client, map_id, **request)}"
    worker = bench.searcher(slice_seconds=1e-6)
    for _ in range(3):
        with worker.database.statements() as session:
            worker.do(leases.claim(session, leases.RUNS, 60))
    assert client.get(running).json["status"] == "running"

    (commands,) = (each for each in blocks("docs/operations.md", "sh") if "pg_restore" in each)
    # An empty database, one of that image, and one of a managed server, with no superuser.
    for target in (new_database(), new_database(EXTENSIONS), new_database(["postgis"], "tenant")):
        environment = {
            "PATH": f"{servers.postgres.programs}:{os.environ['PATH']}",
            "BURSTFRONT_DATABASE_URL": source,
            "NEW_DATABASE_URL": target,
        }
        subprocess.run(["bash", "-euc", commands], env=environment, cwd=tmp_path, check=True)
        bench.database_url = target
        upgrade(target)
        restored = bench.client()
        restored.environ_base = client.environ_base
        for path in (finished, f"{finished}/frontier.geojson", running):
            assert restored.get(path).json == client.get(path).json
    bench.searcher(slice_seconds=60).work_until_idle()
    part = "/frontier?assignments=true"
    assert restored.get(running + part).json == client.get(finished + part).json
