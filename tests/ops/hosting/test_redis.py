"""Redis over TLS, and the options of its URL."""

import pytest
from kombu.exceptions import OperationalError
from redis import RedisError

from burstfront.stack.process import StackError
from burstfront.stack.redis_server import check_redis
from burstfront.store.queue.wakeups import SEARCH, Wakeups, celery_app, connect_to_redis


def arrives(url):
    with connect_to_redis(url) as redis:
        redis.delete(SEARCH.name)
        Wakeups(url).send(SEARCH)
        return redis.delete(SEARCH.name) == 1


@pytest.mark.parametrize(
    "options",
    ["/0?", "/2?ssl_cert_reqs=CERT_REQUIRED&", "?db=3&protocol=3&health_check_interval=5&"],
)
def test_the_broker_and_the_client_read_a_url_alike(tls_redis, tls, options):
    url = f"{tls_redis}{options}ssl_ca_certs={tls.certificate}"
    check_redis(url)
    assert arrives(url)


@pytest.mark.parametrize("fault", ["unknown issuer", "other name"])
def test_a_certificate_that_cannot_be_trusted_is_refused(tls_redis, tls, fault):
    url = tls_redis
    if fault == "other name":
        url = f"{url.replace('127.0.0.1', 'localhost')}?ssl_ca_certs={tls.certificate}"
    with pytest.raises((OperationalError, RedisError), match="CERTIFICATE_VERIFY_FAILED"):
        celery_app(url, 5).connection_for_write().ensure_connection(max_retries=0)
    with pytest.raises(StackError, match="CERTIFICATE_VERIFY_FAILED"):
        check_redis(url)


@pytest.mark.parametrize("options", ["db=4&ssl_cert_reqs=none", "db=5&ssl_cert_reqs=CERT_NONE"])
def test_the_check_of_certificates_can_be_turned_off(tls_redis, options):
    assert arrives(f"{tls_redis}?{options}")


@pytest.mark.parametrize("name", ["CELERY_BROKER_URL", "CELERY_BROKER_WRITE_URL"])
def test_another_programs_celery_settings_are_ignored(servers, monkeypatch, name):
    monkeypatch.setenv(name, "memory://")
    assert arrives(servers.redis_url)


def test_an_unknown_option_is_named(servers):
    with pytest.raises(StackError, match="colour"):
        check_redis(f"{servers.redis_url}?colour=red")
