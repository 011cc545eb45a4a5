"""Gives a table's cells to the grammar, with the decimal mark that the file shows."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, NamedTuple

from flashpoint import InputError
from flashpoint.text import (
    PERCENT,
    Amount,
    DecimalMark,
    Temperature,
    Unit,
    find_decimal_mark,
    parse_amount,
    parse_number,
    parse_temperature,
)
from flashpoint.toolkit import not_a_choice
from flashpoint.tools.tables.cells import Cell, Day, Percent, as_text, looks_numeric

# No flash point or boiling point lies outside these, so the unit must be wrong. Chosen by judgement.
_LOWEST_K = 40.0
_HIGHEST_K = 7000.0
_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ","}


class Values(NamedTuple):
    """Reads the cells of one file."""

    mark: DecimalMark

    @classmethod
    def learn(cls, cells: Iterable[Cell], separator: str | None, decimal: str | None) -> "Values":
        """Take the decimal mark that the user names, or else the one that all the unambiguous cells use."""
        if decimal is not None:
            if decimal not in _MARKS:
                raise not_a_choice(f"decimal: '{decimal}' is no decimal mark.", decimal, _MARKS, code="unknown-choice")
            return cls(_MARKS[decimal])
        mark = find_decimal_mark(cell for cell in cells if isinstance(cell, str))
        # Semicolons part the cells where the comma is the decimal mark, so a point may separate thousands there.
        return cls(mark or ("either" if separator == ";" else None))

    def amount(self, cell: Cell, unit: Unit | None = None) -> Amount:
        """Read a number, a range, a bound or the rest. `unit` serves if the cell has none of its own."""
        if isinstance(cell, Day):
            raise InputError(
                "the spreadsheet has made a date of what was typed, probably a range such as 5-10. Format the cell as "
                "text, and type it again.",
                code="cell-became-date",
            )
        if isinstance(cell, Percent) and cell >= 0:
            return Amount(100 * cell, 100 * cell, PERCENT)
        if type(cell) in (float, int) and 0 <= cell < math.inf:  # type: ignore[operator]
            return Amount(float(cell), float(cell), unit)  # type: ignore[arg-type]
        return parse_amount(as_text(cell), unit, self.mark if isinstance(cell, str) else ".")

    def temperature(self, cell: Cell, unit: str | None) -> Temperature:
        """Read a value, a range, a bound or "none". `unit` serves if the cell has none of its own."""
        stated = parse_temperature(as_text(cell), unit, self.mark if isinstance(cell, str) else ".")
        if not (_LOWEST_K < stated.kelvin < _HIGHEST_K or stated.kelvin == math.inf):
            raise InputError(
                f"'{cell}' is not a possible temperature in {unit}. Check the unit in the column's name.",
                code="impossible-temperature",
            )
        return stated

    def plain_numbers(self, cells: list[Cell]) -> list[float] | None:
        """The quick way for a long table. None unless all are bare numbers that can be read in only one way."""
        kinds = set(map(type, cells))
        texts: list[Any] = cells
        # float() would take "1_000" for a number.
        is_plain_text = kinds == {str} and self.mark in (".", None) and "_" not in "".join(texts)
        try:
            return list(map(float, texts)) if is_plain_text or kinds <= {int, float} else None
        except (ValueError, OverflowError):
            return None

    def as_number(self, cell: Cell) -> Cell:
        """Turn a text into a number for a workbook. Codes such as 007, and whatever is ambiguous, stay text."""
        if type(cell) is str and looks_numeric(cell) and not re.search(r"^0\d|\d{16}|^\+|\d[eE]\d", cell):
            with suppress(InputError):
                text = as_text(cell)
                value = parse_number(text.rstrip("% "), self.mark)
                return Percent(value / 100) if text.endswith("%") else value
        return cell
