import os
import signal
import subprocess
import sys
import time
from contextlib import closing

import pytest

from flashpoint.toolkit import Workers

INTERRUPTED = """
import multiprocessing, os, signal, sys, time
from contextlib import closing
from multiprocessing.process import BaseProcess
from flashpoint.toolkit import Workers

def start_and_interrupt(process, start=BaseProcess.start):
    start(process)
    os.killpg(0, signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
BaseProcess.start = start_and_interrupt
try:
    with closing(Workers(time.sleep, count=2, fork=sys.argv[1] == "fork")) as workers:
        workers.submit(60).result()
except KeyboardInterrupt:
    print(multiprocessing.active_children())
"""


def test_a_call_that_hangs_or_crashes_does_not_stop_the_next():
    with closing(Workers(eval)) as workers:
        with pytest.raises(TimeoutError):
            workers.submit("__import__('time').sleep(60)", seconds=0.1).result()
        with pytest.raises((OSError, RuntimeError)):
            workers.submit("__import__('os')._exit(1)").result()
        with pytest.raises(ZeroDivisionError):
            workers.submit("1 / 0").result()
        assert workers.submit("1 + 1").result() == 2


def test_a_process_that_dies_between_calls_is_replaced():
    with closing(Workers(os.getpid)) as workers:
        first = workers.submit().result()
        assert workers.submit().result() == first
        os.kill(first, signal.SIGTERM)
        time.sleep(1)
        assert workers.submit().result(timeout=60) != first


@pytest.mark.skipif(sys.platform != "linux", reason="it forks, and signals a group of processes")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_ctrl_c_while_they_start_is_quiet_and_leaves_none(method):
    command = [sys.executable, "-c", INTERRUPTED, method]
    ran = subprocess.run(command, capture_output=True, text=True, timeout=50, start_new_session=True)
    assert (ran.stdout, ran.stderr) == ("[]\n", "")
