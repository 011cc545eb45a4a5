"""Finds what a line says of its ingredient: the name and CAS number, and any strength, carrier or flash point."""

import re
from contextlib import suppress

from flashpoint import InputError, Notice
from flashpoint.plugin import Query
from flashpoint.text import PERCENT, Amount, Temperature, Unit, find_strengths, normalise
from flashpoint.toolkit import Row, at
from flashpoint.tools.tables.cells import Cell, Line, as_text, clean, is_amount, is_nil
from flashpoint.tools.tables.filling import MixtureRow
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.layout.columns import Column, Columns
from flashpoint.tools.tables.values import Values

_FOOTNOTE_MARK = re.compile(r"\s*([*†‡¹²³⁴⁵⁾⁽]+|[(\[][1-9a-d][)\]]|(?<=\s)[1-9a-d]\))$")
_TOTAL_OF = re.compile(r"^total\s+|[,\s]\s*\(?total\)?$", re.IGNORECASE)
_SCALE_IN_TITLE = re.compile(r"(?:[°º]\s*|\bdeg ?|[\s_(\[])([CFK])\b[)\]]?\s*$")
_NO_AMOUNT = Amount(0.0, 0.0)
_FRACTION = Unit(None, 100.0, True)


class IngredientReader:
    def __init__(self, columns: Columns, values: Values) -> None:
        self._lookups, self._values = columns.lookups, values
        self._names, self._cas = columns.index("ingredient"), columns.index("cas")
        self._strengths = next(iter(columns.having("strength")), None)
        self._carrier = columns.index("carrier")
        self._flash_points = next(iter(columns.having("flash_point")), None)
        self.are_only_named = not columns.having("strength", "carrier", "flash_point", "cas")
        self._lists: dict[tuple[Cell, ...], list[Query] | None] = {}
        self._queries: dict[tuple[Cell, Cell], Query] = {}
        self._strength_unit = self._unit_of(self._strengths, columns.grid.lines) if self._strengths else None

    def named(self, name_cell: Cell, cas_cell: Cell) -> Query:
        """Return the query for these cells. Sheets write words such as "proprietary" in place of a CAS number."""
        if (name_cell, cas_cell) not in self._queries:
            name, meant = clean(name_cell), self._lookups.meant(clean(name_cell))
            cas = clean(cas_cell).rstrip("* ") if meant == name and re.search(r"\d{2}", clean(cas_cell)) else None
            # "Glycerol (1)" has a footnote, and "Total xylenes" are xylenes.
            shorter = _TOTAL_OF.sub("", _FOOTNOTE_MARK.sub("", meant))
            if shorter != meant and self._is_better(shorter, than=meant):
                meant = self._lookups.meant(shorter)
            self._queries[name_cell, cas_cell] = Query(meant or cas or "", cas)
        return self._queries[name_cell, cas_cell]

    def _is_better(self, name: str, *, than: str) -> bool:
        lookups = self._lookups
        identity, other = lookups.identity(Query(name)), lookups.identity(Query(than))
        if identity and other and identity.is_same(other):
            return True
        return (
            lookups.is_known(name)
            and not lookups.is_specific(than)
            and (lookups.is_specific(name) or not lookups.is_known(than))
        )

    def shared_list(self, lines: list[Line]) -> list[Query] | None:
        """Return the same object for all mixtures with the same names, or None if a name needs a closer look."""
        names = tuple([line.cell(self._names) for line in lines])
        if names not in self._lists:
            are_plain = bool(names) and all(type(name) is str and clean(name) for name in names)
            queries = [self.named(name, None) for name in names] if are_plain else []
            self._lists[names] = queries if queries and len(set(queries)) == len(queries) else None
        return self._lists[names]

    def row_of(self, query: Query, line: Line) -> Row:
        """Return the row of an ingredient that has only a name. Its amount is filled in later."""
        return Row(query.name, _NO_AMOUNT, query.cas, place=f"line {line.number}")

    def read(self, line: Line, mixture: MixtureRow) -> Row:
        """Return the row of a line's ingredient, but for its amount. Any notice goes to the mixture."""
        row = self.row_of(self.named(line.cell(self._names), line.cell(self._cas)), line)
        if self.are_only_named or not row.name:
            return row
        with at(f"{row.place}: the strength of '{row.name}'"):
            strength, carrier = self._strength_and_carrier(line)
        return row._replace(strength=strength, carrier=carrier, flash_point=self._flash_point(line, row, mixture))

    def _unit_of(self, column: Column, lines: list[Line]) -> Unit:
        """Return the unit of the bare strengths: their title's, else fractions if all are up to 1, else per cent."""
        if (unit := titles.unit_in(column.title)) and unit.is_share:
            return unit
        with suppress(InputError):
            amounts = [self._values.amount(cell) for line in lines if is_amount(cell := line.cell(column.index))]
            if all(amount.unit is None and amount.high <= 1 for amount in amounts):
                return _FRACTION
        return PERCENT

    def _strength_and_carrier(self, line: Line) -> tuple[Amount | None, str]:
        """Either column may hold both, as in "10 % in ethanol"."""
        strength, carrier = split_carrier("" if is_nil(line.cell(self._carrier)) else line.text(self._carrier))
        cell = line.cell(self._strengths.index) if self._strengths else None
        if self._strengths is None or is_nil(cell) or titles.is_about(clean(cell), "no_carrier"):
            return strength, carrier
        own, beside = (None, "") if is_amount(cell) else split_carrier(clean(cell))
        if own:
            return own, carrier or beside
        if not carrier and not re.search(r"\d", clean(cell)):
            return None, ""  # A grade, such as "technical".
        strength = self._values.amount(cell, self._strength_unit).converted()
        if titles.is_about(self._strengths.title, "carrier"):  # "Solvent %" gives the strength by difference.
            strength = strength._replace(low=100 - strength.high, high=100 - strength.low)
        return strength, carrier

    def _flash_point(self, line: Line, row: Row, mixture: MixtureRow) -> Temperature | None:
        column = self._flash_points
        if column is None or not re.search(r"\d", as_text(line.cell(column.index))):
            return None  # A word such as "none" gives no value, and the looked-up one stays.
        scale = _SCALE_IN_TITLE.search(column.title)
        try:
            unit = scale[1] if scale else titles.temperature_unit(column.title)
            return self._values.temperature(line.cell(column.index), unit)
        except InputError as error:
            text = f"The flash point of '{row.name}' in {row.place} is not used: {error}"
            mixture.notices += (Notice("own-flash-point-unused", text),)
            return None


def split_carrier(cell: str) -> tuple[Amount | None, str]:
    """Return the strength and the carrier in a cell such as "10 % in ethanol". Either may be missing."""
    text, strength = normalise(cell), None
    if titles.is_about(text, "no_carrier"):
        return None, ""
    for amount, place in list(find_strengths(text))[:1]:
        if place.start == 0 and re.match(r"\s*[^\W\d]{2}", text[place.stop :]):
            text, strength = text[place.stop :].strip(), amount
    return strength, re.sub(r"^(?:in|en|dans)\s+", "", text, flags=re.IGNORECASE)
