"""Reads which ingredient a row means: its name and CAS number, and any strength, carrier or flash point."""

import re
from contextlib import suppress

from flashpoint.base.errors import InputError
from flashpoint.base.notices import Notice
from flashpoint.formulation.amounts import Amount
from flashpoint.specs.sources import Query, name_key
from flashpoint.tools.tables.cells import Cell, Line, clean, is_amount, is_nil
from flashpoint.tools.tables.filling import MixtureRow
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.layout.columns import Column, Columns
from flashpoint.tools.tables.numbers import Numbers
from flashpoint.tools.tables.premixes import Definitions, split_carrier
from flashpoint.tools.tables.values import read_query, read_temperature

_FOOTNOTE_MARK = re.compile(r"\s*([*†‡¹²³⁴⁵⁾⁽]+|[(\[][1-9a-d][)\]]|(?<=\s)[1-9a-d]\))$")
_TOTAL_OF = re.compile(r"^total\s+|[,\s]\s*\(?total\)?$", re.IGNORECASE)
_AROUND_A_TEMPERATURE = re.compile(r"^(?:ca\.?|~|approx\.?|[<≤]=?)\s*|(?<=\d)\s*(?:-|–|to)\s*\d.*")
_TEMPERATURE_UNIT = re.compile(r"(?:[°º]\s*|\bdeg ?|[\d\s_(\[])([CFK])\b[)\]]?\s*$")


class IngredientReader:
    def __init__(self, columns: Columns, numbers: Numbers, definitions: Definitions) -> None:
        self._columns, self._lookups = columns, columns.lookups
        self._numbers, self._definitions = numbers, definitions
        self._names, self._cas = columns.index("ingredient"), columns.index("cas")
        self._strength, self._carrier = columns.index("strength"), columns.index("carrier")
        self._flash_points = next(iter(columns.having("flash_point")), None)
        self.are_only_named = not columns.having("strength", "carrier", "flash_point", "cas")
        self._lists: dict[tuple[Cell, ...], list[Query] | None] = {}
        self._queries: dict[tuple[Cell, Cell], Query] = {}
        strengths = (
            [line.cell(self._strength) for line in columns.grid.lines if line.text(self._strength)]
            if self._strength is not None
            else []
        )
        self._are_fractions = self._hold_fractions(strengths)

    def named(self, name: Cell, cas: Cell) -> Query:
        if (name, cas) not in self._queries:
            meant = self._lookups.aliases.get(name_key(clean(name)))
            query = Query(meant) if meant else read_query(name, cas)
            # "Glycerol (1)" has a footnote, and "Total xylenes" are xylenes.
            shorter = _TOTAL_OF.sub("", _FOOTNOTE_MARK.sub("", query.name))
            if shorter != query.name and self._is_better(shorter, than=query.name):
                query = Query(self._lookups.meant(shorter), query.cas)
            self._queries[name, cas] = query
        return self._queries[name, cas]

    def _is_better(self, name: str, *, than: str) -> bool:
        lookups = self._lookups
        dossier, other = lookups.dossier(Query(name)), lookups.dossier(Query(than))
        if dossier and other and dossier.identity.key == other.identity.key:
            return True
        return (
            lookups.is_known(name)
            and not lookups.is_specific(than)
            and (lookups.is_specific(name) or not lookups.is_known(than))
        )

    def shared_list(self, lines: list[Line]) -> list[Query] | None:
        """The same object for all mixtures with the same names, or None if a name needs a closer look."""
        names = tuple([line.cell(self._names) for line in lines])
        if names not in self._lists:
            are_plain = bool(names) and all(type(name) is str and clean(name) for name in names)
            self._lists[names] = [self.named(name, None) for name in names] if are_plain else None
        return self._lists[names]

    def of(self, line: Line, row: MixtureRow, *, among: list[Line]) -> Query:
        """The ingredient in one of a mixture's lines. Any notice goes to its row."""
        query = self.named(line.cell(self._names), line.cell(self._cas))
        if query.name and not (is_nil(line.cell(self._strength)) and is_nil(line.cell(self._carrier))):
            query = self._diluted(query, line, among)
        if query.name and self._flash_points and not is_nil(line.cell(self._flash_points.index)):
            self._give_flash_point(query, line, self._flash_points, row)
        return query

    def _hold_fractions(self, cells: list[Cell]) -> bool:
        """Whether the strengths run from 0 to 1, with no per cent sign in the cells or the title."""
        if not cells or "%" in self._columns.having("strength")[0].title:
            return False
        with suppress(InputError):
            amounts = [self._numbers.read_amount(cell) for cell in cells if is_amount(cell)]
            return all(amount.unit is None and amount.high <= 1 for amount in amounts)
        return False

    def _diluted(self, query: Query, line: Line, among: list[Line]) -> Query:
        strength: Cell = line.cell(self._strength)
        beside_carrier, carrier = (
            ("", "") if is_nil(line.cell(self._carrier)) else split_carrier(line.text(self._carrier))
        )
        match = re.fullmatch(r"([\d.,]+\s*%)\s*(?:in\s+)?([^\W\d].{2,})", clean(strength))
        if match and not is_amount(strength):
            strength, carrier = match[1], carrier or match[2]
        if is_nil(strength) or titles.is_about(clean(strength), "no_carrier"):
            strength = beside_carrier
        if not strength:
            return self._in_carrier_alone(query, carrier, among)
        try:
            amount = self._numbers.read_amount(strength)
        except InputError:
            amount = None
        if amount is None or amount.is_rest or (amount.unit and not amount.unit.is_share):
            if not carrier and not re.search(r"\d", clean(strength)):
                return query  # A grade, such as "technical".
            raise InputError(
                f"the strength of '{query.name}' is '{clean(strength)[:40]}'. Write it in per cent.",
                code="bad-strength",
            )
        factor = amount.unit.factor if amount.unit else 100.0 if self._are_fractions else 1.0
        if factor * amount.low > 102:  # An assay may be a little over 100.
            raise InputError(f"the strength of '{query.name}' is over 100 %. Correct it.", code="bad-strength")
        low, high = min(factor * amount.low, 100), min(factor * amount.high, 100)
        if strength == line.cell(self._strength) and titles.is_about(
            self._columns.having("strength")[0].title, "carrier"
        ):
            low, high = 100 - high, 100 - low
        return self._definitions.diluted(query, Amount(low, high), carrier)

    def _in_carrier_alone(self, query: Query, carrier: str, among: list[Line]) -> Query:
        """The name may give the strength. Without one, only a carrier that changes nothing can be passed over."""
        named_carrier = "".join(re.split(r"\bin\b", query.name, maxsplit=1, flags=re.IGNORECASE)[1:])
        if not carrier or name_key(carrier) in name_key(named_carrier):
            return query
        if match := re.fullmatch(r"(.+?)[\s,(]+([\d.]+)\s*%\)?", query.name):
            with suppress(ValueError):
                percent = float(match[2])
                return self._definitions.diluted(Query(match[1], query.cas), Amount(percent, percent), carrier)
        liquid = self._lookups.flammable_liquid(carrier)
        if liquid and liquid in (self._lookups.flammable_liquid(self._columns.label(line)) for line in among):
            return query
        if liquid or not self._lookups.is_known(carrier):
            raise InputError(
                f"'{query.name}' is in {carrier}, but at what strength? Add a column \"strength\", in per cent.",
                code="missing-strength",
            )
        return query

    def _give_flash_point(self, query: Query, line: Line, column: Column, row: MixtureRow) -> None:
        cell = line.cell(column.index)
        text = clean(cell) + getattr(cell, "unit", "")
        if not re.search(r"\d", text) or text.startswith((">", "≥")):
            return  # "None" and a lower bound give no value, and the looked-up one stays.
        unit = _TEMPERATURE_UNIT.search(text) or _TEMPERATURE_UNIT.search(column.title)
        letter = unit[1] if unit else titles.temperature_unit(column.title)
        # Of a range, the lower end counts.
        lowest = _AROUND_A_TEMPERATURE.sub("", cell) if isinstance(cell, str) else cell
        try:
            kelvin = read_temperature(lowest, letter, self._numbers) if letter else None
        except InputError:
            kelvin = None
        if kelvin is not None and text.startswith(("<", "≤")) and self._is_listed_below(query, kelvin):
            return
        if kelvin is not None:
            self._definitions.give_flash_point(query, kelvin, f"given in {self._columns.grid.path.name}")
            if text.startswith(("<", "≤")):
                notice = f"The flash point of '{query.name}' is given as {text}, so the result may be too high."
                row.notices += (Notice("own-flash-point-is-a-bound", notice, "doubt"),)
            return
        cause = f"'{text[:40]}' is not one temperature with a unit"
        notice = f"The flash point of '{query.name}' in line {line.number} is not used: {cause}. Write it like 25 °C."
        row.notices += (Notice("own-flash-point-unused", notice, "doubt"),)

    def _is_listed_below(self, query: Query, kelvin: float) -> bool:
        """Then an upper bound, such as "<21" for acetone, says less than is known already."""
        dossier = self._lookups.dossier(query)
        return dossier is not None and any(datum.value <= kelvin for datum in dossier.values("flash_point")[:1])
