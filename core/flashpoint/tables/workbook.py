"""Reads the cells of an xlsx workbook."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import openpyxl

from flashpoint.base.errors import FlashpointError, InputError, suggest
from flashpoint.base.files import MEGABYTE
from flashpoint.tables.cells import Cell, Line, Percent, looks_numeric

MAX_UNPACKED_MEGABYTES = 200


def read_sheet(
    content: bytes, path: Path, name: str | None, collect: Callable[[Iterable[Line], Path], list[Line]]
) -> list[Line]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            # zipfile never reads past a member's declared size, so the declared sizes can be trusted.
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MEGABYTES * MEGABYTE:
                raise InputError(f"{path}: unpacked, it is over the limit of {MAX_UNPACKED_MEGABYTES} MB. Split it.")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl complains of styles, which do not matter here.
            title = _choose_sheet(_open(content, values=False), name, path)
            return collect(_lines(content, title), path)
    except FlashpointError:
        raise
    except Exception as error:  # A damaged workbook can raise nearly anything.
        raise InputError(f"{path}: not a readable .xlsx workbook ({error}). Save it again as .xlsx or CSV.") from None


def _open(content: bytes, *, values: bool) -> Any:
    return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values, keep_links=False)


def _rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # Some writers state the size wrongly, which would cut the table short.
    yield from sheet.iter_rows()


def _choose_sheet(book: Any, name: str | None, path: Path) -> str:
    titles: list[str] = [sheet.title for sheet in book.worksheets]
    if name is not None:
        if name not in titles:
            raise InputError(f"{path}: there is no sheet '{name}'. {suggest(name, titles)}")
        return name
    tables: list[str] = [
        sheet.title
        for sheet in book.worksheets
        if sheet.sheet_state == "visible"
        and any(len(row) > 1 and any(looks_numeric(_value(cell)) for cell in row) for row in islice(_rows(sheet), 100))
    ]
    if len(tables) > 1:
        raise InputError(f"{path}: several sheets hold numbers: {', '.join(tables)}. Pick one with --sheet.")
    return (tables or titles)[0]


def _lines(content: bytes, title: str) -> Iterator[Line]:
    results: Iterator[tuple[int, Any]] | None = None
    for number, row in enumerate(_rows(_open(content, values=False)[title]), 1):
        cells = [_value(cell) for cell in row]
        formulas = [i for i, cell in enumerate(row) if cell.data_type == "f"]
        if formulas:
            results = results or enumerate(_rows(_open(content, values=True)[title]), 1)
            saved = next(found for at, found in results if at == number)
            # A formula that was never calculated stays as its text, and so cannot pass for an empty cell.
            for i in formulas:
                if saved[i].value is not None or saved[i].data_type == "str":
                    cells[i] = _value(saved[i])
        yield Line(number, cells)


def _value(cell: Any) -> Cell:
    value = cell.value
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).removesuffix(" 00:00:00")
    shown = cell.number_format or ""
    return Percent(value) if "%" in shown and '"' not in shown and "\\%" not in shown else value
