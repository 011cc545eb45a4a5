"""Reads the cells that are no amounts: temperatures, names and CAS numbers."""

import math
import re

from flashpoint.base.errors import InputError
from flashpoint.base.units import to_si
from flashpoint.specs.sources import Query
from flashpoint.tools.tables.cells import Cell, Day, clean
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.numbers import Numbers

# No flash point or boiling point lies outside these, so the unit must be wrong. Chosen by judgement.
_LOWEST_K = 40.0
_HIGHEST_K = 7000.0


def read_temperature(cell: Cell, unit: str, numbers: Numbers) -> float:
    """Kelvin. The cell may repeat its column's unit."""
    if isinstance(cell, str):
        cell = re.sub(rf"\s*([°º]\s*{unit}?|{unit})\s*$", "", cell, flags=re.IGNORECASE)
    value, is_percent = numbers.read(cell)
    kelvin = to_si(value, unit, "temperature")
    if is_percent or not _LOWEST_K < kelvin < _HIGHEST_K:
        raise InputError(
            f"'{cell}' is not a possible temperature in {unit}. Check the unit in the column's name.",
            code="impossible-temperature",
        )
    return kelvin


def read_measurement(cell: Cell, unit: str, numbers: Numbers) -> tuple[float, bool]:
    """Kelvin, and whether the liquid did not flash up to there. With "none", that is inf."""
    text = clean(cell)
    if titles.means_no_flash(text):
        return math.inf, True
    if bound := re.fullmatch(r"(?:[>≥]=?|above|over)\s*(.+)", text, re.IGNORECASE):
        return read_temperature(bound[1], unit, numbers), True
    return read_temperature(cell, unit, numbers), False


def read_query(name_cell: Cell, cas_cell: Cell) -> Query:
    """Sheets write words such as "proprietary" in place of a CAS number."""
    for cell in (name_cell, cas_cell):
        if isinstance(cell, Day):
            raise cell.mistyped_error("a CAS number")
    name, cas = clean(name_cell), clean(cas_cell)
    number = cas.rstrip("* ") if re.search(r"\d{2}", cas) else None
    return Query(name or number or "", number)
