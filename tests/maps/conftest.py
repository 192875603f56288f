"""The town, read once."""

import pytest

from tests.maps.files import (
    read,
    town,
)


@pytest.fixture(scope="session")
def graph():
    return read(town()).graph
