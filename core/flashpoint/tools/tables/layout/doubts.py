"""Signs that rows which are taken as one mixture may be several. In kilograms, their total cannot settle it."""

import re
from collections.abc import Iterator
from itertools import pairwise

from flashpoint import Notice
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.layout.columns import Column, Columns
from flashpoint.tools.tables.layout.outline import Outline
from flashpoint.tools.tables.layout.sizes import Sizes
from flashpoint.tools.tables.layout.splits import Group, Split


class MergeCheck:
    def __init__(self, columns: Columns, outline: Outline, sizes: Sizes, id_column: Column | None) -> None:
        self._columns, self._outline, self._sizes, self._id_column = columns, outline, sizes, id_column
        spare = [column for column in columns.undecided() if column is not id_column and not column.is_amounts]
        self._part_columns = [column for column in spare if titles.is_about(column.title, "part")]
        # A drum is filled over many days, but a product is made on one.
        is_product = id_column is not None and not titles.is_about(id_column.title, "container")
        self._date_columns = [column for column in spare if is_product and titles.is_date(column.title)]
        self._part_headings = [
            line.number
            for line in outline.headings
            if titles.is_about(re.sub(r"\s*[:–—].*|\s+-\s.*", "", columns.label(line)), "part")
        ]

    def add_doubts(self, groups: list[Group]) -> None:
        has_signs = self._part_columns or self._date_columns or self._part_headings or not self._id_column
        if not has_signs or self._outline.has_grand_total or self._columns.layout_asked == "transposed":
            return
        for group in groups:
            if len(group.lines) > 1 and not group.error and not self._sizes.is_whole(group.lines):
                group.notices += tuple(self._doubts(group))

    def _doubts(self, group: Group) -> Iterator[Notice]:
        if self._may_be_kit(group):
            text = (
                "The parts are taken as mixed together. If they are packed apart, as a kit's are, give each an id of "
                'its own. If they are mixed, write "Phase" for "Part".'
            )
            yield Notice("parts-taken-as-mixed", text)
        for column in self._date_columns:
            split = self._split(group, column)
            if len(split.parts) > 1 and split.is_in_runs and not split.singles:
                text = (
                    f"Rows with one id are taken as one mixture, though they differ in '{column.title}'. If each date "
                    f'is a batch, pass --column "{column.handle}=version". If not, pass --keep "{column.handle}".'
                )
                yield Notice("taken-as-one-mixture", text, "doubt")
        if not self._id_column and (line := self._second_block(group)):
            text = (
                f"The rows from line {line} on are set apart, and are taken as mixed with those above. To settle it, "
                'add a column "id" that names the mixture in every row.'
            )
            yield Notice("taken-as-one-mixture", text, "doubt")

    def _split(self, group: Group, column: Column) -> Split:
        return Split.by_column(group.lines, column, self._columns, self._sizes, ())

    def _may_be_kit(self, group: Group) -> bool:
        """Two parts, or any number with a total each. Three or more are otherwise the steps of one recipe."""
        if any(len(self._split(group, column).parts) == 2 for column in self._part_columns):
            return True
        later = sum(group.lines[0].number < number < group.lines[-1].number for number in self._part_headings)
        return later == 1 or (later > 1 and self._has_totals_within(group))

    def _has_totals_within(self, group: Group) -> bool:
        breaks = self._outline.breaks
        return any(line.number in breaks and breaks[line.number].has_total for line in group.lines[1:])

    def _second_block(self, group: Group) -> int | None:
        """The line where it begins, if nothing but empty rows divides the list into blocks of several rows."""
        lines = group.lines
        if any(line.number in self._outline.breaks for line in lines[1:]):
            return None
        if any(titles.is_about(column.title, "phase") for column in self._columns.all):
            return None
        starts = [at for at in range(1, len(lines)) if lines[at].number > lines[at - 1].number + 1]
        are_lists = all(end - start > 1 for start, end in pairwise([0, *starts, len(lines)]))
        return lines[starts[0]].number if starts and are_lists and self._sizes.total(lines)[2] != "share" else None
