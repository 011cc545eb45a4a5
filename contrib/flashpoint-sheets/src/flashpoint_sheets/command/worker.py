"""Reads PDFs in a process of their own, so that one which crashes or hangs PDFium does not stop the others."""

import multiprocessing
import signal
from collections.abc import Callable
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Self

from flashpoint import InputError
from flashpoint_sheets import limits
from flashpoint_sheets.reader import is_pdf, read
from flashpoint_sheets.sheet import Sheet


class Worker:
    """A context manager. The process starts with the first PDF, and again after one that ended it."""

    def __init__(self, reader: Callable[[bytes], Sheet] = read) -> None:
        self._reader = reader
        self._running: tuple[BaseProcess, Connection] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def read(self, data: bytes) -> Sheet:
        if not is_pdf(data):
            return self._reader(data)
        try:
            _, connection = self._running or self._start()
            connection.send(data)
            answer = connection.recv() if connection.poll(limits.MOST_SECONDS) else limits.too_slow()
        except (EOFError, OSError):
            answer = limits.damaged()
        if isinstance(answer, Sheet):
            return answer
        if answer.code in ("too-slow", "damaged-pdf"):
            self._stop()
        raise answer

    def _start(self) -> tuple[BaseProcess, Connection]:
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs, self._reader), daemon=True)
        process.start()
        theirs.close()
        self._running = process, ours
        ours.recv()  # The time that it takes to start does not count against the file.
        return self._running

    def _stop(self) -> None:
        if self._running:
            process, connection = self._running
            self._running = None
            process.kill()
            process.join()
            connection.close()


def _serve(connection: Connection, reader: Callable[[bytes], Sheet]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The command answers Ctrl-C, and ends this process.
    connection.send(None)
    while True:
        try:
            data = connection.recv()
        except EOFError:
            return
        try:
            connection.send(reader(data))
        except InputError as error:
            connection.send(error)
