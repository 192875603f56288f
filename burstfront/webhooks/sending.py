"""One attempt to deliver an event, signed as Standard Webhooks specifies."""

import asyncio
import functools
import socket
import ssl
from collections.abc import Collection, Mapping, Sequence
from datetime import UTC, datetime
from typing import NamedTuple

import httpx
from standardwebhooks import Webhook

from burstfront.retry_after import seconds_asked
from burstfront.version import __version__
from burstfront.webhooks.addresses import AddressRefused, parse_url, resolve

_ADDRESSES_TRIED = 3


class Message(NamedTuple):
    id: str
    url: str
    secret: str
    body: str


class Outcome(NamedTuple):
    """It was delivered if there is no error."""

    response_status: int | None
    error: str | None
    retry_after: float | None = None


def send(message: Message, allowed_hosts: Collection[str], seconds: float) -> Outcome:
    """`seconds` bounds the whole exchange, however slowly the receiver drips its answer."""
    try:
        url = parse_url(message.url)
        addresses = resolve(url, allowed_hosts)[:_ADDRESSES_TRIED]
        posting = _post(url, addresses, _headers(message, url), message.body, seconds)
        status, wait = asyncio.run(asyncio.wait_for(posting, seconds))
    except AddressRefused as error:
        return Outcome(None, error.detail)
    except socket.gaierror:
        return Outcome(None, "The host's name was not found.")
    except (TimeoutError, httpx.TimeoutException):
        return Outcome(None, f"No answer came within {seconds:g} s.")
    except httpx.ConnectError as error:
        return Outcome(None, f"Could not connect: {error}")
    except (httpx.HTTPError, OSError):
        return Outcome(None, "The connection broke off, or the answer was not HTTP.")
    if 200 <= status < 300:
        return Outcome(status, None)
    advice = " Redirects are not followed." if 300 <= status < 400 else ""
    return Outcome(status, f"The receiver answered {status}.{advice}", wait)


def _headers(message: Message, url: httpx.URL) -> dict[str, str]:
    now = datetime.now(UTC)
    return {
        "Host": url.netloc.decode(),
        "User-Agent": f"Burstfront/{__version__}",
        "Content-Type": "application/json",
        "webhook-id": message.id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": Webhook(message.secret).sign(message.id, now, message.body),
    }


async def _post(
    url: httpx.URL, addresses: Sequence[str], headers: Mapping[str, str], body: str, seconds: float
) -> tuple[int, float | None]:
    """Connects to the addresses that were checked, since a second look-up could give others.

    A bare transport follows no redirect, uses no proxy and does not log the URL.
    """
    options = {
        "sni_hostname": url.raw_host.decode(),
        "timeout": {"connect": seconds / len(addresses)},
    }
    async with httpx.AsyncHTTPTransport(verify=_certificates()) as transport:
        for address in addresses:
            pinned = url.copy_with(host=address)
            request = httpx.Request(
                "POST", pinned, headers=headers, content=body, extensions=options
            )
            try:
                response = await transport.handle_async_request(request)
            except (httpx.ConnectError, httpx.ConnectTimeout):
                if address == addresses[-1]:
                    raise
            else:
                break
        await response.aclose()
        return response.status_code, seconds_asked(response.headers.get("Retry-After"))


@functools.cache
def _certificates() -> ssl.SSLContext:
    return httpx.create_ssl_context()
