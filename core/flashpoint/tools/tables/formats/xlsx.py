"""Reads the cells of an xlsx workbook."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import openpyxl
from defusedxml.ElementTree import fromstring
from openpyxl.packaging.relationship import get_dependents
from openpyxl.utils import coordinate_to_tuple, range_boundaries
from openpyxl.utils.escape import unescape

from flashpoint.tools.tables.cells import Cell, Day, Line, apply_format
from flashpoint.tools.tables.formats.sheets import (
    MAX_COLUMNS,
    Area,
    Place,
    Sheet,
    check_rows,
    choose_sheets,
    drop_blanks,
    open_zip,
    refusing_damage,
)

_HIDDEN = re.compile(rb"<(?:\w+:)?(row|col) [^<>]*?hidden=[\"'](?:1|true)[^<>]*>")
_MERGED = re.compile(rb"mergeCell ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_FILLED_ROW = re.compile(rb"</(?:\w+:)?c>\s*(?:<[^<>]*/>\s*)*+</(?:\w+:)?row>")


def read_xlsx(content: bytes, path: Path, name: str | None, *, most_rows: int) -> list[Sheet]:
    with refusing_damage(path, ".xlsx"), open_zip(content, path) as archive, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # openpyxl complains of styles, which do not matter here.
        # Counted in the raw text, as even opening a sheet that long takes many seconds.
        for member in (each for each in archive.namelist() if re.search(r"worksheets/[^/]+\.xml$", each)):
            if (text := archive.read(member)).count(b"row>") > most_rows:
                check_rows(sum(1 for _ in _FILLED_ROW.finditer(text)), path, most_rows)
        book = _open(content, values=False)
        titles = [sheet.title for sheet in book.worksheets]
        visible = [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]
        chosen = choose_sheets(titles, visible, lambda title: _lines(content, book[title]), name=name, path=path)
        # Asking each cell for its font is slow.
        may_be_struck = any(font.strike for font in book._fonts)
        sheets = []
        for title in chosen:
            # In its quick mode, openpyxl tells nothing of comments, or of hidden or merged cells.
            member = book[title]._worksheet_path
            text = archive.read(member)
            struck: list[Place] = []
            lines = drop_blanks(_lines(content, book[title], struck if may_be_struck else None), path)
            rows, columns = _hidden(text)
            sheet = Sheet(
                lines=lines,
                name=title,
                hidden_rows=rows,
                hidden_columns=columns,
                merged=list(_merged(text)),
                struck=struck,
                comments=list(_comments(archive, member)),
            )
            sheets.append(sheet)
        return sheets


def _comments(archive: zipfile.ZipFile, sheet_member: str) -> Iterator[tuple[Place, str]]:
    folder, _, name = sheet_member.rpartition("/")
    links = f"{folder}/_rels/{name}.rels"
    if links not in archive.namelist():
        return
    for link in get_dependents(archive, links):
        if link.Type.endswith("/comments"):
            for comment in fromstring(archive.read(link.Target)).iterfind(".//{*}comment"):
                line, column = coordinate_to_tuple(comment.get("ref"))
                yield (line, column - 1), "".join(piece.text or "" for piece in comment.iterfind(".//{*}t"))


def _open(content: bytes, *, values: bool) -> Any:
    return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values, keep_links=False)


def _hidden(text: bytes) -> tuple[list[int], list[int]]:
    rows, columns = [], list[int]()
    if b"hidden=" not in text:  # Far quicker than the search.
        return [], []
    for tag in _HIDDEN.finditer(text):
        numbers = {key: int(value) for key, value in re.findall(rb" (r|min|max)=[\"'](\d+)", tag[0])}
        if tag[1] == b"row":
            rows.append(numbers.get(b"r", 0))
        else:
            columns += range(numbers[b"min"], min(numbers[b"max"], MAX_COLUMNS) + 1)
    return rows, columns


def _merged(text: bytes) -> Iterator[Area]:
    for reference in _MERGED.findall(text):
        left, top, right, bottom = (each or 0 for each in range_boundaries(reference.decode()))
        yield top, bottom, left, right


def _rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # Some writers state the size wrongly, which would cut the table short.
    yield from sheet.iter_rows()


def _lines(content: bytes, sheet: Any, struck: list[Place] | None = None) -> Iterator[Line]:
    """Adds to `struck`, if that is given."""
    results: Iterator[tuple[int, Any]] | None = None
    for number, row in enumerate(_rows(sheet), 1):
        if not row:
            continue
        cells = [_value(cell) for cell in row]
        if struck is not None:
            struck += [(number, i) for i, cell in enumerate(row) if cell.value is not None and cell.font.strike]
        if formulas := [i for i, cell in enumerate(row) if cell.data_type == "f"]:
            results = results or enumerate(_rows(_open(content, values=True)[sheet.title]), 1)
            saved = next(found for at, found in results if at == number)
            # A formula that was never calculated stays as its text, and so cannot pass for an empty cell.
            for i in formulas:
                if saved[i].value is not None or saved[i].data_type == "str":
                    cells[i] = _value(saved[i])
        yield Line(number, cells)


def _value(cell: Any) -> Cell:
    value = cell.value
    if value is None or isinstance(value, str):
        return unescape(value) if value and "_x" in value else value  # xlsx writes a carriage return as _x000D_.
    if isinstance(value, datetime.date):
        return Day.of(value)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    return apply_format(value, cell.number_format or "")
