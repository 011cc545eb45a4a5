"""A file as rows of cells, with the header found. Every table is read through here."""

import csv
import io
import re
import statistics
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Literal

import attrs

from flashpoint.base.errors import InputError
from flashpoint.base.files import decode, read_bytes, unicode_encoding
from flashpoint.tables.cells import Cell, Line, clean, looks_numeric

MAX_MEGABYTES = 50
MAX_ROWS = 1_000_000
MAX_COLUMNS = 1000
_HEADER_SEARCH = 60
_TOTAL = re.compile(r"((grand )?totals?|sum|average|mean):?", re.IGNORECASE)


@attrs.frozen(kw_only=True)
class TableOptions:
    """Answers to what a file may leave ambiguous."""

    encoding: str | None = None
    decimal: Literal["point", "comma"] | None = None
    sheet: str | None = None
    keep: tuple[str, ...] = ()
    """Columns of numbers that are not components, to be carried through."""


@attrs.frozen
class Grid:
    path: Path
    header: list[str]
    lines: list[Line]
    separator: str | None
    warnings: list[str]


def read_grid(path: Path, options: TableOptions, is_keyword: Callable[[str], bool]) -> Grid:
    """`is_keyword` tells the column names that mark a row as the header."""
    content = read_bytes(path, MAX_MEGABYTES)
    warnings: list[str] = []
    separator = None
    if content.startswith(b"PK\x03\x04"):
        from flashpoint.tables.workbook import read_sheet

        lines = read_sheet(content, path, options.sheet, _filled)
    elif content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: this is an old .xls file, or has a password. Save it as plain .xlsx or CSV.")
    else:
        text = _text(content, path, options.encoding, warnings)
        if text.count("\n") > MAX_ROWS + _HEADER_SEARCH:
            raise _too_many_rows(path)
        separator = _separator(text)
        lines = _filled(_split(text, separator, path), path)
    start = _find_header(lines, is_keyword, path)
    header = [clean(cell) for cell in lines[start].cells]
    folded = [name.casefold() for name in header]
    body = [line for line in lines[start + 1 :] if not _repeats(line, folded)]
    if body and _TOTAL.fullmatch(next(filter(None, map(clean, body[-1].cells)))):
        warnings.append(f"{path}: line {body.pop().number} is taken as a row of totals, and is skipped.")
    if not body:
        raise InputError(f"{path}: there are no rows below the header in line {lines[start].number}. Add some.")
    if any(sum(map(looks_numeric, line.cells)) > 1 for line in lines[:start]):
        warnings.append(f"{path}: the numbers above the header in line {lines[start].number} are ignored.")
    return Grid(path, header, body, separator, warnings)


def _text(content: bytes, path: Path, encoding: str | None, warnings: list[str]) -> str:
    encoding = encoding or unicode_encoding(content)
    if encoding is None:
        # Western text has its accents one or two at a time; other scripts run on.
        if re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", content):
            raise InputError(
                f"{path}: the text is not Unicode, and its code page cannot be told. Save it as UTF-8, or name the "
                "code page with --encoding, such as cp1251, cp1250, gbk or shift_jis."
            )
        encoding = "cp1252"
        warnings.append(f"{path}: not Unicode, so it is read as Western European (cp1252). If not, pass --encoding.")
    text = decode(content, encoding, path).rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError(f"{path}: this is not a text table. Save it as CSV or .xlsx.")
    return text


def _separator(text: str) -> str:
    if declared := re.match(r'"?sep=(.)', text, re.IGNORECASE):
        return declared[1]
    sample = [line for line in re.sub(r'"[^"]*"', "", text[:50_000]).split("\n") if line.strip()][:200]
    # Commas come last: they also stand in decimals and in chemical names.
    for separator in "\t;|":
        if sum(separator in line for line in sample) > 0.6 * len(sample) or all(separator in s for s in sample[-2:]):
            counts = [line.count(separator) for line in sample]
            commas = {line.count(",") for line in sample}
            if not (len(commas) == 1 and commas != {0} and 0 in counts):
                return separator
    return ","


def _split(text: str, separator: str, path: Path) -> Iterator[Line]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            # A quote left open swallows the rows after it, and they must not vanish unnoticed.
            if reader.line_num > number and _is_unbalanced(cells, separator):
                raise InputError(f"{path}, line {number}: a quotation mark is not closed. Close it or remove it.")
            yield Line(number, list(cells))
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, line {number}: {error}. Look for a quotation mark that is not closed.") from None


def _is_unbalanced(cells: list[str], separator: str) -> bool:
    swallowed = re.compile(rf"\n[^\n]*{re.escape(separator)} ?\d+([.,]\d+)?%?({re.escape(separator)}|\n|$)")
    return any(swallowed.search(cell) for cell in cells)


def _too_many_rows(path: Path) -> InputError:
    return InputError(f"{path}: there are over {MAX_ROWS:,} rows, which is the limit. Split the file.")


def _filled(lines: Iterable[Line], path: Path) -> list[Line]:
    """Without empty rows, comment rows, and the empty cells at the end of a row."""
    kept = []
    for line in lines:
        if line.number > MAX_ROWS + _HEADER_SEARCH:
            raise _too_many_rows(path)
        cells = line.cells
        while cells and not clean(cells[-1]):
            cells.pop()
        if len(cells) > MAX_COLUMNS:
            raise InputError(f"{path}, line {line.number}: over the limit of {MAX_COLUMNS} columns. Remove some.")
        if cells and not (len(cells) == 1 and str(cells[0]).startswith("#")):
            kept.append(line)
    return kept


def _find_header(lines: list[Line], is_keyword: Callable[[str], bool], path: Path) -> int:
    if not lines:
        raise InputError(f"{path}: the table is empty. Add a header and some rows.")
    width = statistics.median_low(sum(map(bool, map(clean, line.cells))) for line in lines[-200:])

    def rank(at: int) -> tuple[int, bool, bool]:
        texts = [text for cell in lines[at].cells if (text := clean(cell))]
        keywords = min(sum(map(is_keyword, texts)), 2) if len(texts) > 1 else 0
        leads_numbers = any(any(map(looks_numeric, line.cells)) for line in islice(lines, at + 1, at + 2))
        return (keywords if keywords > 1 or len(texts) >= width else 0), len(texts) >= width, leads_numbers

    candidates = [at for at, line in enumerate(lines[:_HEADER_SEARCH]) if not any(map(looks_numeric, line.cells))]
    if not candidates or not any(rank(max(candidates, key=rank))[:2]):
        raise InputError(
            f"{path}: no header row was found. The columns need names, and a name with a comma needs quotation marks."
        )
    return max(candidates, key=rank)


def _repeats(line: Line, header: list[str]) -> bool:
    cells: list[Cell] = line.cells
    return len(cells) == len(header) and all(clean(a).casefold() == b for a, b in zip(cells, header, strict=True))
