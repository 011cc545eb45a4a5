"""Finds the column that says which rows form a mixture. Its title proposes it, and its cells must bear that out."""

import re
from collections.abc import Iterator

from flashpoint import Notice
from flashpoint.text import find_ratio, fold
from flashpoint.tools.tables.cells import listed, looks_numeric
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.layout.columns import Column, Columns, Question
from flashpoint.tools.tables.layout.outline import Outline
from flashpoint.tools.tables.layout.scores import Signs, judge
from flashpoint.tools.tables.layout.sizes import Sizes
from flashpoint.tools.tables.layout.splits import Split

_CODE = re.compile(r"[A-Za-z]{1,5}[ -]?\d[\d/-]*|[A-Za-z]")
_LABELS = ("name", "number", "version")
_MOST_LINES_JUDGED = 2000  # a longer table shows its layout in these


class IdFinder:
    """Chooses among the `spare` columns. It asks the user if some may be the id, and none plainly is."""

    def __init__(self, columns: Columns, outline: Outline, sizes: Sizes, spare: list[Column]) -> None:
        self._columns, self._outline, self._sizes = columns, outline, sizes
        self._spare = sorted(spare, key=rank_as_id)
        self._lines = outline.ingredients
        self.notices: tuple[Notice, ...] = ()
        """For the one mixture, if there is no id."""

    def find(self) -> Column | None:
        """Return the first column, by its title, that plainly is the id."""
        doubtful: list[tuple[Column, Split]] = []
        constant: list[Column] = []
        for column in self._spare if self._columns.layout_asked != "transposed" else ():
            split = self._split(column)
            if len(split.parts) == 1:
                constant += [column] if split.keys != [""] else []
                verdict = "yes" if column in constant and column.kind == "id" else "no"
            else:
                verdict = "no" if self._is_a_key_for_rows(column) else judge("id", self._signs(column, split, constant))
            if verdict == "yes":
                return column
            if verdict == "ask":
                doubtful.append((column, split))
            elif verdict == "doubt":
                self.notices = self.notices or (self._taken_as_one(column),)
        if doubtful:
            raise self._columns.refusal(*self._questions(doubtful))
        is_one_list = not self._outline.breaks.keys() - {self._lines[0].number}
        return next((column for column in constant if column.kind in _LABELS and is_one_list), None)

    def _split(self, column: Column) -> Split:
        lines = self._lines[:_MOST_LINES_JUDGED]
        split = Split.by_column(lines, column, self._columns, self._sizes, self._outline.headings)
        if len(lines) < len(self._lines) and len(split.parts) > 2:  # The last part may be cut short.
            return Split.by_column(
                lines[: -len(split.parts[-1])], column, self._columns, self._sizes, self._outline.headings
            )
        return split

    def _signs(self, column: Column, split: Split, constant: list[Column]) -> Signs:
        """`constant` are the likelier columns that have one value in all rows."""

        def is_about(topic: str) -> bool:
            return titles.is_about(column.title, topic)

        rows = sum(map(len, split.parts))
        is_left, recurs = self._columns.is_left_of_names(column), split.recurs()
        labels_rows, are_numbers = split.labels_rows(), all(map(looks_numeric, split.keys))
        groups_rows = len(split.parts) < rows and not labels_rows
        in_runs = split.is_in_runs and not labels_rows
        in_blocks = groups_rows and split.is_in_blocks
        is_name_first = column.kind == "name" and is_left
        may_name_products = in_runs and groups_rows and (is_name_first or (recurs and not split.singles))
        # Bare numbers may make 100 by chance.
        is_by_chance = self._sizes.total(self._lines[:rows])[2] == "bare" and not split.singles
        is_by_chance = is_by_chance and (column.kind == "id" or is_about("container"))
        return {
            "each_part_makes_100": split.are_whole(),
            "all_rows_make_100": rows == len(self._lines) and self._sizes.is_whole(self._lines) and not is_by_chance,
            "titled_plain_id": fold(column.title) == "id",
            "titled_container": is_about("container"),
            "titled_id_and_groups_rows": column.kind == "id" and (groups_rows or recurs),
            "titled_label_and_in_blocks": column.kind in _LABELS
            and not is_about("ingredient")
            and in_runs
            and (recurs or not split.singles),
            "each_row_is_a_mixture": split.singles == rows
            and column.kind not in ("id", *_LABELS)
            and all(find_ratio(self._columns.label(part[0])) for part in split.parts),
            "groups_rows": groups_rows,
            "in_blocks": in_blocks,
            "no_part_is_one_row": not split.singles,
            "an_ingredient_recurs": recurs and not labels_rows,
            "left_of_the_names": is_left,
            "holds_codes": all(_CODE.fullmatch(key) for key in split.keys),
            "numbers_on_the_right": are_numbers and not is_left,
            "titled_otherwise_and_unordered": column.kind not in (None, "id", "number")
            and not (in_blocks or (groups_rows and (recurs or (is_left and in_runs)))),
            "titled_of_an_ingredient": is_about("ingredient") and not may_name_products,
            "titled_phase": is_about("phase"),
            "numbers_the_rows": not groups_rows and (is_about("row_label") or not fold(column.title)),
            "first_cell_is_empty": split.keys[0] == "",
            "holds_measurements": are_numbers
            and (column.kind == "keep" or not all(map(str.isdigit, split.keys)))
            and not is_about("container"),
            "dates_of_one_container": titles.is_date(column.title)
            and any(titles.is_about(each.title, "container") for each in constant),
        }

    def _is_a_key_for_rows(self, ids: Column) -> bool:
        """A database gives each row an ID of its own, beside the column that names the product."""
        others = [each for each in self._spare if each is not ids and rank_as_id(each) < 2]
        if fold(ids.title) != "id" or not others or self._columns.count_distinct(ids) < len(self._lines):
            return False
        has_groups = any(self._columns.count_distinct(each) < len(self._lines) for each in others)
        return has_groups and not all(self._sizes.may_be_whole([line]) for line in self._lines)

    def _taken_as_one(self, column: Column) -> Notice:
        text = (
            f"All the rows are taken as one mixture. If the column '{column.title}' tells containers apart, "
            f'pass --column "{column.handle}=id". If they are all mixed together, pass --layout transposed.'
        )
        # Per cents that stay within 100 are those of one mixture. Kilograms show nothing.
        is_in_percent = self._sizes.total(self._lines)[2] == "share"
        return Notice("taken-as-one-mixture", text, "warning" if is_in_percent else "doubt")

    def _questions(self, doubtful: list[tuple[Column, Split]]) -> Iterator[Question]:
        """Only the likeliest is offered as the id. To keep such a column could merge containers, so that never is."""
        doubtful.sort(key=lambda pair: (pair[0].kind == "keep", not pair[1].is_in_runs))
        for rank, (column, split) in enumerate(doubtful):
            cause = f"may say which rows form a mixture ({listed(split.keys, 3)})."
            advice = (
                f'If it does, pass --column "{column.handle}=id". If all the rows are one mixture, add a column "id" '
                "with its name in every row."
            )
            yield Question(column, cause, "" if rank else advice)


def rank_as_id(column: Column) -> int:
    """By its title alone, the likeliest first."""
    if column.kind == "id":
        return 0
    if titles.is_about(column.title, "container"):
        return 1
    return {"name": 2, "version": 2, "number": 3, None: 4}.get(column.kind, 5)
