"""What a column's name says of it."""

import math
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from flashpoint.base.errors import InputError
from flashpoint.base.units import to_si
from flashpoint.base.words import fold, words
from flashpoint.formulation.amounts import Unit, parse_unit
from flashpoint.specs.sources import Query
from flashpoint.tables.cells import Cell, Day, Line, Numbers, clean
from flashpoint.tables.grid import Grid

_TEMPERATURE = re.compile(
    r"(?:measured|reported|flashpoint|fp|flammpunkt|pointd?eclair|puntodeinflamacion)+(?:in)?(?:deg)?([ckf])"
)
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\s*(%?)")


@lru_cache(maxsize=4096)
def readings(title: str) -> tuple[tuple[str, Unit | None], ...]:
    """The ways to split a title into a name and a unit, the likeliest first."""
    if (match := _BRACKETED.fullmatch(title)) and (unit := parse_unit(match[2] + match[3])):
        # As in "wt (%)", the unit may begin before the bracket.
        inner = [(name, both) for name, first in _ends(match[1]) if (both := parse_unit(f"{first} {match[2]}"))]
        return (*inner, (match[1], unit))
    found = [(name, unit, len(text) > 1 or text == "%") for name, text in _ends(title) if (unit := parse_unit(text))]
    # One letter may be part of a name, as in Isopar G.
    return (
        *((name, unit) for name, unit, is_clear in found if is_clear),
        (title, None),
        *((name, unit) for name, unit, is_clear in found if not is_clear),
    )


def _ends(title: str) -> Iterator[tuple[str, str]]:
    """What is left, and what is cut off either end, from the longest cut to the shortest."""
    yield "", title
    cuts = list(re.finditer(r"[\s_,/]+|(?<=[a-z])(?=%)|(?<=%)(?=[a-zA-Z])", title[:200]))
    yield from ((title[: cut.start()], title[cut.end() :].removeprefix("in ")) for cut in cuts[-4:])
    yield from ((title[cut.end() :], title[: cut.start()]) for cut in reversed(cuts[:3]))


@lru_cache(maxsize=4096)
def kind_of(title: str) -> tuple[str | None, Unit | None]:
    """What a title says that its column holds, as a key of headers.toml or "measured", and in which unit."""
    if temperature_unit(title):
        return "measured", None
    kinds = words(__package__, "headers")["kinds"]
    without_remark = re.sub(r"\s*\(.*\)$|\s*/.*", "", title)
    for name, unit in (*readings(title), (without_remark, None)):
        if unit and not name:
            return "amount", unit
        for kind, pattern in kinds.items():
            # What is cut off as a remark may be a unit that is not known.
            if fold(name) and re.fullmatch(pattern, fold(name)) and (kind != "amount" or unit or name == title):
                return kind, unit
    return None, None


def temperature_unit(name: str) -> str | None:
    """The unit of a column of measured flash points, or None for any other column."""
    match = _TEMPERATURE.fullmatch(fold(name))
    return match[1].upper() if match else None


def only(grid: Grid, columns: Iterable[int], what: str) -> int | None:
    found = list(columns)
    if len(found) > 1:
        names = " and ".join(f"'{grid.header[column]}'" for column in found)
        raise InputError(f"{grid.path}: the columns {names} both give the {what}. Remove or rename one.")
    return found[0] if found else None


def named(grid: Grid, *names: str) -> int | None:
    """The column with the first of these names that the table has."""
    for name in names:
        found = only(grid, (i for i, text in enumerate(grid.header) if fold(text) == name), name)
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


def query_of(name_cell: Cell, cas_cell: Cell) -> Query:
    """Sheets write words such as "proprietary" in place of a CAS number."""
    for cell in (cell for cell in (name_cell, cas_cell) if isinstance(cell, Day)):
        raise cell.refusal("a CAS number")
    name, cas = clean(name_cell), clean(cas_cell)
    number = cas.rstrip("* ") if re.search(r"\d{2}", cas) else None
    return Query(name or number or "", number)
