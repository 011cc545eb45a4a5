"""Reads the cells of an .ods workbook. calamine gives the values, and a look at the XML gives how they are shown."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

import attrs
from defusedxml.ElementTree import iterparse
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from flashpoint import InputError
from flashpoint.tools.tables.cells import Cell, Day, Line, Percent, WithUnit
from flashpoint.tools.tables.formats.sheets import (
    Area,
    Place,
    Sheet,
    check_columns,
    check_rows,
    choose_sheets,
    drop_blanks,
    open_zip,
    refusing_damage,
)

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
# A few bytes can repeat a cell a billion times.
_MOST_CELLS = 10_000_000


@attrs.define
class _Looks:
    shown: dict[tuple[int, int], str] = attrs.Factory(dict)
    """What stands beside a number, or a formula that has no saved value."""
    hidden_rows: list[int] = attrs.Factory(list)
    hidden_columns: list[int] = attrs.Factory(list)
    merged: list[Area] = attrs.Factory(list)
    struck: list[Place] = attrs.Factory(list)
    comments: list[tuple[Place, str]] = attrs.Factory(list)


def read_ods(content: bytes, path: Path, name: str | None, *, most_rows: int) -> list[Sheet]:
    with (
        refusing_damage(path, ".ods"),
        open_zip(content, path) as archive,
        archive.open("content.xml") as stream,
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("ignore")  # Of calamine's options for other formats.
        looks = _read_looks(stream, path, most_rows)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))

        def lines(title: str) -> Iterator[Line]:
            shown = looks[title].shown
            for number, row in enumerate(book.get_sheet_by_name(title).to_python(skip_empty_area=False), 1):
                yield Line(number, [_value(value, shown.get((number, at), "")) for at, value in enumerate(row, 1)])

        visible = [each.name for each in book.sheets_metadata if each.visible == SheetVisibleEnum.Visible]
        return [
            Sheet(
                lines=drop_blanks(lines(title), path),
                name=title,
                hidden_rows=looks[title].hidden_rows,
                hidden_columns=looks[title].hidden_columns,
                merged=looks[title].merged,
                struck=looks[title].struck,
                comments=looks[title].comments,
            )
            for title in choose_sheets(book.sheet_names, visible, lines, name=name, path=path)
        ]


def _value(value: object, shown: str) -> Cell:
    if isinstance(value, datetime.date):
        return Day.of(value)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value) or shown
    if shown == "percentage":
        return Percent(value)
    return WithUnit.of(value, shown) if shown else value


def _read_looks(stream: IO[bytes], path: Path, most_rows: int) -> dict[str, _Looks]:
    found, looks = {}, _Looks()
    row = column = width = 0
    struck_styles = set()
    for _, element in iterparse(stream):
        is_hidden = element.get(f"{_TABLE}visibility", "visible") != "visible"
        if element.tag == f"{_STYLE}style":
            if any(part.get(f"{_STYLE}text-line-through-style", "none") != "none" for part in element):
                struck_styles.add(element.get(f"{_STYLE}name"))
        elif element.tag == f"{_TABLE}table-column":
            if is_hidden:
                looks.hidden_columns.append(column + 1)
            column += int(element.get(f"{_TABLE}number-columns-repeated", 1))
        elif element.tag == f"{_TABLE}table-row":
            rows = range(row + 1, row + 1 + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
            row = rows[-1]
            for columns, cell in _filled_cells(element):
                check_rows(row, path, most_rows)
                check_columns(width := max(width, columns[-1]), row, path)
                if row * width > _MOST_CELLS:
                    raise InputError(
                        f"{path}: over the limit of {_MOST_CELLS:,} cells. Split it, or save it as CSV.",
                        code="over-limit",
                    )
                _record_look(looks, cell, rows=rows, columns=columns)
                if cell.get(f"{_TABLE}style-name") in struck_styles:
                    looks.struck += [(line, number - 1) for line in rows for number in columns]
                if is_hidden:
                    looks.hidden_rows += rows
            element.clear()
        elif element.tag == f"{_TABLE}table":
            found[element.get(f"{_TABLE}name")], looks = looks, _Looks()
            row = column = width = 0
    return found


def _filled_cells(row: Any) -> Iterator[tuple[range, Any]]:
    end = 1
    for cell in row:
        start = end
        end += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if len(cell) or cell.get(f"{_OFFICE}value-type") or cell.get(f"{_TABLE}formula"):
            yield range(start, end), cell


def _shown_beside(cell: Any) -> str:
    """The word "percentage", the text that a format adds to a number, or a formula that has no saved value."""
    kind = cell.get(f"{_OFFICE}value-type")
    if not kind:
        return str(cell.get(f"{_TABLE}formula", ""))
    if kind == "float":
        text = "".join(piece for child in cell if child.tag.endswith("}p") for piece in child.itertext())
        return re.sub(r"[-+−]?[\d.,'\s]*\d(E[-+]?\d+)?", "", text).strip()
    return "percentage" if kind == "percentage" else ""


def _record_look(looks: _Looks, cell: Any, *, rows: range, columns: range) -> None:
    shown = _shown_beside(cell)
    if shown:
        looks.shown.update(((row, column), shown) for row in rows for column in columns)
    for comment in cell.iterfind(f"{_OFFICE}annotation"):
        text = " ".join("".join(paragraph.itertext()) for paragraph in comment.iterfind("{*}p"))
        looks.comments.append(((rows[0], columns[0] - 1), text))
    down, across = (int(cell.get(f"{_TABLE}number-{each}-spanned", 1)) for each in ("rows", "columns"))
    if down * across > 1:
        looks.merged.append((rows[0], rows[0] + down - 1, columns[0], columns[0] + across - 1))
