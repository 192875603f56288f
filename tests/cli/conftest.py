import signal

import geopandas
import pytest
from click.testing import CliRunner

from burstfront import Client, example
from burstfront.cli.main import main
from burstfront.cli.signals import STOP_SIGNALS


@pytest.fixture(scope="session")
def owner(stack):
    return stack.admin.new_user()


@pytest.fixture(scope="session")
def client(owner):
    with Client(owner.url, owner.key) as opened:
        yield opened


@pytest.fixture(scope="session")
def iowa(client):
    return client.upload(example.IOWA, example.POPULATION, id=example.UNIT_ID)


@pytest.fixture(scope="session")
def finished(client, iowa):
    request = {"start": [{"column": example.ENACTED}], "seed": 1, "stop": {"bursts": 200}}
    return client.wait(client.submit(iowa, 4, method="short_bursts", **request), progress=False)


@pytest.fixture(scope="session")
def shapefile(tmp_path_factory):
    """Unzipped, projected, and beside another."""
    folder = tmp_path_factory.mktemp("shapefile")
    counties = geopandas.read_file(example.IOWA).to_crs(26915)
    counties.to_file(folder / "Iowa [v1.2].shp")
    counties[:5].to_file(folder / "Iowa.shp")
    return folder / "Iowa [v1.2].shp"


@pytest.fixture
def command(monkeypatch, tmp_path):
    """Run `burstfront` in this process and in an empty folder, as `user` if one is given."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, user=None, code=0, stdin=None):
        environment = {"BURSTFRONT_URL": user and user.url, "BURSTFRONT_KEY": user and user.key}
        result = CliRunner().invoke(
            main, list(map(str, arguments)), stdin, environment, catch_exceptions=False
        )
        assert result.exit_code == code, result.output
        return result

    handlers = {number: signal.getsignal(number) for number in STOP_SIGNALS}
    yield run
    for number, handler in handlers.items():
        signal.signal(number, handler)
