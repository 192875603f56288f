"""Answers that break off where HTTP itself shows no fault."""

import gzip
import json
import socketserver
import threading

import pytest

from burstfront import Client, UnreachableError

DOCUMENT = json.dumps({"plans": list(range(5_000))}).encode()
OLD = b"HTTP/1.0 200 OK\r\nContent-Type: application/json\r\n"
NEW = b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\nConnection: close\r\n"
GZIP = b"Content-Encoding: gzip\r\n"


def in_chunks(body):
    return b"%x\r\n%s\r\n0\r\n\r\n" % (len(body), body)


@pytest.fixture
def download(tmp_path):
    """Downloads from a server that sends these bytes and closes."""

    def download_from(answer):
        class Handler(socketserver.StreamRequestHandler):
            def handle(self):
                while self.rfile.readline().strip():
                    pass
                self.wfile.write(answer)

        with socketserver.TCPServer(("127.0.0.1", 0), Handler) as server:
            threading.Thread(target=server.handle_request, daemon=True).start()
            url = f"http://127.0.0.1:{server.server_address[1]}"
            with Client(url, "key", retry_seconds=0) as client:
                return client.download("/v1/jobs/1/frontier", tmp_path / "saved").read_bytes()

    return download_from


@pytest.mark.parametrize(
    ("head", "body", "frame"),
    [
        (OLD, DOCUMENT, bytes),
        (OLD + GZIP, gzip.compress(DOCUMENT), bytes),
        (NEW + GZIP, gzip.compress(DOCUMENT), in_chunks),
    ],
    ids=["HTTP/1.0", "HTTP/1.0 and gzip", "gzip that a proxy put into chunks"],
)
def test_a_cut_download_raises_and_leaves_no_file(download, tmp_path, head, body, frame):
    for end in (len(body) // 2, -1):
        with pytest.raises(UnreachableError, match="cut short"):
            download(head + b"\r\n" + frame(body[:end]))
    assert list(tmp_path.iterdir()) == []
    assert download(head + b"\r\n" + frame(body)) == DOCUMENT


def test_a_download_that_cannot_be_checked_raises(download):
    with pytest.raises(UnreachableError, match=r"HTTP/1\.1"):
        download(b"HTTP/1.0 200 OK\r\nContent-Type: text/csv\r\n\r\nunit,district\r\n1,1")
