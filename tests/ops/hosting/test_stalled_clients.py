"""Clients that stop in the middle of a request do not stop the API."""

import contextlib
import socket

import pytest

from burstfront.stack.ports import HOST
from tests.support.api import Api, wait_until

LARGE_FILE = "GET /viewer/swagger/swagger-ui-bundle.js HTTP/1.1\r\nHost: x\r\n\r\n"
POST = "POST {path} HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {{key}}\r\n"
POST += "Content-Type: {kind}\r\nContent-Length: 9999\r\n\r\n--"
STALLS = {
    "before a request": "",
    "in the headers": "GET /healthz HTTP/1.1\r\nHo",
    "in a JSON body": POST.format(path="/v1/jobs", kind="application/json"),
    "in an upload": POST.format(path="/v1/maps", kind="multipart/form-data; boundary=b"),
    "in a download": LARGE_FILE * 4,
    "instead of closing": "GET /healthz HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n",
}


@pytest.mark.parametrize("stall", STALLS)
def test_the_api_answers_beside_100_stalled_connections(stack, user, stall):
    assert len(user.get(LARGE_FILE.split()[1]).content) > 2**20
    with contextlib.ExitStack() as connections:
        for _ in range(100):
            client = connections.enter_context(socket.socket())
            client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
            client.connect((HOST, stack.port))
            client.sendall(STALLS[stall].format(key=user.key).encode())
        for _ in range(6):
            assert user.get("/v1/usage", timeout=10).status_code == 200


def test_more_idle_connections_than_files_may_be_open_end_no_process(stack):
    with stack.api_with_few_files(330) as (port, server), contextlib.ExitStack() as connections:
        processes = wait_until(lambda: len(found := server.children()) == 2 and set(found))
        for stall in ("before a request", "in the headers"):
            for _ in range(400):
                client = connections.enter_context(socket.create_connection((HOST, port)))
                client.sendall(STALLS[stall].encode())
            assert Api(f"http://{HOST}:{port}").get("/readyz", timeout=20).status_code == 200
        assert set(server.children()) == processes
