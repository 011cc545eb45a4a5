"""Runs in a worker process, and answers one request at a time."""

import ctypes
import traceback
from multiprocessing.sharedctypes import RawValue
from operator import attrgetter
from pathlib import Path
from typing import Any, Literal

import flashpoint
from flashpoint_web import sheets
from flashpoint_web.refusal import Refusal
from flashpoint_web.tasks import Tasks

Kind = Literal["calculator", "reader"]


class Progress(ctypes.Structure):
    """Counts of a table's rows, in memory that the worker shares with the server."""

    _fields_ = (("done", ctypes.c_int), ("total", ctypes.c_int))

    def update(self, done: int, total: int) -> None:
        self.total, self.done = total, done


class Answerer:
    def __init__(self, kind: Kind, library: Path | None) -> None:
        self._kind, self._library = kind, library
        self.progress = RawValue(Progress)

    def prepare(self) -> None:
        self._tasks = sheets if self._kind == "reader" else Tasks(self._library, self.progress.update)

    def answer(self, name: str, request: dict[str, Any]) -> object:
        """Return what the task of this name returns, or raise a Refusal."""
        try:
            return attrgetter(name)(self._tasks)(request)
        except flashpoint.FlashpointError as error:
            status, text = 400 if isinstance(error, flashpoint.InputError) else 422, str(error)
            if request.get("is_page"):  # The page's users have no options to pass.
                text = flashpoint.explain(error, unit=request.get("unit", "C"))["text"]
            raise Refusal(status, error.code, text, error.suggestions) from None
        except Refusal:
            raise
        except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, RecursionError) as error:
            message = f"The request has the wrong form ({error!r:.200}). See /api/openapi.json."
            raise Refusal(400, "bad-request", message) from None
        except Exception:
            traceback.print_exc()
            raise Refusal(500, "internal-error", "The calculation failed. The server's output has the cause.") from None
