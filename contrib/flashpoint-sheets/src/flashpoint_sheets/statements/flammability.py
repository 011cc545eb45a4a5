"""The stated flash point, held against all else that the sheet says of it."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Literal

import attrs

from flashpoint.text import find_temperatures
from flashpoint_sheets.document.lines import Line
from flashpoint_sheets.document.sections import Sections
from flashpoint_sheets.languages import pattern
from flashpoint_sheets.sheet import Stated
from flashpoint_sheets.statements.classes import CATEGORY_C, PACKING_GROUP_C, categories_of, shipped_as, transport_class
from flashpoint_sheets.statements.fields import Field, Value, celsius, fields, temperatures, temperatures_in, tidy

ROUNDING_K = 1.5
"""Two statements that are this close are one value, rounded or converted. Chosen by judgement."""

_LABEL = "<properties.flash_point>"
_NOT_BEFORE = pattern("[>≥]|<values.up_to>")
_NONE = pattern("<values.no_flash>|<values.not_applicable>")
_NO_DATA = pattern("<values.no_data>")
_CLOSED, _OPEN = pattern("<values.closed>"), pattern("<values.open>")
_BARE_NUMBER = re.compile(r"[\s:.]*((?:[<>≤≥]=? ?)?-?\d{1,3}(?:[.,]\d+)?) ?°?(?=\s*(?:$|\t|[(\[]?[a-z]))")
# Older forms give the flash point with the fire data, and any section may repeat it.
_OWN_SECTIONS = ("physical", "fire")
_OTHER_SECTIONS = ("hazards", "transport", "identification", "first_aid")


def stated_values(sections: Sections) -> tuple[Stated, list[str]]:
    """Return what the sheet states, with the more hazardous of any two statements that disagree, and those pairs."""
    hazards, contradictions = sections.lines("hazards"), []
    found = list(_statements(sections, min(categories_of(hazards, None), default=None)))
    unread = (tidy(field.beside.text) for field in fields(sections.lines(*_OWN_SECTIONS), _LABEL, starts_cell=False))
    stated, is_contradicted = found[0] if found else (Stated(text=next(unread, "")), False)
    if is_contradicted:
        contradictions.append(f"the two units of its flash point, '{stated.text}', disagree")
    if closed := [each for each, _ in found if each.method != "open"]:
        lower, higher = min(closed, key=_highest_C), max(closed, key=_lowest_C)
        if _lowest_C(higher) > _highest_C(lower) + ROUNDING_K:
            contradictions.append(f"it gives its flash point both as '{lower.text}' and as '{higher.text}'")
        if stated.flash_point_C is None or _lowest_C(stated) > _highest_C(lower) + ROUNDING_K:
            stated = lower if _highest_C(lower) < math.inf else stated
    categories = sorted(categories_of(hazards, stated.flash_point_C))
    category = min(categories, default=None)
    contradictions += [f"it gives both category {category} and category {other}" for other in categories[1:]]
    stated = attrs.evolve(stated, category=category, transport=transport_class(sections.lines("transport")))
    return stated, [*contradictions, *_against_its_classes(stated)]


def _lowest_C(stated: Stated) -> float:
    """Return the lowest flash point that bears out the statement. "None" may only mean that there is no test."""
    return -math.inf if stated.flash_point_C is None or stated.bound == "<" else stated.flash_point_C


def _highest_C(stated: Stated) -> float:
    if stated.flash_point_C is None or stated.bound == ">":
        return math.inf
    return stated.flash_point_C if stated.upper_C is None else stated.upper_C


def _against_its_classes(stated: Stated) -> Iterator[str]:
    lowest, highest = _lowest_C(stated) - ROUNDING_K, _highest_C(stated) + ROUNDING_K
    low, high = CATEGORY_C[stated.category] if stated.category else (lowest, highest)
    if highest < low or (lowest > high and stated.method != "open"):
        yield f"a flash point of '{stated.text}' is not in category {stated.category}"
    if stated.transport:
        shipped = shipped_as(stated.transport)
        if lowest > PACKING_GROUP_C[stated.transport] and stated.method != "open":
            yield f"a liquid with a flash point of '{stated.text}' is not shipped in {shipped}"
        elif stated.category and low >= PACKING_GROUP_C[stated.transport]:
            yield f"a liquid of category {stated.category} is not shipped in {shipped}"


def _statements(sections: Sections, category: int | None) -> Iterator[tuple[Stated, bool]]:
    """Yield each statement of the flash point, the main one first, and whether a second unit contradicts it."""
    has_main = False
    for kind in (*_OWN_SECTIONS, *_OTHER_SECTIONS, *(() if "physical" in sections else ["other"])):
        lines = sections.lines(kind)
        for field in fields(lines, _LABEL, starts_cell=kind not in _OWN_SECTIONS):
            value = _flash_point_text(field)
            is_main = kind in _OWN_SECTIONS and not has_main
            if is_main and not temperatures_in(value.plain) and (bare := _BARE_NUMBER.match(value.plain)):
                value = Value(
                    value.text, f"{bare[1]} {_unit_of_bare(bare[1], category, lines)} {value.plain[bare.end() :]}"
                )
            # Elsewhere the words may be part of a sentence, such as "flash point below 60 °C".
            if not is_main and not re.match(r"[^a-z]*(?:[cf]\b[^a-z]*)*[:\t][^a-z]*\d", value.plain):
                continue
            if statement := _statement(value):
                method = _method(value.plain) or _method(field.below.plain) or _labelled_method(lines)
                yield attrs.evolve(statement[0], method=method), statement[1]
                has_main = True


def _unit_of_bare(number: str, category: int | None, lines: Sequence[Line]) -> str:
    """Return the only unit in which a bare number fits the category, or else the one that the section uses, if any."""
    if category:
        low, high = CATEGORY_C[category]
        found = {unit: find_temperatures(f"{number} {unit}") for unit in ("°c", "°f")}
        if len(fitting := [unit for unit, own in found.items() if own and low <= celsius(own[0].low) <= high]) == 1:
            return fitting[0]
    text = " ".join(line.plain for line in lines)
    units = set(re.findall(r"(?:°|\d ?)([cf])\b", text))
    return f"°{units.pop()}" if len(units) == 1 and any(temperatures(lines, "<properties.boiling_point>")) else ""


def _flash_point_text(field: Field) -> Value:
    """Return the text that states the flash point: the closed cup's, if the sheet gives both cups'."""
    _, beside, below, above = field
    both = Value(f"{beside.text} {below.text}", f"{beside.plain} {below.plain}")
    has_value = temperatures_in(beside.plain) or _BARE_NUMBER.match(beside.plain)
    has_value = has_value or _NONE.search(beside.plain) or _NO_DATA.search(beside.plain)
    is_own = not re.match(r"[a-z /()-]{12,}[:\t]", below.plain) or _method(below.plain)
    # A value that names its cup may wrap, and so start above its label.
    starts_above = temperatures_in(above.plain) and _method(f"{above.plain} {both.plain}")
    if starts_above and not has_value and not (is_own and temperatures_in(below.plain)):
        return Value(f"{above.text} {beside.text}", f"{above.plain} {beside.plain}")
    if is_own and not has_value:
        return both
    if {_method(beside.plain), _method(below.plain)} == {"open", "closed"} and temperatures_in(below.plain):
        return below if _method(below.plain) == "closed" or not temperatures_in(beside.plain) else beside
    # The line below may give the same value in another unit.
    is_restated = re.fullmatch(r"(?:[^a-z]|\b[cf]\b)*", below.plain) and temperatures_in(below.plain)
    return both if is_restated and len(temperatures_in(both.plain)) == 1 else beside


def _statement(value: Value) -> tuple[Stated, bool] | None:
    plain, text = value.plain, tidy(value.text)
    found = temperatures_in(plain)
    if not found:
        return (Stated(bound="none", text=text), False) if _NONE.search(plain) and not _NO_DATA.search(plain) else None
    first = found[0]
    if len(found) > 1 and _OPEN.search(plain) and _CLOSED.search(plain):
        first = min(found, key=lambda each: each.low)  # A closed cup reads lower.
    before = plain[: first.place.start]
    if _NO_DATA.search(before) and re.search(r"[.;] [a-z -]+: ?$", before):
        return None  # The value is that of an ingredient.
    # "Not flammable up to 93 °C" and "None (>93 °C)" both say that it is higher.
    is_above = first.bound == ">" or _NOT_BEFORE.search(before) or _NONE.search(before)
    stated = Stated(
        flash_point_C=celsius(first.low),
        upper_C=celsius(first.high) if first.high > first.low else None,
        bound=">" if is_above and first.high == first.low else "<" if first.bound == "<" else None,
        text=text,
    )
    # Two bounds, such as "> 200 °F (> 100 °C)", can both be true.
    return stated, first.contradicted_by is not None and not stated.bound


def _method(plain: str) -> Literal["closed", "open"] | None:
    closed, opened = _CLOSED.search(plain), _OPEN.search(plain)
    if closed and (not opened or closed.start() < opened.start() or len(temperatures_in(plain)) > 1):
        return "closed"
    return "open" if opened else None


def _labelled_method(lines: Sequence[Line]) -> Literal["closed", "open"] | None:
    """Return the kind of cup from a line of its own, such as "Method: PMCC"."""
    label = rf"(?:{_LABEL} )?<properties.method>\b"
    return next(filter(None, (_method(field.beside.plain) for field in fields(lines, label))), None)
