"""Holds a sheet's rows against each other and against its other words, as far as that takes chemistry."""

import math
import re
from collections.abc import Callable, Iterator
from typing import Any

import attrs

from flashpoint import Estimate
from flashpoint.plugin import Component, Query
from flashpoint.text import fold
from flashpoint.toolkit import Composer, Remark
from flashpoint_sheets.sheet import Ingredient, Sheet

LookUp = Callable[[dict[str, Any]], Component | None]


def _flash_point_K(component: Component | None) -> float:
    datum = component and component.role == "flammable" and component.data.get("flash_point")
    return datum.value if datum else math.inf


def with_one_number_a_row(sheet: Sheet, look_up: LookUp) -> Sheet:
    """Return the sheet with the most flammable substance first in each row that has several CAS numbers."""

    def hazard(cas: str) -> tuple[float, bool]:
        component = look_up({"name": cas})
        return _flash_point_K(component), component is not None and component.role != "unknown"

    def ordered(row: Ingredient) -> Ingredient:
        if not (row.cas and row.other_cas):
            return row
        first, *others = sorted([row.cas, *row.other_cas], key=hazard)
        return attrs.evolve(row, cas=first, other_cas=tuple(others))

    return attrs.evolve(sheet, ingredients=tuple(map(ordered, sheet.ingredients)))


def with_lost_liquids(sheet: Sheet, composer: Composer) -> Sheet:
    """Return the sheet as not understood if it names a flammable liquid that is in none of its rows."""
    texts = [*sheet.unused, *(line for row in sheet.ingredients for line in _lines_of_other_rows(row, composer))]
    formulator = composer.formulator()
    held = {
        Query(name, cas): row.to_row().amount
        for row in sheet.ingredients
        for name, cas in [(row.name, row.cas), (row.name, None), *((number, None) for number in row.other_cas)]
    }
    lost = [
        f"'{text}': it names a flammable liquid that is in no row."
        for text in dict.fromkeys(texts)
        if formulator.account_for([Remark(name, "It", "warning") for name in re.split(" / |;|  ", text)], held)
    ]
    return attrs.evolve(sheet, not_understood=(*sheet.not_understood, *lost))


def _lines_of_other_rows(row: Ingredient, composer: Composer) -> Iterator[str]:
    """Yield a line of a wrapped name if it is a liquid by itself, and the others are the whole name of the row."""
    lines, lookups = row.name_lines, composer.lookups
    for place, line in enumerate(lines if row.cas and len(lines) > 1 else ()):
        own = lookups.identity(Query(" ".join([*lines[:place], *lines[place + 1 :]])))
        by_number = lookups.identity(Query(row.cas or ""))
        if line[0].isupper() and own and by_number and (own.cas == row.cas or own.name == by_number.name):
            yield line


def with_names_checked(sheet: Sheet, estimate: Estimate, look_up: LookUp) -> Sheet:
    """Return the sheet with the contradiction, where a name means a more flammable compound than its CAS number does.

    The row then goes by its name.
    """
    doubted = {name for each in estimate.doubts if each.code == "name-cas-mismatch" for name in each.components}
    rows, contradictions = [], list(sheet.contradictions)
    for row in sheet.ingredients:
        if row.cas and row.name in doubted and not row.other_cas:
            by_name, by_number = look_up({"name": row.name}), look_up({"name": row.cas})
            # A name may be cut short, as "ethanol" is of "2-butoxyethanol".
            is_other = by_name and by_number and fold(row.name) not in fold(by_number.resolved_name or "")
            # And it may have slipped from the next row, which has its number.
            is_other = is_other and by_name and all(by_name.cas != each.cas for each in sheet.ingredients)
            if (
                is_other
                and by_name
                and by_number
                and by_name.formula
                and _flash_point_K(by_name) < _flash_point_K(by_number)
            ):
                contradictions.append(f"CAS {row.cas} is {by_number.resolved_name}, and not '{row.name}'")
                rows.append(attrs.evolve(row, cas=None, other_cas=(row.cas,)))
                continue
        rows.append(row)
    return attrs.evolve(sheet, ingredients=tuple(rows), contradictions=tuple(contradictions))
