"""A worker's own side: it answers one request at a time, until the server closes its input.

Run as `python -m flashpoint_web.worker KIND [LIBRARY]`. Messages are pickles, each after its length.
"""

import os
import pickle
import struct
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from operator import attrgetter
from pathlib import Path
from typing import Any

import flashpoint
from flashpoint_web.refusal import Refusal

LENGTH = struct.Struct("!Q")
Progress = Callable[[int, int], None]


def packed(message: object) -> bytes:
    content = pickle.dumps(message)
    return LENGTH.pack(len(content)) + content


def _tasks(kind: str, library: Path | None, progress: Progress) -> object:
    if kind == "reader":
        from flashpoint_web.sheets import Reader

        return Reader()
    from flashpoint_web.tasks import Tasks

    return Tasks(library, progress)


def _answer(task: Callable[[Any], object], request: dict[str, Any]) -> tuple[str, object]:
    try:
        return "answer", task(request)
    except flashpoint.FlashpointError as error:
        status = 400 if isinstance(error, flashpoint.InputError) else 422
        # The page's users have no options to pass.
        text = (
            flashpoint.explain(error, unit=request.get("unit", "C"))["text"] if request.get("is_page") else str(error)
        )
        return "refused", Refusal(status, error.code, text, error.suggestions)
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, RecursionError) as error:
        message = f"The request has the wrong form ({error!r:.200}). See /api/openapi.json."
        return "refused", Refusal(400, "bad-request", message)
    except Exception:
        traceback.print_exc()
        return "refused", Refusal(500, "internal-error", "The calculation failed. The server's output has the cause.")


def main(kind: str, library: str | None = None) -> None:
    # What a plugin prints must not get among the messages.
    requests, answers = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def send(message: object) -> None:
        answers.write(packed(message))
        answers.flush()

    tasks = _tasks(kind, Path(library) if library else None, lambda *counts: send(("progress", counts)))
    with suppress(OSError), answers:
        send(("ready", None))
        while header := requests.read(LENGTH.size):
            name, request = pickle.loads(requests.read(*LENGTH.unpack(header)))
            send(_answer(attrgetter(name)(tasks), request))


if __name__ == "__main__":
    main(*sys.argv[1:])
