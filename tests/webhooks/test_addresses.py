"""The guard as pure functions: nothing here looks up or contacts an address."""

from ipaddress import ip_address

import pytest

from burstfront.webhooks.addresses import AddressRefused, check_addresses, is_public, parse_url

PUBLIC = ["93.184.216.34", "172.32.0.1", "2606:2800:220:1::1", "64:ff9b::93.184.216.34"]
NOT_PUBLIC = """
0.0.0.0 0.1.2.3 127.0.0.1 127.9.9.9 10.0.0.1 172.16.0.1 192.168.1.1 169.254.169.254 100.64.0.1
100.100.100.200 192.0.0.192 168.63.129.16 198.18.0.1 203.0.113.1 224.0.0.1 240.0.0.1 255.255.255.255
:: ::1 fe80::1%eth0 fd00:ec2::254 fec0::1 ff0e::1 2001:db8::1 ::ffff:127.0.0.1 ::10.0.0.1
64:ff9b::10.0.0.1 64:ff9b:1::1 2002:7f00:1::1 2001:0:a00:1::1
"""


def test_only_public_addresses_are_public():
    assert [
        each for each in [*PUBLIC, *NOT_PUBLIC.split()] if is_public(ip_address(each))
    ] == PUBLIC


def test_one_private_address_refuses_a_host_unless_its_name_is_allowed():
    check_addresses("a.example", PUBLIC, ())
    check_addresses("a.example.", ["10.0.0.1"], ["b.example", "A.example"])
    check_addresses("::1", ["::1"], ["[::1]"])
    for allowed in ((), ["example"], ["10.0.0.1"], ["sub.a.example"]):
        with pytest.raises(AddressRefused, match="BURSTFRONT_WEBHOOK_ALLOWED_HOSTS"):
            check_addresses("a.example", [*PUBLIC, "10.0.0.1"], allowed)


@pytest.mark.parametrize(
    "url",
    [
        *("", "a.example/x", "file:///x", "ftp://a.example", "http://", "http://u:p@a.example"),
        *("http://a.example:0", "http://a.example:70000", "http://a.example/\r\nX: y", "http://[x"),
    ],
)
def test_only_plain_http_urls_are_taken(url):
    with pytest.raises(AddressRefused):
        parse_url(url)
