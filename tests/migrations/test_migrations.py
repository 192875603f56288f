from concurrent.futures import ThreadPoolExecutor

import pytest
from burstfront.service.app import create_app

from burstfront.errors import BurstfrontError
from burstfront.stack.database import migrate
from burstfront.store.database.connection import Database
from burstfront.store.database.migrate import upgrade
from burstfront.store.database.models import Base
from burstfront.store.database.schema import REVISION
from tests.service.helpers import sql

SCHEMA = """
SELECT c.relname, a.attname, concat_ws(' ', format_type(a.atttypid, a.atttypmod), a.attnotnull,
                                       a.attidentity, pg_get_expr(d.adbin, d.adrelid))
FROM pg_attribute a JOIN pg_class c ON c.oid = a.attrelid
LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
WHERE c.relnamespace = 'public'::regnamespace AND c.relkind = 'r' AND a.attnum > 0
  AND NOT a.attisdropped
UNION SELECT tablename, indexname, indexdef FROM pg_indexes WHERE schemaname = 'public'
UNION SELECT conrelid::regclass::name, conname, pg_get_constraintdef(oid) FROM pg_constraint
WHERE connamespace = 'public'::regnamespace
"""


def schema(url):
    return {row for row in sql(url, SCHEMA) if row[0] != "alembic_version"}


def test_the_migrations_build_the_schema_of_the_models(migrated_url, database_url):
    sql(database_url, "CREATE EXTENSION postgis")
    database = Database(database_url, any_schema=True)
    Base.metadata.create_all(database.engine)
    database.close()
    assert {row[0] for row in schema(database_url)} >= set(Base.metadata.tables)
    assert schema(migrated_url) == schema(database_url)


def test_simultaneous_upgrades_take_turns(migrated_url, database_url):
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(upgrade, [database_url] * 2))
    assert schema(database_url) == schema(migrated_url)


def test_the_code_expects_the_last_migration(migrated_url):
    assert sql(migrated_url, "SELECT version_num FROM alembic_version") == [(REVISION,)]


def test_a_database_without_its_schema_is_refused_with_the_way_out(bench, database_url):
    client = create_app(bench.settings(database_url=database_url)).test_client()
    for path in ("/readyz", "/v1/jobs"):
        answer = client.get(path, headers={"Authorization": "Bearer bf_any"})
        assert (answer.status_code, "burstfront migrate" in answer.json["detail"]) == (503, True)


def test_the_database_of_a_later_release_is_refused_and_left_whole(bench, caplog):
    client, running_worker = bench.client(), bench.searcher()
    running_worker.work_until_idle()
    job = f"/v1/jobs/{bench.submit(client, bench.ready_map(client))}"
    before = bench.sql("SELECT * FROM runs")
    bench.sql("UPDATE alembic_version SET version_num = '9999'")
    try:
        for worker in (running_worker, bench.searcher()):
            caplog.clear()
            worker.work_until_idle()
            assert "Upgrade Burstfront" in caplog.records[0].cause
        started_later = create_app(bench.settings()).test_client()
        started_later.environ_base = client.environ_base
        for answer in (client.get("/readyz"), started_later.get(job), started_later.delete(job)):
            assert (answer.status_code, "Upgrade" in answer.json["detail"]) == (503, True)
        with pytest.raises(BurstfrontError, match="newer Burstfront"):
            migrate(bench.database_url)
        assert bench.sql("SELECT * FROM runs") == before
    finally:
        bench.sql("UPDATE alembic_version SET version_num = %s", REVISION)
    running_worker.work_until_idle()
    assert client.get(job).json["status"] == "succeeded"
