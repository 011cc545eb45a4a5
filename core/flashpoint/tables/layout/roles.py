"""Decides a table's layout, and gives every column one role.

A column that could hold an ingredient or a unit is used or refused. It is never passed over on a guess.
"""

import re
from collections.abc import Callable, Iterator
from itertools import islice, pairwise
from typing import Literal

import attrs

from flashpoint.base.errors import InputError, at
from flashpoint.base.structuring import choose
from flashpoint.base.words import fold
from flashpoint.formulation.amounts import Unit, parse_unit
from flashpoint.specs.sources import name_key
from flashpoint.tables.cells import Numbers, is_nil, may_be_amount
from flashpoint.tables.grid import Grid, Layout, TableOptions
from flashpoint.tables.layout.header import CAS_NUMBER
from flashpoint.tables.layout.titles import kind_of, readings

Role = Literal[
    "id", "version", "ingredient", "cas", "amount", "least", "most", "unit", "basis", "measured", "component", "keep"
]
WhyUnknown = Callable[[str], str | None]
"""Gives None for the name of a substance, and otherwise the reason that it is none."""

_SAMPLE = 8


@attrs.define
class Column:
    index: int
    title: str
    kind: str | None
    """What its title says."""
    unit: Unit | None
    role: Role | None = None
    name: str = ""
    """Of its component."""
    unit_column: int | None = None


class Roles:
    def __init__(self, grid: Grid, options: TableOptions, why_unknown: WhyUnknown) -> None:
        self._grid, self._why_unknown = grid, why_unknown
        self.columns = [self._column(i, title) for i, title in enumerate(grid.header)]
        self._override(options)
        self._kept = self.having("keep")
        with at("layout"):
            layout: Layout | None = options.layout and choose(options.layout, Layout)
        names = None if layout == "wide" else self._ingredient_column(is_certain=layout is not None)
        self.layout: Layout = "wide" if names is None else self._by_rows(names, layout)
        if names is None:
            self._wide()
        self._attach_units()
        for role in ("ingredient", "cas", "basis", "measured"):
            self._at_most_one(role)

    def having(self, *roles: Role) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def index(self, role: Role) -> int | None:
        return next((column.index for column in self.having(role)), None)

    def _column(self, index: int, title: str) -> Column:
        heading, (kind, unit) = self._grid.heading, kind_of(title)
        below, above = parse_unit(heading.units[index]), readings(heading.groups[index])[0][1]
        return Column(index, title, kind, _joined(below, unit, above))

    def _override(self, options: TableOptions) -> None:
        for title, role in (*((title, "keep") for title in options.keep), *options.columns.items()):
            found = [each for each in self.columns if name_key(each.title) == name_key(title)]
            found = found or [each for each in self.columns if str(each.index + 1) == title]
            if not found and title in options.columns:
                raise self._refusal(f"--column: there is no column '{title}'. Give its title or its number.")
            for column in found:
                with at(f"--column {title}"):
                    column.role = choose(role, Role)

    def _open(self, *kinds: str | None) -> list[Column]:
        return [each for each in self.columns if each.role is None and (not kinds or each.kind in kinds)]

    def _distinct(self, column: Column) -> Iterator[str]:
        seen = set()
        for line in self._grid.lines:
            if not is_nil(line.cell(column.index)) and (text := line.text(column.index)) not in seen:
                seen.add(text)
                yield text

    def _holds_amounts(self, column: Column) -> bool:
        return any(may_be_amount(line.cell(column.index)) for line in self._grid.lines)

    def _holds_units(self, column: Column) -> bool:
        texts = list(islice(self._distinct(column), 50))
        return bool(texts) and sum(parse_unit(text) is not None for text in texts) > len(texts) / 2

    def _share_of_names(self, column: Column) -> float:
        texts = [
            re.sub(r"[\s:=(]+[<>]?\d[\d.,-]*\s*(%|k?g|m?l|ppm)\)?$", "", t)
            for t in islice(self._distinct(column), _SAMPLE)
        ]
        return sum(bool(re.search(r"[^\W\d]{3}|\d-\d\d-\d", t)) and self._why_unknown(t) is None for t in texts) / max(
            len(texts), 1
        )

    def _substance_in(self, column: Column) -> tuple[str, Unit | None] | None:
        number = self._grid.heading.numbers[column.index]
        for name, unit in readings(column.title):
            if name and (self._why_unknown(name) is None or (number and self._why_unknown(number) is None)):
                return name, unit
        return None

    def _totals(self, column: Column) -> list[float]:
        numbers, values = Numbers(None, assume_point=True), []
        for line in self._grid.lines:
            try:
                amount = numbers.amount(line.cell(column.index))
                values.append((amount.low + amount.high) / 2)
            except InputError:
                values.append(0.0)
        return values

    def _refusal(self, text: str) -> InputError:
        return InputError(f"{self._grid.path}: {text}")

    def _unplaced(self, column: Column, cause: str) -> InputError:
        handle = column.title or column.index + 1
        return self._refusal(
            f"column {column.index + 1}, '{column.title}', {cause} If it holds no ingredient, pass "
            f'--keep "{handle}" to carry it through. --take and --column say what else it is.'
        )

    def _at_most_one(self, role: Role) -> None:
        if len(found := self.having(role)) > 1:
            names = " and ".join(f"'{each.title}'" for each in found)
            raise self._refusal(f"the columns {names} both give the {role}. Remove one, or pass --keep for it.")

    def _ingredient_column(self, *, is_certain: bool) -> Column | None:
        """None if the ingredients stand in the header."""
        if given := self.having("ingredient"):
            return given[0]
        if self.having("component"):
            return None
        named, numbers = self._open("ingredient"), self.having("cas") or self._open("cas")
        is_certain = is_certain or bool((named or numbers) and (self.having("amount") or self._open("amount", "most")))
        if is_certain and len(named) == 1:
            return named[0]
        numeric = [each for each in self._open(None) if self._holds_amounts(each)]
        in_header = not is_certain and any(map(self._substance_in, numeric[:_SAMPLE]))
        is_short = len(self._grid.lines) < 500
        if (
            in_header
            and not named
            and not (is_short and all(abs(sum(self._totals(each)) - 100) < 0.01 for each in numeric[:3]))
        ):
            return None
        texts = named or [each for each in self._open("name", "id", "number", None) if each not in numeric[1:]][:4]
        shares = [self._share_of_names(each) for each in texts]
        best = texts[shares.index(max(shares))] if texts else None
        if best and max(shares) > 0.5 and in_header and not named and len(self._grid.lines) > 1:
            raise self._refusal("both its header and its rows name substances. Pass --layout wide or transposed.")
        if best and ((named and not in_header) or (max(shares) >= 0.5 and (named or not in_header))):
            return best
        if numbers and not in_header:
            return next(iter(self._open("name")), numbers[0])
        return best if is_certain else None

    def _take_keywords(self, *kinds: Role) -> None:
        for column in self._open(*kinds):
            column.role = next(role for role in kinds if role == column.kind)
        for column in self._open(None):
            if self._holds_units(column):
                column.role = "unit"

    def _by_rows(self, names: Column, layout: Layout | None) -> Layout:
        names.role = "cas" if names.kind == "cas" else "ingredient"
        self._take_keywords("cas", "unit", "basis", "measured", "least", "most")
        if len(self.having("least")) != len(self.having("most")) or len(self.having("most")) > 1:
            raise self._unplaced(self.having("least", "most")[0], "is one end of a range, and needs exactly one other.")
        for column in self._open(None):
            if self.index("cas") is None and any(map(CAS_NUMBER.fullmatch, islice(self._distinct(column), _SAMPLE))):
                column.role = "cas"
        # "G" and "L" may be formulations.
        stated = self.having("amount") or [
            each for each in self._open("amount") if len(each.title) > 1 or each.title == "%"
        ]
        amounts = stated or [each for each in self._open(None, "amount") if self._holds_amounts(each)]
        for column in amounts if stated or not self.having("most") else ():
            column.role = "amount"
            if not stated:
                column.unit = _joined(column.unit if len(column.title) > 1 else None, readings(column.title)[0][1])
        if not self.having("amount", "most"):
            raise self._refusal('no column holds the amounts. Call it amount, or pass --column "TITLE=amount".')
        if layout != "transposed" and not self.having("id"):
            self._choose_ids()
        is_long = bool(self.having("id"))
        if layout == "long" and not is_long:
            raise self._refusal('no column says which rows form a mixture. Pass --column "TITLE=id".')
        if is_long and len(self.having("amount", "most")) > 1:
            raise self._unplaced(self.having("amount", "most")[1], "is a second column of amounts.")
        for column in self._open():
            self._carry_beside_rows(column, is_long)
        return "long" if is_long else "transposed"

    def _choose_ids(self) -> None:
        lines, amounts = self._grid.lines, self.having("amount", "most")
        for column in (*self._open("id"), *self._open("name", "version"), *self._open("number")):
            count = sum(1 for _ in self._distinct(column))
            if count == len(lines) > 1:
                # A value for each row numbers the ingredients, unless each row is a whole product.
                totals = self._totals(amounts[0])
                is_split = abs(sum(totals) - 100) < 1 and max(totals) < 100
                if not (set(totals) <= {1, 100} or (fold(column.title) == "id" and not is_split)):
                    continue
            if count and (len(amounts) == 1 or column.kind == "id"):
                column.role = "id"
                break
        for column in self._open("id", "version") if self.having("id") else ():
            if column.kind == "version" or fold(column.title) != "formula":
                column.role = "version"

    def _carry_beside_rows(self, column: Column, is_long: bool) -> None:
        if column.kind is None:
            stem = kind_of(re.sub(r"[\s_.#]*\d+$", "", column.title))[0]
            holds_amounts = self._holds_amounts(column)
            if stem in ("ingredient", "amount") or (holds_amounts and self._substance_in(column)):
                raise self._unplaced(column, "looks like a further ingredient. Give each one a row of its own.")
            count = sum(1 for _ in self._distinct(column))
            if not is_long and not holds_amounts and 1 < count < len(self._grid.lines):
                raise self._unplaced(column, "may say which rows form a mixture.")
        column.role = "keep"

    def _wide(self) -> None:
        self._take_keywords("unit", "basis", "measured")
        for column in self.having("component"):
            column.name, unit = self._substance_in(column) or readings(column.title)[0]
            column.unit = _joined(unit, column.unit)
        for column in self._open(None, "keep", "number", "name"):
            if (column.kind is None or self._holds_amounts(column)) and (found := self._substance_in(column)):
                column.role, column.name, column.unit = "component", found[0], _joined(found[1], column.unit)
        if not self.having("id"):
            first = [
                each for each in self._open(None, "ingredient") if not each.index and not self._holds_amounts(each)
            ]
            for column in (*self._open("id"), *self._open("name"), *first)[:1]:
                if column.kind in ("id", "name") or not self._share_of_names(column):
                    column.role = "id"
        for column in self._open():
            self._carry_beside_components(column)
        if not self.having("component"):
            raise self._refusal(
                f"no column of the header ({', '.join(self._grid.header)[:200]}) names a component, and none lists "
                "them. docs/tables.md shows the layouts."
            )
        self._refuse_a_missing_part()

    def _carry_beside_components(self, column: Column) -> None:
        if column.kind in (None, "amount", "least", "most", "ingredient", "cas"):
            reason = (
                self._why_unknown(readings(column.title)[0][0] or column.title) if column.title else "it has no name."
            )
            counted = self._totals(column) if not column.title else []
            is_index = bool(counted) and counted[0] in (0, 1) and all(b - a == 1 for a, b in pairwise(counted))
            has_text = any(True for _ in self._distinct(column))
            if not is_index and (self._holds_amounts(column) or (has_text and "Did you mean" in str(reason))):
                raise self._unplaced(column, f"holds amounts but is not a known component: {reason}")
            if not is_index and self._share_of_names(column):
                raise self._unplaced(column, "names substances. Give each one a column of its own.")
        column.role = "keep"

    def _refuse_a_missing_part(self) -> None:
        """A column with a harmless title that makes every row up to 100 is a part of it all the same."""
        suspects = [each for each in self.having("keep") if each.kind in ("keep", "number") and each not in self._kept]
        numeric = [each for each in suspects if self._holds_amounts(each)]
        sums = list(map(sum, zip(*map(self._totals, self.having("component")), strict=True))) if numeric else []
        for column in numeric:
            totals = self._totals(column)
            if any(totals) and all(abs(a + b - 100) < 1e-6 for a, b in zip(sums, totals, strict=True)):
                raise self._unplaced(column, "makes the amounts up to 100, but is not a known component.")

    def _attach_units(self) -> None:
        """One column of units serves a whole row, unless it names a column or stands amid several."""
        amounts, units = self.having("component", "amount", "least", "most"), self.having("unit")
        for column in units:
            titled = [each for each in amounts if fold(each.name or each.title) in fold(column.title)]
            before = [each for each in amounts if each.index == column.index - 1]
            is_amid = amounts[0].index < column.index < amounts[-1].index
            owners = titled[-1:] if titled and column.kind is None else before if len(units) > 1 or is_amid else amounts
            if not owners or any(each.unit_column is not None for each in owners):
                raise self._unplaced(column, "holds units, and it is not clear whose.")
            for each in owners:
                each.unit_column = column.index


def _joined(*units: Unit | None) -> Unit | None:
    """The first that has a size, with the first basis: "%" below "by weight" is per cent by weight."""
    stated = [unit for unit in units if unit]
    sized = next((unit for unit in stated if unit.factor > 0), next(iter(stated), None))
    return sized and sized._replace(basis=sized.basis or next((unit.basis for unit in stated if unit.basis), None))
