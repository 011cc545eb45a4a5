"""Reads the numbers that people write in cells, with either decimal mark."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import attrs

from flashpoint.base.errors import InputError, nearest
from flashpoint.formulation.amounts import IN_PERCENT, Amount
from flashpoint.tools.tables.cells import Cell, Day, Percent, WithUnit, clean, looks_numeric, normalise
from flashpoint.tools.tables.units import parse_amount

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
# 1.234 and 1,234: the mark may be a decimal mark or a thousands separator.
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


@attrs.frozen
class Numbers:
    """Reads the numbers of one file. `mark` settles 1.234 and 1,234, and is None if the file does not."""

    mark: str | None
    assume_point: bool

    @classmethod
    def learn(cls, cells: Iterable[Cell], separator: str | None, decimal: str | None) -> "Numbers":
        """Take the decimal mark that the user names, or else the one that all the unambiguous cells use."""
        if decimal not in (None, "point", "comma"):
            raise InputError(
                f"decimal: '{decimal}' is not a decimal mark. Use point or comma.",
                code="unknown-choice",
                suggestions=nearest(str(decimal), ("point", "comma")),
            )
        if decimal:
            return cls("." if decimal == "point" else ",", assume_point=False)
        marks = set()
        for cell in cells:
            if isinstance(cell, str) and ("," in cell or ("." in cell and "." not in marks)):
                for text in re.findall(r"\d*[.,]\d[\d.,]*", normalise(cell)):
                    if not _EITHER_WAY.fullmatch(text):
                        marks.add(_decimal_mark(text))
        marks.discard("")
        return cls(marks.pop() if len(marks) == 1 else None, assume_point=not marks and separator != ";")

    def read_amount(self, cell: Cell) -> Amount:
        """A number, or a range, a bound or the rest, with any unit."""
        if type(cell) is str and self.mark == "." and _PLAIN.fullmatch(cell):
            value = _require_finite(float(cell), cell)
            return Amount(value, value)
        if isinstance(cell, Day):
            raise cell.mistyped_error("a range such as 5-10")
        if isinstance(cell, WithUnit):
            return parse_amount(
                f"{cell.unit} {cell:.15g}" if cell.unit in ("<", "≤", ">", "≥") else f"{cell:.15g} {cell.unit}"
            )
        if isinstance(cell, str) and not looks_numeric(cell):
            return parse_amount(normalise(cell), lambda text: self.read(text)[0])
        value, is_percent = self.read(cell)
        return Amount(value, value, IN_PERCENT if is_percent else None)

    def read_plain(self, cells: list[Cell]) -> list[float] | None:
        """None unless all are bare numbers that can be read in only one way."""
        kinds = set(map(type, cells))
        texts: list[Any] = cells
        has_point = self.mark == "." or self.assume_point
        # float() would take "1_000" for a number.
        is_plain_text = kinds == {str} and has_point and "_" not in "".join(texts)
        if not (is_plain_text or kinds <= {int, float}):
            return None
        try:
            return list(map(float, texts))
        except (ValueError, OverflowError):
            return None

    def as_number(self, cell: Cell) -> Cell:
        """Turn a text into a number for a workbook. Codes such as 007, and whatever is ambiguous, stay text."""
        if type(cell) is str and looks_numeric(cell) and not re.search(r"^0\d|\d{16}|^\+|\d[eE]\d", cell):
            with suppress(InputError):
                value, is_percent = self.read(cell)
                return Percent(value / 100) if is_percent else value
        return cell

    def read(self, cell: Cell) -> tuple[float, bool]:
        """The number, and whether it is a percentage."""
        if isinstance(cell, Percent):
            return 100 * cell, True
        if not isinstance(cell, str):
            return _require_finite(cell, cell), False
        if self.mark == "." and _PLAIN.fullmatch(cell):
            return _require_finite(float(cell), cell), False
        written = normalise(cell)
        text = written.rstrip("% ")
        mark = _decimal_mark(text)
        if _EITHER_WAY.fullmatch(text):
            if self.mark is None and not (mark == "." and self.assume_point):
                raise InputError(
                    f"'{cell}' may have a decimal mark or a thousands separator. Pass --decimal point or comma.",
                    code="ambiguous-decimal-mark",
                )
            mark = self.mark or "."
        whole, _, rest = text.rpartition(mark) if mark and mark in text else (text, "", "")
        if re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*", whole):
            whole = re.sub(r"[.,' ]", "", whole)
        text = f"{whole}.{rest}" if rest else whole
        return _require_finite(float(text) if _PLAIN.fullmatch(text) else None, cell), written.endswith("%")


def _decimal_mark(text: str) -> str:
    """The last point or comma, unless it repeats and so separates thousands."""
    marks = re.findall("[.,]", text)
    return str(marks[-1]) if marks and marks.count(marks[-1]) == 1 else ""


def _require_finite(value: float | None, cell: Cell) -> float:
    if value is None or not math.isfinite(value):
        shown = f"'{clean(cell)[:60]}'" if clean(cell) else "an empty cell"
        raise InputError(
            f"{shown} is not a number. Write one plain number, without a unit or a range.", code="not-a-number"
        )
    return float(value)
