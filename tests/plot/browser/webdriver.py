"""Drives headless Chromium through ChromeDriver on the loopback, with the standard library only."""

import contextlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

TAB, END, HOME = "\ue004", "\ue010", "\ue011"
LEFT, UP, RIGHT = "\ue012", "\ue013", "\ue014"

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]


def program(variable: str, name: str) -> str:
    path = os.environ.get(variable) or shutil.which(name)
    if not path:
        sys.exit(f"{name} is missing: run './dev setup browser', or set {variable}")
    return path


class Browser:
    def __init__(self, port: int, profile: str) -> None:
        self.port = port
        self.prefix = "/session"
        flags = [*FLAGS, f"--user-data-dir={profile}"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")  # Chromium does not start as root without it.
        options = {
            "goog:chromeOptions": {"binary": program("CHROMIUM", "chromium"), "args": flags},
            "goog:loggingPrefs": {"browser": "ALL"},
        }
        self.prefix += "/" + self.send("", {"capabilities": {"alwaysMatch": options}})["sessionId"]

    def send(self, path: str, body: dict[str, Any] | None, method: str = "POST") -> Any:
        with contextlib.closing(HTTPConnection("127.0.0.1", self.port, timeout=120)) as connection:
            connection.request(method, self.prefix + path,
                               body if body is None else json.dumps(body))
            response = connection.getresponse()
            value = json.load(response)["value"]
        if response.status != 200:
            raise RuntimeError(value["message"])
        return value

    def open(self, page: Path, width: int = 1200, height: int = 900, touch: bool = False) -> None:
        """Opens the page afresh: going to the address that is already shown would reload it."""
        self.leave()
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": touch}
        self.devtools("Emulation.setDeviceMetricsOverride", metrics)
        self.devtools("Emulation.setTouchEmulationEnabled", {"enabled": touch})
        self.send("/url", {"url": page.as_uri()})

    def leave(self) -> None:
        self.send("/url", {"url": "about:blank"})

    def back(self) -> None:
        self.send("/back", {})

    def reload(self) -> None:
        self.send("/refresh", {})

    def devtools(self, command: str, parameters: dict[str, Any]) -> Any:
        return self.send("/goog/cdp/execute", {"cmd": command, "params": parameters})

    def evaluate(self, expression: str) -> Any:
        return self.send("/execute/sync", {"script": f"return {expression}", "args": []})

    def query(self, selector: str, member: str) -> Any:
        return self.evaluate(f"document.querySelector({json.dumps(selector)}).{member}")

    def centre(self, selector: str) -> tuple[int, int]:
        box = self.query(selector, "getBoundingClientRect()")
        return round(box["x"] + box["width"] / 2), round(box["y"] + box["height"] / 2)

    def press(self, keys: str) -> None:
        strokes = [{"type": kind, "value": key} for key in keys for kind in ("keyDown", "keyUp")]
        self.send("/actions", {"actions": [{"type": "key", "id": "keys", "actions": strokes}]})

    def drag(self, start: tuple[int, int], end: tuple[int, int]) -> None:
        steps = [
            {"type": "pointerMove", "x": start[0], "y": start[1]},
            {"type": "pointerDown", "button": 0},
            {"type": "pointerMove", "x": end[0], "y": end[1]},
            {"type": "pointerUp", "button": 0},
        ]
        self.send("/actions", {"actions": [{"type": "pointer", "id": "mouse", "actions": steps}]})

    def swipe(self, start: tuple[int, int], end: tuple[int, int]) -> None:
        """Drags with a finger, in steps small enough for the browser to take them for scrolling."""
        steps = 12
        for k in range(steps + 1):
            x, y = (a + (b - a) * k / steps for a, b in zip(start, end))
            self.devtools("Input.dispatchTouchEvent", {"type": "touchMove" if k else "touchStart",
                                                       "touchPoints": [{"x": x, "y": y}]})
        self.devtools("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        self.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")

    def click(self, selector: str) -> None:
        self.query(selector, "scrollIntoView({block: 'end'})")
        self.drag(self.centre(selector), self.centre(selector))

    def console(self) -> list[str]:
        """What was logged since the last call."""
        return [entry["message"] for entry in self.send("/se/log", {"type": "browser"})]


@contextlib.contextmanager
def started_browser() -> Iterator[Browser]:
    command = [program("CHROMEDRIVER", "chromedriver"), "--port=0"]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as driver:
            try:
                assert driver.stdout
                lines = (re.search(r"successfully on port (\d+)", line) for line in driver.stdout)
                browser = Browser(int(next(filter(None, lines))[1]), profile)
                try:
                    yield browser
                finally:
                    browser.send("", None, "DELETE")
            finally:
                driver.terminate()
