"""Calculations run in processes of their own. A slow one then blocks nothing, and can be stopped at its time limit."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import anyio

from flashpoint_web.refusal import Refusal

Progress = Callable[[int, int], None]
_START_SECONDS = 120.0


def _work(pipe: Any, library: Path | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    from flashpoint_web.tasks import Tasks

    tasks = Tasks(library)
    with suppress(EOFError, OSError):
        pipe.send(("ready", None))
        while True:
            name, request = pipe.recv()
            pipe.send(tasks.answer(name, request, lambda *counts: pipe.send(("progress", counts))))


class _Worker:
    def __init__(self, library: Path | None) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_work, args=(theirs, library), daemon=True)
        self._process.start()
        theirs.close()
        self._is_ready = False

    def ask(self, name: str, request: object, seconds: float, progress: Progress | None) -> tuple[str, Any]:
        if not self._is_ready:
            self._is_ready = bool(self._receive(_START_SECONDS))
        self._pipe.send((name, request))
        deadline = time.monotonic() + seconds
        while (message := self._receive(deadline - time.monotonic()))[0] == "progress":
            if progress:
                progress(*message[1])
        return message

    def _receive(self, seconds: float) -> tuple[str, Any]:
        if seconds <= 0 or not self._pipe.poll(seconds):
            raise TimeoutError
        kind, content = self._pipe.recv()
        return kind, content

    def stop(self) -> None:
        self._process.kill()
        self._process.join()


class Pool:
    def __init__(self, library: Path | None, size: int, seconds: float, most_waiting: int) -> None:
        # The workers inherit these: they write no cache file, and their matrices are too small for threads.
        os.environ.update(FLASHPOINT_CACHE_DIR="none", OPENBLAS_NUM_THREADS="1")
        self._library, self._size, self._seconds, self._most = library, size, seconds, size + most_waiting
        self._idle: list[_Worker] = []
        self._all: set[_Worker] = set()
        self._lock, self._turns, self._count = threading.Lock(), anyio.CapacityLimiter(size), 0

    def start(self) -> None:
        self._idle = [self._new() for _ in range(self._size)]

    def stop(self) -> None:
        with self._lock:
            self._size = 0
            for worker in self._all:
                worker.stop()

    async def run(self, name: str, request: object, progress: Progress | None = None) -> Any:
        if self._count >= self._most:
            raise Refusal(429, "server-busy", "The server is busy. Try again in a moment.")
        self._count += 1
        try:
            return await anyio.to_thread.run_sync(self._run, name, request, progress, limiter=self._turns)
        finally:
            self._count -= 1

    def _new(self) -> _Worker:
        with self._lock:
            if not self._size:
                raise Refusal(503, "server-stopping", "The server is stopping.")
            self._all.add(worker := _Worker(self._library))
        return worker

    def _run(self, name: str, request: object, progress: Progress | None) -> Any:
        # The last one used has the warmest cache.
        with self._lock:
            worker = self._idle.pop() if self._idle else None
        worker = worker or self._new()
        try:
            kind, content = worker.ask(name, request, self._seconds, progress)
        except (EOFError, OSError) as error:
            with self._lock:
                worker.stop()
                self._all.discard(worker)
            self._idle.insert(0, self._new())
            if isinstance(error, TimeoutError):
                raise Refusal(
                    422, "over-time-limit", f"It takes over the limit of {self._seconds:g} s. Use the command instead."
                ) from None
            raise Refusal(500, "internal-error", "The calculation stopped unexpectedly.") from None
        self._idle.append(worker)
        if kind == "refused":
            raise content
        return content
