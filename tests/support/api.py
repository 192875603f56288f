"""Plain HTTP as one user, with no retries, so that tests see exactly what the service says."""

import time
from pathlib import Path

import requests

WAIT_SECONDS = 120
UNFINISHED = ("queued", "running")


def wait_until(condition, seconds=WAIT_SECONDS):
    """The first true value of `condition()`. Asking takes CPU from the work, so it slows down."""
    began = time.monotonic()
    while not (value := condition()):
        waited = time.monotonic() - began
        assert waited < seconds, f"still false after {seconds} s"
        time.sleep(min(0.04 + waited / 20, 0.3))
    return value


class Api(requests.Session):
    """A session whose paths are relative to the service: `api.get("/v1/jobs")`."""

    def __init__(self, url, key=None, user_id=None):
        super().__init__()
        self.url, self.key, self.id = url, key, user_id
        self.trust_env = False
        # A kept connection may belong to an API process that a test has since killed.
        self.headers["Connection"] = "close"
        if key:
            self.headers["Authorization"] = f"Bearer {key}"

    def request(self, method, url, **options):
        options.setdefault("timeout", WAIT_SECONDS)
        return super().request(method, self.url + url if url.startswith("/") else url, **options)

    def expect(self, status, method, path, **options):
        """The JSON of an answer that must have this status."""
        response = self.request(method, path, **options)
        assert response.status_code == status, f"{response.status_code}: {response.text[:2000]}"
        return response.json() if response.content else None

    def read(self, path, **params):
        return self.expect(200, "GET", path, params=params)

    def new_user(self, name="tester", **fields):
        user = self.expect(201, "POST", "/v1/users", json={"name": name, **fields})
        return Api(self.url, user["key"], user["id"])

    def finished(self, path):
        """The map or job at `path`, once it is neither queued nor running."""
        return wait_until(lambda: (found := self.read(path))["status"] not in UNFINISHED and found)

    def upload(self, path, **fields):
        """Upload a map and return it when it is ready, or has failed."""
        files = {"file": (Path(path).name, Path(path).read_bytes())}
        accepted = self.expect(202, "POST", "/v1/maps", files=files, data=fields)
        return self.finished(f"/v1/maps/{accepted['id']}")

    def submit(self, **request):
        return self.expect(202, "POST", "/v1/jobs", json=request)

    def run(self, **request):
        """Submit a job and return it when it has ended, in whatever way."""
        return self.finished(f"/v1/jobs/{self.submit(**request)['id']}")
