"""Tables of mixtures, in the wide and the long layout. A bad row keeps its own message."""

from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from pathlib import Path

import attrs

from flashpoint.base.errors import InputError
from flashpoint.base.words import fold
from flashpoint.calculator.amounts import check_basis
from flashpoint.config.amounts import IN_PERCENT, Amount, basis_of, on_one_scale
from flashpoint.config.recipe import recipe_of
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import Query, name_key
from flashpoint.tables import columns
from flashpoint.tables.cells import Cell, Line, Numbers, clean, looks_numeric
from flashpoint.tables.grid import Grid, TableOptions, read_grid

_KEYWORDS = ("id", "component", "amount", "basis")


@attrs.define
class MixtureRow:
    id: Cell
    line: int
    carried: list[Cell]
    queries: Sequence[Query] = ()
    amounts: Sequence[Amount] = ()
    """On one scale."""
    basis: Basis = "mole"
    measured: float | None = None
    measured_is_bound: bool = False
    """It did not flash up to the measured temperature, which is inf if none is stated."""
    measured_error: str | None = None
    notes: tuple[str, ...] = ()
    error: str | None = None


@attrs.frozen
class MixtureTable:
    path: Path
    carried_header: list[str]
    rows: list[MixtureRow]
    has_measurements: bool
    warnings: list[str]


def read_mixtures(
    path: Path, basis: str | None, options: TableOptions, why_unknown: Callable[[str], str | None]
) -> MixtureTable:
    """`why_unknown` gives None for the name of a component, and otherwise the reason that it is none."""
    grid = read_grid(path, options, _is_keyword)
    component, amount = columns.named(grid, "component"), columns.named(grid, "amount")
    if (component is None) != (amount is None):
        raise InputError(f"{path}: the long layout needs the columns id, component and amount. Add the missing one.")
    amount_columns = [amount] if amount is not None else _component_columns(grid, options, why_unknown)
    _refuse_second_header(grid, amount_columns, why_unknown)
    reader = _Reader(grid, amount_columns, basis, options)
    header, rows = reader.wide() if component is None else reader.long(component)
    return MixtureTable(path, header, rows, reader.measured is not None, grid.warnings)


def _is_keyword(name: str) -> bool:
    return fold(columns.split_unit(name)[0]) in _KEYWORDS or columns.temperature_unit(name) is not None


def _refuse_second_header(grid: Grid, amounts: list[int], why_unknown: Callable[[str], str | None]) -> None:
    """The rows below it would be solved as mixtures of the first header's components."""
    wordy = (line for line in grid.lines if not any(map(looks_numeric, line.cells)))
    for line in islice(wordy, 50):
        names = [columns.split_unit(text)[0] for i in amounts if (text := line.text(i))]
        if any(_is_keyword(name) or why_unknown(name) is None for name in names):
            raise InputError(f"{grid.path}, line {line.number}: a second table begins here. Give it a file of its own.")


def _component_columns(grid: Grid, options: TableOptions, why_unknown: Callable[[str], str | None]) -> list[int]:
    """A column of numbers is never passed over on a guess: it may be a misspelt component."""
    kept = set(map(name_key, options.keep))
    found: dict[str, int] = {}
    for i, title in enumerate(grid.header):
        name = columns.split_unit(title)[0]
        if _is_keyword(title) or name_key(title) in kept or (columns.is_bookkeeping(name) and why_unknown(name)):
            continue
        reason = why_unknown(name) if name else "it has no name."
        if reason is None:
            if found.setdefault(name_key(name), i) != i:
                raise InputError(f"{grid.path}: the column '{title}' is there twice. Remove or rename one.")
        elif (name or i) and any(columns.may_be_amount(line.cell(i)) for line in grid.lines):
            raise InputError(
                f"{grid.path}: column {i + 1}, '{title}', holds amounts but is not a known component: {reason} "
                f'If it is not a component, pass --keep "{title}" to carry it through.'
            )
    if not found:
        raise InputError(
            f"{grid.path}: no column of the header ({', '.join(grid.header)[:200]}) names a component. Use one column "
            "a component, or the columns id, component and amount, separated by commas, semicolons or tabs."
        )
    return list(found.values())


class _Reader:
    def __init__(self, grid: Grid, amounts: list[int], basis: str | None, options: TableOptions) -> None:
        self.grid, self.amounts = grid, amounts
        self.id, self.basis_column = columns.named(grid, "id"), columns.named(grid, "basis")
        self.measured = columns.measured_column(grid)
        self.unit = "" if self.measured is None else columns.temperature_unit(grid.header[self.measured]) or ""
        self.cas = columns.named(grid, "cas", "casno", "casnumber", "casrn", "casnr")
        self.unit_column = columns.named(grid, "unit", "units")
        units = [columns.split_unit(grid.header[i])[1] for i in amounts]
        scales = set(map(columns.scale_of, units)) - {""}
        if len(scales) > 1:
            raise InputError(f"{grid.path}: the header has amounts in different units. Convert them to one.")
        self.in_percent = scales == {"%"}
        stated = set(map(columns.basis_of, units)) - {None}
        self.header_basis = next(iter(stated), None)
        self.basis = check_basis(basis.lower()) if basis else self.header_basis
        if len(stated | {self.basis}) > 1:
            raise InputError(f"{grid.path}: the header's units and --basis name more than one basis. Use one.")
        if self.basis is None and self.basis_column is None and self.unit_column is None:
            raise InputError(
                f"{grid.path}: the basis is not stated. Pass --basis mole, mass or volume, or add a basis column."
            )
        cells = (line.cell(i) for line in grid.lines for i in (*amounts, self.measured))
        self.numbers = Numbers.learn(cells, grid.separator, options.decimal)

    def wide(self) -> tuple[list[str], list[MixtureRow]]:
        names = [columns.split_unit(self.grid.header[i])[0] for i in self.amounts]
        queries = list(map(Query, names))
        carried = [i for i in range(len(self.grid.header)) if i != self.id]
        rows = []
        for count, line in enumerate(self.grid.lines, 1):
            row = MixtureRow(
                count if self.id is None else line.cell(self.id), line.number, [line.cell(i) for i in carried]
            )
            cells = [line.cell(i) for i in self.amounts]
            if empty := [name for name, cell in zip(names, cells, strict=True) if not clean(cell)]:
                row.notes = (f"An empty cell is taken as none of: {', '.join(empty)}.",)
                cells = [cell if clean(cell) else 0 for cell in cells]
            self._fill(row, [line], queries, cells)
            rows.append(row)
        if gaps := [
            row.line for row, line in zip(rows, self.grid.lines, strict=True) if not all(map(line.text, self.amounts))
        ]:
            self.grid.warnings.append(
                f"{self.grid.path}: empty amounts are taken as zero in {len(gaps)} rows, from line {gaps[0]}."
            )
        return [self.grid.header[i] for i in carried], rows

    def long(self, component: int) -> tuple[list[str], list[MixtureRow]]:
        if self.id is None:
            raise InputError(f"{self.grid.path}: there is no id column to say which rows form a mixture. Add one.")
        carried = [i for i in range(len(self.grid.header)) if i not in (self.id, component, *self.amounts)]
        rows = []
        for lines, problem in self._groups():
            queries = [columns.query_of(line.text(component), line.text(self.cas)) for line in lines]
            names, cells = [query.name for query in queries], [line.cell(self.amounts[0]) for line in lines]
            listed = "; ".join(f"{name} {clean(cell)}" for name, cell in zip(names, cells, strict=True))
            others = [_joined(line.cell(i) for line in lines) for i in carried]
            row = MixtureRow(lines[0].cell(self.id), lines[0].number, [listed, *others], error=problem)
            if not problem:
                self._fill(row, lines, queries, cells)
            rows.append(row)
        return ["mixture", *(self.grid.header[i] for i in carried)], rows

    def _groups(self) -> list[tuple[list[Line], str | None]]:
        """Rows by id. An id may stand once above its rows, if the whole table is written so."""
        lines = self.grid.lines
        ids = [line.text(self.id).casefold() for line in lines]
        stated = [key for key in ids if key]
        fills_down = len(stated) == len(set(stated))
        groups: dict[str, list[Line]] = {}
        problems = {}
        last = ""
        for at, (key, line) in enumerate(zip(ids, lines, strict=True)):
            if not key and len(line.cells) > 1 and not (fills_down and last):
                # Either neighbour may be missing this component.
                following = next((ids[later] for later in range(at, len(ids)) if ids[later]), "")
                for neighbour in (last, following):
                    problems[neighbour] = f"line {line.number}: the id is empty, so it may belong here. Fill it in."
            last = key or last
            groups.setdefault(last, []).append(line)
        return [(members, problems.get(key)) for key, members in groups.items()]

    def _fill(self, row: MixtureRow, lines: list[Line], queries: list[Query], cells: list[Cell]) -> None:
        place = lines[0]
        try:
            for place in lines:
                columns.check_width(self.grid, place)
            read = []
            for at, (query, cell) in enumerate(zip(queries, cells, strict=True)):
                place = lines[min(at, len(lines) - 1)]
                read.append(self._amount(query.name, cell))
            place = lines[0]
            # A data sheet lists per cent, whether or not it says so.
            in_percent = self.in_percent or (self.cas is not None and 1.01 < sum(each.high for each in read) < 99)
            row.queries, row.amounts, row.basis = queries, _on_one_scale(read, in_percent), self._basis(lines)
            if basis_of(read) not in (None, row.basis):
                raise InputError(f"the amounts are not in units of {row.basis}. Correct them, or the basis.")
        except InputError as error:
            row.error = f"line {place.number}: {error}"
        try:
            row.measured, row.measured_is_bound = self._measurement(lines)
        except InputError as error:
            row.measured_error = f"line {lines[0].number}: measured flash point: {error}"

    def _amount(self, name: str, cell: Cell) -> Amount:
        if not name:
            raise InputError("the component is empty. Name it.")
        try:
            amount = self.numbers.amount(cell)
        except InputError as error:
            raise InputError(f"the amount of '{name}': {error}") from None
        if amount.low < 0:
            raise InputError(f"the amount of '{name}' is negative. Use zero or more.")
        return amount

    def _basis(self, lines: list[Line]) -> Basis:
        if self.basis_column is None and self.unit_column is None and self.basis:
            return self.basis
        bases, units = ({line.text(i) for line in lines} - {""} for i in (self.basis_column, self.unit_column))
        if len({*map(columns.scale_of, bases)} - {"", "%"}) > 1 or len({*map(columns.scale_of, units)}) > 1:
            raise InputError("the amounts are in different units. Convert them to one.")
        found = {columns.basis_of(text) or check_basis(text) for text in bases}
        found |= {basis for basis in (self.header_basis, *map(columns.basis_of, units)) if basis}
        basis = found.pop() if found else self.basis
        if found or basis is None:
            raise InputError("the mixture needs exactly one basis. Write mole, mass or volume.")
        return basis

    def _measurement(self, lines: list[Line]) -> tuple[float | None, bool]:
        if self.measured is None:
            return None, False
        cells = [line.cell(self.measured) for line in lines if line.text(self.measured)]
        values = {columns.read_measurement(cell, self.unit, self.numbers) for cell in cells}
        if len(values) > 1:
            raise InputError("the rows of the mixture differ. Give it one value.")
        return values.pop() if values else (None, False)


def _on_one_scale(read: list[Amount], in_percent: bool) -> list[Amount]:
    if not 0 < sum(each.high for each in read) < float("inf"):
        raise InputError("the amounts sum to zero, or are too large. Give some component an ordinary amount.")
    if {each.unit for each in read if each.high} == {None, IN_PERCENT} and all(a.low == a.high for a in read):
        # A spreadsheet's 40 % is 0.4, and the cell beside it may have lost its format.
        as_fractions = [each if each.unit else Amount(100 * each.low, 100 * each.high) for each in read]
        fitting = [each for each in (read, as_fractions) if abs(sum(amount.low for amount in each) - 100) < 0.01]
        if len(fitting) != 1:
            raise InputError("some amounts are percentages and some are not. Write them all one way.")
        read = fitting[0]
    amounts = on_one_scale(read, in_percent=in_percent)
    recipe_of(amounts)
    return amounts


def _joined(cells: Iterable[Cell]) -> Cell:
    distinct = list(dict.fromkeys(cell for cell in cells if clean(cell)))
    return distinct[0] if len(distinct) == 1 else "; ".join(map(clean, distinct))
