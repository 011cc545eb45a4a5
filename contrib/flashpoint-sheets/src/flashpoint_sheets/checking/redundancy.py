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
from flashpoint_sheets.composition.rows import joined
from flashpoint_sheets.languages import pattern
from flashpoint_sheets.sheet import Ingredient, Sheet

# Both chosen by judgement.
_MOST_WORDS_IN_NAME = 5
_GRADES_K = 30.0  # how far apart the flash points may be that two names of one cut stand for
_DANGLING = pattern(r"(?:[,(-]|\b<table.dangling>)$")

LookUp = Callable[[dict[str, Any]], Component | None]


def flash_point_K(component: Component | None) -> float:
    datum = component and component.role == "flammable" and component.data.get("flash_point")
    return datum.value if datum else math.inf


def with_one_number_a_row(sheet: Sheet, look_up: LookUp) -> Sheet:
    """Return the sheet with the most flammable substance first in each row that has several CAS numbers."""

    def hazard(cas: str) -> tuple[float, bool]:
        component = look_up({"name": cas})
        return flash_point_K(component), component is not None and component.role != "unknown"

    def ordered(row: Ingredient) -> Ingredient:
        if not (row.cas and row.other_cas):
            return row
        first, *others = sorted([row.cas, *row.other_cas], key=hazard)
        return attrs.evolve(row, cas=first, other_cas=tuple(others))

    return attrs.evolve(sheet, ingredients=tuple(map(ordered, sheet.ingredients)))


def with_lost_liquids(sheet: Sheet, composer: Composer, look_up: LookUp) -> Sheet:
    """Return the sheet as not understood if it names a flammable liquid that is in none of its rows."""
    texts = [*sheet.unused, *(line for row in sheet.ingredients for line in _lines_of_other_rows(row, composer))]
    formulator = composer.formulator()
    held = {
        Query(name, cas): row.to_row().amount
        for row in sheet.ingredients
        for name, cas in [(row.name, row.cas), (row.name, None), *((number, None) for number in row.other_cas)]
    }
    known = [each for each in map(composer.lookups.identity, held) if each]

    def is_lost(name: str) -> bool:
        if re.fullmatch(r"(?i)cas \w+", name):
            return False  # A column's title, which a source may take for a name.
        liquid = composer.lookups.flammable_liquid(name) if len(name.split()) <= _MOST_WORDS_IN_NAME else None
        if not liquid:
            return bool(formulator.account_for([Remark(name, "It", "warning")], held))
        if any(liquid.is_same(each) for each in known):
            return False
        # A cut has many names, which stand for grades that are near each other.
        cuts = (flash_point_K(look_up({"name": each.name})) for each in known if each.is_mixture and liquid.is_mixture)
        return all(kelvin > flash_point_K(look_up({"name": name})) + _GRADES_K for kelvin in cuts)

    lost = [
        f"'{text}': it names a flammable liquid that is in no row."
        for text in dict.fromkeys(texts)
        if any(is_lost(name) for name in re.split(";|  ", text) if re.search(r"[^\W\d]{3}|-\d\d-", name))
    ]
    return attrs.evolve(sheet, not_understood=(*sheet.not_understood, *lost))


def _lines_of_other_rows(row: Ingredient, composer: Composer) -> Iterator[str]:
    """Yield the first or last lines of a wrapped name if they are a liquid by themselves, and so may be a row."""
    lines, lookups = row.name_lines, composer.lookups
    if len(lines) < 2 or ((whole := lookups.identity(Query(row.name))) and whole.formula):
        return
    for cut in range(1, len(lines)):
        if lines[cut][0] in "([" or _DANGLING.search(lines[cut - 1].lower()):
            continue
        parts = joined(lines[:cut]), joined(lines[cut:])
        # A line with no capital most likely goes on the name, unless it is a liquid below a whole name.
        if not lines[cut].islower() or (lookups.is_known(parts[0]) and lookups.flammable_liquid(parts[1])):
            yield from filter(lookups.flammable_liquid, parts)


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
                and flash_point_K(by_name) < flash_point_K(by_number)
            ):
                contradictions.append(f"CAS {row.cas} is {by_number.resolved_name}, and not '{row.name}'")
                rows.append(attrs.evolve(row, cas=None, other_cas=(row.cas,)))
                continue
        rows.append(row)
    return attrs.evolve(sheet, ingredients=tuple(rows), contradictions=tuple(contradictions))
