import json
import os
import signal
from dataclasses import dataclass

import pytest
from hypothesis import settings

import flashpoint
from flashpoint.tools.cli import main

# A shell's background job ignores Ctrl-C and passes that on, and some tests send it.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile("seeded", derandomize=True, max_examples=20, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _own_environment(tmp_path_factory):
    os.environ["FLASHPOINT_CACHE_DIR"] = str(tmp_path_factory.mktemp("cache"))
    os.environ.pop("FLASHPOINT_LIBRARY", None)


@pytest.fixture(scope="session")
def registry():
    return flashpoint.Registry()


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code in (0, 1), self.err
        return json.loads(self.out)

    @property
    def text(self):
        """The output without its line wrapping."""
        return " ".join(self.out.split())


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return Run(ended.value.code, *capsys.readouterr())

    return run
