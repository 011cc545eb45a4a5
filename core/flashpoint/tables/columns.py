"""What a column's name says of it."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache

from flashpoint.base.errors import InputError
from flashpoint.base.units import to_si
from flashpoint.base.words import fold, words
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import Query
from flashpoint.tables.cells import Cell, Line, Numbers, clean, looks_numeric
from flashpoint.tables.grid import Grid

_BASES: dict[Basis, str] = {
    "mole": "mole|moles|mol|molar|kmol|molmol|kmolh",
    "mass": "mass|weight|wt|ww|w|kg|g|lb|kgh",
    "volume": "volume|vol|vv|v|l|ml|m3",
}
_SIZES = ("mol", "kmol", "kmolh", "kg", "g", "lb", "kgh", "l", "ml", "m3")
_AMOUNT = re.compile(
    r"[<>≤≥~≈= ]*[\d.,]+( ?(-|–|to) ?[\d.,]+)? ?(%|ppm|[km]?g|m?l|lb|mol|(wt|vol|mol) ?%)?|trace|rest|balance",
    re.IGNORECASE,
)
_TEMPERATURE = re.compile(r"(?:measured|reported|flashpoint|fp)+(?:in)?(?:deg)?([ckf])")
# Common names of columns that hold numbers and are not components.
_BOOKKEEPING = re.compile(
    r"(batch|lot|sample|run|row|line|order|item|index|no|nr|num|number|id|ref|reference|code|serial|test|trial|rep"
    r"|replicate|year|date|time|day|week|month|version|price|cost|total|sum|note|notes|comment|comments|remark|remarks"
    r"|source|name|label|operator|site|tank|drum|status|message|liquidphases|ghs|clp|nfpa30|transport|rcra)+\d*"
    r"|(price|cost|density|viscosity|temperature|pressure|flashpoint|measured|predicted|interval|boilingpoint|unnamed).*"
)


@lru_cache(maxsize=256)
def basis_of(text: str) -> Basis | None:
    word = re.sub(r"^by|fraction|frac|percent|pct|basis", "", fold(text))
    return next((basis for basis, spellings in _BASES.items() if word in spellings.split("|")), None)


@lru_cache(maxsize=256)
def scale_of(unit: str) -> str:
    """What must be the same for amounts to be added: "%", a unit such as "kg", or nothing."""
    if "%" in unit or "percent" in fold(unit):
        return "%"
    return "" if basis_of(unit) and fold(unit) not in _SIZES else fold(unit)


def split_unit(name: str) -> tuple[str, str]:
    """The name and the unit of a header such as "ethanol (wt%)"."""
    match = re.fullmatch(r"(.+?)(?:\s*[(\[]([^()\[\]]*)[)\]]|[\s_]+([A-Za-z]*[\s.-]?%)|\s*(%))", name)
    if match:
        unit = match[2] or match[3] or match[4] or ""
        if basis_of(unit) or fold(unit) in ("", "fraction", "percent", "parts"):
            return match[1], unit
    return name, ""


def temperature_unit(name: str) -> str | None:
    """The unit of a column of measured flash points, or None for any other column."""
    match = _TEMPERATURE.fullmatch(fold(name))
    return match[1].upper() if match else None


def may_be_amount(cell: Cell) -> bool:
    """A number, or what people write in place of one: "<5", "5-10", "5 kg"."""
    return looks_numeric(cell) or _AMOUNT.fullmatch(clean(cell)) is not None


def is_bookkeeping(name: str) -> bool:
    return _BOOKKEEPING.fullmatch(fold(name)) is not None


def only(grid: Grid, columns: Iterable[int], what: str) -> int | None:
    found = list(columns)
    if len(found) > 1:
        names = " and ".join(f"'{grid.header[column]}'" for column in found)
        raise InputError(f"{grid.path}: the columns {names} both give the {what}. Remove or rename one.")
    return found[0] if found else None


def named(grid: Grid, *names: str) -> int | None:
    """The column with the first of these names that the table has."""
    for name in names:
        found = only(grid, (i for i, text in enumerate(grid.header) if fold(split_unit(text)[0]) == name), name)
        if found is not None:
            return found
    return None


def measured_column(grid: Grid) -> int | None:
    return only(grid, (i for i, name in enumerate(grid.header) if temperature_unit(name)), "flash point")


def check_width(grid: Grid, line: Line) -> None:
    if len(line.cells) > len(grid.header):
        raise InputError("there are more cells than columns. Put quotation marks round any cell with a comma.")


def read_temperature(cell: Cell, unit: str, numbers: Numbers) -> float:
    """Kelvin. The cell may repeat its column's unit."""
    if isinstance(cell, str):
        cell = re.sub(rf"\s*([°º]\s*{unit}?|{unit})\s*$", "", cell, flags=re.IGNORECASE)
    value, is_percent = numbers.read(cell)
    kelvin = to_si(value, unit, "temperature")
    if is_percent or not 40 < kelvin < 7000:
        raise InputError(f"'{cell}' is not a possible temperature in {unit}. Check the unit in the column's name.")
    return kelvin


def read_measurement(cell: Cell, unit: str, numbers: Numbers) -> tuple[float, bool]:
    """Kelvin, and whether the liquid did not flash up to there. With "none", that is inf."""
    text = clean(cell)
    if fold(text) in words(__package__, "headers")["no_flash"]:
        return math.inf, True
    if bound := re.fullmatch(r"(?:[>≥]=?|above|over)\s*(.+)", text, re.IGNORECASE):
        return read_temperature(bound[1], unit, numbers), True
    return read_temperature(cell, unit, numbers), False


def query_of(name: str, cas: str) -> Query:
    """Sheets write words such as "proprietary" in place of a CAS number."""
    number = cas.rstrip("* ") if re.search(r"\d{2}", cas) else None
    return Query(name or number or "", number)
