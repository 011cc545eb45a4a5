"""What the readers of all formats share: limits, and the choice of sheets."""

import io
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from flashpoint import FlashpointError, InputError
from flashpoint.toolkit import not_a_choice
from flashpoint.tools.tables.cells import Line, clean, is_amount

# All chosen by judgement. The limits bound the memory that one file can take.
MAX_MEGABYTES = 50
MAX_UNPACKED_MEGABYTES = 200
MAX_ROWS = 1_000_000
MAX_COLUMNS = 1000
HEADER_SEARCH = 60  # lines in which the header is sought
_SHEET_SEARCH = 100  # lines in which a sheet must show a number to count as a table

Area = tuple[int, int, int, int]
"""The first and last row, and the first and last column, counted from 1."""
Place = tuple[int, int]
"""A cell's line, counted from 1, and the index of its column."""


class Sheet(NamedTuple):
    lines: list[Line]
    name: str = ""
    hidden_rows: Iterable[int] = ()
    hidden_columns: Iterable[int] = ()
    merged: Iterable[Area] = ()
    struck: Iterable[Place] = ()
    """The filled cells whose text is struck through."""
    comments: Iterable[tuple[Place, str]] = ()


def check_rows(count: int, path: Path, most: int = MAX_ROWS) -> None:
    if count > most + HEADER_SEARCH:
        raise InputError(
            f"{path}: there are over {most:,} rows, which is the limit. Split the file.", code="over-limit"
        )


def check_columns(count: int, number: int, path: Path) -> None:
    if count > MAX_COLUMNS:
        raise InputError(
            f"{path}, line {number}: over the limit of {MAX_COLUMNS} columns. Remove some.", code="over-limit"
        )


def drop_blanks(lines: Iterable[Line], path: Path) -> list[Line]:
    """Drop empty rows, and the empty cells at the end of a row."""
    kept: list[Line] = []
    for line in lines:
        cells = line.cells
        while cells and not clean(cells[-1]):
            cells.pop()
        check_columns(len(cells), line.number, path)
        if cells:
            kept.append(line)
    return kept


@contextmanager
def refusing_damage(path: Path, kind: str) -> Iterator[None]:
    try:
        yield
    except FlashpointError:
        raise
    except Exception as error:  # A damaged workbook can raise nearly anything.
        raise InputError(
            f"{path}: not a readable {kind} workbook ({error}). Save it again, without a password, as .xlsx or CSV.",
            code="unreadable-file",
        ) from None


def open_zip(content: bytes, path: Path) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(content))
    # zipfile never reads past a member's declared size, so the declared sizes can be trusted.
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MEGABYTES * 10**6:
        raise InputError(
            f"{path}: unpacked, it is over the limit of {MAX_UNPACKED_MEGABYTES} MB. Split it.", code="over-limit"
        )
    return archive


def choose_sheets(
    titles: Sequence[str],
    visible: Sequence[str],
    lines: Callable[[str], Iterable[Line]],
    *,
    name: str | None,
    path: Path,
) -> Sequence[str]:
    """The one that is named, or else all that hold numbers."""
    if name is not None:
        if name not in titles:
            raise not_a_choice(f"{path}: there is no sheet '{name}'.", name, titles, code="unknown-sheet")
        return [name]
    if len(visible) == 1:
        return visible
    tables = [
        title
        for title in visible
        if any(len(line.cells) > 1 and any(map(is_amount, line.cells)) for line in islice(lines(title), _SHEET_SEARCH))
    ]
    return tables or (visible or titles)[:1]
