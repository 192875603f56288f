"""Requests to the service, retried only where a retry cannot do the work twice."""

import contextlib
import itertools
import random
import time
import uuid
from collections.abc import Callable
from http import HTTPStatus
from typing import Any, TypeVar

import httpx

from burstfront.client.errors import ApiError, UnreachableError
from burstfront.client.whole_answers import require_whole
from burstfront.errors import BurstfrontError
from burstfront.retry_after import seconds_asked
from burstfront.version import __version__

Result = TypeVar("Result")

# A service that has never answered is more likely a wrong address than a restart.
FIRST_CONTACT_SECONDS = 3
_TIMEOUT = httpx.Timeout(300, connect=10)
_GATEWAY_STATUSES = (502, 503, 504)
_NEVER_SENT = (httpx.ConnectError, httpx.ConnectTimeout)


def idempotency_header(key: str | None) -> dict[str, str]:
    return {"Idempotency-Key": key or str(uuid.uuid4())}


def retry_after(response: httpx.Response) -> float | None:
    return seconds_asked(response.headers.get("Retry-After"))


def _read(response: httpx.Response) -> httpx.Response:
    response.read()
    return response


class Transport:
    def __init__(self, url: str, key: str, retry_seconds: float) -> None:
        if not (key.isascii() and key.isprintable()):
            raise BurstfrontError("The key has characters that no key has. Copy it again.")
        headers = {"Authorization": f"Bearer {key}", "User-Agent": f"burstfront/{__version__}"}
        headers["Accept-Encoding"] = "gzip"
        self._url = _checked(url)
        self._http = httpx.Client(base_url=self._url, headers=headers, timeout=_TIMEOUT)
        self._retry_seconds = retry_seconds
        self._has_answered = False

    def close(self) -> None:
        self._http.close()

    def json(self, method: str, path: str, **options: Any) -> Any:
        return self.parse(self.send(method, path, **options))

    def parse(self, response: httpx.Response) -> Any:
        try:
            return response.json() if response.content else None
        except ValueError:
            raise self._stranger(response) from None

    def send(self, method: str, path: str, **options: Any) -> httpx.Response:
        return self.stream(method, path, _read, **options)

    def stream(
        self,
        method: str,
        path: str,
        consume: Callable[[httpx.Response], Result],
        repeatable: bool = False,
        **options: Any,
    ) -> Result:
        """Hand a good answer to `consume`, which starts over if the connection breaks."""
        repeatable |= method != "POST" or "Idempotency-Key" in options.get("headers", ())
        deadline = None
        for attempt in itertools.count():
            pause = min(0.1 * 2 ** min(attempt, 5), 2) * random.uniform(0.5, 1)
            failure: BurstfrontError
            try:
                with self._http.stream(method, path, **options) as response:
                    self._has_answered = True
                    require_whole(response)
                    status = response.status_code
                    deleted_before = attempt and method == "DELETE" and status == 404
                    if response.is_success or deleted_before:
                        return consume(response)
                    failure = self._refusal(_read(response))
                again = status == 429 or (repeatable and status in _GATEWAY_STATUSES)
                pause = max(pause, retry_after(response) or 0)
            except httpx.RequestError as error:
                failure = self._silence(error)
                again = repeatable or isinstance(error, _NEVER_SENT)
            deadline = deadline or time.monotonic() + self._patience()
            if not again or time.monotonic() + pause > deadline:
                break
            time.sleep(pause)
        raise failure

    def _patience(self) -> float:
        if self._has_answered:
            return self._retry_seconds
        return min(self._retry_seconds, FIRST_CONTACT_SECONDS)

    def _refusal(self, response: httpx.Response) -> ApiError:
        with contextlib.suppress(ValueError, KeyError, TypeError):
            return ApiError(response.status_code, response.json())
        return self._stranger(response)

    def _stranger(self, response: httpx.Response) -> ApiError:
        status = response.status_code
        advice = "Check the URL, and any proxy in front of the service."
        if response.has_redirect_location:
            advice = f"It has moved to {response.headers['Location']}: use that address."
        elif status == HTTPStatus.REQUEST_ENTITY_TOO_LARGE:
            advice = "Raise the upload limit of the proxy in front of the service."
        detail = f"{self._url} answered {status}, but not as Burstfront does. {advice}"
        return ApiError(status, {"detail": detail})

    def _silence(self, error: httpx.RequestError) -> UnreachableError:
        reason = str(error).rstrip(".") or type(error).__name__
        return UnreachableError(
            f"No answer from {self._url}: {reason}. Check the URL, and that the service is running."
        )


def _checked(url: str) -> str:
    with contextlib.suppress(httpx.InvalidURL):
        if (parsed := httpx.URL(url)).scheme in ("http", "https") and parsed.host:
            return url.rstrip("/")
    raise BurstfrontError(f"{url!r} is not a URL such as http://127.0.0.1:8000.")
