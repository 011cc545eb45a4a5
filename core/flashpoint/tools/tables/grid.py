"""A file as rows of cells, with the header found. Every table is read through here."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import IO, Any, Literal, Protocol, cast

import attrs

from flashpoint import InputError, Notice
from flashpoint.text import Unit
from flashpoint.toolkit import read_bytes
from flashpoint.tools.tables.cells import Line, clean, listed, looks_numeric
from flashpoint.tools.tables.formats import delimited
from flashpoint.tools.tables.formats.frames import is_frame, read_frame
from flashpoint.tools.tables.formats.sheets import (
    MAX_COLUMNS,
    MAX_MEGABYTES,
    MAX_ROWS,
    Place,
    Sheet,
    check_rows,
    drop_blanks,
)
from flashpoint.tools.tables.layout.header import Header, find_header


class Frame(Protocol):
    """A pandas DataFrame."""

    def itertuples(self) -> Any: ...


Target = str | os.PathLike[str] | IO[Any]
TableLike = Target | Frame
Layout = Literal["wide", "long", "transposed"]
TOTAL = re.compile(r"((grand |sub ?)?totals?|sum|summe|gesamt|somme|suma|average|mean):?", re.IGNORECASE)

_FRAME = Path("the data frame")
_ZIP_SIGNATURE = b"PK\x03\x04"  # .xlsx and .ods
_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"


@attrs.frozen(kw_only=True)
class TableOptions:
    """Answers to what a table leaves ambiguous, and overrides of how it is read.

    Parameters
    ----------
    encoding : str, optional
        The file's code page, such as "cp1250", if it is not detected rightly.
    decimal : {"point", "comma"}, optional
        The decimal mark.
    sheet : str, optional
        The sheet of a workbook.
    keep : tuple of str, default ()
        The titles of columns that hold no ingredient, to be carried through.
    layout : {"wide", "long", "transposed"}, optional
        One mixture a row, one ingredient a row, or one mixture a column.
    header_row : int, optional
        The line that names the columns, counted from 1.
    columns : mapping, optional
        A role for a column, such as "id" or "amount", by its title or its number.
    names : mapping, optional
        What a name in the table is to be taken as.
    most_rows : int, default 1,000,000
        A longer table is refused.

    Examples
    --------
    >>> import io, flashpoint
    >>> table = io.BytesIO(b"id,Tank 1,water\\nrinse,5,95")
    >>> options = flashpoint.TableOptions(names={"Tank 1": "ethanol"})
    >>> flashpoint.batch(table, basis="mass", options=options).records()[0]["status"]
    'ok'
    """

    encoding: str | None = None
    decimal: Literal["point", "comma"] | None = None
    sheet: str | None = None
    keep: tuple[str, ...] = ()
    layout: Layout | None = None
    header_row: int | None = None
    columns: Mapping[str, str] = attrs.field(factory=dict, hash=False)
    names: Mapping[str, str] = attrs.field(factory=dict, hash=False)
    most_rows: int = MAX_ROWS


@attrs.frozen(kw_only=True)
class Grid:
    path: Path
    heading: Header
    lines: list[Line]
    separator: str | None
    notices: list[Notice]
    header_line: int = 0
    sheet: str = ""
    """Its name, if the workbook has other tables too."""
    above: list[Line] = attrs.Factory(list)
    """The lines above the header."""
    asides: list[Line] = attrs.Factory(list)
    """Lines that begin with "#"."""
    repeated_headers: list[Line] = attrs.Factory(list)
    totals: Line | None = None
    """The last line, if it is one of totals."""
    struck: frozenset[Place] = frozenset()
    comments: list[tuple[Place, str]] = attrs.Factory(list)
    is_streams: bool = False
    stream_unit: Unit | None = None
    """The basis of a stream table's amounts."""

    def take_struck_rows(self, names: int | None) -> list[Line]:
        """Remove and return the rows that are struck through: all of their cells, or the one in column `names`."""

        def is_struck(line: Line) -> bool:
            filled = (index for index, cell in enumerate(line.cells) if clean(cell))
            return (line.number, names) in self.struck or all((line.number, index) in self.struck for index in filled)

        struck = [line for line in self.lines if is_struck(line)] if self.struck else []
        if struck:
            numbers = [line.number for line in struck]
            self.lines[:] = [line for line in self.lines if not is_struck(line)]
            text = f"{self.place}: rows that are struck through are left out ({listed(list(map(str, numbers)))})."
            self.notices.append(Notice("struck-rows", text))
        if not self.lines:
            raise InputError(f"{self.place}: every row is struck through. Restore some.", code="empty-table")
        return struck

    @property
    def place(self) -> str:
        return _place(self.path, self.sheet)

    @property
    def header(self) -> list[str]:
        return self.heading.titles

    def check_width(self, line: Line) -> None:
        if len(line.cells) > len(self.header):
            raise InputError(
                f"line {line.number}: there are more cells than columns. Put any cell with a comma in quotes.",
                code="too-many-cells",
            )


def path_of(table: TableLike) -> Path | None:
    """Return the table's path, or None for a stream or a data frame."""
    if isinstance(table, str | os.PathLike):
        return Path(table)
    if not (hasattr(table, "read") or is_frame(table)):
        raise InputError("The table must be a path, a stream or a pandas DataFrame.", code="not-a-table")
    return None


def read_grid(table: TableLike, options: TableOptions, is_keyword: Callable[[str], bool]) -> Grid:
    """For a file with one table. `is_keyword` tells the column names that mark a row as the header."""
    file = read_file(table, options)
    if len(file.sheets) > 1:
        raise file.several_sheets_error()
    return file.grid(file.sheets[0], options, is_keyword)


@attrs.frozen(kw_only=True)
class TableFile:
    path: Path
    sheets: list[Sheet]
    separator: str | None = None
    notices: list[Notice] = attrs.Factory(list)

    def several_sheets_error(self, cause: str = "") -> InputError:
        names = [sheet.name for sheet in self.sheets]
        return InputError(
            f"{self.path}: several sheets hold numbers: {', '.join(names)}. {cause}Pick one with --sheet.",
            code="ambiguous-sheet",
            suggestions=names,
        )

    def grid(self, sheet: Sheet, options: TableOptions, is_keyword: Callable[[str], bool]) -> Grid:
        """The sheet's lines pass to the grid, so that a long table is not held twice."""
        name = sheet.name if len(self.sheets) > 1 else ""
        place = _place(self.path, name)
        notices = [*self.notices, *_hidden_cell_notices(sheet, place)]
        _spread_merged_cells(sheet)
        asides = [line for line in sheet.lines if len(line.cells) == 1 and _is_aside(line)]
        lines = [line for line in sheet.lines if not _is_aside(line)] if asides else list(sheet.lines)
        sheet.lines.clear()

        header = find_header(lines, is_keyword, path=place, line_number=options.header_row)
        header_line = lines[header.start].number if header.end else 0
        folded = [clean(cell).casefold() for cell in lines[header.start].cells] if header.end else []
        body, repeated = list[Line](), list[Line]()
        for line in lines[header.end :]:
            (repeated if _repeats_header(line, folded) else body).append(line)
        totals = body.pop() if body and _is_totals(body[-1]) else None
        if totals:
            text = f"{place}: line {totals.number} is taken as a row of totals, and is skipped."
            notices.append(Notice("totals-row-skipped", text))
        if not body:
            raise InputError(
                f"{place}: there are no rows below the header in line {header_line}. Add some.", code="empty-table"
            )
        if any(sum(map(looks_numeric, line.cells)) > 1 for line in lines[: header.start]):
            text = f"{place}: the numbers above the header in line {header_line} are ignored."
            notices.append(Notice("numbers-above-header", text))
        return Grid(
            path=self.path,
            heading=header,
            lines=body,
            separator=self.separator,
            notices=notices,
            header_line=header_line,
            sheet=name,
            above=lines[: header.start],
            asides=asides,
            repeated_headers=repeated,
            totals=totals,
            struck=frozenset(sheet.struck),
            comments=list(sheet.comments),
        )


def read_file(table: TableLike, options: TableOptions) -> TableFile:
    if is_frame(table):
        check_rows(len(cast(Any, table)), _FRAME, options.most_rows)
        return TableFile(path=_FRAME, sheets=[read_frame(table, _FRAME)])
    path = path_of(table) or Path(str(getattr(table, "name", "table")))
    content = read_bytes(path, MAX_MEGABYTES, None if isinstance(table, str | os.PathLike) else cast(IO[Any], table))
    if content.startswith((_ZIP_SIGNATURE, _XLS_SIGNATURE)):
        file = TableFile(path=path, sheets=_read_workbook(content, path, options))
    else:
        notices: list[Notice] = []
        text = delimited.decode_text(content, path, encoding=options.encoding, notices=notices)
        check_rows(text.count("\n"), path, options.most_rows)
        separator = delimited.find_separator(text)
        sheet = Sheet(drop_blanks(delimited.split(text, separator, path), path))
        file = TableFile(path=path, sheets=[sheet], separator=separator, notices=notices)
    check_rows(sum(len(sheet.lines) for sheet in file.sheets), path, options.most_rows)
    return file


def _read_workbook(content: bytes, path: Path, options: TableOptions) -> list[Sheet]:
    if content.startswith(_XLS_SIGNATURE):
        from flashpoint.tools.tables.formats.xls import read_xls

        return read_xls(content, path, options.sheet)
    if b"content.xml" in content and b"[Content_Types].xml" not in content:
        from flashpoint.tools.tables.formats.ods import read_ods

        return read_ods(content, path, options.sheet, most_rows=options.most_rows)
    from flashpoint.tools.tables.formats.xlsx import read_xlsx

    return read_xlsx(content, path, options.sheet, most_rows=options.most_rows)


def _place(path: Path, sheet: str) -> str:
    return f"{path}, sheet '{sheet}'" if sheet else str(path)


def _is_aside(line: Line) -> bool:
    return len(line.cells) == 1 and str(line.cells[0]).startswith("#")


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


def _hidden_cell_notices(sheet: Sheet, place: str) -> Iterator[Notice]:
    if not (sheet.hidden_rows or sheet.hidden_columns):
        return
    width = max((len(line.cells) for line in sheet.lines), default=0)
    rows = sorted({line.number for line in sheet.lines}.intersection(sheet.hidden_rows))
    columns = [number for number in sheet.hidden_columns if number <= width]
    for kind, hidden in (("rows", rows), ("columns", columns)):
        if hidden:
            listed = ", ".join(map(str, hidden[:10])) + (", ..." if len(hidden) > 10 else "")
            text = f"{place}: hidden {kind} count like any other ({listed}). Delete them if they should not."
            yield Notice("hidden-cells", text)


def _is_totals(line: Line) -> bool:
    first_text = next(filter(None, map(clean, line.cells)))
    return TOTAL.fullmatch(first_text) is not None


def _repeats_header(line: Line, header: list[str]) -> bool:
    cells = line.cells
    if len(cells) != len(header) or line.text(len(cells) - 1).casefold() != header[-1]:
        return False
    return all(clean(cell).casefold() == title for cell, title in zip(cells, header, strict=True))
