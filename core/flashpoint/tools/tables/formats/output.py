"""Writes a table as CSV or xlsx, atomically, with users' text kept as text."""

import io
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain
from pathlib import Path
from typing import IO, Any

from flashpoint import Notice
from flashpoint.toolkit import atomic_output
from flashpoint.tools.tables.cells import Cell, Percent, WithUnit, as_text, listed, looks_numeric

TABLE_FORMATS = (".csv", ".xlsx")
_LONGEST_XLSX_TEXT = 32_767  # characters: Excel's limit
_CUT_MARK = " [cut to fit xlsx]"
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def write_table(target: Path | IO[Any], header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> list[Notice]:
    """Return what the user must be told. A stream gets xlsx if its name ends so, and no file is touched for it."""
    notices: list[Notice] = []
    lines: Iterable[Sequence[Cell]] = chain([header], rows)
    if is_workbook(target):
        lines = _cut_to_fit(lines, header, notices)
    if not isinstance(target, Path):
        if is_workbook(target):
            _write_workbook(target, lines, folder=None)
        else:
            _write_csv(target, lines)
        return notices
    with atomic_output(target) as scratch, scratch.open("wb") as stream, tempfile.TemporaryDirectory() as folder:
        if is_workbook(target):
            _write_workbook(stream, lines, folder)
        else:
            _write_csv(stream, lines)
    return notices


def _cut_to_fit(rows: Iterable[Sequence[Cell]], header: Sequence[str], notices: list[Notice]) -> Iterator[list[Cell]]:
    """Cut the texts that xlsx cannot hold, and say so in the cell and in `notices`."""
    places = []
    for number, row in enumerate(rows, 1):
        cells = list(row)
        for column, cell in enumerate(cells):
            if isinstance(cell, str) and len(cell) > _LONGEST_XLSX_TEXT:
                cells[column] = cell[: _LONGEST_XLSX_TEXT - len(_CUT_MARK)] + _CUT_MARK
                places.append(f"row {number} of '{header[column][:40]}'")
        yield cells
    if places:
        text = (
            f"A cell of xlsx holds {_LONGEST_XLSX_TEXT:,} characters, so the text is cut in {listed(places, 5)}. "
            "Write CSV to keep it whole."
        )
        notices.append(Notice("cell-cut", text))


def is_workbook(target: Path | IO[Any]) -> bool:
    return str(getattr(target, "name", "")).lower().endswith(".xlsx")


def _write_csv(stream: IO[Any], rows: Iterable[Sequence[Cell]]) -> None:
    # Long tables repeat their texts, and quoting them is most of the work.
    fields: dict[str, str] = {}
    for row in rows:
        if len(fields) > 10_000:
            fields.clear()
        line = [
            cell and (fields.get(cell) or fields.setdefault(cell, _csv_field(cell)))
            if type(cell) is str
            else _csv_field(cell)
            for cell in row
        ]
        stream.write(f"{','.join(line)}\r\n".encode(errors="replace"))


def _csv_field(cell: Cell) -> str:
    if cell is None:
        return ""
    if type(cell) in (float, int) or (type(cell) is str and cell.replace(".", "").isalnum()):
        return str(cell)
    text = str(_defused(cell))
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text or "\n" in text or "\r" in text else text


def _defused(cell: Cell) -> Cell:
    """A spreadsheet runs text that begins like a formula; an apostrophe in front stops it."""
    if isinstance(cell, str):
        is_risky = cell.lstrip().startswith(_FORMULA_STARTS) or cell.startswith(("\t", "\r"))
        return f"'{cell}" if is_risky and ("=" in cell or not looks_numeric(cell)) else cell
    return as_text(cell) if isinstance(cell, Percent | WithUnit) else cell


def _write_workbook(stream: IO[Any], rows: Iterable[Sequence[Cell]], folder: str | None) -> None:
    import xlsxwriter

    # Packed in memory: a zip file that fails half-way fails once more, and noisily, as it is collected.
    packed = io.BytesIO()
    book = xlsxwriter.Workbook(packed, {"constant_memory": True, "tmpdir": folder} if folder else {"in_memory": True})
    sheet = book.add_worksheet("flash points")
    formats = cache(lambda shown: book.add_format({"num_format": shown}))
    sheet.freeze_panes(1, 0)
    sheet.set_column(0, 40, 14)
    sheet.set_row(0, None, book.add_format({"bold": True}))
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            if isinstance(cell, str) and cell:
                # XlsxWriter passes text of the form <r>...</r> through as markup.
                sheet.write_string(number, column, f" {cell}" if cell.startswith("<r>") else cell)
            elif isinstance(cell, WithUnit):
                sheet.write_number(number, column, cell, formats(f'General" {cell.unit.replace(chr(34), "")}"'))
            elif not isinstance(cell, str | None):
                sheet.write_number(number, column, cell, formats("0.0%") if isinstance(cell, Percent) else None)
    try:
        book.close()
    except xlsxwriter.exceptions.XlsxFileError as error:
        raise OSError(str(error)) from None
    stream.write(packed.getbuffer())
