"""Measures flashpoint-web on the loopback address, in about a minute: python tests/benchmarks/service.py

It reads the server's memory from /proc, so it needs Linux.
"""

import re
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
import numpy as np
from measuring import COMMAND, report, seconds

import flashpoint

REQUESTS, CLIENTS = 2000, 8
SHARES = np.random.default_rng(0).uniform(5, 95, REQUESTS).tolist()


def megabytes(pid):
    """With its workers."""
    own = int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1000
    children = [child for path in Path(f"/proc/{pid}/task").glob("*/children") for child in path.read_text().split()]
    return own + sum(map(megabytes, children))


def ask(client, share):
    config = {"mixture": {"basis": "volume", "amounts": {"ethanol": share, "water": 100 - share}}}
    return client.post("/api/estimate", json=config).json().get("flash_point_K", np.nan)


with subprocess.Popen([COMMAND, "serve", "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
    try:
        address = re.search(r"http://\S+", server.stdout.readline())[0]
        with httpx.Client(base_url=address, timeout=60, trust_env=False) as client, ThreadPoolExecutor(CLIENTS) as pool:
            list(pool.map(lambda share: ask(client, share), SHARES[:200]))
            mix = [COMMAND, "mix", "ethanol=40", "water=60", "--basis", "volume"]
            theirs = seconds(lambda: subprocess.run(mix, check=True, capture_output=True))
            ours = seconds(lambda: [ask(client, share) for share in SHARES[:50]]) / 50
            report("a repeated system, against `mix`", f"{theirs / ours:.0f} times ({1000 * ours:.1f} ms)", "10 times")
            before, start = megabytes(server.pid), time.perf_counter()
            found = list(pool.map(lambda share: ask(client, share), SHARES, timeout=120))
            taken, growth = time.perf_counter() - start, megabytes(server.pid) - before
        expected = flashpoint.compose(["ethanol", "water"]).flash_point([[x, 100 - x] for x in SHARES], "volume")
        wrong = np.count_nonzero(~(np.abs(found - expected) < 1e-6))
        told = f"{wrong} wrong or failed, {growth:+.1f} MB on {before:.0f}, {taken:.0f} s"
        report(f"{CLIENTS} clients, {REQUESTS:,} requests", told, "none, and no growth")
    finally:
        server.terminate()
