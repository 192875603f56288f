"""Every route, schema, field, flag, setting and function of a release is still there."""

import gzip
from pathlib import Path

import pytest

from tests.ops.surface import surface
from tests.support.manual import ROOT

RECORDS = sorted(Path(__file__).with_name("surfaces").iterdir())


@pytest.mark.slow
@pytest.mark.parametrize("record", RECORDS, ids=lambda record: record.stem)
def test_nothing_that_was_released_is_gone(record):
    released = set(gzip.decompress(record.read_bytes()).decode().splitlines())
    assert sorted(released - surface(ROOT / "openapi.yaml")) == []
