"""Cells, and the numbers that people write in them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

import attrs

from flashpoint.base.errors import InputError
from flashpoint.config.amounts import IN_PERCENT, Amount, parse_amount

Cell = str | float | None

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_NUMERIC = re.compile(r"[-+]?[.,]?\d[\d.,' ]*([eE][-+]?\d+)? ?%?")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_SIGNS = str.maketrans({"\N{MINUS SIGN}": "-", "\N{EN DASH}": "-", "’": "'", "\u200b": None, "\ufeff": None})


class Percent(float):
    """A spreadsheet's number that is shown as a percentage: 0.4 for 40 %."""


class Line(NamedTuple):
    number: int
    cells: list[Cell]

    def cell(self, column: int | None) -> Cell:
        return self.cells[column] if column is not None and column < len(self.cells) else None

    def text(self, column: int | None) -> str:
        return clean(self.cell(column))


def clean(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell.strip() if cell.isascii() else cell.replace("\u200b", "").replace("\ufeff", "").strip()
    return "" if cell is None else f"{cell:.15g}"


def _normalised(text: str) -> str:
    plain = text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_SIGNS)
    # A spreadsheet marks text with an apostrophe, or by a formula that returns it.
    return plain.strip().removeprefix("'").removeprefix('="').removesuffix('"')


def looks_numeric(cell: Cell) -> bool:
    return _NUMERIC.fullmatch(_normalised(cell)) is not None if isinstance(cell, str) else cell is not None


@attrs.frozen
class Numbers:
    """Reads the numbers of one file. `mark` settles 1.234 and 1,234, and is None if the file does not."""

    mark: str | None
    assume_point: bool

    @classmethod
    def learn(cls, cells: Iterable[Cell], separator: str | None, decimal: str | None) -> "Numbers":
        if decimal not in (None, "point", "comma"):
            raise InputError(f"decimal: '{decimal}' is not a decimal mark. Use point or comma.")
        if decimal:
            return cls("." if decimal == "point" else ",", assume_point=False)
        marks = set()
        for cell in cells:
            if isinstance(cell, str) and ("," in cell or ("." in cell and "." not in marks)):
                text = _normalised(cell).rstrip("% ")
                if _NUMERIC.fullmatch(text) and not _EITHER_WAY.fullmatch(text):
                    marks.add(_decimal_mark(text))
        marks.discard("")
        return cls(marks.pop() if len(marks) == 1 else None, assume_point=not marks and separator != ";")

    def amount(self, cell: Cell) -> Amount:
        """A number, or a range, a bound or the rest, with any unit."""
        if isinstance(cell, str) and not looks_numeric(cell):
            return parse_amount(_normalised(cell), lambda text: self.read(text)[0])
        value, is_percent = self.read(cell)
        return Amount(value, value, IN_PERCENT if is_percent else None)

    def read(self, cell: Cell) -> tuple[float, bool]:
        """The number, and whether it is a percentage."""
        if isinstance(cell, Percent):
            return 100 * cell, True
        if not isinstance(cell, str):
            return _finite(cell, cell), False
        if self.mark == "." and _PLAIN.fullmatch(cell):
            return _finite(float(cell), cell), False
        written = _normalised(cell)
        text = written.rstrip("% ")
        mark = _decimal_mark(text)
        if _EITHER_WAY.fullmatch(text):
            if self.mark is None and not (mark == "." and self.assume_point):
                raise InputError(
                    f"'{cell}' may have a decimal mark or a thousands separator. Pass --decimal point or comma."
                )
            mark = self.mark or "."
        whole, _, rest = text.rpartition(mark) if mark and mark in text else (text, "", "")
        if re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*", whole):
            whole = re.sub(r"[.,' ]", "", whole)
        text = f"{whole}.{rest}" if rest else whole
        return _finite(float(text) if _PLAIN.fullmatch(text) else None, cell), written.endswith("%")


def _decimal_mark(text: str) -> str:
    """The last point or comma, unless it repeats and so separates thousands."""
    marks = re.findall("[.,]", text)
    return str(marks[-1]) if marks and marks.count(marks[-1]) == 1 else ""


def _finite(value: float | None, cell: Cell) -> float:
    if value is None or not math.isfinite(value):
        shown = f"'{clean(cell)[:60]}'" if clean(cell) else "an empty cell"
        raise InputError(f"{shown} is not a number. Write one plain number, without a unit or a range.")
    return float(value)
