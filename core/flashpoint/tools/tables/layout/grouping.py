"""Which rows of a list form one mixture.

Titles only propose a grouping. It is taken if it gives whole mixtures, and the user is asked if that is left open.
"""

import re
import unicodedata
from collections import Counter
from itertools import pairwise

import attrs

from flashpoint import InputError, Notice
from flashpoint.text import fold
from flashpoint.toolkit import Severity
from flashpoint.tools.tables.cells import Cell, Line, is_nil, listed
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.layout.columns import Column, Columns
from flashpoint.tools.tables.layout.doubts import MergeCheck
from flashpoint.tools.tables.layout.id_column import IdFinder, rank_as_id
from flashpoint.tools.tables.layout.outline import Outline
from flashpoint.tools.tables.layout.scores import Signs, judge
from flashpoint.tools.tables.layout.sizes import Sizes
from flashpoint.tools.tables.layout.splits import Group, Split, id_key, stacked_lists

_STRAY_MARKS = ".,;:-_`´"
_SEVERAL_MIXTURES_PERCENT = 150.0  # rows that add up to more are not one mixture; chosen by judgement


@attrs.define
class Grouping:
    groups: list[Group]
    id_column: Column | None = None
    versions: list[Column] = attrs.Factory(list)
    """The columns that tell apart mixtures with one id."""


def group_lines(columns: Columns, outline: Outline, sizes: Sizes, *, may_have_id: bool = True) -> Grouping:
    """It changes no column's role, so it may be tried with each column of amounts."""
    return _Grouper(columns, outline, sizes).grouping(may_have_id=may_have_id)


class _Grouper:
    def __init__(self, columns: Columns, outline: Outline, sizes: Sizes) -> None:
        self._columns, self._outline, self._sizes = columns, outline, sizes
        self._lines = outline.ingredients
        self._spare = [column for column in columns.all if column.role is None and not column.is_amounts]
        self._has_plain_id = any(fold(column.title) == "id" for column in columns.all)
        self._given_versions = columns.having("version")
        self._versions = list(self._given_versions)

    def grouping(self, *, may_have_id: bool) -> Grouping:
        given = self._columns.having("id")
        finder = IdFinder(self._columns, self._outline, self._sizes, self._spare)
        id_column = given[0] if given else None
        if may_have_id and not given:
            id_column = finder.find()
        if id_column:
            self._spare = [column for column in self._spare if column is not id_column]
            groups = self._merge_twins(self._group_by_id(id_column))
            if not given and id_column.kind == "id":
                self._warn_if_rows_are_only_numbered(groups, id_column)
        else:
            groups = stacked_lists(self._columns, self._outline, self._sizes)
            if len(groups) == 1:
                groups[0].notices += finder.notices
        divided = [part for group in groups for part in self._divide(group, has_id=id_column is not None)]
        MergeCheck(self._columns, self._outline, self._sizes, id_column).add_doubts(divided)
        return Grouping(divided, id_column, self._versions)

    def _split(self, lines: list[Line], column: Column) -> Split:
        return Split.by_column(lines, column, self._columns, self._sizes, self._outline.headings)

    def _warn_if_rows_are_only_numbered(self, groups: list[Group], column: Column) -> None:
        if len(groups) == len(self._lines) > 1 and not any(self._sizes.may_be_whole(each.lines) for each in groups):
            text = (
                f"Each row has its own '{column.title}', and is taken as a product of one ingredient. If the rows are "
                "one mixture, remove that column."
            )
            for group in groups:
                group.notices += (Notice("one-ingredient-each", text),)

    def _group_by_id(self, column: Column) -> list[Group]:
        """An id may stand once above its rows, if the whole table is written so."""
        headings = {line.number for line in self._outline.headings}
        lines = self._lines
        if headings:
            lines = sorted([*lines, *self._outline.headings], key=lambda line: line.number)
        cells = [line.cell(column.index) for line in lines]
        key_of = {cell: id_key(cell) for cell in set(cells)}
        keys = [key_of[cell] for cell in cells]
        stated = [key for key in keys if key]
        fills_down = len(stated) == len(set(stated))
        groups: dict[str, Group] = {}
        errors = {}
        last = ""
        for position, (key, line) in enumerate(zip(keys, lines, strict=True)):
            is_heading = line.number in headings
            if not key and not is_heading and not (fills_down and last):
                # Either neighbour may be missing this component.
                following = next((keys[later] for later in range(position, len(keys)) if keys[later]), "")
                for neighbour in (last, following):
                    errors[neighbour] = InputError(
                        f"line {line.number}: the id is empty, so it may belong here. Fill it in.", code="empty-id"
                    )
            last = key or last
            if last not in groups:
                groups[last] = Group(line.cell(column.index), [], key=last)
            (groups[last].headings if is_heading else groups[last].lines).append(line)
        for key in errors.keys() & groups.keys():
            groups[key].error = errors[key]
        return [group for group in groups.values() if group.lines or (group.key and not group.key.endswith(":"))]

    def _merge_twins(self, groups: list[Group]) -> list[Group]:
        """Merge ids that differ only in case, accents, spaces or a last mark, unless each has a whole mixture."""
        twins: dict[str, list[Group]] = {}
        for group in groups:
            key = (
                group.key
                if group.key.isascii()
                else re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", group.key))
            )
            twins.setdefault(key.casefold().replace(" ", "").rstrip(_STRAY_MARKS) or key, []).append(group)
        if len(twins) == len(groups):
            return groups
        merged = set()
        for alike in (alike for alike in twins.values() if len(alike) > 1):
            split = Split([group.key for group in alike], [group.lines for group in alike], self._columns, self._sizes)
            lines = sorted((line for group in alike for line in group.lines), key=lambda line: line.number)
            is_one = self._sizes.is_whole(lines) or not (split.are_whole() or split.recurs())
            has_mark = len({key.rstrip(_STRAY_MARKS) == key for key in split.keys}) > 1
            text = f"The ids {' and '.join(split.keys)} look alike, and are taken as "
            for group in alike:
                if is_one:
                    group.notices = (Notice("ids-merged", text + "one mixture.", "doubt" if has_mark else "warning"),)
                else:
                    group.notices = (Notice("ids-differ-in-case", text + "different mixtures."),)
            if is_one:
                alike[0].lines, alike[0].error = lines, next((group.error for group in alike if group.error), None)
                merged |= {group.key for group in alike[1:]}
        return [group for group in groups if group.key not in merged]

    def _divide(self, group: Group, *, has_id: bool) -> list[Group]:
        """Split rows with one id, or with none, that are several mixtures all the same."""
        if group.error or len(group.lines) < 2:
            return [group]
        for column in self._given_versions:
            if len((split := self._split(group.lines, column)).parts) > 1:
                return self._divide_parts(group, split, has_id=has_id)
        varying = [column for column in self._spare if has_id and _varies(group.lines, column)]
        labels = list(map(self._columns.label, group.lines))
        low, _, scale = self._sizes.total(group.lines)
        is_overfull = scale != "size" and low > _SEVERAL_MIXTURES_PERCENT
        is_plain = has_id and not (varying or is_overfull) and len(set(labels)) == len(labels)
        if is_plain or self._sizes.is_whole(group.lines):
            return [group]

        splits = [(column, self._split(group.lines, column)) for column in sorted(varying, key=rank_as_id)]
        verdicts = [
            (judge("version", self._version_signs(column, split, in_sizes=scale != "share")), column, split)
            for column, split in splits
            if len(split.parts) > 1
        ]
        for _, column, split in (each for each in verdicts if each[0] == "yes"):
            if column not in self._versions:
                self._versions.append(column)
            return self._divide_parts(group, split, has_id=has_id)
        if is_overfull and (wholes := Split.at_each_hundred(group.lines, self._columns, self._sizes)):
            if scale == "share" or wholes.recurs() or not (has_id or wholes.singles):
                text = f"The rows make 100 {len(wholes.parts)} times, and are taken as that many mixtures."
                group.notices += (Notice("split-at-100", text),)
                return [group.part(lines, is_numbered=not has_id) for lines in wholes.parts]
            if not wholes.singles:
                text = "The rows make 100 more than once, and are taken as one mixture. If not, give each its own id."
                group.notices += (Notice("rows-make-100-twice", text),)
        if is_overfull and scale == "share":
            if has_id and not splits and len(set(labels)) == len(labels):
                text = f"The percentages add up to {low:g}. If the rows are several mixtures, give each its own id."
                group.notices += (Notice("percentages-overfull", text),)
            else:
                group.refuse(f"the percentages add up to {low:g}, so the rows are not one mixture.", code="bad-total")
        elif scale != "share":
            for verdict, column, split in verdicts:
                self._question_column(group, verdict, column, split)
            if not group.error:
                self._check_is_one(group, has_id=has_id)
        return [group]

    def _divide_parts(self, group: Group, split: Split, *, has_id: bool) -> list[Group]:
        return [part for lines in split.parts for part in self._divide(group.part(lines), has_id=has_id)]

    def _version_signs(self, column: Column, split: Split, *, in_sizes: bool) -> Signs:
        """A revision that each ingredient has for itself tells no mixtures apart. Nor does a total of kilograms."""
        is_phase, is_container = (titles.is_about(column.title, topic) for topic in ("phase", "container"))
        recurs, has_singles = split.recurs(), split.singles > 0
        is_trial = column.kind == "id" or (column.kind == "version" and is_container)
        is_of_one = is_phase or titles.is_about(column.title, "ingredient") or titles.is_date(column.title)
        may_divide = in_sizes and not is_of_one and 2 * split.singles <= len(split.parts)
        # What names a mixture stands left of its ingredients, and what describes them stands right.
        in_blocks = split.is_in_runs and not has_singles and (recurs or self._columns.is_left_of_names(column))
        return {
            "each_part_makes_100": split.are_whole()
            and (split.singles < len(split.parts) or recurs or split.is_in_percent()),
            "repeats_the_list": not is_phase and split.repeats_the_list(),
            "titled_version_and_in_blocks": column.kind == "version" and recurs and split.is_in_blocks,
            "titled_trial": is_trial and fold(column.title) != "formula" and not has_singles,
            "sizes_in_blocks": may_divide and in_blocks,
            "sizes_in_containers": may_divide and is_container,
            "beside_a_plain_id": may_divide and self._has_plain_id and not recurs and not (in_blocks and is_container),
        }

    def _question_column(self, group: Group, verdict: str, column: Column, split: Split) -> None:
        if verdict == "doubt":
            text = f"Rows with one id are one mixture, though they differ in '{column.title}'."
            severity: Severity = "doubt" if titles.is_about(column.title, "container") else "warning"
            group.notices += (Notice("taken-as-one-mixture", text, severity),)
        elif verdict == "ask":
            group.error = group.error or InputError(
                f"line {group.lines[0].number}: the column '{column.title}' may tell several mixtures apart "
                f'({listed(split.keys, 3)}). If it does, pass --column "{column.handle}=version". If they are '
                'parts of one mixture, call the column "phase".',
                code="ambiguous-grouping",
            )

    def _check_is_one(self, group: Group, *, has_id: bool) -> None:
        """Look for signs of several mixtures in amounts such as kilograms, whose total says nothing."""
        if not has_id and not self._has_phases(group.lines) and (line := self._numbering_restarts(group.lines)):
            cause = f"the numbering starts again in line {line.number}, where a second mixture may begin."
            group.refuse(cause, code="ambiguous-grouping")
            return
        cas = self._columns.index("cas")
        counts = Counter((self._columns.label(line).casefold(), line.text(cas)) for line in group.lines)
        recurring = [name for (name, _), count in counts.items() if count > 1]
        if not recurring or self._has_phases(group.lines):
            return
        cause = f"{listed(recurring, 3)} {'are' if len(recurring) > 1 else 'is'} listed more than once"
        has_dates = any(titles.is_date(column.title) and _varies(group.lines, column) for column in self._spare)
        has_gap = any(after.number > before.number + 1 for before, after in pairwise(group.lines))
        is_user_settled = self._columns.layout_asked == "transposed" or any(
            column.is_given and _varies(group.lines, column) for column in self._columns.having("keep")
        )
        if not (has_id or has_dates or is_user_settled) and (len(recurring) > 1 or has_gap):
            group.refuse(f"{cause}, so the rows may be several mixtures.", code="ambiguous-grouping")
        else:
            is_likely_one = has_dates or (has_id and len(recurring) == 1)
            text = f"{cause}, and the amounts are added up. If the rows are several mixtures, give each its own id."
            group.notices += (Notice("ingredient-recurs", text, "warning" if is_likely_one else "doubt"),)

    def _numbering_restarts(self, lines: list[Line]) -> Line | None:
        for column in (column for column in self._spare if column.kind == "number"):
            texts = [line.text(column.index) for line in lines]
            if texts[0] in ("1", "10") and texts[0] in texts[2:] and self._split(lines, column).labels_rows():
                return lines[texts.index(texts[0], 2)]
        return None

    def _has_phases(self, lines: list[Line]) -> bool:
        if any(titles.is_about(column.title, "phase") and _varies(lines, column) for column in self._columns.all):
            return True
        breaks = self._outline.breaks
        is_marked = any(line.number in breaks and breaks[line.number].is_phase for line in lines)
        return is_marked or (self._outline.has_grand_total and len(breaks) > 1)


def _varies(lines: list[Line], column: Column) -> bool:
    cells: set[Cell] = {line.cell(column.index) for line in lines}
    return len(cells) > 1 and sum(not is_nil(cell) for cell in cells) > 1
