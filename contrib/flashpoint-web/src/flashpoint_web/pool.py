"""Requests take turns at the workers, within the service's limits."""

import asyncio
from collections.abc import Callable
from pathlib import Path
from typing import Any

from flashpoint.toolkit import Workers
from flashpoint_web.refusal import Refusal
from flashpoint_web.worker import Answerer, Kind

_START_SECONDS = 120.0


class Pool:
    def __init__(self, kind: Kind, library: Path | None, *, size: int, seconds: float, most_waiting: int) -> None:
        self._kind, self._seconds, self._most = kind, seconds, size + most_waiting
        answerers = [Answerer(kind, library) for _ in range(size)]
        self._progress_of = {Workers(each.answer, prepare=each.prepare): each.progress for each in answerers}
        # The last one used has the warmest cache.
        self._idle = asyncio.LifoQueue[Workers]()
        for worker in self._progress_of:
            self._idle.put_nowait(worker)
        self._count, self._is_stopped = 0, False

    def start(self) -> None:
        """Start the workers now. Otherwise each starts when it is first needed."""
        for worker in self._progress_of:
            worker.start()

    def stop(self) -> None:
        self._is_stopped = True
        for worker in self._progress_of:
            worker.close()

    async def run(
        self, name: str, request: object, *, seconds: float | None = None, watch: Callable[[Any], None] | None = None
    ) -> Any:
        """Return the answer of a worker's task, or raise a Refusal. Cancelling it stops the work.

        When the work begins, `watch` is given the `Progress` that the worker keeps up to date.
        """
        if self._count >= self._most:
            raise Refusal(429, "server-busy", "The server is busy. Try again in a moment.")
        self._count += 1
        try:
            worker = await self._idle.get()
            try:
                progress = self._progress_of[worker]
                progress.update(0, 0)
                if watch:
                    watch(progress)
                return await self._ask(worker, name, request, seconds or self._seconds)
            finally:
                self._idle.put_nowait(worker)
        finally:
            self._count -= 1

    async def _ask(self, worker: Workers, name: str, request: object, seconds: float) -> Any:
        # A worker's death may be no fault of this request, so a new one tries again.
        for _ in range(2):
            if self._is_stopped:
                raise Refusal(503, "server-stopping", "The server is stopping.")
            try:
                async with asyncio.timeout(_START_SECONDS + seconds):
                    return await asyncio.wrap_future(worker.submit(name, request, seconds=seconds))
            except TimeoutError:
                worker.close()  # It may have hung while it started.
                message = f"It takes over the limit of {seconds:g} s. Use the command instead."
                raise Refusal(422, "over-time-limit", message) from None
            except (OSError, RuntimeError):
                continue
        if self._kind == "reader":
            raise Refusal(422, "unreadable-file", "The file stopped its reader, so it may be damaged. Paste its text.")
        raise Refusal(500, "internal-error", "The calculation stopped unexpectedly.")
