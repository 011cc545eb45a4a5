"""Writes a table as CSV or xlsx, atomically, with users' text kept as text."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path

from flashpoint.base.files import atomic_output
from flashpoint.tables.cells import Cell, Percent, looks_numeric

TABLE_FORMATS = (".csv", ".xlsx")
_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def write_table(path: Path, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    with atomic_output(path) as scratch:
        (_write_workbook if path.suffix.lower() == ".xlsx" else _write_csv)(scratch, [header], rows)


def _write_csv(path: Path, *parts: Iterable[Sequence[Cell]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream)
        for rows in parts:
            writer.writerows(map(_defused, row) for row in rows)


def _defused(cell: Cell) -> Cell:
    """A spreadsheet runs text that begins like a formula; an apostrophe in front stops it."""
    if isinstance(cell, str):
        is_risky = cell.lstrip().startswith(_FORMULA_STARTS) or cell.startswith(("\t", "\r"))
        return f"'{cell}" if is_risky and ("=" in cell or not looks_numeric(cell)) else cell
    return f"{100 * cell:.15g}%" if isinstance(cell, Percent) else cell


def _write_workbook(path: Path, *parts: Iterable[Sequence[Cell]]) -> None:
    import xlsxwriter

    with path.open("wb") as stream, xlsxwriter.Workbook(stream, {"constant_memory": True}) as book:
        sheet, percent = book.add_worksheet("flash points"), book.add_format({"num_format": "0.0%"})
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, 40, 14)
        sheet.set_row(0, None, book.add_format({"bold": True}))
        for number, row in enumerate(row for rows in parts for row in rows):
            for column, cell in enumerate(row):
                if isinstance(cell, str) and cell:
                    # XlsxWriter passes text of the form <r>...</r> through as markup.
                    sheet.write_string(number, column, f" {cell}" if cell.startswith("<r>") else cell)
                elif not isinstance(cell, str | None):
                    sheet.write_number(number, column, cell, percent if isinstance(cell, Percent) else None)
