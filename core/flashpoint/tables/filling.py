"""Reads the amounts of one mixture, wherever their units stand, and puts them on one scale and one basis."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import attrs

from flashpoint.base.errors import InputError
from flashpoint.engine.fractions import check_basis
from flashpoint.formulation.amounts import IN_PERCENT, Amount, Unit, on_one_scale, parse_unit
from flashpoint.formulation.recipe import recipe_of
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import Query
from flashpoint.tables.cells import Cell, Line, Numbers, is_nil
from flashpoint.tables.grid import Grid, TableOptions
from flashpoint.tables.layout import titles as columns
from flashpoint.tables.layout.roles import Column, Roles


@attrs.define
class MixtureRow:
    id: Cell
    line: int
    carried: list[Cell]
    queries: Sequence[Query] = ()
    stated: Sequence[Amount] = ()
    plain: tuple[float, ...] = ()
    """In place of `stated` if they are bare numbers, which take far less memory."""
    basis: Basis = "mole"
    measured: float | None = None
    measured_is_bound: bool = False
    """It did not flash up to the measured temperature, which is inf if none is stated."""
    measured_error: str | None = None
    notes: tuple[str, ...] = ()
    error: str | None = None
    lacks_basis: bool = False

    @property
    def amounts(self) -> Sequence[Amount]:
        """On one scale."""
        return self.stated or list(map(Amount, self.plain, self.plain))


class Part(NamedTuple):
    query: Query
    line: Line
    column: Column


class Filler:
    def __init__(self, grid: Grid, roles: Roles, basis: str | None, options: TableOptions) -> None:
        self._grid = grid
        self._basis_column, self._measured = roles.index("basis"), roles.index("measured")
        self._least = roles.index("least")
        self._is_data_sheet = bool(roles.having("cas"))
        amounts = roles.having("component", "amount", "least", "most")
        stated = {each.unit.basis for each in amounts if each.unit and each.unit.basis}
        self._basis = check_basis(basis.lower()) if basis else None
        if (len(stated) > 1 and roles.layout == "wide") or (self._basis and stated and self._basis not in stated):
            raise InputError(f"{grid.path}: the header's units and --basis name more than one basis. Use one.")
        if len(stated) == 1:
            self._basis = stated.pop()
        indices = [*(each.index for each in amounts), self._measured]
        self.numbers = Numbers.learn(
            (line.cell(i) for line in grid.lines for i in indices), grid.separator, options.decimal
        )
        self._whole: float | None = None
        self.line = grid.lines[0]
        """The one being read, for messages."""

    def is_plain(self, components: Sequence[Column]) -> bool:
        """Whether bare numbers in these columns need no more thought."""
        sizes = {each.unit if each.unit and each.unit.factor > 0 else None for each in components}
        self._whole = next((100 / unit.factor for unit in sizes if unit and unit.is_share), None)
        has_columns = self._basis_column is not None or any(each.unit_column is not None for each in components)
        return len(sizes) == 1 and not has_columns and self._basis is not None

    def fill_plain(self, row: MixtureRow, line: Line, queries: list[Query], cells: list[Cell]) -> bool:
        """The quick way for a long table. False if a cell needs a closer look."""
        values = self.numbers.plain(cells)
        if values is None or not (min(values) >= 0 and 0 < sum(values) < math.inf):
            return False
        if self._whole and abs(sum(values) / self._whole - 1) > 0.005:
            return False
        row.queries, row.plain, row.basis = queries, tuple(values), self._basis or "mole"
        if self._measured is not None:
            self._measure(row, [line], ())
        return True

    def fill(self, row: MixtureRow, lines: list[Line], parts: Iterable[Part], facts: Sequence[Line] = ()) -> None:
        """`facts` are lines of a title and this mixture's cell, such as its measured flash point."""
        try:
            for self.line in lines:
                columns.check_width(self._grid, self.line)
            common = next(
                (self._unit(f.text(1)) for f in facts if columns.kind_of(f.text(0))[0] in ("unit", "basis")), None
            )
            queries, amounts, units = [], [], []
            for part in parts:
                self.line = part.line
                queries.append(part.query)
                amounts.append(self._amount(part))
                units.append(self._unit_around(part) or common)
            self.line = lines[0] if lines else self.line
            row.queries, row.stated = queries, self._on_one_scale(row, amounts, units)
            row.basis = self._basis_of(row, lines, amounts, units)
        except InputError as error:
            row.error = f"line {self.line.number}: {error}"
        self._measure(row, lines, facts)

    def _amount(self, part: Part) -> Amount:
        name, cell = part.query.name, part.line.cell(part.column.index)
        if not name:
            raise InputError("the component is empty. Name it.")
        try:
            amount = self.numbers.amount(cell)
            if part.column.role == "most":
                least = part.line.cell(self._least)
                low = 0.0 if is_nil(least) else self.numbers.amount(least).low
                if low > amount.high:
                    raise InputError("its range must rise.")
                amount = amount._replace(low=low)
        except InputError as error:
            raise InputError(f"the amount of '{name}': {error}") from None
        if amount.low < 0:
            raise InputError(f"the amount of '{name}' is negative. Use zero or more.")
        return amount

    def _unit(self, text: str) -> Unit | None:
        unit = parse_unit(text) if text else None
        if text and unit is None:
            raise InputError(f"'{text[:40]}' is no unit or basis of an amount. Write one such as kg, mL, wt% or mass.")
        return unit

    def _unit_around(self, part: Part) -> Unit | None:
        """That of its column of units, else of its header, else of its basis column."""
        line, column = part.line, part.column
        if column.unit_column is None and self._basis_column is None:
            return column.unit
        own, stated = self._unit(line.text(column.unit_column)), self._unit(line.text(self._basis_column))
        return own or column.unit or stated

    def _on_one_scale(self, row: MixtureRow, read: list[Amount], units: list[Unit | None]) -> list[Amount]:
        total = sum(each.high for each in read)
        if not 0 < total < math.inf:
            raise InputError("the amounts sum to zero, or are too large. Give some component an ordinary amount.")
        sizes = [unit if unit and unit.factor > 0 else None for unit in units]
        if all(each is None or each[1:] == IN_PERCENT[1:] for each in sizes):
            read = _with_lost_formats(read)
        is_bare = len(set(sizes)) == 1 and all(each.unit is None and each.low == each.high for each in read)
        if is_bare and sizes[0] and sizes[0].is_share and total * sizes[0].factor > 110:
            row.notes += (f"The percentages add up to {total * sizes[0].factor:g}, and are scaled to 100.",)
            return read
        read = [
            each._replace(unit=unit) if unit and not each.unit else each for each, unit in zip(read, sizes, strict=True)
        ]
        # A data sheet lists per cent, whether or not it says so.
        amounts = on_one_scale(read, in_percent=self._is_data_sheet and 1.01 < total < 99)
        recipe_of(amounts)
        return amounts

    def _basis_of(self, row: MixtureRow, lines: list[Line], amounts: list[Amount], units: list[Unit | None]) -> Basis:
        in_column = (self._unit(line.text(self._basis_column)) for line in lines if self._basis_column is not None)
        around = {unit.basis for unit in (*units, *in_column) if unit and unit.basis}
        own = {each.unit.basis for each in amounts if each.unit and each.unit.basis and each.high}
        found = (around or ({self._basis} if self._basis else set())) | own
        if len(found) > 1:
            raise InputError(f"the units and the basis differ, by {' and by '.join(sorted(found))}. Use one kind.")
        if not found:
            row.lacks_basis = True
            raise InputError("the mixture needs exactly one basis. Write mole, mass or volume.")
        return found.pop()

    def _measure(self, row: MixtureRow, lines: list[Line], facts: Sequence[Line]) -> None:
        title = "" if self._measured is None else self._grid.header[self._measured]
        cells = [(title, line.cell(self._measured)) for line in lines if line.text(self._measured)]
        cells += [(f.text(0), f.cell(1)) for f in facts if columns.temperature_unit(f.text(0)) and f.text(1)]
        try:
            values = {
                columns.read_measurement(cell, columns.temperature_unit(t) or "C", self.numbers) for t, cell in cells
            }
            if len(values) > 1:
                raise InputError("the rows of the mixture differ. Give it one value.")
        except InputError as error:
            row.measured_error = f"line {row.line}: measured flash point: {error}"
        else:
            row.measured, row.measured_is_bound = values.pop() if values else (None, False)


def _with_lost_formats(read: list[Amount]) -> list[Amount]:
    """A spreadsheet's 40 % is 0.4, and the cell beside it may have lost its format."""
    if {each.unit for each in read if each.high} != {None, IN_PERCENT} or any(a.low != a.high for a in read):
        return read
    as_fractions = [each if each.unit else Amount(100 * each.low, 100 * each.high) for each in read]
    fitting = [each for each in (read, as_fractions) if abs(sum(amount.low for amount in each) - 100) < 0.01]
    if len(fitting) != 1:
        raise InputError("some amounts are percentages and some are not. Write them all one way.")
    return fitting[0]
