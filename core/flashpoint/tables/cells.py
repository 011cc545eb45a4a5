"""Cells, and the numbers that people write in them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

import attrs

from flashpoint.base.errors import InputError
from flashpoint.formulation.amounts import IN_PERCENT, Amount, parse_amount

Cell = str | float | None

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_NUMERIC = re.compile(r"[-+]?[.,]?\d[\d.,' ]*([eE][-+]?\d+)? ?%?")
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_SIGNS = str.maketrans({"\N{MINUS SIGN}": "-", "\N{EN DASH}": "-", "’": "'", "\u200b": None, "\ufeff": None})


_LIKE_AN_AMOUNT = re.compile(
    r"[-+<>≤≥~≈=. ]*\d|=|#[A-Z]|(traces?|spur(en)?|trazas?|some|yes|x|q\.? ?s|ca\.? ?\d)\b", re.IGNORECASE
)


_NILS = {None, "", "-", "–", "—"}


class Percent(float):
    """A spreadsheet's number that is shown as a percentage: 0.4 for 40 %."""


class WithUnit(float):
    """A spreadsheet's number whose format shows a text beside it, such as "kg"."""

    unit: str

    @classmethod
    def of(cls, value: float, unit: str) -> "WithUnit":
        made = cls(value)
        made.unit = unit
        return made


class Day(str):
    """A spreadsheet's date. Typed as 5-10 or 75-05-8, it was a range or a CAS number."""

    def refusal(self, meant: str) -> InputError:
        return InputError(
            f"the spreadsheet has made a date of what was typed, probably {meant}. Format the cell as text, and type "
            "it again."
        )


def formatted(value: float, number_format: str) -> float:
    """The number as its format shows it."""
    is_percent, text = _format_parts(number_format)
    if text:
        return WithUnit.of(100 * value, f"% {text}") if is_percent else WithUnit.of(value, text)
    return Percent(value) if is_percent else value


@lru_cache(maxsize=256)
def _format_parts(number_format: str) -> tuple[bool, str]:
    literal = r'"([^"]*)"|\\(.)'
    plain = re.sub(r"\[.*?]|[_*].|General", "", number_format.split(";")[0], flags=re.IGNORECASE)
    # Some letters need no quotation marks.
    text = re.sub(rf"{literal}|[eE][-+]|[0#?.,%@]", lambda match: match[1] or match[2] or "", plain)
    return "%" in re.sub(literal, "", plain), text.strip(" ()")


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


def is_amount(cell: Cell) -> bool:
    """Whether it is plainly a number or a range, with or without a unit."""
    if looks_numeric(cell):
        return True
    if isinstance(cell, str) and re.search(r"\d", cell):
        with suppress(InputError):
            return bool(parse_amount(_normalised(cell), lambda text: 1.0))
    return False


def may_be_amount(cell: Cell) -> bool:
    """Or whatever may have been meant as one."""
    text = clean(cell)
    if isinstance(cell, Day) or is_amount(cell) or _LIKE_AN_AMOUNT.match(text):
        return True
    with suppress(InputError):
        return parse_amount(text).is_rest
    return False


def is_nil(cell: Cell) -> bool:
    """Empty, or a dash in place of a zero."""
    return cell in _NILS or (isinstance(cell, str) and clean(cell) in _NILS)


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
                for text in re.findall(r"\d*[.,]\d[\d.,]*", _normalised(cell)):
                    if not _EITHER_WAY.fullmatch(text):
                        marks.add(_decimal_mark(text))
        marks.discard("")
        return cls(marks.pop() if len(marks) == 1 else None, assume_point=not marks and separator != ";")

    def amount(self, cell: Cell) -> Amount:
        """A number, or a range, a bound or the rest, with any unit."""
        if type(cell) is str and self.mark == "." and _PLAIN.fullmatch(cell):
            return Amount(value := _finite(float(cell), cell), value)
        if isinstance(cell, Day):
            raise cell.refusal("a range such as 5-10")
        if isinstance(cell, WithUnit):
            return parse_amount(
                f"{cell.unit} {cell:.15g}" if cell.unit in ("<", "≤", ">", "≥") else f"{cell:.15g} {cell.unit}"
            )
        if isinstance(cell, str) and not looks_numeric(cell):
            return parse_amount(_normalised(cell), lambda text: self.read(text)[0])
        value, is_percent = self.read(cell)
        return Amount(value, value, IN_PERCENT if is_percent else None)

    def plain(self, cells: list[Cell]) -> list[float] | None:
        """None unless all are bare numbers that can be read in only one way."""
        kinds = set(map(type, cells))
        texts: list[Any] = cells
        if kinds <= {int, float} or (
            kinds == {str} and (self.mark == "." or self.assume_point) and "_" not in "".join(texts)
        ):
            try:
                return list(map(float, texts))
            except (ValueError, OverflowError):
                return None
        return None

    def as_number(self, cell: Cell) -> Cell:
        """For writing. Codes such as 007 stay text, and so does whatever could be read in two ways."""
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
