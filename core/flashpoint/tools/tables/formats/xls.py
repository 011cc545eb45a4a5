"""Reads the cells of an old .xls workbook. xlrd is the library that also gives their formats."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import xlrd

from flashpoint.tools.tables.cells import Cell, Day, Line, apply_format
from flashpoint.tools.tables.formats.sheets import Sheet, choose_sheets, drop_blanks, refusing_damage


def read_xls(content: bytes, path: Path, name: str | None) -> list[Sheet]:
    with refusing_damage(path, ".xls"):
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())
        visible = [sheet.name for sheet in book.sheets() if not sheet.visibility]
        titles = choose_sheets(book.sheet_names(), visible, lambda title: _lines(book, title), name=name, path=path)
        return [_read_sheet(book, title, path) for title in titles]


def _read_sheet(book: Any, title: str, path: Path) -> Sheet:
    sheet = book.sheet_by_name(title)
    lines = drop_blanks(_lines(book, title), path)
    struck_formats = {index for index, style in enumerate(book.xf_list) if book.font_list[style.font_index].struck_out}
    places = ((line.number, column) for line in lines for column in range(len(line.cells)) if struck_formats)
    return Sheet(
        lines=lines,
        name=title,
        hidden_rows=[row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden],
        hidden_columns=[column + 1 for column, info in sheet.colinfo_map.items() if info.hidden],
        merged=[(top + 1, bottom, left + 1, right) for top, bottom, left, right in sheet.merged_cells],
        struck=[(line, column) for line, column in places if sheet.cell_xf_index(line - 1, column) in struck_formats],
        comments=[((row + 1, column), note.text) for (row, column), note in sheet.cell_note_map.items()],
    )


def _lines(book: Any, title: str) -> Iterator[Line]:
    for number, row in enumerate(book.sheet_by_name(title).get_rows(), 1):
        yield Line(number, [_value(book, cell) for cell in row])


def _value(book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        shown = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return apply_format(cell.value, (shown and shown.format_str) or "")
    if cell.ctype == xlrd.XL_CELL_DATE:
        return Day.of(xlrd.xldate_as_datetime(cell.value, book.datemode))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[cell.value])
    # Only a formula gives an empty text. A spreadsheet, unlike a script, saves its country and each formula's value.
    if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value and not any(book.countries):
        return "=(a formula with no saved value)"
    return str(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)
