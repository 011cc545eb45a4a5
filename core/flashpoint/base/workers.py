"""Runs a function in other processes, where it can be stopped and does no harm if it crashes."""

import os
import signal
import stat
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager, suppress
from importlib.machinery import ModuleSpec
from multiprocessing import get_context
from multiprocessing.context import SpawnContext, SpawnProcess
from typing import Any

_STARTING = threading.Lock()
_function: Callable[..., Any]  # Set only in a worker.


class Workers:
    """Processes that each run one function, a call at a time. They start on first use, and are replaced if they die.

    They ignore Ctrl-C, so call `close` when you are done, as `contextlib.closing` does.

    Parameters
    ----------
    function : callable
        It is pickled once for each process. Define it in a module, as the processes do not run the main script.
    count : int, default 1
        How many processes there are.
    prepare : callable, optional
        Is called in each new process. Its time counts against no limit.
    fork : bool, default False
        Start them as copies of this process, which is quicker and pickles no function. It is safe only on Linux, while
        the program has no other thread and no open file or connection.

    Examples
    --------
    >>> from contextlib import closing
    >>> from flashpoint.toolkit import Workers
    >>> with closing(Workers(pow)) as workers:
    ...     workers.submit(2, 5, seconds=10).result()
    32
    """

    def __init__(
        self,
        function: Callable[..., Any],
        *,
        count: int = 1,
        prepare: Callable[[], object] | None = None,
        fork: bool = False,
    ) -> None:
        self._setup, self._count, self._fork = (function, prepare), count, fork
        self._locks: list[object] = []
        self._pool: Any = None

    def start(self) -> None:
        """Start the processes now, unless they are running."""
        from pebble import CONSTS, ProcessPool

        # pebble replaces a process that dies during a call, but gives up the pool if one dies between calls.
        if self._pool and self._pool.active:
            return
        self.close()
        context: Any = get_context("fork") if self._fork else _Spawn(self._locks)
        if self._fork:
            CONSTS.sleep_unit = 0.01  # Seconds that `close` may wait. The usual 0.1 would show in a short run.
        self._pool = ProcessPool(self._count, initializer=_set_up, initargs=self._setup, context=context)
        # The warning is about BLAS's threads, which allow for a fork.
        with _ctrl_c_postponed(), warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            self._pool.active  # noqa: B018 - asking starts it

    def submit(self, *arguments: object, seconds: float | None = None) -> Future[Any]:
        """Return the future of `function(*arguments)`. Cancelling it stops the work.

        It raises what the function raised, TimeoutError after `seconds` of work, or another OSError or a RuntimeError
        if the process died.
        """
        self.start()
        future: Future[Any] = self._pool.schedule(_call, arguments, timeout=seconds)
        return future

    def close(self) -> None:
        """Stop the processes at once. Calls that are unfinished never finish."""
        pool, self._pool = self._pool, None
        if pool:
            pool.stop()
            pool.join()
        self._locks.clear()


def can_fork() -> bool:
    """Return False with a thread, whose locks would stay held, or an open file or connection, which copies share."""
    if sys.platform != "linux" or threading.active_count() > 1 or not os.path.isdir("/proc/self/fd"):
        return False
    for descriptor in map(int, os.listdir("/proc/self/fd")):
        with suppress(OSError):  # The listing's own is closed by now.
            if descriptor > 2 and (stat.S_ISSOCK(os.fstat(descriptor).st_mode) or not os.get_inheritable(descriptor)):
                return False
    return True


class _Process(SpawnProcess):
    def start(self) -> None:
        """Start without running the user's script again, and with Ctrl-C held back until pebble ignores it."""
        main = sys.modules["__main__"]
        with _STARTING, ExitStack() as restore:
            restore.callback(setattr, main, "__spec__", getattr(main, "__spec__", None))
            main.__spec__ = ModuleSpec("__main__", None)  # multiprocessing imports no main module of this name.
            if sys.platform != "win32":
                mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
                restore.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
            super().start()


class _Spawn(SpawnContext):
    """Keeps pebble's locks in `locks`. pebble would delete them under a process that is still starting."""

    Process = _Process

    def __init__(self, locks: list[object]) -> None:
        self._locks = locks

    def RLock(self) -> Any:
        self._locks.append(super().RLock())
        return self._locks[-1]


@contextmanager
def _ctrl_c_postponed() -> Iterator[None]:
    """Let Ctrl-C take effect only after the block, as a process that is left half started prints a traceback."""
    if threading.current_thread() is not threading.main_thread() or not callable(signal.getsignal(signal.SIGINT)):
        yield
        return
    pressed = []
    usual = signal.signal(signal.SIGINT, lambda number, _: pressed.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
        if pressed:
            signal.raise_signal(signal.SIGINT)


def _set_up(function: Callable[..., Any], prepare: Callable[[], object] | None) -> None:
    global _function
    _function = function
    # pebble's own handler cannot run while a C library hangs.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if prepare:
        prepare()


def _call(*arguments: object) -> Any:
    return _function(*arguments)
