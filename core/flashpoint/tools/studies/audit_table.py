"""Reads the table that `audit` checks: one substance a row, with its reported flash point."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from flashpoint import InputError
from flashpoint.text import fold
from flashpoint.tools.tables.cells import Line
from flashpoint.tools.tables.grid import TableOptions, read_grid
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.values import Values

_IDENTIFIERS = {
    "name": ("name", "component", "compound", "substance", "chemical"),
    "cas": ("cas", "casno", "casnumber", "casrn"),
    "smiles": ("smiles",),
}
_BOILING = re.compile(r"(?:boilingpoint|bp)([ckf])")


class Reported(NamedTuple):
    component: dict[str, str]
    """As a table of a config's [[components]]."""
    flash_point_K: float
    unit: str
    """The one that it was reported in."""


class AuditTable:
    def __init__(self, path: Path, options: TableOptions) -> None:
        self.grid = grid = read_grid(path, options, _is_keyword)
        self._identifiers = {key: self._find_first_of(names) for key, names in _IDENTIFIERS.items()}
        reported = self._find_column(titles.temperature_unit, "flash point")
        if reported is None or set(self._identifiers.values()) == {None}:
            raise InputError(
                f"{grid.path}: add the columns name (or cas, or smiles) and reported_C (or _K, _F).",
                code="missing-column",
            )
        self._reported = reported
        self._boiling = self._find_column(lambda title: _BOILING.fullmatch(fold(title)), "boiling point")
        cells = (line.cell(index) for line in grid.lines for index in (reported, self._boiling))
        self._values = Values.learn(cells, grid.separator, options.decimal)

    def label(self, line: Line) -> str:
        return next(filter(None, map(line.text, self._identifiers.values())), "")

    def read(self, line: Line) -> Reported:
        self.grid.check_width(line)
        component = {key: text for key, index in self._identifiers.items() if (text := line.text(index))}
        if self._boiling is not None and line.text(self._boiling):
            unit = fold(self.grid.header[self._boiling])[-1].upper()
            component["boiling_point"] = f"{self._kelvin(line, self._boiling, unit)} K"
        unit = titles.temperature_unit(self.grid.header[self._reported]) or "C"
        return Reported(component, self._kelvin(line, self._reported, unit), unit)

    def _kelvin(self, line: Line, column: int, unit: str) -> float:
        kelvin, bound = self._values.temperature(line.cell(column), unit)
        if bound:
            raise InputError(f"'{line.text(column)}' is a bound, and gives no value to check.", code="not-a-number")
        return kelvin

    def _find_first_of(self, names: tuple[str, ...]) -> int | None:
        """Return the column with the first of these names that the table has."""
        folded = [fold(title) for title in self.grid.header]
        name = next((name for name in names if name in folded), None)
        return None if name is None else self._find_column(lambda title: fold(title) == name, name)

    def _find_column(self, matches: Callable[[str], object], what: str) -> int | None:
        found = [index for index, title in enumerate(self.grid.header) if matches(title)]
        if len(found) > 1:
            names = " and ".join(f"'{self.grid.header[index]}'" for index in found)
            raise InputError(
                f"{self.grid.path}: the columns {names} both give the {what}. Remove or rename one.",
                code="duplicate-column",
            )
        return found[0] if found else None


def _is_keyword(title: str) -> bool:
    return any(fold(title) in names for names in _IDENTIFIERS.values()) or bool(titles.temperature_unit(title))
