"""Turns the lines of a table into one `MixtureRow` a mixture, in each of the three layouts."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache

import attrs

from flashpoint.base.errors import InputError
from flashpoint.base.notices import Notice
from flashpoint.base.words import fold
from flashpoint.specs.sources import Query, name_key
from flashpoint.tables.cells import Cell, Line, clean, is_nil, listed
from flashpoint.tables.filling import Filler, MixtureRow, Part
from flashpoint.tables.grid import TOTAL, Grid, Layout
from flashpoint.tables.layout import titles
from flashpoint.tables.layout.columns import Column, Columns
from flashpoint.tables.layout.grouping import group_lines
from flashpoint.tables.values import read_query

# Both chosen by judgement.
_MOST_EMPTY_CELLS_NAMED = 3  # a row with more is plainly sparse, and gets no notice of its own
_LONGEST_HEADING = 7  # letters and digits, as in "Phase A" or "Stage 12"


@attrs.frozen(kw_only=True)
class RowReader:
    grid: Grid
    columns: Columns
    filler: Filler
    aliases: dict[str, str]

    def read(self, layout: Layout) -> tuple[list[str], list[MixtureRow]]:
        """Return the titles of the cells that are carried through to the output, and the mixtures."""
        if layout == "wide":
            return self._read_wide()
        return self._read_long() if layout == "long" else self._read_transposed()

    def _read_wide(self) -> tuple[list[str], list[MixtureRow]]:
        grid, filler = self.grid, self.filler
        components = self.columns.having("component")
        queries = [self._query(column.name, grid.heading.cas_numbers[column.index]) for column in components]
        self._refuse_repeated_titles(components)
        carried = self._carried_indices()
        id_index = self.columns.index("id")
        width = len(grid.header)
        may_be_plain = filler.prepare_plain(components)

        rows = []
        lines_with_gaps = []
        for count, line in enumerate(_drain(grid.lines), 1):
            padded = line.cells + [None] * (width - len(line.cells))
            row = MixtureRow(count if id_index is None else padded[id_index], line.number, [padded[i] for i in carried])
            rows.append(row)
            cells = [padded[column.index] for column in components]
            if may_be_plain and len(padded) == width and filler.fill_plain(row, line, queries=queries, cells=cells):
                continue
            stated = [i for i, cell in enumerate(cells) if not is_nil(cell)]
            if len(stated) < len(cells):
                lines_with_gaps.append(line.number)
                if len(cells) - len(stated) <= _MOST_EMPTY_CELLS_NAMED:
                    empty = tuple(column.name for i, column in enumerate(components) if i not in stated)
                    row.notices = (_empty_cells_notice(empty),)
            filler.fill(row, [line], (Part(queries[i], line, components[i]) for i in stated))
        if lines_with_gaps:
            where = f"in {len(lines_with_gaps)} rows, from line {lines_with_gaps[0]}"
            grid.notices.append(Notice("empty-amounts", f"{grid.path}: empty amounts are taken as zero {where}."))
        return [grid.header[i] for i in carried], rows

    def _read_long(self) -> tuple[list[str], list[MixtureRow]]:
        amounts = self.columns.having("amount", "most")[0]
        id_index = self.columns.index("id")
        carried = self._carried_indices(*self.columns.having("ingredient", "amount", "least", "most"))

        def size(line: Line) -> float:
            with suppress(InputError):
                return self.filler.numbers.read(line.cell(amounts.index))[0]
            return math.nan

        rows: list[MixtureRow] = []
        lines = [line for line in self.grid.lines if not TOTAL.fullmatch(self._label(line))]
        for group in group_lines(lines, self.columns, size):
            other_cells = [_join_distinct(line.cell(i) for line in group.lines) for i in carried]
            # A line with an id alone is a heading.
            ingredients = [line for line in group.lines if self._label(line) or line.text(amounts.index)]
            id_above = rows[-1].id if rows else None
            row = MixtureRow(
                id=next((line.cell(id_index) for line in group.lines if line.text(id_index)), id_above),
                line=group.lines[0].number,
                carried=[self._recipe_text(ingredients, amounts), *other_cells],
                notices=group.notices,
                error=group.error,
            )
            if not group.error:
                self.filler.fill(row, group.lines, self._parts(ingredients, amounts))
            rows.append(row)
        return ["mixture", *(self.grid.header[i] for i in carried)], rows

    def _read_transposed(self) -> tuple[list[str], list[MixtureRow]]:
        grid = self.grid
        mixtures = self.columns.having("amount", "most")
        is_single = len(mixtures) == 1
        # Rows that say something of a whole mixture, such as its price or its measured flash point.
        facts = [
            line for line in grid.lines if titles.kind_of(self._label(line))[0] in ("keep", "measured", "basis", "unit")
        ]
        fact_titles = [self._label(line) for line in facts]
        lines = [line for line in grid.lines if line not in facts and not _is_heading(self._label(line), line)]

        rows = []
        for column in mixtures:
            # Among several formulations, an empty cell means none. In a list of one, it is a gap.
            ingredients = [line for line in lines if is_single or not is_nil(line.cell(column.index))]
            own_facts = [Line(line.number, [self._label(line), line.cell(column.index)]) for line in facts]
            row = MixtureRow(
                id=grid.path.stem if is_single and column.kind else column.title,
                line=lines[0].number if lines else 1,
                carried=[self._recipe_text(ingredients, column), *(fact.cell(1) for fact in own_facts)],
            )
            self.filler.fill(row, ingredients, self._parts(ingredients, column), facts=own_facts)
            rows.append(row)
        if not is_single and any(is_nil(line.cell(column.index)) for line in lines for column in mixtures):
            grid.notices.append(Notice("empty-amounts", f"{grid.path}: empty amounts are taken as zero."))
        if facts:
            text = f"{grid.path}: these rows are no ingredients: {listed(fact_titles)}."
            grid.notices.append(Notice("rows-not-ingredients", text))
        return ["mixture", *fact_titles], rows

    def _refuse_repeated_titles(self, components: list[Column]) -> None:
        keys = [name_key(column.title) for column in components]
        for column, key in zip(components, keys, strict=True):
            if keys.count(key) > 1:
                raise self.columns.table_error(
                    f"the column '{column.title}' is there twice. Remove or rename one.", code="duplicate-column"
                )

    def _query(self, name: Cell, cas: Cell) -> Query:
        meant = self.aliases.get(name_key(clean(name))) if self.aliases else None
        return Query(meant) if meant else read_query(name, cas)

    def _carried_indices(self, *used: Column) -> list[int]:
        """The output has a column "id" of its own. Ids under any other title are carried through as well."""
        return [
            column.index
            for column in self.columns.all
            if column not in used and not (column.role == "id" and fold(column.title) == "id")
        ]

    def _label(self, line: Line) -> str:
        return line.text(self.columns.index("ingredient")) or line.text(self.columns.index("cas"))

    def _parts(self, lines: list[Line], amounts: Column) -> Iterator[Part]:
        name_index, cas_index = self.columns.index("ingredient"), self.columns.index("cas")
        for line in lines:
            self.filler.line = line
            yield Part(self._query(line.cell(name_index), line.cell(cas_index)), line, amounts)

    def _recipe_text(self, lines: list[Line], amounts: Column) -> str:
        ends = [*self.columns.having("least"), amounts] if amounts.role == "most" else [amounts]
        return "; ".join(f"{self._label(line)} {' - '.join(line.text(end.index) for end in ends)}" for line in lines)


@lru_cache(maxsize=1024)
def _empty_cells_notice(names: tuple[str, ...]) -> Notice:
    """The rows of a long table share it."""
    return Notice("empty-amounts", f"An empty cell is taken as none of: {', '.join(names)}.", components=names)


def _drain(lines: list[Line]) -> Iterator[Line]:
    """Empty the list as it is read, so that a long table is not held twice."""
    lines.reverse()
    while lines:
        yield lines.pop()


def _is_heading(label: str, line: Line) -> bool:
    is_alone = sum(not is_nil(cell) for cell in line.cells) == 1
    word = fold(label)
    return is_alone and word.startswith(("phase", "part", "step", "stage")) and len(word) <= _LONGEST_HEADING


def _join_distinct(cells: Iterable[Cell]) -> Cell:
    distinct = list(dict.fromkeys(cell for cell in cells if clean(cell)))
    return distinct[0] if len(distinct) == 1 else "; ".join(map(clean, distinct))
