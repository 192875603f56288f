"""The main flow and printing, in Firefox."""

import re
import shutil

import pytest

from tests.support.api import wait_until
from tests.viewer.firefox import running_firefox
from tests.viewer.town import printed_pages

PROGRAM = shutil.which("firefox-esr") or shutil.which("firefox")
MAP_COLOURS = """(canvas => new Set(new Uint32Array(
    canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer)).size
)(document.querySelector(".map canvas"))"""


@pytest.mark.skipif(not PROGRAM, reason="needs Firefox on PATH")
def test_from_a_file_to_a_printed_packet(user, town_file, tmp_path):
    with running_firefox(PROGRAM, tmp_path) as firefox:
        firefox.send("Navigate", url=user.url)
        firefox.evaluate(
            """window.faults = [], ["error", "unhandledrejection", "securitypolicyviolation"]
            .forEach(kind => addEventListener(kind, event => faults.push(event.message ?? kind)))"""
        )
        firefox.send("ElementSendKeys", id=firefox.find("//input[@type='password']"), text=user.key)
        firefox.press("Continue")
        firefox.fill("file", town_file)
        firefox.find("//select[@name='population']")
        firefox.press("Upload")
        for name, value in {"districts": 4, "tolerance": 20, "stop/seconds": 0.2}.items():
            firefox.fill(name, value)
        firefox.press("Start the search")
        firefox.find("//*[text()='Finished']")
        firefox.find("//section[@aria-busy='false']//canvas")
        assert firefox.evaluate(MAP_COLOURS) > 4
        people = firefox.evaluate(
            "[...document.querySelectorAll('.districts tbody tr')].map(r => r.cells[1].textContent)"
        )
        assert (
            sum(int(each.replace(",", "")) for each in people)
            == (user.read("/v1/maps")["items"][0]["population"])
        )
        printed = "".join(printed_pages(firefox.pdf()))
        assert all(each in printed for each in people)

        [workspace] = firefox.send("GetWindowHandles")
        firefox.press("Packet to print")
        [packet] = wait_until(lambda: set(firefox.send("GetWindowHandles")) - {workspace})
        firefox.send("SwitchToWindow", handle=packet)
        firefox.find("//h2[text()='How to repeat this result']")
        fill = firefox.evaluate("getComputedStyle(document.querySelector('use.colour-0')).fill")
        assert fill == "rgb(150, 210, 245)"
        pages = printed_pages(firefox.pdf())
        assert "4 districts for" in pages[0] and "The plan's id is" in pages[0]
        for number, count in enumerate(people, 1):
            [page] = [each for each in pages if re.search(rf"^\s*District {number}$", each, re.M)]
            assert count in page
        firefox.send("SwitchToWindow", handle=workspace)
        assert firefox.evaluate("faults") == []
