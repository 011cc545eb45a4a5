"""Cells and lines, and what a cell looks like."""

import datetime
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from flashpoint import InputError
from flashpoint.text import normalise, parse_amount

Cell = str | float | None

_NUMERIC = re.compile(r"[-+]?[.,]?\d[\d.,' ]*([eE][-+]?\d+)? ?%?")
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

    @classmethod
    def of(cls, moment: datetime.date) -> "Day":
        """Keep the time of day, which may be all that tells two ids apart."""
        return cls(str(moment).removesuffix(" 00:00:00"))


def apply_format(value: float, number_format: str) -> float:
    """Return the number with the per cent sign or the unit that its format shows."""
    is_percent, text = _parse_format(number_format)
    if text:
        return WithUnit.of(100 * value, f"% {text}") if is_percent else WithUnit.of(value, text)
    return Percent(value) if is_percent else value


@lru_cache(maxsize=256)
def _parse_format(number_format: str) -> tuple[bool, str]:
    """Return whether a number format shows per cent, and any text that it adds."""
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
        cells = self.cells
        cell = cells[column] if column is not None and column < len(cells) else None
        # A long table asks this a million times.
        return cell.strip() if type(cell) is str and cell.isascii() else clean(cell)


def clean(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell.strip() if cell.isascii() else cell.replace("\u200b", "").replace("\ufeff", "").strip()
    return "" if cell is None else f"{cell:.15g}"


def as_text(cell: Cell) -> str:
    """Return what a cell shows, for the grammar."""
    if isinstance(cell, WithUnit):
        return f"{cell.unit} {cell:.15g}" if cell.unit in ("<", "≤", ">", "≥") else f"{cell:.15g} {cell.unit}"
    if isinstance(cell, Percent):
        return f"{100 * cell:.15g}%"
    # A spreadsheet marks text with an apostrophe, or by a formula that returns it.
    return normalise(clean(cell)).strip().removeprefix("'").removeprefix('="').removesuffix('"')


def looks_numeric(cell: Cell) -> bool:
    return _NUMERIC.fullmatch(as_text(cell).rstrip("*")) is not None if isinstance(cell, str) else cell is not None


def is_amount(cell: Cell) -> bool:
    """Tell whether it is plainly a number or a range, with or without a unit."""
    if looks_numeric(cell):
        return True
    if isinstance(cell, str) and re.search(r"\d", cell) and not cell.endswith("°"):
        with suppress(InputError):
            return bool(parse_amount(as_text(cell), mark="."))
    return False


def may_be_amount(cell: Cell) -> bool:
    """Whether it is an amount, or may have been meant as one, such as "trace" or "q.s."."""
    return isinstance(cell, Day) or is_amount(cell) or bool(_LIKE_AN_AMOUNT.match(clean(cell))) or is_rest(cell)


def is_rest(cell: Cell) -> bool:
    with suppress(InputError):
        return parse_amount(clean(cell)).is_rest
    return False


def is_nil(cell: Cell) -> bool:
    """Empty, or a dash in place of a zero."""
    return cell in _NILS or (isinstance(cell, str) and clean(cell) in _NILS)


def listed(texts: Sequence[str], most: int = 12) -> str:
    """The first few texts, for a message."""
    return ", ".join(texts[:most]) + (f" and {len(texts) - most} more" if len(texts) > most else "")
