"""Reads the cells of an old .xls workbook. xlrd is the library that also gives their formats."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import xlrd

from flashpoint.tables.cells import Cell, Day, Line, apply_format
from flashpoint.tables.formats.sheets import Sheet, choose_sheet, drop_blanks, refusing_damage


def read_xls(content: bytes, path: Path, name: str | None) -> Sheet:
    with refusing_damage(path, ".xls"):
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())
        visible = [sheet.name for sheet in book.sheets() if not sheet.visibility]
        title = choose_sheet(book.sheet_names(), visible, lambda title: _lines(book, title), name=name, path=path)
        sheet = book.sheet_by_name(title)
        rows, columns = (
            [at + 1 for at, info in each.items() if info.hidden] for each in (sheet.rowinfo_map, sheet.colinfo_map)
        )
        merged = [(top + 1, bottom, left + 1, right) for top, bottom, left, right in sheet.merged_cells]
        return Sheet(drop_blanks(_lines(book, title), path), rows, columns, merged)


def _lines(book: Any, title: str) -> Iterator[Line]:
    for number, row in enumerate(book.sheet_by_name(title).get_rows(), 1):
        yield Line(number, [_value(book, cell) for cell in row])


def _value(book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        shown = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return apply_format(cell.value, (shown and shown.format_str) or "")
    if cell.ctype == xlrd.XL_CELL_DATE:
        return Day(xlrd.xldate_as_datetime(cell.value, book.datemode).date())
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[cell.value])
    return str(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)
