"""Single attempts, against receivers that these tests start on loopback."""

import shutil
import ssl
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from burstfront.webhooks import sending
from burstfront.webhooks.sending import Message, send
from tests.support.receiver import receiver


def attempt(url, allowed=("127.0.0.1",), seconds=30):
    """In a thread, since Playwright keeps an event loop running in the main one."""
    message = Message("one", url, "whsec_c2VjcmV0", "{}")
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(send, message, allowed, seconds).result()


def test_loopback_is_refused_however_it_is_written():
    with receiver() as hook:
        for host in ("127.0.0.1", "localhost", "2130706433", "127.1", "[::ffff:127.0.0.1]"):
            assert "not public" in attempt(f"http://{host}:{hook.port}", allowed=()).error
        assert hook.calls == []


def test_a_redirect_is_not_followed():
    with receiver() as hook:
        hook.status = 307
        status, error, _ = attempt(f"{hook.url}/events?of=me")
        assert (status, "Redirects" in error) == (307, True)
        assert [call.path for call in hook.calls] == ["/events?of=me"]


def test_an_answer_that_drips_is_cut_off():
    with receiver() as hook:
        assert attempt(f"{hook.url}/slow", seconds=0.3)[:2] == (
            None,
            "No answer came within 0.3 s.",
        )


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_the_certificate_must_be_trusted_and_name_the_host(tmp_path, monkeypatch, request):
    pem = tmp_path / "localhost.pem"
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    options = ["-addext", "subjectAltName=DNS:localhost", "-keyout", pem, "-out", pem]
    subprocess.run([*command.split(), *options], check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(pem)
    request.addfinalizer(sending._certificates.cache_clear)
    with receiver(tls) as hook:
        by_address = f"https://127.0.0.1:{hook.port}"
        assert "self-signed" in attempt(by_address).error
        monkeypatch.setenv("SSL_CERT_FILE", str(pem))
        sending._certificates.cache_clear()
        assert "mismatch" in attempt(by_address).error
        assert attempt(f"https://localhost:{hook.port}", ["localhost"])[:2] == (204, None)
        assert [call.headers["Host"] for call in hook.calls] == [f"localhost:{hook.port}"]
