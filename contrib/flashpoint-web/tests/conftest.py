import os
import re
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest
from in_browser import CHROMIUM, DESKTOP, WAIT_MS
from playwright.sync_api import sync_playwright

# A shell's background job ignores Ctrl-C and passes that on, and some tests send it.
signal.signal(signal.SIGINT, signal.default_int_handler)

LIBRARY = '[[components]]\nname = "House Solvent"\nlike = "decane"\nflash_point = "44 C"\n'


@contextmanager
def _serving(*arguments, first_on_path=None):
    command = [sys.executable, "-m", "flashpoint", "serve", "--port", "0", *map(str, arguments)]
    path = os.pathsep.join(str(each) for each in (first_on_path, os.environ.get("PYTHONPATH")) if each)
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"PYTHONPATH": path},
        start_new_session=True,
    ) as process:
        try:
            process.address = re.search(r"http://\S+(?=/ )", process.stdout.readline())[0]
            yield process
        finally:
            # To its whole group, as a terminal sends Ctrl-C.
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGINT)
            process.told = process.communicate(timeout=30)[1]
    assert "Traceback" not in process.told, process.told


@pytest.fixture(scope="session")
def serving():
    return _serving


@pytest.fixture(scope="session")
def address(tmp_path_factory):
    library = tmp_path_factory.mktemp("web") / "library.toml"
    library.write_text(LIBRARY)
    with _serving("--library", library) as process:
        yield process.address


@pytest.fixture(scope="module")
def browser():
    if CHROMIUM is None:
        pytest.skip("needs Chromium on the PATH")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=quiet)


@pytest.fixture
def page(browser, address, request):
    """The first screen. A test may give the browser's locale as this fixture's parameter."""
    locale = getattr(request, "param", "en-GB")
    opened, faults, asked = browser.new_page(viewport=DESKTOP, locale=locale), [], []
    opened.set_default_timeout(WAIT_MS)
    opened.on("pageerror", lambda error: faults.append(error))
    opened.on("request", lambda request: asked.append(request.url))
    opened.goto(address)
    yield opened
    opened.close()
    assert faults == []
    assert all(url.startswith((address, "blob:", "data:")) for url in asked)
