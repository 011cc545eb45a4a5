"""Checks each file of a folder, and keeps of it only what the outputs need."""

import gc
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import get_args

from flashpoint import FlashpointError, InputError
from flashpoint.toolkit import Workers
from flashpoint_sheets import limits
from flashpoint_sheets.checking.check import Check, Checker
from flashpoint_sheets.checking.finding import Finding
from flashpoint_sheets.reader import bytes_of, is_pdf, read
from flashpoint_sheets.sheet import Sheet

STANDARD_INPUT = Path("-")
# The command makes the garbage collector rare, and each calculator leaves cycles behind.
_COLLECT_EVERY = 10
_SUFFIXES = (".pdf", ".txt")


def files_in(paths: Sequence[Path]) -> list[Path]:
    """Return the files, with each folder replaced by the PDFs and text files anywhere in it."""
    files = []
    for path in paths:
        if not os.path.isdir(path):
            files.append(path)
            continue
        found = [
            file
            for file in sorted(path.rglob("*"))
            if file.suffix.lower() in _SUFFIXES and not file.name.startswith(".") and os.path.isfile(file)
        ]
        if not found:
            raise InputError(f"{path}: the folder holds no .pdf or .txt file. Check the path.", code="no-sheets")
        files += found
    return list(dict.fromkeys(files))


def check_each(files: Sequence[Path], checker: Checker) -> Iterator[tuple[Path, Check | FlashpointError]]:
    with closing(Workers(read)) as reader:
        for count, file in enumerate(files, 1):
            result: Check | FlashpointError
            try:
                data = sys.stdin.buffer.read(limits.MOST_BYTES + 1) if file == STANDARD_INPUT else bytes_of(file)
                result = checker.check(read_safely(data, reader))
            except FlashpointError as error:
                result = error.with_traceback(None)
            yield file, result
            if count % _COLLECT_EVERY == 0:
                gc.collect()


def urgency(result: Check | FlashpointError) -> tuple[int, bool]:
    """Return a sort key: doubtful sheets first, led by those that change a class, and failed files last."""
    findings = get_args(Finding)
    if not isinstance(result, Check):
        return len(findings), False
    return findings.index(result.finding), not result.changes_class


def read_safely(data: bytes, reader: Workers) -> Sheet:
    """Return the sheet in `data`. A PDF goes to `reader`, a process of its own, as it may crash or hang PDFium."""
    if not is_pdf(data):
        return read(data)
    try:
        sheet: Sheet = reader.submit(data, seconds=limits.MOST_SECONDS).result()
    except InputError as error:
        if error.code == "damaged-pdf":
            reader.close()  # It may have left PDFium in a bad state.
        raise
    except TimeoutError:
        raise limits.too_slow() from None
    except Exception:
        raise limits.damaged() from None
    return sheet
