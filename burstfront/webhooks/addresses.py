"""Which addresses a webhook may call. A user must not reach the operator's network through it."""

import re
import socket
from collections.abc import Collection, Sequence
from contextlib import suppress
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

import httpx

from burstfront.errors import BurstfrontError

_HOST = re.compile(rb"[\w.:-]{1,253}")
_GLOBAL_UNICAST = ip_network("2000::/3")
_NAT64 = ip_network("64:ff9b::/96")
# Some versions of Python count these as global: protocol assignments, tunnels to IPv4 addresses,
# documentation, and the address at which Azure's hosts serve their machines.
_NOT_PUBLIC = [
    ip_network(network)
    for network in (
        *("192.0.0.0/24", "192.88.99.0/24", "168.63.129.16/32"),
        *("2001::/23", "2002::/16", "3fff::/20"),
    )
]


class AddressRefused(BurstfrontError):
    """The URL is not one that a webhook may call."""


def is_public(address: IPv4Address | IPv6Address) -> bool:
    if address in _NAT64:
        return is_public(IPv4Address(address.packed[-4:]))
    if address.version == 6 and address not in _GLOBAL_UNICAST:
        return False
    special = address.is_multicast or any(address in network for network in _NOT_PUBLIC)
    return address.is_global and not special


def parse_url(text: str) -> httpx.URL:
    with suppress(httpx.InvalidURL, UnicodeError):
        url = httpx.URL(text)
        if url.host and url.userinfo:
            raise AddressRefused("Leave the password out of the URL, and check the signature.")
        has_port = url.port is None or 0 < url.port < 2**16
        if url.scheme in ("http", "https") and _HOST.fullmatch(url.raw_host) and has_port:
            return url
    raise AddressRefused("Give a whole URL, such as https://example.org/events.")


def check_addresses(host: str, addresses: Sequence[str], allowed_hosts: Collection[str]) -> None:
    """Every address of the host must be public, unless the operator has allowed it by name."""
    if _plain(host) in map(_plain, allowed_hosts):
        return
    if not all(is_public(ip_address(address)) for address in addresses):
        raise AddressRefused(
            f"The host {host} is not public. Use one that is, or ask the operator to add it to "
            "BURSTFRONT_WEBHOOK_ALLOWED_HOSTS."
        )


def resolve(url: httpx.URL, allowed_hosts: Collection[str]) -> list[str]:
    """The host's addresses, checked. Raises OSError if it has none."""
    found = socket.getaddrinfo(url.raw_host, None, type=socket.SOCK_STREAM)
    addresses = list(dict.fromkeys(str(address[0]) for *_, address in found))
    check_addresses(url.host, addresses, allowed_hosts)
    return addresses


def _plain(host: str) -> str:
    return host.lower().strip("[]").removesuffix(".")
