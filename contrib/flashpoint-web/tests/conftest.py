import os
import re
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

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
