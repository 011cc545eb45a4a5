"""Finds the column that says which rows form a mixture. Its title proposes it, and its cells must bear that out."""

import re
from collections.abc import Iterator

from flashpoint.base.notices import Notice
from flashpoint.text import fold
from flashpoint.tools.tables.cells import listed, looks_numeric
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.layout.columns import Column, Columns, Question
from flashpoint.tools.tables.layout.outline import Outline
from flashpoint.tools.tables.layout.sizes import Sizes
from flashpoint.tools.tables.layout.splits import Split

_RATIO = re.compile(r"\d\s*[:/]\s*\d")
_CODE = re.compile(r"[A-Za-z]{1,5}[ -]?\d[\d/-]*")


class IdFinder:
    """Chooses among the `spare` columns. It asks the user if some may be the id, and none plainly is."""

    def __init__(self, columns: Columns, outline: Outline, sizes: Sizes, spare: list[Column]) -> None:
        self._columns, self._outline, self._sizes, self._spare = columns, outline, sizes, spare
        self._lines = outline.ingredients
        self.notices: tuple[Notice, ...] = ()
        """For the one mixture, if there is no id."""

    def find(self) -> Column | None:
        if self._columns.layout_asked == "transposed":
            return None
        is_whole = self._sizes.is_whole(self._lines)
        in_order = sorted(self._spare, key=rank_as_id)
        doubtful: list[tuple[Column, Split]] = []
        notices = []
        unvaried = None
        is_one_container = False
        for column in in_order:
            if fold(column.title) == "id" and column.sample and not is_whole:
                if not self._is_a_key_for_rows(column):
                    return column
                continue
            split = Split.by_column(self._lines, column, self._columns, self._sizes, self._outline.headings)
            if len(split.parts) == 1:
                if split.keys != [""] and column.kind == "id":
                    return column
                if split.keys != [""] and column.kind in ("name", "number", "version"):
                    unvaried = unvaried or column
                is_one_container |= split.keys != [""] and titles.is_about(column.title, "container")
            elif is_one_container and titles.is_date(column.title):
                continue  # A drum is filled over many days.
            elif self._is_id(column, split, is_whole=is_whole):
                return column
            elif not is_whole and self._may_be_id(column, split):
                doubtful.append((column, split))
            elif not is_whole and self._may_label_containers(column, split):
                notices.append(self._taken_as_one(column))
        self.notices = tuple(sorted(notices, key=lambda notice: notice.severity != "doubt")[:1])
        if doubtful:
            raise self._columns.refusal(*self._questions(doubtful))
        return None if self._outline.breaks.keys() - {self._lines[0].number} else unvaried

    def _is_a_key_for_rows(self, ids: Column) -> bool:
        """A database gives each row an ID of its own, beside the column that names the product."""
        others = [each for each in self._spare if each is not ids and rank_as_id(each) < 2]
        if not others or self._columns.count_distinct(ids) < len(self._lines):
            return False
        has_groups = any(self._columns.count_distinct(each) < len(self._lines) for each in others)
        return has_groups and not all(self._sizes.may_be_whole([line]) for line in self._lines)

    def _is_id(self, column: Column, split: Split, *, is_whole: bool) -> bool:
        is_container = titles.is_about(column.title, "container")
        if is_whole:
            # Bare numbers may make 100 by chance.
            is_bare = self._sizes.total(self._lines)[2] == "bare"
            return is_bare and (column.kind == "id" or is_container) and not split.singles
        if split.are_whole():
            return True
        if is_container:
            return True
        if column.kind == "id":
            return split.recurs() or not (split.singles == len(split.parts) or split.labels_rows())
        if column.kind in ("name", "number", "version") and not titles.is_about(column.title, "ingredient"):
            return split.is_in_runs and not split.labels_rows() and (split.recurs() or not split.singles)
        # Rows such as "acetonitrile/water 60:40" are each a mixture.
        is_each_a_mixture = all(_RATIO.search(self._columns.label(line)) for line in self._lines)
        return is_each_a_mixture and split.singles == len(self._lines)

    def _may_be_id(self, column: Column, split: Split) -> bool:
        if split.keys[0] == "" or titles.is_about(column.title, "phase") or split.labels_rows():
            return False
        if titles.is_about(column.title, "ingredient"):
            may_name = split.recurs() or (column.kind == "name" and self._columns.is_left_of_names(column))
            return split.is_in_runs and may_name and not split.singles
        is_runs = split.is_in_runs and 2 * split.singles <= len(split.parts)
        if all(map(looks_numeric, split.keys)):
            return column.kind != "keep" and all(key.isdigit() for key in split.keys) and (is_runs or split.recurs())
        if column.kind == "keep":
            return is_runs or (split.recurs() and not split.singles)
        # Words in no order, each with ingredients of its own, are likelier to be grades than containers.
        are_codes = all(len(key) == 1 or re.search(r"\d", key) for key in split.keys)
        return len(split.parts) < len(self._lines) and (split.is_in_runs or split.recurs() or are_codes)

    def _may_label_containers(self, column: Column, split: Split) -> bool:
        """A label on each of several containers looks just like a code for each raw material."""
        if column.kind not in (None, "id", "number") or split.keys[0] == "":
            return False
        if titles.is_about(column.title, "ingredient") or titles.is_about(column.title, "phase"):
            return False
        is_first, repeats = self._columns.is_left_of_names(column), len(split.parts) < len(self._lines)
        if not fold(column.title) or titles.is_about(column.title, "row_label"):
            return is_first and repeats and not split.labels_rows()
        if all(map(looks_numeric, split.keys)):
            return is_first and all(key.isdigit() for key in split.keys)
        return is_first or repeats or all(_CODE.fullmatch(key) for key in split.keys)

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
