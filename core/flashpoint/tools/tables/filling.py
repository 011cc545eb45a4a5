"""Reads the amounts of one mixture, wherever their units stand, and puts them on one scale and one basis."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import attrs

from flashpoint.base.errors import InputError, MissingBasisError
from flashpoint.base.notices import Notice
from flashpoint.engine.conversion import check_basis
from flashpoint.formulation.amounts import IN_PERCENT, Amount, Unit, on_one_scale
from flashpoint.formulation.recipe import recipe_of
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import Query
from flashpoint.tools.tables.cells import Cell, Line, is_nil
from flashpoint.tools.tables.grid import TableOptions
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.layout.columns import Column, Columns
from flashpoint.tools.tables.mentions import Mention
from flashpoint.tools.tables.numbers import Numbers
from flashpoint.tools.tables.units import is_per_volume, parse_unit
from flashpoint.tools.tables.values import read_measurement

# All chosen by judgement.
_PLAIN_TOTAL_TOLERANCE = 0.005  # shares this near to a whole, relatively, need no closer look
_OVERFULL_PERCENT = 110.0  # bare percentages that add up to more are taken as parts, with a notice
_MOST_FRACTION_TOTAL = 1.01  # on a data sheet, a total above this is in per cent and not in fractions
_COMPLETE_PERCENT = 99.0  # and one below this leaves a part of the product unlisted
_SUM_TOLERANCE_PERCENT = 0.01  # for telling whether a bare 0.4 beside 60 % means 40 %

_BASES: dict[str, Basis] = {"mole": "mole", "mass": "mass", "volume": "volume"}
_PER_LITRE = Notice("per-litre", "A mass in a volume, such as mg/L, is converted as if the liquid weighed 1 kg/L.")
_CONVERTED = Notice("converted-to-mass", "The amounts are in several kinds of unit, and are converted to mass.", "info")


@attrs.define
class MixtureRow:
    id: Cell
    line: int
    carried: list[Cell]
    queries: Sequence[Query] = ()
    stated: Sequence[Amount] = ()
    plain: tuple[float, ...] = ()
    """In place of `stated` if they are bare numbers, which take far less memory."""
    plain_unit: Unit | None = None
    """Theirs, if it is a size such as kilograms. Sizes leave nothing undisclosed, whatever they add up to."""
    basis: Basis = "mole"
    measured: float | None = None
    measured_is_bound: bool = False
    """It did not flash up to the measured temperature, which is inf if none is stated."""
    measured_error: InputError | None = None
    notices: tuple[Notice, ...] = ()
    error: InputError | None = None
    """Why it cannot be solved. The message begins with the line."""
    has_own_id: bool = True
    """Whether the table names it, so that another mixture may list it."""
    mentions: tuple[Mention, ...] = ()
    """The flammable liquids that its other cells name."""

    def by_query(self) -> dict[Query, Amount]:
        """The amount of each ingredient that is present, added up if it is listed twice."""
        found: dict[Query, Amount] = {}
        for query, amount in zip(self.queries, self.amounts, strict=True):
            if amount.high:
                found[query] = found[query].plus(amount) if query in found else amount
        return found

    @property
    def present(self) -> list[Query]:
        return list(self.by_query())

    @property
    def amounts(self) -> Sequence[Amount]:
        """On one scale."""
        if self.stated or not self.plain_unit:
            return self.stated or list(map(Amount, self.plain, self.plain))
        return on_one_scale([Amount(value, value, self.plain_unit) for value in self.plain])


class Part(NamedTuple):
    """An ingredient, and the cell that holds its amount."""

    query: Query
    line: Line
    column: Column


class Filler:
    """Fills in the amounts, the basis and the measured flash point of each `MixtureRow` of one table."""

    def __init__(self, columns: Columns, *, basis: str | None, options: TableOptions) -> None:
        self._grid = grid = columns.grid
        self._lookups = columns.lookups
        self._basis_column, self._measured = columns.index("basis"), columns.index("measured")
        self._least = columns.index("least")
        self._is_data_sheet = bool(columns.having("cas"))
        amounts = columns.having("component", "amount", "least", "most")
        stated = {each.unit.basis for each in amounts if each.unit and each.unit.basis}
        self._basis = check_basis(basis.lower()) if basis else None
        in_shares = {each.unit.basis for each in columns.having("component") if each.unit and not _is_size(each.unit)}
        is_mixed = len(stated) > 1 and bool(in_shares - {None})
        if is_mixed or (self._basis and len(stated) == 1 and self._basis not in stated):
            raise InputError(
                f"{grid.place}: the header's units and --basis name more than one basis. Use one.",
                code="conflicting-basis",
            )
        if len(stated) == 1:
            self._basis = stated.pop()
        indices = [each.index for each in (*amounts, *columns.having("measured", "strength", "flash_point"))]
        self.numbers = Numbers.learn(
            (line.cell(i) for line in grid.lines for i in indices), grid.separator, options.decimal
        )
        self._whole: float | None = None
        self._size: Unit | None = None
        self._has_header_unit = False
        self.line = grid.lines[0]
        """The one being read, for messages."""

    def prepare_plain(self, components: Sequence[Column]) -> bool:
        """Get ready for `fill_plain`, and return whether these columns allow it: one unit and one basis for all."""
        sizes = {each.unit if each.unit and each.unit.factor > 0 else None for each in components}
        self._whole = next((100 / unit.factor for unit in sizes if unit and unit.is_share), None)
        self._size = next(filter(_is_size, sizes), None)
        has_unit_columns = any(each.unit_column is not None or each.name_column is not None for each in components)
        is_ordinary = len(sizes) == 1 and not any(map(is_per_volume, sizes))
        self._has_header_unit = any(each.unit for each in components)
        return is_ordinary and not (has_unit_columns or self._is_data_sheet or self._least is not None)

    def _plain_basis(self, lines: list[Line]) -> Basis | None:
        if self._basis_column is None:
            return self._basis
        stated = {line.text(self._basis_column) for line in lines}
        word = stated.pop()
        return _BASES.get(word) if not stated and not self._has_header_unit else None

    def fill_plain(self, row: MixtureRow, lines: list[Line], *, queries: list[Query], cells: list[Cell]) -> bool:
        """The quick way for a long table. False if a cell needs a closer look."""
        values = self.numbers.read_plain(cells)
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
                self.line = line
                self._grid.check_width(line)
            common = self._unit_among(facts)
            queries, amounts, units = [], [], []
            for part in parts:
                self.line = part.line
                queries.append(part.query)
                amounts.append(self._read_amount(part))
                units.append(self._unit_around(part) or common)
            self.line = lines[0] if lines else self.line
            if any(map(is_per_volume, (*units, *(each.unit for each in amounts)))):
                row.notices += (_PER_LITRE,)
            if by_mass := self._convert_to_mass(queries, amounts, units):
                row.notices += (_CONVERTED,)
                row.queries, row.stated, row.basis = queries, self._put_on_one_scale(row, by_mass, units), "mass"
            else:
                row.queries, row.stated = queries, self._put_on_one_scale(row, amounts, units)
                row.basis = self._find_basis(lines, amounts, units)
        except InputError as error:
            row.error = _locate(error, f"line {self.line.number}")
        self._fill_measured(row, lines, facts)

    def _read_amount(self, part: Part) -> Amount:
        name, cell = part.query.name, part.line.cell(part.column.index)
        if not name:
            raise InputError("the component is empty. Name it.", code="empty-name")
        if cell is None or cell == "":
            raise InputError(
                f"'{name}' has an empty cell for its amount. Fill it in. If it is a title, move it to a column id.",
                code="not-a-number",
            )
        try:
            amount = self.numbers.read_amount(cell)
            if part.column.role == "most":
                least = part.line.cell(self._least)
                low = 0.0 if is_nil(least) else self.numbers.read_amount(least).low
                if low > amount.high:
                    raise InputError("its range must rise.", code="bad-amount")
                amount = amount._replace(low=low)
        except InputError as error:
            raise _locate(error, f"the amount of '{name}'") from None
        if amount.low < 0:
            raise InputError(f"the amount of '{name}' is negative. Use zero or more.", code="bad-amount")
        return amount

    def _convert_to_mass(
        self, queries: list[Query], amounts: list[Amount], units: list[Unit | None]
    ) -> list[Amount] | None:
        """For sizes of several kinds, such as grams beside millilitres. None for any other amounts."""
        own = [amount.unit or unit for amount, unit in zip(amounts, units, strict=True)]
        present = [unit for amount, unit in zip(amounts, own, strict=True) if amount.high]
        if not all(map(_is_size, present)) or len({unit.basis for unit in present if unit}) < 2:
            return None
        converted = []
        for query, amount, unit in zip(queries, amounts, own, strict=True):
            if unit and unit.basis and amount.high:
                kilograms = self._lookups.kilograms_in(query, unit.basis) if unit.basis != "mass" else 1.0
                amount = amount._replace(unit=unit._replace(basis="mass", factor=unit.factor * kilograms))
            converted.append(amount)
        return converted

    def _read_unit(self, text: str) -> Unit | None:
        unit = parse_unit(text) if text else None
        if text and unit is None:
            raise InputError(
                f"'{text[:40]}' is no unit or basis of an amount. Write one such as kg, mL, wt% or mass.",
                code="unknown-unit",
            )
        return unit

    def _unit_among(self, facts: Sequence[Line]) -> Unit | None:
        for fact in facts:
            if titles.kind_of(fact.text(0))[0] in ("unit", "basis"):
                return self._read_unit(fact.text(1))
        return None

    def _unit_around(self, part: Part) -> Unit | None:
        """That of its column of units, else of its header, else of its basis column."""
        line, column = part.line, part.column
        if column.unit_column is None and self._basis_column is None:
            return column.unit
        own, stated = self._read_unit(line.text(column.unit_column)), self._read_unit(line.text(self._basis_column))
        return own or column.unit or stated

    def _put_on_one_scale(self, row: MixtureRow, read: list[Amount], units: list[Unit | None]) -> list[Amount]:
        total = sum(each.high for each in read)
        if not 0 < total < math.inf:
            raise InputError(
                "the amounts sum to zero, or are too large. Give some component an ordinary amount.",
                code="bad-total",
            )
        sizes = [unit if unit and unit.factor > 0 else None for unit in units]
        if all(each is None or each[1:] == IN_PERCENT[1:] for each in sizes):
            read = _restore_percent_formats(read)
        is_bare = len(set(sizes)) == 1 and all(each.unit is None and each.low == each.high for each in read)
        if is_bare and sizes[0] and sizes[0].is_share and (percent := total * sizes[0].factor) > _OVERFULL_PERCENT:
            text = f"The percentages add up to {percent:g}, and are scaled to 100."
            row.notices += (Notice("percentages-scaled", text),)
            return read
        read = [
            each._replace(unit=unit) if unit and not each.unit else each for each, unit in zip(read, sizes, strict=True)
        ]
        # A data sheet lists per cent, whether or not it says so.
        in_percent = self._is_data_sheet and _MOST_FRACTION_TOTAL < total < _COMPLETE_PERCENT
        amounts = on_one_scale(read, in_percent=in_percent)
        recipe_of(amounts)  # Raises if the ranges cannot make a whole.
        return amounts

    def _find_basis(self, lines: list[Line], amounts: list[Amount], units: list[Unit | None]) -> Basis:
        in_column = (self._read_unit(line.text(self._basis_column)) for line in lines if self._basis_column is not None)
        around = {unit.basis for unit in (*units, *in_column) if unit and unit.basis}
        own = {each.unit.basis for each in amounts if each.unit and each.unit.basis and each.high}
        found = (around or ({self._basis} if self._basis else set())) | own
        if len(found) > 1:
            raise InputError(
                f"the units and the basis differ, by {' and by '.join(sorted(found))}. Use one kind.",
                code="conflicting-basis",
            )
        if not found:
            raise MissingBasisError("the mixture needs exactly one basis. Write mole, mass or volume.")
        return found.pop()

    def _fill_measured(self, row: MixtureRow, lines: list[Line], facts: Sequence[Line]) -> None:
        title = "" if self._measured is None else self._grid.header[self._measured]
        cells = [(title, line.cell(self._measured)) for line in lines if line.text(self._measured)]
        for fact in facts:
            if titles.temperature_unit(fact.text(0)) and fact.text(1):
                cells.append((fact.text(0), fact.cell(1)))
        try:
            values = {
                read_measurement(cell, titles.temperature_unit(name) or "C", self.numbers) for name, cell in cells
            }
            if len(values) > 1:
                raise InputError("the rows of the mixture differ. Give it one value.", code="conflicting-measurements")
        except InputError as error:
            row.measured_error = _locate(error, f"line {row.line}: measured flash point")
        else:
            row.measured, row.measured_is_bound = values.pop() if values else (None, False)


def _is_size(unit: Unit | None) -> bool:
    return unit is not None and unit.factor > 0 and not unit.is_share


def _locate(error: InputError, place: str) -> InputError:
    """Copy the error with its place in front. The copy has no traceback, so a long table can keep one a row."""
    return InputError(f"{place}: {error}", code=error.code, suggestions=error.suggestions)


def _restore_percent_formats(read: list[Amount]) -> list[Amount]:
    """A spreadsheet's 40 % is 0.4, and the cell beside it may have lost its format."""
    if {each.unit for each in read if each.high} != {None, IN_PERCENT} or any(a.low != a.high for a in read):
        return read
    as_fractions = [each if each.unit else Amount(100 * each.low, 100 * each.high) for each in read]
    fitting = [
        each for each in (read, as_fractions) if abs(sum(amount.low for amount in each) - 100) < _SUM_TOLERANCE_PERCENT
    ]
    if len(fitting) != 1:
        raise InputError("some amounts are percentages and some are not. Write them all one way.", code="mixed-units")
    return fitting[0]
