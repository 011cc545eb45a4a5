"""A file as rows of cells, with the header found. Every table is read through here."""

import os
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import BinaryIO, Literal

import attrs

from flashpoint.base.errors import InputError
from flashpoint.base.files import read_bytes
from flashpoint.tables.cells import Line, clean, looks_numeric
from flashpoint.tables.formats import delimited
from flashpoint.tables.formats.sheets import MAX_COLUMNS, MAX_MEGABYTES, MAX_ROWS, Sheet, check_rows, filled
from flashpoint.tables.layout.header import Header, find_header

TableLike = str | os.PathLike[str] | BinaryIO
Layout = Literal["wide", "long", "transposed"]
TOTAL = re.compile(r"((grand |sub ?)?totals?|sum|summe|gesamt|somme|suma|average|mean):?", re.IGNORECASE)


@attrs.frozen(kw_only=True)
class TableOptions:
    """Answers to what a file may leave ambiguous, and overrides of how it is read."""

    encoding: str | None = None
    decimal: Literal["point", "comma"] | None = None
    sheet: str | None = None
    keep: tuple[str, ...] = ()
    """Columns that hold no ingredient, to be carried through."""
    layout: Layout | None = None
    header_row: int | None = None
    """The line that names the columns, counted from 1."""
    columns: Mapping[str, str] = attrs.field(factory=dict, hash=False)
    """A role for a column, by its title or its number."""
    names: Mapping[str, str] = attrs.field(factory=dict, hash=False)
    """What a name in the table is to be taken as."""
    most_rows: int = MAX_ROWS


@attrs.frozen
class Grid:
    path: Path
    heading: Header
    lines: list[Line]
    separator: str | None
    warnings: list[str]

    @property
    def header(self) -> list[str]:
        return self.heading.titles


def path_of(table: TableLike) -> Path | None:
    """None for a stream."""
    if isinstance(table, str | os.PathLike):
        return Path(table)
    if not hasattr(table, "read"):
        raise InputError("The table must be a path or a binary stream. For a data frame, use Calculator.flash_point.")
    return None


def read_grid(table: TableLike, options: TableOptions, is_keyword: Callable[[str], bool]) -> Grid:
    """`is_keyword` tells the column names that mark a row as the header."""
    path = path_of(table) or Path(str(getattr(table, "name", "table")))
    content = read_bytes(path, MAX_MEGABYTES, None if isinstance(table, str | os.PathLike) else table)
    warnings: list[str] = []
    separator = None
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        lines = _as_seen(_workbook(content, path, options), path, warnings)
    else:
        text = delimited.text_of(content, path, options.encoding, warnings)
        check_rows(text.count("\n"), path, options.most_rows)
        separator = delimited.separator_of(text)
        lines = filled(delimited.split(text, separator, path), path)
    check_rows(len(lines), path, options.most_rows)
    header = find_header(lines, is_keyword, path, options.header_row)
    first, folded = lines[header.start].number, [clean(cell).casefold() for cell in lines[header.start].cells]
    body = [line for line in lines[header.end :] if not _repeats(line, folded)]
    if body and TOTAL.fullmatch(next(filter(None, map(clean, body[-1].cells)))):
        warnings.append(f"{path}: line {body.pop().number} is taken as a row of totals, and is skipped.")
    if not body:
        raise InputError(f"{path}: there are no rows below the header in line {first}. Add some.")
    if any(sum(map(looks_numeric, line.cells)) > 1 for line in lines[: header.start]):
        warnings.append(f"{path}: the numbers above the header in line {first} are ignored.")
    return Grid(path, header, body, separator, warnings)


def _workbook(content: bytes, path: Path, options: TableOptions) -> Sheet:
    if not content.startswith(b"PK"):
        from flashpoint.tables.formats.xls import read_xls

        return read_xls(content, path, options.sheet)
    if b"content.xml" in content and b"[Content_Types].xml" not in content:
        from flashpoint.tables.formats.ods import read_ods

        return read_ods(content, path, options.sheet, options.most_rows)
    from flashpoint.tables.formats.xlsx import read_xlsx

    return read_xlsx(content, path, options.sheet, options.most_rows)


def _as_seen(sheet: Sheet, path: Path, warnings: list[str]) -> list[Line]:
    """With a merged cell's value in all of its cells, and a word about the hidden ones."""
    by_number = {line.number: line for line in sheet.lines}
    last, width = max(by_number, default=0), max((len(line.cells) for line in sheet.lines), default=0)
    for top, bottom, left, right in sheet.merged:
        value = by_number[top].cell(left - 1) if top in by_number else None
        # Words that are merged across are a heading, and belong to no one column.
        end = min(right, MAX_COLUMNS) if looks_numeric(value) else left
        for number in range(top, min(bottom, last) + 1) if value is not None else ():
            if line := by_number.get(number):
                line.cells.extend([None] * (end - len(line.cells)))
                line.cells[left - 1 : end] = [value] * (end - left + 1)
    rows, columns = sorted(by_number.keys() & sheet.hidden_rows), [at for at in sheet.hidden_columns if at <= width]
    for kind, hidden in (("rows", rows), ("columns", columns)):
        if hidden:
            listed = ", ".join(map(str, hidden[:10])) + (", ..." if len(hidden) > 10 else "")
            warnings.append(f"{path}: hidden {kind} count like any other ({listed}). Delete them if they should not.")
    return sheet.lines


def _repeats(line: Line, header: list[str]) -> bool:
    cells = line.cells
    return len(cells) == len(header) and all(clean(a).casefold() == b for a, b in zip(cells, header, strict=True))
