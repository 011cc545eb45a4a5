"""Finds the unit and the basis around each amount of one mixture, and has its rows formulated."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import attrs

from flashpoint import Estimate, FlashpointError, InputError, Notice
from flashpoint.plugin import Query
from flashpoint.text import PERCENT, Amount, Unit, parse_unit
from flashpoint.toolkit import Basis, Formulator, Listed, Remark, Row, check_basis
from flashpoint.tools.tables.cells import Cell, Line, Percent, is_nil
from flashpoint.tools.tables.grid import TableOptions
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.layout.columns import Column, Columns
from flashpoint.tools.tables.values import Values

# All chosen by judgement.
_PLAIN_TOTAL_TOLERANCE = 0.005  # shares this near to a whole, relatively, need no closer look
_OVERFULL_PERCENT = 110.0  # numbers under a title "%" that add up to more are taken as parts, with a notice
_MOST_FRACTION_TOTAL = 1.01  # on a data sheet, a total above this is in per cent and not in fractions
_COMPLETE_PERCENT = 99.0  # and one below this leaves a part of the product unlisted

_BASES: dict[str, Basis] = {"mole": "mole", "mass": "mass", "volume": "volume"}


@attrs.define
class MixtureRow(Listed):
    """One mixture of a table, which becomes one row of the results. An error's message begins with the line."""

    id: Cell
    line: int
    carried: list[Cell]
    measured_error: InputError | None = None
    flashes_below: float | None = None
    """Kelvin, if its test is written as an upper bound."""
    has_own_id: bool = True
    """Whether the table names it, so that another mixture may list it."""
    remarks: tuple[Remark, ...] = ()

    def outcome(self, result: Estimate | FlashpointError) -> Estimate | str:
        """Return its estimate, or the message of its error."""
        return f"line {self.line}: {result}" if isinstance(result, FlashpointError) else result


class Part(NamedTuple):
    """An ingredient's row but for its amount, and the cell that holds that."""

    row: Row
    line: Line
    column: Column


class Filler:
    """Fills in the amounts, the basis and the measured flash point of each `MixtureRow` of one table."""

    def __init__(self, columns: Columns, formulator: Formulator, *, basis: str | None, options: TableOptions) -> None:
        self._grid = grid = columns.grid
        self._formulator = formulator
        self._basis_column, self._measured = columns.index("basis"), columns.index("measured")
        self._least = columns.index("least")
        self._is_data_sheet = bool(columns.having("cas"))
        amounts = columns.having("component", "amount", "least", "most")
        units = [each.unit for each in amounts if each.unit and not each.unit.is_per_litre]
        stated = {unit.basis for unit in units if unit.basis}
        self._basis = check_basis(basis.lower()) if basis else None
        is_mixed = len(stated) > 1 and columns.having("component") and any(e.basis and not e.is_size for e in units)
        if is_mixed or (self._basis and len(stated) == 1 and self._basis not in stated):
            raise InputError(
                f"{grid.place}: the header's units and --basis name more than one basis. Use one.",
                code="conflicting-basis",
            )
        if len(stated) == 1:
            self._basis = stated.pop()
        indices = [each.index for each in (*amounts, *columns.having("measured", "strength", "flash_point"))]
        cells = (line.cell(i) for line in grid.lines for i in indices)
        self.values = Values.learn(cells, grid.separator, options.decimal)
        self._whole: float | None = None
        self._size: Unit | None = None
        self._has_header_unit = False

    def prepare_plain(self, components: Sequence[Column]) -> bool:
        """Get ready for `fill_plain`, and return whether these columns allow it: one unit and one basis for all."""
        unit, *others = {_sized(each.unit) for each in components}
        self._whole = 100 / unit.factor if unit and unit.is_share else None
        self._size = unit if unit and unit.is_size else None
        self._has_header_unit = any(each.unit for each in components)
        has_unit_columns = any(each.unit_column is not None or each.name_column is not None for each in components)
        is_ordinary = not others and not (unit and unit.is_per_litre)
        return is_ordinary and not (has_unit_columns or self._is_data_sheet or self._least is not None)

    def _plain_basis(self, lines: list[Line]) -> Basis | None:
        if self._basis_column is None:
            return self._basis
        stated = {line.text(self._basis_column) for line in lines}
        word = stated.pop()
        return _BASES.get(word) if not stated and not self._has_header_unit else None

    def fill_plain(self, row: MixtureRow, lines: list[Line], *, queries: list[Query], cells: list[Cell]) -> bool:
        """Take bare numbers that make a whole as they stand, as there is nothing to decide. False for any others."""
        values = self.values.plain_numbers(cells)
        basis = self._plain_basis(lines)
        if values is None or basis is None or not (min(values) >= 0 and 0 < sum(values) < math.inf):
            return False
        if self._whole and abs(sum(values) / self._whole - 1) > _PLAIN_TOTAL_TOLERANCE:
            return False
        row.queries, row.plain, row.basis = queries, tuple(values), basis
        row.plain_unit = self._size
        if self._measured is not None:
            self._fill_measured(row, lines, ())
        return True

    def fill(self, row: MixtureRow, lines: list[Line], parts: Iterable[Part], *, facts: Sequence[Line] = ()) -> None:
        """`facts` are lines of a title and this mixture's cell, such as its measured flash point."""
        try:
            for line in lines:
                self._grid.check_width(line)
            found, common = list(parts), _unit_among(facts)
            units = [self._unit_around(part) or common for part in found]
            rows = self._read_rows(row, found, units)
            try:
                mixture = self._formulator.formulate(rows, self._stated_basis(lines, units))
            except InputError as error:
                raise error if rows else _locate(error, f"line {row.line}") from None
            row.queries, row.stated, row.basis = list(mixture.amounts), list(mixture.amounts.values()), mixture.basis
            row.notices += mixture.notices
        except InputError as error:
            row.error = error.with_traceback(None)
        self._fill_measured(row, lines, facts)

    def _read_rows(self, row: MixtureRow, parts: list[Part], units: list[Unit | None]) -> list[Row]:
        sized = list(map(_sized, units))
        cells = [part.line.cell(part.column.index) for part in parts]
        # A cell beside those that show per cent may have lost its format, so it stays bare for the formulator to judge.
        if any(isinstance(cell, Percent) or (isinstance(cell, str) and "%" in cell) for cell in cells):
            sized = [None if unit and unit[1:] == PERCENT[1:] else unit for unit in sized]
        amounts = list(map(self._read_amount, parts, sized))
        total = sum(each.converted().high for each in amounts)
        is_exact = all(each.low == each.high for each in amounts)
        title_unit = sized[0] if is_exact and len({*sized, *(each.unit for each in amounts)}) == 1 else None
        if title_unit and title_unit.is_share and not title_unit.is_per_litre and total > _OVERFULL_PERCENT:
            row.notices += (Notice("total-scaled", f"The percentages add up to {total:g}, and are scaled to 100."),)
            amounts = [each._replace(unit=None) for each in amounts]
        elif self._is_data_sheet and _MOST_FRACTION_TOTAL < total < _COMPLETE_PERCENT:
            # A data sheet lists per cent, whether or not it says so.
            are_bare = not any(each.unit for each in amounts)
            amounts = [each._replace(unit=PERCENT) for each in amounts] if are_bare else amounts
        return [part.row._replace(amount=amount) for part, amount in zip(parts, amounts, strict=True)]

    def _read_amount(self, part: Part, unit: Unit | None) -> Amount:
        name, place, cell = part.row.name, part.row.place, part.line.cell(part.column.index)
        if not name:
            raise InputError(f"{place}: the component is empty. Name it.", code="empty-name")
        if cell is None or cell == "":
            raise InputError(
                f"{place}: '{name}' has an empty cell for its amount. Fill it in. If it is a title, move it to a "
                "column id.",
                code="bad-amount",
            )
        try:
            amount = self.values.amount(cell, unit)
            if part.column.role == "most":
                least = part.line.cell(self._least)
                amount = amount._replace(low=0.0 if is_nil(least) else self.values.amount(least, unit).low)
                if amount.low > amount.high:
                    raise InputError("its range must rise.", code="bad-amount")
        except InputError as error:
            raise _locate(error, f"{place}: the amount of '{name}'") from None
        return amount

    def _unit_around(self, part: Part) -> Unit | None:
        """Return the unit in its column of units, else in its title, else in its column of bases."""
        line, column = part.line, part.column
        if column.unit_column is None and self._basis_column is None:
            return column.unit
        return _unit_in(line, column.unit_column) or column.unit or _unit_in(line, self._basis_column)

    def _stated_basis(self, lines: list[Line], units: list[Unit | None]) -> Basis | None:
        """Return the basis that the mixture's own cells state, or else the table's. Sizes speak for themselves."""
        in_column = [_unit_in(line, self._basis_column) for line in lines if self._basis_column is not None]
        named = {unit.basis for unit in (*units, *in_column) if unit and unit.basis and not unit.is_per_litre}
        if len(named) > 1 and not all(unit and unit.is_size for unit in units):
            raise InputError(
                f"line {lines[0].number}: the units and the basis differ: {', '.join(sorted(named))}. Use one kind.",
                code="conflicting-basis",
            )
        stated = next((unit.basis for unit in in_column if unit and unit.basis), None)
        return stated or (named.pop() if len(named) == 1 else None if named else self._basis)

    def _fill_measured(self, row: MixtureRow, lines: list[Line], facts: Sequence[Line]) -> None:
        title = "" if self._measured is None else self._grid.header[self._measured]
        cells = [(title, line.cell(self._measured)) for line in lines if line.text(self._measured)]
        cells += [
            (fact.text(0), fact.cell(1)) for fact in facts if titles.temperature_unit(fact.text(0)) and fact.text(1)
        ]
        try:
            stated = {self.values.temperature(cell, titles.temperature_unit(name) or "C") for name, cell in cells}
            if len(stated) > 1:
                raise InputError("the rows of the mixture differ. Give it one value.", code="conflicting-measurements")
            for kelvin, bound in stated:
                if bound == "<":
                    row.flashes_below = kelvin
                    raise InputError("an upper bound gives no temperature to use.", code="bad-test-results")
                row.measured, row.measured_is_bound = kelvin, bound == ">"
        except InputError as error:
            row.measured_error = _locate(error, f"line {row.line}: measured flash point")
            row.notices += (Notice("test-not-read", f"The row's test is not used: {row.measured_error}"),)


def _sized(unit: Unit | None) -> Unit | None:
    """Return the unit, unless it is only a basis."""
    return unit if unit and unit.factor > 0 else None


def _unit_in(line: Line, column: int | None) -> Unit | None:
    text = line.text(column)
    unit = parse_unit(text, is_expected=True) if text else None
    if text and unit is None:
        raise InputError(
            f"line {line.number}: '{text[:40]}' is no unit or basis. Write one such as kg, mL, wt% or mass.",
            code="unknown-unit",
        )
    return unit


def _unit_among(facts: Sequence[Line]) -> Unit | None:
    return next((_unit_in(fact, 1) for fact in facts if titles.kind_of(fact.text(0))[0] in ("unit", "basis")), None)


def _locate(error: InputError, place: str) -> InputError:
    """Copy the error with its place in front. The copy has no traceback, so a long table can keep one a row."""
    return InputError(f"{place}: {error}", code=error.code, suggestions=error.suggestions)
