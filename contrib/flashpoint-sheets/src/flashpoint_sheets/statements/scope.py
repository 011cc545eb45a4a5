"""Whether a sheet is that of one liquid. An aerosol, a gas, a solid and a kit are refused."""

import re
from collections.abc import Sequence

from flashpoint import InputError
from flashpoint_sheets.document.sections import Sections
from flashpoint_sheets.languages import pattern
from flashpoint_sheets.sheet import Ingredient, Stated
from flashpoint_sheets.statements.fields import celsius, fields, temperatures, temperatures_in, tidy

_AEROSOL_HAZARD = pattern(
    r"\bh22[239]\b|<product.aerosol>(?!s?\W+(?:not|no|n/a)\b)|aeross?ol\w*[\s,:-]+(?:[ck]at\w+ )?[123]\b"
)
_UNDER_PRESSURE = pattern(r"\bh280\b|<product.under_pressure>(?!\W+(?:not|no|n/a)\b)")
_PART = pattern(r"(?:^|\t|[:;,(] ?)\W*<product.part> ([ab])\b")
# Propane, the butanes, petroleum gases, dimethyl ether, HFC-152a, HFC-134a, HFO-1234ze and carbon dioxide.
_PROPELLANTS = (
    *("74-98-6", "106-97-8", "75-28-5", "68476-85-7", "68476-86-8", "68476-40-4"),
    *("115-10-6", "75-37-6", "811-97-2", "29118-24-9", "124-38-9"),
)
# By judgement, no open drum holds this much of them. Petrol has some, and is classed as a liquid.
_MOST_DISSOLVED_PERCENT = 5.0
# For a sheet that names no physical state. GHS draws the line at 20 °C, and this leaves room for a slip.
_SOLID_MELTS_ABOVE_C = 50.0


def several_sheets(count: int) -> InputError:
    return InputError(
        f"It describes {count} products, as the sheet of a kit does. Give each one's pages as a file of its own.",
        code="several-sheets",
    )


def refuse_if_out_of_scope(sections: Sections, ingredients: Sequence[Ingredient], stated: Stated) -> None:
    """Raise InputError, with the sheet's own words, if the product is not one liquid."""
    described = sections.lines("physical", "hazards", "identification")
    forms = [field.plain.strip(" :.\t").split("\t")[0] for field in fields(described, "<product.form>")]
    if aerosol := next((form for form in forms if re.search("aeross?ol", form)), _aerosol_by_class(sections)):
        raise _aerosol(aerosol)
    if gas := next(filter(pattern("<product.gas>").match, forms), None):
        raise InputError(f"The product is a gas ('{tidy(gas)}'). Only liquids are estimated.", code="gas-product")
    if propellant := _propellant(sections, ingredients, stated):
        raise _aerosol(propellant)
    solid = next(filter(pattern("<product.solid>").search, forms), None) if forms else _high_melting_point(sections)
    if solid and not any(map(pattern("<product.fluid>").search, forms)):
        raise InputError(f"The product is a solid ('{tidy(solid)}'). Only liquids are estimated.", code="solid-product")
    if _has_two_parts(sections):
        raise several_sheets(2)


def _aerosol(words: str) -> InputError:
    return InputError(
        f"The product is an aerosol ('{tidy(words)}'), which is classed by its own tests and not by a flash point.",
        code="aerosol",
    )


def _text(sections: Sections, *kinds: str) -> str:
    return " ".join(line.plain for line in sections.lines(*kinds))


def _aerosol_by_class(sections: Sections) -> str | None:
    shipped = re.search(r"\bun ?-?1950\b|\b1950\b.{0,60}aeross?ol", _text(sections, "transport"))
    listed = _AEROSOL_HAZARD.search(_text(sections, "hazards")) or shipped
    return listed[0] if listed else None


def _propellant(sections: Sections, ingredients: Sequence[Ingredient], stated: Stated) -> str | None:
    """Return the words that show a liquid to be packed with a gas, on a sheet that does not call it an aerosol."""
    gases = [each for each in ingredients if each.cas in _PROPELLANTS]
    percent = sum(each.least + each.most for each in gases if each.is_amount_known) / 2
    is_pressed = _UNDER_PRESSURE.search(_text(sections, "hazards", *(["fire", "other"] if gases else [])))
    if gases and (is_pressed or (percent > _MOST_DISSOLVED_PERCENT and len(sections) > 1 and not stated.category)):
        return f"{gases[0].name} {gases[0].amount}"
    return is_pressed[0] if is_pressed else None


def _high_melting_point(sections: Sections) -> str | None:
    stated = (celsius(each.low) for each in temperatures(sections.lines("physical"), "<properties.melting_point>"))
    return next((f"melting point {each:g} °C" for each in stated if each > _SOLID_MELTS_ABOVE_C), None)


def _has_two_parts(sections: Sections) -> bool:
    """Tell whether section 3, or the flash point, is given for a part A and a part B."""
    tables = "\n".join(line.plain for line in sections.lines("composition") if not re.search(r"\d", line.plain))
    values = (
        f"{each.beside.plain}\t{each.below.plain}"
        for each in fields(sections.lines("physical"), "<properties.flash_point>")
    )
    texts = [tables.replace("\n", "\t"), "\t".join(each for each in values if temperatures_in(each))]
    return any(len(set(_PART.findall(text))) > 1 for text in texts)
