"""Tables and plans that are sent to a map cannot stall or exhaust the API."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import psutil
import pytest
from burstfront.service.readers import pool as pool_module
from werkzeug.datastructures import FileStorage
from werkzeug.exceptions import TooManyRequests

from burstfront.errors import InvalidInput
from tests.support.api import wait_until

UNITS = [f"{x:02}{y:02}" for x in range(6) for y in range(6)]
PLAN = "ID,District\n" + "".join(f"{unit},{1 + (unit > '03')}\n" for unit in UNITS)


def readers_running():
    children = psutil.Process().children()
    return [each for each in children if "burstfront.service.readers" in each.cmdline()]


@pytest.mark.parametrize(
    ("setting", "value", "route", "fields"),
    [
        ("reader_memory_bytes", 2**20, "attributes", {}),
        ("reader_seconds", 0.01, "plans", {"name": "P"}),
    ],
)
def test_a_file_past_a_limit_is_refused_and_changes_nothing(bench, setting, value, route, fields):
    client = bench.client(**{setting: value})
    path = f"/v1/maps/{bench.ready_map(client)}"
    large = PLAN + "".join(f"x{row},1\n" for row in range(300_000))
    refusal = client.post(
        f"{path}/{route}", data={"file": (BytesIO(large.encode()), "f"), **fields}
    )
    assert (refusal.status_code, setting.upper() in refusal.json["detail"]) == (413, True)
    assert client.get(path).json["revision"] == 1
    assert not readers_running()


def test_a_stuck_reader_holds_up_only_its_user_and_its_crash_is_an_answer(bench, monkeypatch):
    monkeypatch.setattr(pool_module, "_STUCK_SECONDS", 0.1)
    readers = pool_module.Readers(bench.settings(api_threads=4))

    def size(user):
        return readers.read(user, FileStorage(BytesIO(b"four")), os.path.getsize)

    assert size("stuck") == 4
    (reader,) = readers_running()
    reader.send_signal(signal.SIGSTOP)
    with ThreadPoolExecutor(1) as pool:
        try:
            stuck = pool.submit(size, "stuck")
            time.sleep(0.2)
            assert size("other") == 4
            with pytest.raises(TooManyRequests):
                size("stuck")
        finally:
            reader.kill()
        with pytest.raises(InvalidInput, match="crashed"):
            stuck.result()
    (idle,) = readers_running()
    idle.kill()
    wait_until(lambda: (idle.status(), idle.num_threads()) == (psutil.STATUS_ZOMBIE, 1))
    assert size("stuck") == 4
