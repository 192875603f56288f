"""A receiver of the drill's webhooks, on loopback, which fails when it is told to."""

import contextlib
import json
import threading
from collections import Counter, defaultdict
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from standardwebhooks import Webhook, WebhookVerificationError

from burstfront.stack.ports import HOST

# The wait doubles with each refusal, and must stay within the drill's patience.
_MOST_REFUSALS = 3


class Receiver(ThreadingHTTPServer):
    """`events` holds the id and the type of each event that was accepted, by its map or job."""

    def __init__(self) -> None:
        super().__init__((HOST, 0), _Handler)
        self.url = f"http://{HOST}:{self.server_port}"
        self.secrets: dict[str, str] = {}
        self.events: defaultdict[str, set[tuple[str, str]]] = defaultdict(set)
        # For each of the next calls: a status to refuse it with, or None to hang up.
        self.failures: list[int | None] = []
        self.calls: Counter[str] = Counter()
        threading.Thread(target=self.serve_forever, args=(0.1,), daemon=True).start()

    def server_close(self) -> None:
        self.shutdown()
        super().server_close()


class _Handler(BaseHTTPRequestHandler):
    server: Receiver

    def do_POST(self) -> None:
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        calls, event_id = self.server.calls, self.headers["webhook-id"]
        calls[event_id] += 1
        try:
            status = (self.server.failures if calls[event_id] <= _MOST_REFUSALS else []).pop()
        except IndexError:
            status = self._accept(body)
        with contextlib.suppress(OSError):  # The sender may have been killed.
            if status:
                self.send_response(status)
                self.end_headers()

    def _accept(self, body: bytes) -> int:
        try:
            Webhook(self.server.secrets[self.path]).verify(body, dict(self.headers))
        except WebhookVerificationError:
            return 401
        event = json.loads(body)
        self.server.events[event["data"]["id"]].add((self.headers["webhook-id"], event["type"]))
        return 204

    def log_message(self, format: str, *arguments: object) -> None:
        pass
