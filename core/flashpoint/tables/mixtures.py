"""Tables of mixtures, in any layout. A bad row keeps its own message."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path

import attrs

from flashpoint.base.errors import InputError, MissingBasisError
from flashpoint.base.words import fold
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import Query, name_key
from flashpoint.tables.cells import Cell, Line, Numbers, clean, is_nil, looks_numeric
from flashpoint.tables.filling import Filler, MixtureRow, Part
from flashpoint.tables.grid import TOTAL, Grid, TableLike, TableOptions, read_grid
from flashpoint.tables.layout import titles as columns
from flashpoint.tables.layout.grouping import groups_of
from flashpoint.tables.layout.roles import Column, Roles, WhyUnknown

_LAYOUTS = {
    "wide": "one mixture a row, one component a column",
    "long": "one ingredient a row, grouped by id",
    "transposed": "one ingredient a row, one mixture a column",
}
_ROLES = {"component": "components", "keep": "carried through", "least": "lowest amount", "most": "highest amount"}


@attrs.frozen
class MixtureTable:
    path: Path
    carried_header: list[str]
    rows: list[MixtureRow]
    has_measurements: bool
    warnings: list[str]
    reading: list[str]
    """How it was read, in a few lines."""
    numbers: Numbers


def read_mixtures(table: TableLike, basis: str | None, options: TableOptions, why_unknown: WhyUnknown) -> MixtureTable:
    grid = read_grid(table, options, _is_keyword)
    aliases = {name_key(name): meant for name, meant in options.names.items()}
    roles = Roles(grid, options, lambda name: why_unknown(aliases.get(name_key(name), name)))
    _refuse_second_header(grid, roles, why_unknown)
    reader = _Reader(grid, roles, Filler(grid, roles, basis, options), aliases)
    header, rows = {"wide": reader.wide, "long": reader.long, "transposed": reader.transposed}[roles.layout]()
    if all(row.lacks_basis for row in rows):
        raise MissingBasisError(
            f"{grid.path}: the basis is not stated. Pass --basis mole, mass or volume, or add a basis column."
        )
    has_measurements = bool(roles.having("measured")) or any(row.measured for row in rows)
    reading = list(_described(grid, roles, {row.basis for row in rows if not row.error}))
    return MixtureTable(grid.path, header, rows, has_measurements, grid.warnings, reading, reader.filler.numbers)


def _is_keyword(title: str) -> bool:
    return columns.kind_of(title)[0] in ("id", "name", "ingredient", "amount", "basis", "cas", "measured")


def _refuse_second_header(grid: Grid, roles: Roles, why_unknown: WhyUnknown) -> None:
    """The rows below it would be solved as mixtures of the first header's components."""
    wordy = (line for line in grid.lines if not any(map(looks_numeric, line.cells)))
    for line in islice(wordy, 50):
        titles = [text for each in roles.having("component", "amount") if (text := line.text(each.index))]
        names = [columns.readings(title)[0][0] for title in titles if title[0].isalpha()]
        if any(name and (_is_keyword(name) or why_unknown(name) is None) for name in names):
            raise InputError(f"{grid.path}, line {line.number}: a second table begins here. Give it a file of its own.")


def listed(texts: Sequence[str], most: int = 12) -> str:
    return ", ".join(texts[:most]) + (f" and {len(texts) - most} more" if len(texts) > most else "")


def _described(grid: Grid, roles: Roles, bases: set[Basis]) -> Iterator[str]:
    by = " or ".join(sorted(bases)) or "no basis"
    yield f"Layout: {roles.layout} ({_LAYOUTS[roles.layout]}). Amounts: by {by}."
    titles: dict[str, list[str]] = {}
    for column in roles.columns:
        titles.setdefault(_ROLES.get(str(column.role), str(column.role)), []).append(
            column.title or f"column {column.index + 1}"
        )
    yield "Columns: " + "; ".join(f"{role}: {listed(each)}" for role, each in titles.items()) + "."


@attrs.frozen
class _Reader:
    grid: Grid
    roles: Roles
    filler: Filler
    aliases: dict[str, str]

    def _query(self, name: Cell, cas: Cell = None) -> Query:
        meant = self.aliases.get(name_key(clean(name))) if self.aliases else None
        return Query(meant) if meant else columns.query_of(name, cas)

    def _carried(self, *used: Column) -> list[int]:
        """The column of ids stays under its own title too."""
        return [c.index for c in self.roles.columns if c not in used and (c.role, fold(c.title)) != ("id", "id")]

    def wide(self) -> tuple[list[str], list[MixtureRow]]:
        grid, components, carried = self.grid, self.roles.having("component"), self._carried()
        queries = [self._query(each.name, grid.heading.numbers[each.index]) for each in components]
        keys = [name_key(each.title) for each in components]
        for title in (each.title for each, key in zip(components, keys, strict=True) if keys.count(key) > 1):
            raise InputError(f"{grid.path}: the column '{title}' is there twice. Remove or rename one.")
        ids, rows, gaps = self.roles.index("id"), [], []
        is_plain = self.filler.is_plain(components)
        for count, line in enumerate(_consumed(grid.lines), 1):
            padded = line.cells + [None] * (len(grid.header) - len(line.cells))
            row = MixtureRow(count if ids is None else padded[ids], line.number, [padded[i] for i in carried])
            rows.append(row)
            cells = [padded[each.index] for each in components]
            if is_plain and len(padded) == len(grid.header) and self.filler.fill_plain(row, line, queries, cells):
                continue
            stated = [at for at, cell in enumerate(cells) if not is_nil(cell)]
            if len(stated) < len(cells):
                gaps.append(line.number)
                if len(cells) - len(stated) < 4:
                    empty = (each.name for at, each in enumerate(components) if at not in stated)
                    row.notes = (f"An empty cell is taken as none of: {', '.join(empty)}.",)
            self.filler.fill(row, [line], (Part(queries[at], line, components[at]) for at in stated))
        if gaps:
            grid.warnings.append(
                f"{grid.path}: empty amounts are taken as zero in {len(gaps)} rows, from line {gaps[0]}."
            )
        return [grid.header[i] for i in carried], rows

    def long(self) -> tuple[list[str], list[MixtureRow]]:
        amount, ids = self.roles.having("amount", "most")[0], self.roles.index("id")
        carried = self._carried(*self.roles.having("ingredient", "amount", "least", "most"))

        def size(line: Line) -> float:
            with suppress(InputError):
                return self.filler.numbers.read(line.cell(amount.index))[0]
            return math.nan

        rows: list[MixtureRow] = []
        lines = [line for line in self.grid.lines if not TOTAL.fullmatch(self._label(line))]
        for members, problem, notes in groups_of(lines, self.roles, size):
            others = [_joined(line.cell(i) for line in members) for i in carried]
            # A line with an id alone is a heading.
            parts = [line for line in members if self._label(line) or line.text(amount.index)]
            label = next((line.cell(ids) for line in members if line.text(ids)), rows[-1].id if rows else None)
            row = MixtureRow(
                label, members[0].number, [self._recipe(parts, amount), *others], notes=notes, error=problem
            )
            if not problem:
                self.filler.fill(row, members, self._parts(parts, amount))
            rows.append(row)
        return ["mixture", *(self.grid.header[i] for i in carried)], rows

    def transposed(self) -> tuple[list[str], list[MixtureRow]]:
        grid, amounts = self.grid, self.roles.having("amount", "most")
        kinds = [columns.kind_of(self._label(line))[0] for line in grid.lines]
        facts = [
            line for line, kind in zip(grid.lines, kinds, strict=True) if kind in ("keep", "measured", "basis", "unit")
        ]
        lines = [line for line in grid.lines if line not in facts and not _is_heading(self._label(line), line)]
        rows = []
        for column in amounts:
            # Among several formulations, an empty cell means none. In a list of one, it is a gap.
            parts = [line for line in lines if len(amounts) == 1 or not is_nil(line.cell(column.index))]
            label = grid.path.stem if len(amounts) == 1 and column.kind else column.title
            own = [Line(line.number, [self._label(line), line.cell(column.index)]) for line in facts]
            row = MixtureRow(
                label, lines[0].number if lines else 1, [self._recipe(parts, column), *(f.cell(1) for f in own)]
            )
            self.filler.fill(row, parts, self._parts(parts, column), own)
            rows.append(row)
        if len(amounts) > 1 and any(is_nil(line.cell(each.index)) for line in lines for each in amounts):
            grid.warnings.append(f"{grid.path}: empty amounts are taken as zero.")
        if facts:
            grid.warnings.append(f"{grid.path}: these rows are no ingredients: {listed([*map(self._label, facts)])}.")
        return ["mixture", *map(self._label, facts)], rows

    def _label(self, line: Line) -> str:
        return line.text(self.roles.index("ingredient")) or line.text(self.roles.index("cas"))

    def _parts(self, lines: list[Line], column: Column) -> Iterator[Part]:
        names, numbers = self.roles.index("ingredient"), self.roles.index("cas")
        for line in lines:
            self.filler.line = line
            yield Part(self._query(line.cell(names), line.cell(numbers)), line, column)

    def _recipe(self, lines: list[Line], column: Column) -> str:
        ends = [*self.roles.having("least"), column] if column.role == "most" else [column]
        return "; ".join(f"{self._label(line)} {' - '.join(line.text(each.index) for each in ends)}" for line in lines)


def _consumed(lines: list[Line]) -> Iterator[Line]:
    """So that a long table is not held twice."""
    lines.reverse()
    while lines:
        yield lines.pop()


def _is_heading(label: str, line: Line) -> bool:
    is_alone = sum(not is_nil(cell) for cell in line.cells) == 1
    return is_alone and fold(label).startswith(("phase", "part", "step", "stage")) and len(fold(label)) < 8


def _joined(cells: Iterable[Cell]) -> Cell:
    distinct = list(dict.fromkeys(cell for cell in cells if clean(cell)))
    return distinct[0] if len(distinct) == 1 else "; ".join(map(clean, distinct))
