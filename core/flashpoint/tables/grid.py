"""A file as rows of cells, with the header found. Every table is read through here."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import BinaryIO, Literal

import attrs

from flashpoint.base.errors import InputError
from flashpoint.base.files import read_bytes
from flashpoint.base.notices import Notice
from flashpoint.tables.cells import Line, clean, looks_numeric
from flashpoint.tables.formats import delimited
from flashpoint.tables.formats.sheets import MAX_COLUMNS, MAX_MEGABYTES, MAX_ROWS, Sheet, check_rows, drop_blanks
from flashpoint.tables.layout.header import Header, find_header

TableLike = str | os.PathLike[str] | BinaryIO
Layout = Literal["wide", "long", "transposed"]
TOTAL = re.compile(r"((grand |sub ?)?totals?|sum|summe|gesamt|somme|suma|average|mean):?", re.IGNORECASE)

_ZIP_SIGNATURE = b"PK\x03\x04"  # .xlsx and .ods
_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"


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


@attrs.frozen(kw_only=True)
class Grid:
    path: Path
    heading: Header
    lines: list[Line]
    separator: str | None
    notices: list[Notice]

    @property
    def header(self) -> list[str]:
        return self.heading.titles

    def check_width(self, line: Line) -> None:
        if len(line.cells) > len(self.header):
            raise InputError(
                "there are more cells than columns. Put quotation marks round any cell with a comma.",
                code="too-many-cells",
            )


def path_of(table: TableLike) -> Path | None:
    """None for a stream."""
    if isinstance(table, str | os.PathLike):
        return Path(table)
    if not hasattr(table, "read"):
        raise InputError(
            "The table must be a path or a binary stream. For a data frame, use Calculator.flash_point.",
            code="not-a-table",
        )
    return None


def read_grid(table: TableLike, options: TableOptions, is_keyword: Callable[[str], bool]) -> Grid:
    """`is_keyword` tells the column names that mark a row as the header."""
    path = path_of(table) or Path(str(getattr(table, "name", "table")))
    content = read_bytes(path, MAX_MEGABYTES, None if isinstance(table, str | os.PathLike) else table)
    notices: list[Notice] = []
    separator = None
    if content.startswith((_ZIP_SIGNATURE, _XLS_SIGNATURE)):
        sheet = _read_workbook(content, path, options)
        notices.extend(_hidden_cell_notices(sheet, path))
        _spread_merged_cells(sheet)
        lines = sheet.lines
    else:
        text = delimited.decode_text(content, path, encoding=options.encoding, notices=notices)
        check_rows(text.count("\n"), path, options.most_rows)
        separator = delimited.find_separator(text)
        lines = drop_blanks(delimited.split(text, separator, path), path)
    check_rows(len(lines), path, options.most_rows)

    header = find_header(lines, is_keyword, path=path, line_number=options.header_row)
    header_line = lines[header.start]
    folded = [clean(cell).casefold() for cell in header_line.cells]
    body = [line for line in lines[header.end :] if not _repeats_header(line, folded)]
    if body and _is_totals(body[-1]):
        totals = body.pop()
        text = f"{path}: line {totals.number} is taken as a row of totals, and is skipped."
        notices.append(Notice("totals-row-skipped", text, "info"))
    if not body:
        raise InputError(
            f"{path}: there are no rows below the header in line {header_line.number}. Add some.", code="empty-table"
        )
    if any(sum(map(looks_numeric, line.cells)) > 1 for line in lines[: header.start]):
        text = f"{path}: the numbers above the header in line {header_line.number} are ignored."
        notices.append(Notice("numbers-above-header", text))
    return Grid(path=path, heading=header, lines=body, separator=separator, notices=notices)


def _read_workbook(content: bytes, path: Path, options: TableOptions) -> Sheet:
    if content.startswith(_XLS_SIGNATURE):
        from flashpoint.tables.formats.xls import read_xls

        return read_xls(content, path, options.sheet)
    if b"content.xml" in content and b"[Content_Types].xml" not in content:
        from flashpoint.tables.formats.ods import read_ods

        return read_ods(content, path, options.sheet, most_rows=options.most_rows)
    from flashpoint.tables.formats.xlsx import read_xlsx

    return read_xlsx(content, path, options.sheet, most_rows=options.most_rows)


def _spread_merged_cells(sheet: Sheet) -> None:
    """Put a merged cell's value in all of its cells."""
    by_number = {line.number: line for line in sheet.lines}
    last = max(by_number, default=0)
    for top, bottom, left, right in sheet.merged:
        value = by_number[top].cell(left - 1) if top in by_number else None
        if value is None:
            continue
        # Words that are merged across are a heading, and belong to no one column.
        end = min(right, MAX_COLUMNS) if looks_numeric(value) else left
        for number in range(top, min(bottom, last) + 1):
            if line := by_number.get(number):
                line.cells.extend([None] * (end - len(line.cells)))
                line.cells[left - 1 : end] = [value] * (end - left + 1)


def _hidden_cell_notices(sheet: Sheet, path: Path) -> Iterator[Notice]:
    width = max((len(line.cells) for line in sheet.lines), default=0)
    rows = sorted({line.number for line in sheet.lines}.intersection(sheet.hidden_rows))
    columns = [number for number in sheet.hidden_columns if number <= width]
    for kind, hidden in (("rows", rows), ("columns", columns)):
        if hidden:
            listed = ", ".join(map(str, hidden[:10])) + (", ..." if len(hidden) > 10 else "")
            text = f"{path}: hidden {kind} count like any other ({listed}). Delete them if they should not."
            yield Notice("hidden-cells", text)


def _is_totals(line: Line) -> bool:
    first_text = next(filter(None, map(clean, line.cells)))
    return TOTAL.fullmatch(first_text) is not None


def _repeats_header(line: Line, header: list[str]) -> bool:
    cells = line.cells
    return len(cells) == len(header) and all(clean(a).casefold() == b for a, b in zip(cells, header, strict=True))
