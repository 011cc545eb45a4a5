"""A table's columns, and the evidence of what each one holds."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Literal

import attrs

from flashpoint.base.errors import InputError
from flashpoint.formulation.amounts import Unit, parse_unit
from flashpoint.tables.cells import is_nil, may_be_amount
from flashpoint.tables.grid import Grid
from flashpoint.tables.layout import titles
from flashpoint.tables.numbers import Numbers

Role = Literal[
    "id", "version", "ingredient", "cas", "amount", "least", "most", "unit", "basis", "measured", "component", "keep"
]
WhyUnknown = Callable[[str], InputError | None]
"""Gives None for the name of a substance, and otherwise the error that says why it is none."""

# Both chosen by judgement. Each name costs a look-up, while a unit costs next to nothing.
NAMES_SAMPLED = 8
_UNITS_SAMPLED = 50

_TRAILING_AMOUNT = re.compile(r"[\s:=(]+[<>]?\d[\d.,-]*\s*(%|k?g|m?l|ppm)\)?$")
_WORD_OR_CAS_NUMBER = re.compile(r"[^\W\d]{3}|\d-\d\d-\d")


@attrs.define(kw_only=True)
class Column:
    index: int
    title: str
    kind: str | None
    """What its title says that it holds: see `titles.kind_of`."""
    unit: Unit | None
    role: Role | None = None
    """What it is used for. None until that is decided."""
    name: str = ""
    """The name of its component, in a wide table."""
    unit_column: int | None = None


class Columns:
    """All the columns of one table. `roles.assign_roles` gives each its role."""

    def __init__(self, grid: Grid, why_unknown: WhyUnknown) -> None:
        self.grid = grid
        self.why_unknown = why_unknown
        self.all = [_read_heading(grid, index) for index in range(len(grid.header))]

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
        texts = list(islice(self.distinct_texts(column), _UNITS_SAMPLED))
        return sum(parse_unit(text) is not None for text in texts) > len(texts) / 2

    def share_of_substances(self, column: Column) -> float:
        """The share of its first few texts that name a known substance, from 0 to 1."""
        texts = [_TRAILING_AMOUNT.sub("", text) for text in islice(self.distinct_texts(column), NAMES_SAMPLED)]
        known = [text for text in texts if _WORD_OR_CAS_NUMBER.search(text) and self.why_unknown(text) is None]
        return len(known) / max(len(texts), 1)

    def substance_in_title(self, column: Column) -> tuple[str, Unit | None] | None:
        """The name and the unit in its title, if that name or the CAS number below it is known."""
        cas = self.grid.heading.cas_numbers[column.index]
        for name, unit in titles.split_name_and_unit(column.title):
            if name and (self.why_unknown(name) is None or (cas and self.why_unknown(cas) is None)):
                return name, unit
        return None

    def rough_amounts(self, column: Column) -> list[float]:
        """One number a row, only for judging the layout: the middle of a range, and 0 for what cannot be read."""
        numbers = Numbers(None, assume_point=True)
        values = []
        for line in self.grid.lines:
            try:
                amount = numbers.read_amount(line.cell(column.index))
                values.append((amount.low + amount.high) / 2)
            except InputError:
                values.append(0.0)
        return values

    def table_error(self, text: str, *, code: str, suggestions: Iterable[str] = ()) -> InputError:
        return InputError(f"{self.grid.path}: {text}", code=code, suggestions=suggestions)

    def column_error(self, column: Column, cause: str, *, code: str, suggestions: Iterable[str] = ()) -> InputError:
        """The error for a column that can be neither used nor safely passed over."""
        handle = column.title or column.index + 1
        return self.table_error(
            f"column {column.index + 1}, '{column.title}', {cause} If it holds no ingredient, pass "
            f'--keep "{handle}" to carry it through. --take and --column say what else it is.',
            code=code,
            suggestions=suggestions,
        )


def _read_heading(grid: Grid, index: int) -> Column:
    title = grid.header[index]
    kind, unit = titles.kind_of(title)
    unit_below = parse_unit(grid.heading.units[index])
    unit_above = titles.unit_in(grid.heading.groups[index])
    return Column(index=index, title=title, kind=kind, unit=combine_units(unit_below, unit, unit_above))


def combine_units(*units: Unit | None) -> Unit | None:
    """Take the first that has a size, with the first basis: "%" below "by weight" is per cent by weight."""
    stated = [unit for unit in units if unit]
    if not stated:
        return None
    sized = next((unit for unit in stated if unit.factor > 0), stated[0])
    first_basis = next((unit.basis for unit in stated if unit.basis), None)
    return sized._replace(basis=sized.basis or first_basis)
