"""What section 9 gives that tells what the undisclosed part of a product is."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Literal

from flashpoint import InputError
from flashpoint.plugin import ZERO_CELSIUS, Kelvin, Signs, to_si
from flashpoint.text import parse_number
from flashpoint_sheets.document.lines import Line
from flashpoint_sheets.document.sections import Sections
from flashpoint_sheets.languages import pattern
from flashpoint_sheets.statements.fields import fields, temperatures, without_conditions

_NUMBER = r"(?<![\w.,])(?:\d+(?:[.,]\d+)?|\.\d+)"
_FIGURE = re.compile(rf"(?P<bound>[<>≤≥])?=? ?(?P<low>{_NUMBER})(?: ?%? ?- ?(?P<high>{_NUMBER}))?")
_REFERENCES = re.compile(r"[\d.,]+ ?° ?[cf]\b|(?:water|h2[o0]|air|eau|agua|acqua) ?= ?1(?:[.,]0+)?|cm ?3|m3")
_NO_VALUE = pattern("<values.not_applicable>|<values.no_data>")
# All chosen by judgement.
_DENSITIES = 0.6, 3.0  # relative; anything else is a slip, or no liquid's
_BOILS_ABOVE_C = 25.0  # a lower figure is that of a dissolved gas, or a slip
_TELLING_BOUND_C = 120.0  # "over 35 °C" and "over 100 °C" are said of any liquid
_TELLING_BOUND_PERCENT = 10.0  # a bound this near to none or all is as good as a value


def signs_of(sections: Sections) -> Signs:
    lines = sections.lines("physical")
    density = next(_densities(lines), None)
    volatiles = next(_per_cents(lines, "<properties.volatiles>", None), None)
    # Many sheets call their VOC "volatiles", so only much of them tells that little is solid.
    solids = 100 - volatiles if volatiles and volatiles > 50 else None
    return Signs(
        relative_density=density,
        boiling_point=next(_boiling_points(lines), None),
        in_water=next(_solubilities(lines), None),
        has_ph=next(_ph_values(lines), None),
        voc_percent=next(_per_cents(lines, "<properties.voc>", density), None),
        solids_percent=next(_per_cents(lines, "<properties.solids>", None), solids and round(solids, 1)),
    )


def _figure(plain: str, *, most: float = 0) -> tuple[float, re.Match[str]] | None:
    """Return the first number or the middle of the first range, unless words before it say that there is none."""
    plain = _REFERENCES.sub(lambda found: " " * len(found[0]), without_conditions(plain))
    if (match := _FIGURE.search(plain)) and not _NO_VALUE.search(plain, 0, match.start()):
        with suppress(InputError):
            return sum(parse_number(match[end] or match["low"], most=most) for end in ("low", "high")) / 2, match
    return None


def _densities(lines: Sequence[Line]) -> Iterator[float]:
    for field in fields(lines, "<properties.density>"):
        if (found := _figure(field.beside.plain)) and not found[1]["bound"]:
            value = found[0]
            if value > _DENSITIES[1]:
                value = to_si(value, "lb/gal" if value < 100 else "kg/m3", "density") / 1000
            if _DENSITIES[0] <= value <= _DENSITIES[1]:
                yield round(value, 3)


def _boiling_points(lines: Sequence[Line]) -> Iterator[Kelvin]:
    for found in temperatures(lines, "<properties.boiling_point>"):
        least_C = {"": _BOILS_ABOVE_C, ">": _TELLING_BOUND_C}.get(found.bound)
        if least_C and found.low > ZERO_CELSIUS + least_C:
            yield Kelvin(round(found.low, 2))


def _solubilities(lines: Sequence[Line]) -> Iterator[Literal["soluble", "dispersible", "insoluble"]]:
    for field in fields(lines, "<properties.solubility>"):
        # The label may go on, as in "Solubility in / Miscibility with", and have its value on the next line.
        for plain in field.beside.plain, field.below.plain:
            plain = re.split(r"[.;] ", plain)[0]
            is_of_other = pattern(r"\b<values.other_solvent>").search(plain) and not pattern("<values.water>").search(
                plain
            )
            if is_of_other or ("non-water" in plain[:14] and "non-water-" not in plain) or _NO_VALUE.search(plain):
                break
            kinds: tuple[Literal["soluble", "dispersible", "insoluble"], ...] = "insoluble", "dispersible", "soluble"
            yield from (kind for kind in kinds if pattern(f"<values.{kind}>").search(plain))


def _ph_values(lines: Sequence[Line]) -> Iterator[bool]:
    """Yield whether the product has a pH. That of a dilution says nothing of the product itself."""
    for plain in (field.beside.plain for field in fields(lines, r"ph(?![a-z])")):
        is_diluted = pattern(r"<values.dilution>|\d ?%|g/l").search(plain)
        if is_diluted and not pattern(r"<values.undiluted>|100 ?%").search(plain):
            continue
        if (found := _figure(plain, most=14)) and found[0] <= 14:
            yield True
        elif pattern("<values.not_applicable>").search(plain):
            yield False


def _per_cents(lines: Sequence[Line], label: str, density: float | None) -> Iterator[float]:
    """Yield each share by mass beside this label. With a density, one in g/L or lb/gal counts too."""
    for field in fields(lines, label):
        plain = field.label + field.beside.plain
        found = _figure(field.beside.plain, most=100)
        if not found or pattern("<values.by_volume>|<values.less_water>").search(
            plain[: len(field.label) + found[1].end() + 8]
        ):
            continue
        value, match = found
        units = r" ?(%|g ?/ ?l|lbs?\.? ?/ ?gal)"
        unit = re.match(units, match.string[match.end() :]) or re.search(
            rf"{units}|(percent)", plain[: len(field.label) + match.start()]
        )
        if unit and "/" in unit[0] and density:
            value = to_si(value, "lb/gal" if "gal" in unit[0] else "g/L", "density") / (10 * density)
        elif not unit or "/" in unit[0]:
            continue
        to_end = value if match["bound"] in ("<", "≤") else 100 - value if match["bound"] else 0
        if value <= 100 and to_end <= _TELLING_BOUND_PERCENT:
            yield round(value, 1)
