"""Shares a table's tasks among processes, where that is safe and saves time."""

import os
import pickle
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import as_completed
from contextlib import closing, suppress
from functools import cache, partial
from typing import Any

from flashpoint.toolkit import Workers, can_fork

Task = Callable[[int], Iterable[Any]]

# More gain little, as the table is read and written by one.
_MOST_WORKERS_BY_DEFAULT = 4
# Here two new processes just repay their start, for the quickest kind of row. Measured on Linux.
_FEWEST_ROWS_TO_SPAWN = 10_000
_unpickled = cache(pickle.loads)


def usual_workers() -> int:
    """Return one for each core that this process may use."""
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return min(cores, _MOST_WORKERS_BY_DEFAULT)


def run_tasks(task: Task, count: int, *, workers: int, rows: int) -> Iterator[Any]:
    """Yield the results of `task(number)` for each number below `count`, in any order of the tasks.

    After any failure this process does the rest, so an error is raised here as it would be without workers.
    """
    undone, workers, fork = list(range(count)), min(workers, count), can_fork()
    if workers > 1 and (fork or rows >= _FEWEST_ROWS_TO_SPAWN):
        with suppress(Exception):
            function = partial(_run, task if fork else pickle.dumps(task))
            with closing(Workers(function, count=workers, fork=fork)) as pool:
                number_of = {pool.submit(number): number for number in undone}
                for future in as_completed(number_of):
                    yield from future.result()
                    undone.remove(number_of.pop(future))
    for number in undone:
        yield from task(number)


def _run(task: Task | bytes, number: int) -> list[Any]:
    """Return the task's results. It is unpickled only now, as a failure while a process starts would be printed."""
    return list((_unpickled(task) if isinstance(task, bytes) else task)(number))
