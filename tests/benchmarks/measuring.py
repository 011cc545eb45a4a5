"""What the benchmarks share."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

COMMAND = shutil.which("flashpoint", path=Path(sys.executable).parent) or "flashpoint"
MISCIBLE = ["methanol", "ethanol", "water"]


def seconds(work, repeats=3, clock=time.perf_counter):
    """The best of a few, as other load on the machine only ever adds time."""
    best = np.inf
    for _ in range(repeats):
        start = clock()
        work()
        best = min(best, clock() - start)
    return best


def compositions(rows, count=3):
    return np.random.default_rng(0).dirichlet(np.ones(count), rows)


def report(work, measured, target=""):
    print(f"| {work} | {measured} | {target} |", flush=True)


def in_turn(works, repeats=5, clock=time.perf_counter):
    """The best seconds of each. They take turns, so that a change in the machine's load meets them alike."""
    return np.min([[seconds(work, repeats=1, clock=clock) for work in works] for _ in range(repeats)], axis=0)


class Run(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float


def run_command(*command, cache=None, may_fail=False):
    environment = os.environ | ({"FLASHPOINT_CACHE_DIR": str(cache)} if cache else {})
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=environment)
    _, status, usage = os.wait4(process.pid, 0)
    assert may_fail or status == 0, command
    return Run(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000)
