"""Fixtures for the tests of the service, the store and the workers."""

import uuid
from io import BytesIO

import pytest

from tests.service.helpers import grid, request_for, sql, upload


@pytest.fixture
def grid_map(user):
    """The id of a small ready map of the user's."""
    found = upload(user)
    assert found["status"] == "ready", found
    return found["id"]


class Bench:
    """The service on real servers, with workers that work only when a test says so."""

    def __init__(self, database_url, redis_url):
        self.database_url, self.redis_url = database_url, redis_url
        self._databases = []

    def settings(self, **changes):
        from burstfront.settings import Settings

        urls = {"database_url": self.database_url, "redis_url": self.redis_url}
        return Settings(**urls | {"slice_seconds": 0.02} | changes)

    def database(self):
        from burstfront.store.database.connection import Database

        return self.closing(Database(self.database_url))

    def client(self, **settings):
        """A new user's."""
        from burstfront.service.app import create_app

        from burstfront.store.accounts import users

        app = create_app(self.settings(**settings))
        with self.closing(app.extensions["burstfront"].database).transaction() as session:
            _, key = users.create_user(session, "tester")
        client = app.test_client()
        client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {key}"
        return client

    def searcher(self, **settings):
        from burstfront.worker.search import SearchWorker

        worker = SearchWorker(self.settings(**settings), lambda: False)
        self.closing(worker.database)
        return worker

    def ingester(self, **settings):
        from burstfront.worker.ingest import IngestWorker

        worker = IngestWorker(self.settings(**settings), lambda: False)
        self.closing(worker.database)
        return worker

    def upload(self, client, data=None):
        form = {"file": (BytesIO(data or grid()), "grid"), "population": "POP", "id": "ID"}
        return client.post("/v1/maps", data=form)

    def ready_map(self, client):
        map_id = self.upload(client).json["id"]
        self.ingester().work_until_idle()
        return map_id

    def submit(self, client, map_id, **changes):
        response = client.post("/v1/jobs", json=request_for(map_id, **changes))
        assert response.status_code == 202, response.text
        return response.json["id"]

    def sql(self, query, *values):
        return sql(self.database_url, query, *values)

    def close(self):
        self.sql("TRUNCATE users, counters CASCADE")
        for database in self._databases:
            database.close()

    def closing(self, database):
        self._databases.append(database)
        return database


@pytest.fixture(scope="session")
def migrated_url(servers):
    from burstfront.store.database.migrate import upgrade

    name = f"bench_{uuid.uuid4().hex}"
    servers.postgres.create_database(name)
    upgrade(servers.postgres.url(name))
    return servers.postgres.url(name)


@pytest.fixture
def bench(migrated_url, servers):
    made = Bench(migrated_url, servers.redis_url)
    yield made
    made.close()
