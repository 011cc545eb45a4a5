"""A table's columns, and the evidence of what each one holds."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Literal, NamedTuple

import attrs

from flashpoint import InputError
from flashpoint.text import CAS_PATTERN, Unit, parse_unit
from flashpoint.toolkit import Lookups
from flashpoint.tools.tables.cells import Line, is_nil, may_be_amount
from flashpoint.tools.tables.grid import Grid, Layout, TableOptions
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.values import Values

Role = Literal[
    "id",
    "version",
    "ingredient",
    "cas",
    "amount",
    "least",
    "most",
    "unit",
    "basis",
    "strength",
    "carrier",
    "flash_point",
    "level",
    "measured",
    "component",
    "keep",
]

# All chosen by judgement. Each name costs a look-up, while a unit costs next to nothing.
NAMES_SAMPLED = 8
_UNITS_SAMPLED = 50
_WEIGHT_OF_A_KIND = 0.4  # a word such as "solvent" may as well stand in a column of functions

_TRAILING_AMOUNT = re.compile(r"[\s:=(]+[<>]?\d[\d.,-]*\s*(%|k?g|m?l|ppm)\)?$")
_WORD_OR_CAS_NUMBER = re.compile(rf"[^\W\d]{{3}}|{CAS_PATTERN}")


@attrs.define(kw_only=True, eq=False)
class Column:
    index: int
    title: str
    kind: str | None
    """What its title says that it holds: see `titles.kind_of`."""
    unit: Unit | None
    sample: tuple[str, ...]
    """Its first few texts."""
    first_cells: tuple[str, ...] = ()
    """Those of the table's first rows, for a preview."""
    role: Role | None = None
    """What it is used for. None until that is decided."""
    is_given: bool = False
    """Whether the user gave it its role."""
    is_amounts: bool = False
    """Whether it is among those from which the amounts are chosen."""
    name: str = ""
    """The name of its component, in a wide table."""
    name_column: int | None = None
    """The column that names its component in each row, if its title does not."""
    unit_column: int | None = None

    @property
    def handle(self) -> str:
        """What an option calls it."""
        return self.title if self.title and not {'"', "="} & set(self.title) else str(self.index + 1)


class Question(NamedTuple):
    """A column that can be neither used nor safely passed over. The advice must be safe to follow."""

    column: Column
    cause: str
    advice: str = ""
    code: str = "ambiguous-column"
    suggestions: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        return f"column {self.column.index + 1}, '{self.column.title}', {self.cause} {self.advice}".strip()


class DoubtfulColumnsError(InputError):
    questions: dict[int, str]
    """By the index of each column."""


class Columns:
    """All the columns of one table. `roles.assign_roles` gives each its role."""

    def __init__(self, grid: Grid, lookups: Lookups, options: TableOptions, leaves_out_unknown: bool) -> None:
        self.grid, self.lookups, self.leaves_out_unknown = grid, lookups, leaves_out_unknown
        self.why_unknown = lookups.why_unknown
        self.decimal = options.decimal
        self.layout_asked: Layout | None = None
        self.all = [_read_heading(grid, index) for index in range(len(grid.header))]
        self.questions: list[Question] = []
        self._label_indices: tuple[int | None, int | None] | None = None

    def label(self, line: Line) -> str:
        """The ingredient's name, or else its CAS number. Those two columns must have their roles."""
        names, cas = self._label_indices = self._label_indices or (self.index("ingredient"), self.index("cas"))
        return line.text(names) or line.text(cas)

    def is_left_of_names(self, column: Column) -> bool:
        return column.index < self.having("ingredient", "cas")[0].index

    def having(self, *roles: Role) -> list[Column]:
        return [column for column in self.all if column.role in roles]

    def index(self, role: Role) -> int | None:
        return next((column.index for column in self.having(role)), None)

    def undecided(self, *kinds: str | None) -> list[Column]:
        """The columns without a role whose titles are of these kinds, or of any. None is a title with no keyword."""
        return [column for column in self.all if column.role is None and (not kinds or column.kind in kinds)]

    def assign_by_title(self, *roles: Role) -> None:
        """Give these roles to the columns whose titles name them. Any other column of units gets its role too."""
        for role in roles:
            for column in self.undecided(role):
                column.role = role
        for column in self.undecided(None):
            if self._holds_units(column):
                column.role = "unit"

    def distinct_texts(self, column: Column) -> Iterator[str]:
        seen = set()
        for line in self.grid.lines:
            if not is_nil(line.cell(column.index)) and (text := line.text(column.index)) not in seen:
                seen.add(text)
                yield text

    def count_distinct(self, column: Column) -> int:
        return sum(1 for _ in self.distinct_texts(column))

    def holds_amounts(self, column: Column) -> bool:
        return any(may_be_amount(line.cell(column.index)) for line in self.grid.lines)

    def _holds_units(self, column: Column) -> bool:
        if column.sample and not any(map(parse_unit, column.sample)):
            return False
        texts = list(islice(self.distinct_texts(column), _UNITS_SAMPLED))
        return sum(parse_unit(text) is not None for text in texts) > len(texts) / 2

    def has_any_unit(self, column: Column) -> bool:
        return any(map(parse_unit, self.distinct_texts(column)))

    def is_titled_by_substance(self, column: Column) -> bool:
        """By one in particular: "Active" and "Solvent" are titles in any layout, and "F2" is seldom fluorine."""
        is_usual = re.match(r"[A-Z]-?\d+\b", column.title) or titles.is_about(column.title, "strength")
        substance = None if is_usual else self.substance_in_title(column)
        return substance is not None and (
            self.lookups.is_specific(substance[0]) or not self.lookups.is_known(substance[0])
        )

    def names_flammable_liquid(self, column: Column) -> bool:
        substance = self.substance_in_title(column)
        return substance is not None and self.lookups.flammable_liquid(substance[0]) is not None

    def share_of_substances(self, column: Column) -> float:
        """The share of its first few texts that name a known substance, from 0 to 1."""
        names = (text for text in self.distinct_texts(column) if not _is_no_name(text))
        texts = [_TRAILING_AMOUNT.sub("", text) for text in islice(names, NAMES_SAMPLED)]
        known = [text for text in texts if _WORD_OR_CAS_NUMBER.search(text) and self.why_unknown(text) is None]
        return sum(1.0 if self.lookups.is_specific(text) else _WEIGHT_OF_A_KIND for text in known) / max(len(texts), 1)

    def substance_in_title(self, column: Column) -> tuple[str, Unit | None] | None:
        """The name and the unit in its title, if that name or the CAS number below it is known."""
        cas = self.grid.heading.cas_numbers[column.index]
        for name, unit in titles.split_name_and_unit(column.title):
            if name and (self.why_unknown(name) is None or (cas and self.why_unknown(cas) is None)):
                return name, unit
        return None

    def rough_amounts(self, column: Column) -> list[float]:
        """One number a row, only for judging the layout: the middle of a range, and 0 for what cannot be read."""
        reader = Values(None)
        values = []
        for line in self.grid.lines:
            try:
                amount = reader.amount(line.cell(column.index))
                values.append((amount.low + amount.high) / 2)
            except InputError:
                values.append(0.0)
        return values

    def table_error(self, text: str, *, code: str, suggestions: Iterable[str] = ()) -> InputError:
        return InputError(f"{self.grid.place}: {text}", code=code, suggestions=suggestions)

    def refusal(self, *more: Question) -> DoubtfulColumnsError:
        """The one error that names all the doubtful columns."""
        questions = sorted((*self.questions, *more), key=lambda question: question.column.index)
        texts = [question.text for question in questions]
        listing = texts[0] if len(texts) == 1 else "\n- ".join([f"{len(texts)} columns are in doubt:", *texts])
        error = DoubtfulColumnsError(
            f"{self.grid.place}: {listing}",
            code=questions[0].code,
            suggestions=dict.fromkeys(name for question in questions for name in question.suggestions),
        )
        error.questions = {question.column.index: f"It {question.cause}" for question in questions}
        return error


def _is_no_name(text: str) -> bool:
    return titles.is_about(text, "property") or titles.is_about(text, "phase") or text.lower().startswith("total")


def _read_heading(grid: Grid, index: int) -> Column:
    title = grid.header[index]
    kind, unit = titles.kind_of(title)
    unit_below = parse_unit(grid.heading.units[index])
    unit_above = titles.unit_in(grid.heading.groups[index])
    sample = tuple(islice(dict.fromkeys(filter(None, (line.text(index) for line in grid.lines[:NAMES_SAMPLED]))), 3))
    first_cells = tuple(line.text(index) for line in grid.lines[:3])
    unit = combine_units(unit_below, unit, unit_above)
    return Column(index=index, title=title, kind=kind, unit=unit, sample=sample, first_cells=first_cells)


def combine_units(*units: Unit | None) -> Unit | None:
    """Take the first that has a size, with the first basis: "%" below "by weight" is per cent by weight."""
    stated = [unit for unit in units if unit]
    if not stated:
        return None
    sized = next((unit for unit in stated if unit.factor > 0), stated[0])
    first_basis = next((unit.basis for unit in stated if unit.basis), None)
    return sized._replace(basis=sized.basis or first_basis)
