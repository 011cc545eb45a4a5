"""Ways to cut a list of ingredients into mixtures, and the evidence for each."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import groupby, pairwise

import attrs

from flashpoint import InputError, Notice
from flashpoint.plugin import name_key
from flashpoint.tools.tables.cells import Cell, Line, clean, is_nil
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.layout.columns import Column, Columns
from flashpoint.tools.tables.layout.outline import Break, Outline
from flashpoint.tools.tables.layout.sizes import Sizes

# Dashes, and the Cyrillic and Greek letters that look like Latin ones.
_LOOK_ALIKES = str.maketrans(
    "‐‑‒–—−’" + "АВЕКМНОРСТХаеорсх" + "ΑΒΕΖΗΙΚΜΝΟΡΤΧ",
    "------'" + "ABEKMHOPCTXaeopcx" + "ABEZHIKMNOPTX",
    "\u00ad\u200c\u200d\u2060",
)
_DITTO = ('"', "''", "〃", "”", "do.", "ditto")
_MOST_REPEATS = 0.2  # the share of rows that may repeat a number by a slip; chosen by judgement
_GIVE_IDS = 'Add a column "id" that names the mixture in every row.'


def id_key(cell: Cell) -> str:
    """Ids that look the same have the same key."""
    text = clean(cell)
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES)
    return "" if text in _DITTO else " ".join(text.split())


@attrs.define
class Group:
    """The rows of one mixture."""

    id: Cell
    """None if the table gives it no name."""
    lines: list[Line]
    key: str = ""
    headings: list[Line] = attrs.Factory(list)
    error: InputError | None = None
    notices: tuple[Notice, ...] = ()

    def part(self, lines: list[Line], *, is_numbered: bool = False) -> "Group":
        return attrs.evolve(self, id=f"from line {lines[0].number}" if is_numbered else self.id, lines=lines)

    def refuse(self, cause: str, *, code: str) -> None:
        advice = "Give each mixture an id of its own." if self.key else _GIVE_IDS
        self.error = InputError(f"line {self.lines[0].number}: {cause} {advice}", code=code)


@attrs.frozen
class Split:
    keys: list[str]
    parts: list[list[Line]]
    _columns: Columns
    _sizes: Sizes
    _row_keys: list[str] = attrs.Factory(list)
    _repeats: int = 0
    """How many rows write out the key of the row above."""

    @classmethod
    def by_column(
        cls, lines: list[Line], column: Column, columns: Columns, sizes: Sizes, headings: Sequence[Line]
    ) -> "Split":
        """An empty cell goes with the one above."""
        is_from_top = headings and lines[0].number - columns.grid.lines[0].number <= len(headings)
        above = (
            [each for each in headings if each.number < lines[-1].number and each.text(column.index)]
            if is_from_top
            else []
        )
        skipped = {line.number for line in above}
        parts: dict[str, list[Line]] = {}
        key, row_keys, repeats = "", [], 0
        for line in sorted([*lines, *above], key=lambda line: line.number):
            written = "" if is_nil(line.cell(column.index)) else id_key(line.cell(column.index))
            repeats += written == key != ""
            key = written or key
            if line.number not in skipped:
                parts.setdefault(key, []).append(line)
                row_keys.append(key)
        return cls(list(parts), list(parts.values()), columns, sizes, row_keys, repeats)

    @classmethod
    def at_each_hundred(cls, lines: list[Line], columns: Columns, sizes: Sizes) -> "Split | None":
        """None unless the rows make 100 again and again, with none left over."""
        parts: list[list[Line]] = [[]]
        for line in lines:
            # A row that still fits, such as a trace, goes with the rows above.
            if sizes.is_whole(parts[-1]) and not sizes.is_whole([*parts[-1], line]):
                parts.append([])
            parts[-1].append(line)
            if sizes.total(parts[-1])[0] > 200:
                return None
        is_clean = len(parts) > 1 and sizes.is_whole(parts[-1])
        return cls([""] * len(parts), parts, columns, sizes) if is_clean else None

    @property
    def singles(self) -> int:
        """How many of the parts have one ingredient."""
        return sum(len(part) == 1 for part in self.parts)

    @property
    def is_in_runs(self) -> bool:
        return sum(1 for _ in groupby(self._row_keys)) == len(self.parts)

    @property
    def is_in_blocks(self) -> bool:
        """Whether the rows of each part stand together, and most parts have several."""
        return self.is_in_runs and 2 * self.singles <= len(self.parts)

    def _names(self) -> list[set[str]]:
        return [{name_key(self._columns.label(line)) for line in part} for part in self.parts]

    def are_whole(self) -> bool:
        return all(map(self._sizes.may_be_whole, self.parts))

    def is_in_percent(self) -> bool:
        return self._sizes.total(self.parts[0])[2] == "share"

    def recurs(self) -> bool:
        """Whether an ingredient stands in more than one part."""
        names = self._names()
        return sum(map(len, names)) > len(set().union(*names))

    def repeats_the_list(self) -> bool:
        """Whether each part has most of the ingredients of the first, as batches of one product do."""
        first, *others = self._names()
        return not self.singles and all(2 * len(first & names) > len(first | names) for names in others)

    def labels_rows(self) -> bool:
        """Whether the column only numbers the rows, or gives each ingredient a code."""
        if all(len(names) == 1 for names in self._names()) and not self.recurs():
            return True
        stated = [key for key, _ in groupby(self._row_keys) if key]
        if self._repeats > _MOST_REPEATS * len(self._row_keys):
            return False
        if 2 * len(stated) <= len(self._row_keys) or not all(re.fullmatch(r"\d+\.?", key) for key in stated):
            return False
        numbers = [int(key.rstrip(".")) for key in stated]
        return all(after > before or after == numbers[0] for before, after in pairwise(numbers))


def stacked_lists(columns: Columns, outline: Outline, sizes: Sizes) -> list[Group]:
    """The mixtures of a table with no ids. A total, a title or a second header may end one and begin the next."""
    lines = outline.ingredients
    parts: list[list[Line]] = []
    breaks: list[Break] = []
    for line in lines:
        found = outline.breaks.get(line.number, Break())
        if not parts or (not found.is_phase and (found.title or found.has_total or found.has_header)):
            parts.append([])
            breaks.append(found)
        parts[-1].append(line)
    as_one = Group(None, lines)
    if outline.has_grand_total or sizes.is_whole(lines) or len(parts) < 2:
        return [as_one]

    split = Split([""] * len(parts), parts, columns, sizes)
    later = breaks[1:]
    each_has_total = outline.ends_with_total and all(each.has_total for each in later)
    each_has_header = all(each.has_header and (each.title or split.recurs()) for each in later)
    if split.are_whole() or each_has_total or each_has_header:
        text = f"{len(parts)} lists stand one below another, and each is taken as a mixture."
        notice = Notice("stacked-lists", text, "info" if split.are_whole() or each_has_header else "warning")
        return [
            Group(each.title or f"from line {part[0].number}", part, notices=(notice,))
            for each, part in zip(breaks, parts, strict=True)
        ]
    if all(each.has_header and not each.has_total and not each.title for each in later):
        text = f"The header is repeated above line {parts[1][0].number}, and the list is taken to go on below it."
        as_one.notices = (Notice("list-continues", text),)
    elif columns.layout_asked != "transposed":
        as_one.refuse(
            f"a total or a title stands above line {parts[1][0].number}, where a second mixture may begin.",
            code="ambiguous-grouping",
        )
    return [as_one]


def bill_of_materials(columns: Columns, lines: list[Line], levels: Column) -> list[Group]:
    """Each row is made of the deeper rows below it. Those that are counted in pieces are its packaging."""
    groups: list[Group] = []
    open_groups: list[tuple[int, Group]] = []
    depths = [int(line.text(levels.index).lstrip(".")) for line in lines]
    if depths.count(min(depths)) > 1 and min(depths) > 0:
        open_groups.append((0, Group(columns.grid.sheet or columns.grid.path.stem, [])))
        groups.append(open_groups[0][1])
    for line, depth, next_depth in zip(lines, depths, [*depths[1:], 0], strict=True):
        label = columns.label(line)
        while open_groups and open_groups[-1][0] >= depth:
            open_groups.pop()
        is_counted = titles.is_about(line.text(columns.index("unit")), "pieces")
        if open_groups and is_counted and next_depth <= depth and not columns.lookups.is_known(label):
            text = f"'{label}' is counted in pieces, and is left out as packaging."
            open_groups[-1][1].notices += (Notice("packaging-left-out", text),)
            open_groups[-1][1].headings.append(line)
        elif open_groups:
            open_groups[-1][1].lines.append(line)
        if next_depth > depth or not open_groups:
            groups.append(Group(label, [] if next_depth > depth else [line]))
            open_groups.append((depth, groups[-1]))
    return groups
