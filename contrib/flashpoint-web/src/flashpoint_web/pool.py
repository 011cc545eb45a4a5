"""Work runs in processes of its own. It then blocks nothing, can be stopped, and does no harm if it crashes."""

import os
import pickle
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any, Literal, Self

import anyio
from anyio.abc import Process
from anyio.streams.buffered import BufferedByteReceiveStream

from flashpoint_web.refusal import Refusal
from flashpoint_web.worker import LENGTH, Progress, packed

Kind = Literal["calculator", "reader"]
_START_SECONDS = 120.0
_DIED = (anyio.IncompleteRead, anyio.BrokenResourceError, anyio.ClosedResourceError, ConnectionError)
# A worker writes no cache file, and its matrices are too small for threads.
_VARIABLES = {"FLASHPOINT_CACHE_DIR": "none", "OPENBLAS_NUM_THREADS": "1"}


class _Worker:
    def __init__(self, process: Process) -> None:
        assert process.stdin and process.stdout
        self.process, self._requests = process, process.stdin
        self._answers = BufferedByteReceiveStream(process.stdout)
        self._is_ready = False

    @classmethod
    async def start(cls, kind: Kind, library: Path | None) -> Self:
        command = [sys.executable, "-P", "-m", "flashpoint_web.worker", kind, *([str(library)] if library else [])]
        # In a group of its own, so that Ctrl-C reaches only the server.
        process = await anyio.open_process(
            command,
            stderr=None,
            env={**os.environ, **_VARIABLES},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        return cls(process)

    async def ask(self, name: str, request: object, seconds: float, progress: Progress | None) -> tuple[str, Any]:
        if not self._is_ready:
            with anyio.fail_after(_START_SECONDS):
                self._is_ready = bool(await self._receive())
        with anyio.fail_after(seconds):
            await self._requests.send(packed((name, request)))
            while (message := await self._receive())[0] == "progress":
                if progress:
                    progress(*message[1])
        return message

    async def _receive(self) -> tuple[str, Any]:
        [length] = LENGTH.unpack(await self._answers.receive_exactly(LENGTH.size))
        kind, content = pickle.loads(await self._answers.receive_exactly(length))
        return kind, content

    async def stop(self) -> None:
        with suppress(ProcessLookupError):
            self.process.kill()
        with suppress(*_DIED):
            await self.process.aclose()


class Pool:
    def __init__(self, kind: Kind, library: Path | None, *, size: int, seconds: float, most_waiting: int) -> None:
        self._kind, self._library, self._size = kind, library, size
        self._seconds, self._most = seconds, size + most_waiting
        self._idle: list[_Worker] = []
        self._all: set[_Worker] = set()
        self._turns, self._count, self._is_stopped = anyio.Semaphore(size), 0, False

    async def start(self) -> None:
        """Start the workers now. Otherwise each starts when it is first needed."""
        self._idle = [await self._new() for _ in range(self._size)]

    async def stop(self) -> None:
        self._is_stopped = True
        for worker in list(self._all):
            await self._drop(worker)

    async def run(
        self, name: str, request: object, progress: Progress | None = None, *, seconds: float | None = None
    ) -> Any:
        """Return the answer of a worker's task, or raise a Refusal. Cancelling it stops the work."""
        if self._count >= self._most:
            raise Refusal(429, "server-busy", "The server is busy. Try again in a moment.")
        self._count += 1
        seconds = seconds or self._seconds
        try:
            async with self._turns:
                kind, content = await self._ask(name, request, seconds, progress)
        except TimeoutError:
            message = f"It takes over the limit of {seconds:g} s. Use the command instead."
            raise Refusal(422, "over-time-limit", message) from None
        finally:
            self._count -= 1
        if kind == "refused":
            raise content
        return content

    async def _ask(self, name: str, request: object, seconds: float, progress: Progress | None) -> tuple[str, Any]:
        # The last one used has the warmest cache. Its death may be no fault of this request, so a new one tries again.
        for is_first_try in (True, False):
            worker = self._idle.pop() if is_first_try and self._idle else await self._new()
            try:
                answer = await worker.ask(name, request, seconds, progress)
            except _DIED:
                await self._drop(worker)
            except BaseException:
                await self._drop(worker)
                raise
            else:
                self._idle.append(worker)
                return answer
        if self._kind == "reader":
            raise Refusal(422, "unreadable-file", "The file stopped its reader, so it may be damaged. Paste its text.")
        raise Refusal(500, "internal-error", "The calculation stopped unexpectedly.")

    async def _new(self) -> _Worker:
        if self._is_stopped:
            raise Refusal(503, "server-stopping", "The server is stopping.")
        with anyio.CancelScope(shield=True):
            self._all.add(worker := await _Worker.start(self._kind, self._library))
        return worker

    async def _drop(self, worker: _Worker) -> None:
        self._all.discard(worker)
        with anyio.CancelScope(shield=True):
            await worker.stop()
