"""Turns the lines of a table into one `MixtureRow` a mixture, in each of the three layouts."""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator
from functools import lru_cache

from flashpoint import Notice
from flashpoint.plugin import Query, name_key
from flashpoint.text import fold
from flashpoint.tools.tables.cells import Cell, Line, clean, is_nil, listed
from flashpoint.tools.tables.facts import FactReader
from flashpoint.tools.tables.filling import Filler, MixtureRow, Part
from flashpoint.tools.tables.ingredients import IngredientReader
from flashpoint.tools.tables.layout.by_rows import Lists
from flashpoint.tools.tables.layout.columns import Column, Columns
from flashpoint.tools.tables.layout.sizes import Sizes
from flashpoint.tools.tables.layout.splits import Group
from flashpoint.tools.tables.notes import Notes

_MOST_EMPTY_CELLS_NAMED = 3  # a row with more is plainly sparse, and gets no notice of its own; chosen by judgement


class RowReader:
    """Its methods return the titles of the cells that are carried through to the output, and the mixtures."""

    def __init__(
        self, *, columns: Columns, filler: Filler, ingredients: IngredientReader, notes: Notes, facts: FactReader
    ) -> None:
        self.grid, self.columns, self.filler = columns.grid, columns, filler
        self.ingredients, self.notes, self.fact_reader = ingredients, notes, facts

    def read_wide(self) -> tuple[list[str], list[MixtureRow]]:
        grid, filler = self.grid, self.filler
        components = self.columns.having("component")
        queries = [self.ingredients.named(column.name, grid.heading.cas_numbers[column.index]) for column in components]
        has_pairs = any(column.name_column is not None for column in components)
        self._refuse_repeated_titles([column for column in components if column.name_column is None])
        carried = self._carried_indices()
        id_index = self.columns.index("id")
        width = len(grid.header)
        may_be_plain = filler.prepare_plain(components) and len(set(queries)) == len(queries)

        def parts(line: Line, stated: list[int]) -> Iterator[Part]:
            for i in stated:
                names = components[i].name_column
                query = queries[i] if names is None else self.ingredients.named(line.cell(names), None)
                yield Part(self.ingredients.row_of(query, line), line, components[i])

        rows = []
        lines_with_gaps = []
        for count, line in enumerate(_drain(grid.lines), 1):
            padded = line.cells + [None] * (width - len(line.cells))
            row = MixtureRow(count if id_index is None else padded[id_index], line.number, [padded[i] for i in carried])
            row.has_own_id = id_index is not None
            rows.append(row)
            self.notes.attach(row, [line])
            self.fact_reader.attach(row, [line])
            cells = [padded[column.index] for column in components]
            if may_be_plain and len(padded) == width and filler.fill_plain(row, [line], queries=queries, cells=cells):
                continue
            # A name with no amount beside it is a gap, and not a zero.
            stated = [
                i for i, cell in enumerate(cells) if not (is_nil(cell) and is_nil(line.cell(components[i].name_column)))
            ]
            if len(stated) < len(cells) and not has_pairs:
                lines_with_gaps.append(line.number)
                if len(cells) - len(stated) <= _MOST_EMPTY_CELLS_NAMED:
                    empty = tuple(column.name for i, column in enumerate(components) if i not in stated)
                    row.notices += (_empty_cells_notice(empty),)
            filler.fill(row, [line], parts(line, stated))
        if lines_with_gaps:
            where = f"in {len(lines_with_gaps)} rows, from line {lines_with_gaps[0]}"
            grid.notices.append(Notice("empty-amounts", f"{grid.place}: empty amounts are taken as zero {where}."))
        return [grid.header[i] for i in carried], rows

    def read_long(self, lists: Lists) -> tuple[list[str], list[MixtureRow]]:
        amounts = self.columns.having("amount", "most")[0]
        carried = self._carried_indices(*self.columns.having("ingredient", "amount", "least", "most"))
        may_be_plain = self.filler.prepare_plain([amounts]) and self.ingredients.are_only_named
        facts = _by_group(lists.outline.facts, lists)
        rows = []
        for position, (_, group) in enumerate(lists.groups):
            lines = [*group.headings, *group.lines] if group.headings else group.lines
            row = self._new_row(group, amounts)
            row.carried += [_join_distinct([line.cell(i) for line in lines]) for i in carried]
            rows.append(row)
            own_facts = facts.get(position, [])
            if not (may_be_plain and not own_facts and not group.error and self._fill_plain(row, group, amounts)):
                self._fill(row, group, amounts, own_facts)
        self._name_rows_passed_over(rows, lists)
        return ["mixture", *(self.grid.header[i] for i in carried)], rows

    def read_transposed(self, lists: Lists) -> tuple[list[str], list[MixtureRow]]:
        grid, label = self.grid, self.columns.label
        mixtures = self.columns.having("amount", "most")
        fact_titles = list(dict.fromkeys(map(label, lists.outline.facts)))
        facts = _by_group(lists.outline.facts, lists)
        rows = []
        for position, (column, group) in enumerate(lists.groups):
            row = self._new_row(group, column)
            if len(mixtures) > 1 or not column.kind:
                row.id = column.title if group.id is None else f"{group.id}: {column.title}"
            if len(mixtures) == 1 and (group.id is not None or column.kind or grid.sheet):
                row.id = group.id or grid.sheet or grid.path.stem
                row.has_own_id = bool(group.id or grid.sheet)
            by_title = {label(line): line.cell(column.index) for line in facts.get(position, [])}
            row.carried += map(by_title.get, fact_titles)
            self._fill(row, group, column, facts.get(position, []))
            rows.append(row)
        self._name_rows_passed_over(rows, lists)
        lines = lists.outline.ingredients
        if len(mixtures) > 1 and any(is_nil(line.cell(column.index)) for line in lines for column in mixtures):
            grid.notices.append(Notice("empty-amounts", f"{grid.place}: empty amounts are taken as zero."))
        return ["mixture", *fact_titles], rows

    def _name_rows_passed_over(self, rows: list[MixtureRow], lists: Lists) -> None:
        if not lists.outline.passed_over:
            return
        headings = {line.number: at for at, (_, group) in enumerate(lists.groups) for line in group.headings}
        for position, lines in _by_group(lists.outline.passed_over, lists).items():
            for line in lines:
                text = f"'{self.columns.label(line)}' in line {line.number} is taken for no ingredient."
                rows[headings.get(line.number, position)].notices += (Notice("row-passed-over", text),)

    def _doubt_strength_as_amount(self, row: MixtureRow, lines: list[Line], amounts: Column) -> None:
        """In the row "Ethanol 70 %, 70", the name may only repeat the amount."""
        for line in lines:
            label, amount = self.columns.label(line), line.text(amounts.index).rstrip("% ")
            repeats = "%" in label and amount != "100" and re.search(rf"(?<![\d.,]){re.escape(amount)}\s*%", label)
            names_carrier = re.search(r"%\s*(?:in|en|dans)\b", label)
            if amount and repeats and not names_carrier and self.columns.lookups.premix(Query(label)):
                text = (
                    f"'{label}' is taken as a solution of that strength. If its name only repeats its amount, the "
                    "result is too high: take the figure out of the name."
                )
                row.notices += (Notice("strength-equals-amount", text),)

    def _new_row(self, group: Group, amounts: Column) -> MixtureRow:
        numbers = [line.number for line in group.lines[:1] + group.headings[:1]]
        row = MixtureRow(
            id=group.id,
            line=min(numbers) if numbers else self.grid.header_line,
            carried=[self._recipe_text(group.lines, amounts)],
            notices=group.notices,
            error=group.error,
        )
        self.notes.attach(row, group.lines, headings=group.headings, amounts=amounts)
        self.fact_reader.attach(row, group.lines, headings=group.headings)
        if "%" in str(row.carried[0]):
            self._doubt_strength_as_amount(row, group.lines, amounts)
        return row

    def _fill_plain(self, row: MixtureRow, group: Group, amounts: Column) -> bool:
        lines, width = group.lines, len(self.grid.header)
        if group.headings or not all(amounts.index < len(line.cells) <= width for line in lines):
            return False
        queries = self.ingredients.shared_list(lines)
        cells = [line.cells[amounts.index] for line in lines]
        return queries is not None and self.filler.fill_plain(row, lines, queries=queries, cells=cells)

    def _fill(self, row: MixtureRow, group: Group, amounts: Column, facts: list[Line]) -> None:
        if group.error:
            return
        lines = self._without_headings(row, group.lines, amounts)
        own_facts = [Line(line.number, [self.columns.label(line), line.cell(amounts.index)]) for line in facts]
        self.fact_reader.attach_lines(row, own_facts)
        parts = (Part(self.ingredients.read(line, row), line, amounts) for line in lines)
        self.filler.fill(row, [*group.headings, *lines], parts, facts=own_facts)

    def _without_headings(self, row: MixtureRow, lines: list[Line], amounts: Column) -> list[Line]:
        """A row with no amount is a heading if the others make 100, unless it names a flammable liquid."""
        filled = [line for line in lines if not is_nil(line.cell(amounts.index))]
        if len(filled) == len(lines) or not Sizes(self.columns, amounts).is_exactly_whole(filled):
            return lines
        lookups = self.columns.lookups
        labels = [self.columns.label(line) for line in lines if is_nil(line.cell(amounts.index))]
        if any(map(lookups.flammable_liquid, labels)):
            return lines
        text = f"The other rows make 100, so these rows with no amount are left out: {listed(labels)}."
        row.notices += (Notice("rows-without-amount", text),)
        return filled

    def _refuse_repeated_titles(self, components: list[Column]) -> None:
        keys = [name_key(column.title) for column in components]
        for column, key in zip(components, keys, strict=True):
            if keys.count(key) > 1:
                raise self.columns.table_error(
                    f"the column '{column.title}' is there twice. Remove or rename one.", code="duplicate-column"
                )

    def _carried_indices(self, *used: Column) -> list[int]:
        """The output has a column "id" of its own. Ids under any other title are carried through as well."""
        return [
            column.index
            for column in self.columns.all
            if column not in used and not (column.role == "id" and fold(column.title) == "id")
        ]

    def _recipe_text(self, lines: list[Line], amounts: Column) -> str:
        label = self.columns.label
        if amounts.role != "most":
            return "; ".join([f"{label(line)} {line.text(amounts.index)}" for line in lines])
        least = self.columns.index("least")
        return "; ".join(f"{label(line)} {line.text(least)} - {line.text(amounts.index)}" for line in lines)


def _by_group(facts: list[Line], lists: Lists) -> dict[int, list[Line]]:
    """Such a row belongs to the list that it follows, or else to the first, in each column of amounts."""
    found: dict[int, list[Line]] = {}
    by_column: dict[int, list[tuple[int, int]]] = {}
    for position, (column, group) in enumerate(lists.groups if facts else []):
        by_column.setdefault(column.index, []).extend((line.number, position) for line in group.lines)
    for lines in filter(None, by_column.values()):
        lines.sort()
        for fact in facts:
            _, position = lines[max(bisect(lines, (fact.number, 0)) - 1, 0)]
            found.setdefault(position, []).append(fact)
    return found


@lru_cache(maxsize=1024)
def _empty_cells_notice(names: tuple[str, ...]) -> Notice:
    """The rows of a long table share it."""
    return Notice("empty-amounts", f"An empty cell is taken as none of: {', '.join(names)}.", components=names)


def _drain(lines: list[Line]) -> Iterator[Line]:
    """Empty the list as it is read, so that a long table is not held twice."""
    lines.reverse()
    while lines:
        yield lines.pop()


def _join_distinct(cells: Iterable[Cell]) -> Cell:
    distinct = [cell for cell in dict.fromkeys(cells) if clean(cell)]
    return distinct[0] if len(distinct) == 1 else "; ".join(map(clean, distinct))
