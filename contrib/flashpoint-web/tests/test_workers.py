"""What befalls a worker must not reach other requests. Stand-ins for a plugin and for the sheet reader misbehave."""

import asyncio
import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from http.client import HTTPConnection

import httpx
import pytest

from flashpoint_web.pool import Pool
from flashpoint_web.refusal import Refusal

FILES = {
    "unruly.py": """
import os, pathlib, time
from flashpoint.plugin import DataSource, ModelInfo, hookimpl

def misbehave(how):
    note = pathlib.Path(__file__).with_name(how)
    is_first_time = not note.exists()
    note.write_text(str(os.getpid()))
    if how == "endless":
        time.sleep(600)
    if how == "fatal" or (how == "fatal-once" and is_first_time):
        os._exit(1)

class Unruly(DataSource):
    info = ModelInfo(name="unruly", summary="Misbehaves.", reference="none", valid_range="none")
    priority = 0

    def identify(self, query):
        if query.name in ("endless", "fatal-once", "noted"):
            print("A plugin may print.")
            misbehave(query.name)

@hookimpl
def flashpoint_data_sources():
    return [Unruly]
""",
    "flashpoint_sheets.py": """
import flashpoint, unruly

def read(content):
    unruly.misbehave(content.decode())
    raise flashpoint.InputError("It is a scan.", code="scanned-sheet")
""",
    "unruly-1.dist-info/METADATA": "Metadata-Version: 2.1\nName: unruly\nVersion: 1\n",
    "unruly-1.dist-info/entry_points.txt": "[flashpoint]\nunruly = unruly\n",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unruly")
    for name, text in FILES.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    return folder


@pytest.fixture(scope="module")
def client(serving, folder):
    with serving(first_on_path=folder) as server, connected(server) as client:
        yield client


def connected(server):
    return httpx.Client(base_url=server.address, timeout=100, trust_env=False)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_gone(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return True
    return False


def asked_about(client, name):
    amounts = {"ethanol": 1, name: 1}
    config = {"components": ["ethanol", {"name": name, "role": "unknown"}], "mixture": {"basis": "mass"}}
    config["mixture"]["amounts"] = amounts
    return client.post("/api/estimate", json=config)


@contextmanager
def endless_table(client, folder, accept):
    """Gives the process that works on it, and then hangs up."""
    note, body = folder / "endless", "ingredient,wt%\nendless,100\n"
    note.unlink(missing_ok=True)
    connection = HTTPConnection(client.base_url.host, client.base_url.port)
    connection.request("POST", "/api/table", body, {"Accept": accept})
    wait_until(lambda: note.exists() and note.read_text())
    yield int(note.read_text())
    connection.close()


@pytest.mark.parametrize("accept", ["text/csv", "application/x-ndjson"])
def test_an_abandoned_table_stops_running(client, folder, accept):
    with endless_table(client, folder, accept) as pid:
        assert not is_gone(pid)
    wait_until(lambda: is_gone(pid))


def test_a_worker_that_died_costs_no_request(client, folder):
    assert asked_about(client, "noted").status_code == 200
    os.kill(int((folder / "noted").read_text()), signal.SIGKILL)
    assert client.get("/api/flash-point?water=1&basis=mass").text == "none"
    assert asked_about(client, "fatal-once").status_code == 200


def test_a_pdf_that_crashes_or_hangs_its_reader_does_no_harm(client, folder):
    def code_for(content):
        return client.post("/api/ask/open?name=a.pdf", content=content).json()["code"]

    assert code_for("fatal") == "unreadable-file"
    (note := folder / "endless").unlink(missing_ok=True)
    connection = HTTPConnection(client.base_url.host, client.base_url.port)
    connection.request("POST", "/api/ask/open?name=a.pdf", "endless")
    wait_until(lambda: note.exists() and note.read_text())
    assert client.get("/api/flash-point?water=1&basis=mass").text == "none"
    connection.close()
    assert code_for("noted") == "scanned-sheet"
    assert is_gone(int(note.read_text()))


def test_ctrl_c_during_a_table_is_quiet_and_leaves_no_worker(serving, folder):
    with ExitStack() as later, serving(first_on_path=folder) as server, connected(server) as own:
        pid = later.enter_context(endless_table(own, folder, "text/csv"))
    assert (server.returncode, is_gone(pid), "Error" in server.told) == (130, True, False)


def test_ctrl_c_while_the_workers_start_is_quiet(serving):
    with serving() as server, connected(server) as own:
        assert own.get("/").status_code == 200
    assert (server.returncode, server.told.strip()) in [(130, ""), (130, "Interrupted.")]


def test_a_worker_past_its_time_is_stopped_and_replaced(folder, monkeypatch):
    monkeypatch.syspath_prepend(folder)

    async def ask():
        pool = Pool("calculator", None, size=1, seconds=0.3, most_waiting=0)
        try:
            with pytest.raises(Refusal, match="over the limit"):
                await pool.run("estimate", {"config": {"mixture": {"basis": "mass", "amounts": {"endless": 1}}}})
            pool._seconds = 60
            first = asyncio.ensure_future(pool.run("names", {"typed": "ethanol"}))
            await asyncio.sleep(0)
            with pytest.raises(Refusal, match="busy"):
                await pool.run("names", {"typed": "ethanol"})
            return await first
        finally:
            pool.stop()

    # In a thread, as the browser's tests leave a loop running in this one.
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(asyncio.run, ask()).result()[0].lower() == "ethanol"
