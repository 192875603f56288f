"""Firefox, through its own Marionette protocol.

Playwright needs commands that Debian's Firefox lacks, and Debian has no geckodriver for Selenium.
"""

import base64
import contextlib
import json
import socket
import subprocess

from tests.support.api import WAIT_SECONDS, wait_until

PREFERENCES = {"marionette.port": 0, "network.dns.disabled": True, "fission.autostart": False}


class Firefox:
    def __init__(self, stream):
        self._stream = stream
        self._receive()
        self.send("NewSession")
        self.send("SetTimeouts", implicit=1000 * WAIT_SECONDS)
        self.send("SetWindowRect", width=1280, height=1000)

    def _receive(self):
        length = b"".join(iter(lambda: self._stream.read(1) or b":", b":"))
        return json.loads(self._stream.read(int(length)))

    def send(self, command, **parameters):
        message = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
        self._stream.write(b"%d:%s" % (len(message), message))
        self._stream.flush()
        _, _, error, result = self._receive()
        assert not error, error
        return result.get("value") if isinstance(result, dict) else result

    def find(self, xpath):
        """Waits until there is such an element."""
        [element] = self.send("FindElement", using="xpath", value=xpath).values()
        return element

    def press(self, words):
        xpath = f"//*[self::button or self::label][normalize-space()='{words}']"
        self.send("ElementClick", id=self.find(xpath))

    def fill(self, name, text):
        element = self.find(f"//*[@name='{name}']")
        if self.send("GetElementProperty", id=element, name="type") == "number":
            self.send("ElementClear", id=element)
        self.send("ElementSendKeys", id=element, text=str(text))

    def evaluate(self, expression):
        return self.send("ExecuteScript", script=f"return {expression}", args=[])

    def pdf(self):
        return base64.b64decode(self.send("Print"))


@contextlib.contextmanager
def running_firefox(program, profile):
    lines = (f"user_pref({json.dumps(k)}, {json.dumps(v)});\n" for k, v in PREFERENCES.items())
    (profile / "user.js").write_text("".join(lines))
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            note = profile / "MarionetteActivePort"
            port = wait_until(lambda: note.exists() and note.read_text())
            address = ("127.0.0.1", int(port))
            with socket.create_connection(address, 2 * WAIT_SECONDS) as connection:
                yield Firefox(connection.makefile("rwb"))
        finally:
            process.kill()
