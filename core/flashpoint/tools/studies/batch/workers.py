"""Shares tasks among copies of this process, where that is safe."""

import os
import signal
import stat
import sys
import threading
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, suppress
from typing import TYPE_CHECKING, NoReturn, TypeVar

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

Result = TypeVar("Result")

# More gain little, as the table is read and written by one.
_MOST_WORKERS_BY_DEFAULT = 4


def usual_workers() -> int:
    """One for each core that this process may use."""
    return min(len(os.sched_getaffinity(0)), _MOST_WORKERS_BY_DEFAULT) if sys.platform == "linux" else 1


def run_tasks(task: Callable[[int], Iterable[Result]], count: int, *, workers: int) -> Iterator[Result]:
    """Yield the results of `task(number)` for each number below `count`, in any order of the tasks.

    What a worker fails to deliver is done again in this process, so any error is raised here as it would be without.
    """
    undone = dict.fromkeys(range(count))
    if min(workers, count) > 1 and _can_fork():
        with closing(_in_workers(lambda number: list(task(number)), count, min(workers, count))) as delivered:
            for number, results in delivered:
                del undone[number]
                yield from results
    for number in undone:
        yield from task(number)


def _can_fork() -> bool:
    """Not with a thread, whose locks would stay held, nor with an open file or connection, which copies share."""
    if sys.platform != "linux" or threading.active_count() > 1 or not os.path.isdir("/proc/self/fd"):
        return False
    for descriptor in map(int, os.listdir("/proc/self/fd")):
        with suppress(OSError):  # The listing's own is closed by now.
            if descriptor > 2 and (stat.S_ISSOCK(os.fstat(descriptor).st_mode) or not os.get_inheritable(descriptor)):
                return False
    return True


def _in_workers(task: Callable[[int], Result], count: int, workers: int) -> Generator[tuple[int, Result]]:
    from multiprocessing.connection import Pipe, wait

    waiting = list(reversed(range(count)))
    process_of: dict[Connection, int] = {}
    try:
        with suppress(OSError), warnings.catch_warnings():  # If there is no room for another, fewer do the work.
            warnings.simplefilter("ignore", DeprecationWarning)  # It is about BLAS's threads, which allow for a fork.
            for _ in range(workers):
                ours, theirs = Pipe()
                ours.send(waiting.pop())
                if not (process := os.fork()):
                    _serve(task, theirs, not_its_own=[ours, *process_of])
                process_of[ours] = process
                theirs.close()
        busy = list(process_of)
        while busy:
            for connection in set(busy).intersection(wait(busy)):
                busy.remove(connection)
                try:
                    delivered = connection.recv()
                except (EOFError, OSError):
                    continue
                with suppress(OSError):
                    if waiting:
                        connection.send(waiting.pop())
                        busy.append(connection)
                yield delivered
    finally:
        for connection, process in process_of.items():
            connection.close()
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(process, signal.SIGKILL)
                os.waitpid(process, 0)


def _serve(task: Callable[[int], Result], connection: "Connection", not_its_own: "list[Connection]") -> NoReturn:
    """Ends silently on any exception: Ctrl-C, a failed task, or the end of the process that started it."""
    try:
        for other in not_its_own:
            other.close()
        while True:
            number = connection.recv()
            connection.send((number, task(number)))
    finally:
        os._exit(0)
