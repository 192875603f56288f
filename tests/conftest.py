"""Fixtures for all tests: real servers, each private to this run."""

import contextlib
import uuid
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.support.api import Api

pytest_plugins = ["tests.support.bench"]

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
QUICK_SETTINGS = {"slice_seconds": 0.3, "sweep_seconds": 0.3}
# A test that needs one of these, even through another fixture, is not in the quick tier.
SLOW_FIXTURES = {"servers", "open_stack", "host", "browser", "installed", "shared_data"}


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="only fast tests that need no servers")


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        slow = {
            item
            for item in items
            if item.get_closest_marker("slow") or SLOW_FIXTURES.intersection(item.fixturenames)
        }
        config.hook.pytest_deselected(items=list(slow))
        items[:] = [item for item in items if item not in slow]


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real maps, which is not part of the repository."""
    if not SHARED_DATA.is_dir():
        pytest.skip("needs the real maps in ../shared/data")
    return SHARED_DATA


@pytest.fixture(scope="session")
def servers(tmp_path_factory):
    """PostGIS and Redis alone, with no API or worker."""
    from burstfront.stack.folder import DataFolder
    from burstfront.stack.ports import free_port
    from burstfront.stack.postgres import Postgres
    from burstfront.stack.redis_server import RedisServer
    from burstfront.stack.supervisor import Supervisor

    folder = DataFolder(tmp_path_factory.mktemp("servers"))
    postgres, redis = Postgres(folder, free_port()), RedisServer(folder, free_port())
    supervisor = Supervisor()
    with contextlib.closing(supervisor), postgres.running(supervisor), redis.running(supervisor):
        yield SimpleNamespace(postgres=postgres, redis_url=redis.url())
    folder.release()


@pytest.fixture
def database_url(servers):
    """A new, empty database."""
    name = f"test_{uuid.uuid4().hex}"
    servers.postgres.create_database(name)
    return servers.postgres.url(name)


@pytest.fixture(scope="session")
def open_stack(tmp_path_factory):
    """`with open_stack(workers=1, lease_seconds=2) as stack:`, in a fixture of any scope."""
    from burstfront.stack.faults import BreakableStack
    from burstfront.stack.local import private_environment

    @contextlib.contextmanager
    def open_one(workers=1, path=None, **settings):
        environment = private_environment(**QUICK_SETTINGS | settings)
        path = path or tmp_path_factory.mktemp("stack")
        with BreakableStack(path, environment, port=0, workers=workers) as started:
            started.admin = Api(started.url, started.key)
            yield started

    return open_one


@pytest.fixture(scope="session")
def stack(open_stack):
    """The stack that most tests share. A test that breaks it leaves it whole again."""
    webhooks = {"webhook_allowed_hosts": "127.0.0.1", "webhook_timeout_seconds": 2}
    with open_stack(workers=2, lease_seconds=4, **webhooks) as started:
        yield started


@pytest.fixture
def user(stack):
    """A new user of the shared stack, whose jobs do not outlast the test."""
    api = stack.admin.new_user()
    yield api
    for job in api.get("/v1/jobs").json().get("items", []):
        if job["status"] in ("queued", "running"):
            api.post(f"/v1/jobs/{job['id']}/cancel")
