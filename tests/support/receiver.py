"""A receiver of webhooks on loopback."""

import contextlib
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace


@contextlib.contextmanager
def receiver(tls=None):
    """Answers with `status`. A request to /slow gets a byte now and then, until the block ends."""
    closing = threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            state.calls.append(SimpleNamespace(path=self.path, headers=self.headers, body=body))
            if self.path == "/slow":
                with contextlib.suppress(OSError):
                    self.wfile.write(b"HTTP/1.1 200 OK\r\nX-Slow: ")
                    while not closing.wait(0.05):
                        self.wfile.write(b".")
                return
            self.send_response(state.status)
            self.send_header("Location", "/elsewhere")
            self.send_header("Retry-After", state.retry_after)
            self.end_headers()

        do_GET = do_POST

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        port = server.server_port
        state = SimpleNamespace(port=port, url=f"http://127.0.0.1:{port}", status=204, calls=[])
        state.retry_after = "0"
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield state
        finally:
            closing.set()
            server.shutdown()
