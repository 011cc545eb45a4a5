"""The product's name, and whether it is a liquid."""

import re

from flashpoint import InputError
from flashpoint_sheets.document.sections import Sections
from flashpoint_sheets.statements.fields import CELL_START, fields, temperatures_C, tidy

_PRODUCT_LABELS = (
    r"(?:product|trade|material|commercial|substance) name(?:\(s\))?|nom (?:du produit|commercial)|"
    r"nombre (?:del producto|comercial)|"
    r"handelsname|produktname",
    r"(?:ghs )?product identifi(?:er|cation)(?: used)?(?: on (?:the )?label)?|identification of the product|"
    r"designation (?:de(?: l'article)?|commerciale)|"
    r"identificateur d[eu] produit|identificador (?:sga )?del(?: producto)?|produktidentifikator",
    r"(?:product|name|identity|produit|producto|produkt)(?=\s?[:\t])",
)
_FORM = (
    r"physical (?:state|form)s?|form(?:e|a)?(?= ?[:\t/])|appearance|aspect|apariencia|etat physique|estado fisico|"
    r"aggregatzustand|aussehen"
)
_AEROSOL_HAZARD = re.compile(
    r"\bh22[239]\b|(?:flammable|extremely) aerosol(?!s?\W+(?:not|no|n/a)\b)|aerosol\w*[\s,:-]+(?:[ck]at\w+ )?[123]\b|"
    r"aerosol \w* ?inflam"
)
_MELTING_POINT = r"melting point|point de fusion|punto de fusion|schmelzpunkt"
# For a sheet that names no physical state. GHS draws the line at 20 °C, and this leaves room for a slip.
_SOLID_MELTS_ABOVE_C = 50.0
_GAS = re.compile(r"(?:compressed |liqu[ei]fied )?ga[sz]\b")
_FLUID = re.compile(r"liquid|flussig|fluid|\bpast[ea]|\bpate\b|\bgel\b|cream|viscous|solution|emulsion|lotion")
_SOLID = re.compile(
    r"\bsolid[eo]?\b|powder|granul|pellet|tablet|\bdust\b|flakes|crystals|poudre|polvo|pulver|\bfest\b|feststoff"
)


def product_name(sections: Sections) -> str | None:
    lines = sections.get("identification", [])
    for label in _PRODUCT_LABELS:
        pattern = re.compile(rf"{CELL_START}(?:{label})(?![a-z])(?! ?/| and\b)")
        for number, line in enumerate(lines):
            if match := pattern.search(line.plain):
                beside = re.sub(r"^[\s:]*(?:- |\([^()]*\)\s*:)?", "", line.text[match.end() :]).split("\t")[0]
                below = "".join(each.text for each in lines[number + 1 : number + 2])
                # The line below is the name only if it has no label of its own.
                name = tidy(beside or ("" if re.search(r"[:\t]", below) else below))
                if len(name) > 1 and not beside.endswith(":") and name.lower() not in ("n/a", "not applicable"):
                    return name
    return None


def refuse_if_no_liquid(sections: Sections) -> None:
    """Raise InputError, with the sheet's own words, if the product is an aerosol, a gas or a solid."""
    described = [*sections.get("physical", []), *sections.get("hazards", []), *sections.get("identification", [])]
    forms = [field.plain.strip(" :.\t").split("\t")[0] for field in fields(described, _FORM)]
    hazards = " ".join(line.plain for line in sections.get("hazards", []))
    transport = " ".join(line.plain for line in sections.get("transport", []))
    listed = _AEROSOL_HAZARD.search(hazards) or re.search(r"\bun ?-?1950\b|\b1950\b.{0,60}aerosol", transport)
    if aerosol := next((form for form in forms if "aerosol" in form), listed[0] if listed else None):
        raise InputError(
            f"The product is an aerosol ('{tidy(aerosol)}'), which is classed by its own tests and not by a flash "
            "point.",
            code="aerosol",
        )
    if gas := next(filter(_GAS.match, forms), None):
        raise InputError(f"The product is a gas ('{tidy(gas)}'). Only liquids are estimated.", code="gas-product")
    solid = next(filter(_SOLID.search, forms), None) if forms else _high_melting_point(sections)
    if solid and not any(map(_FLUID.search, forms)):
        raise InputError(f"The product is a solid ('{tidy(solid)}'). Only liquids are estimated.", code="solid-product")


def _high_melting_point(sections: Sections) -> str | None:
    stated = temperatures_C(sections.get("physical", []), _MELTING_POINT)
    return next((f"melting point {celsius:g} °C" for celsius in stated if celsius > _SOLID_MELTS_ABOVE_C), None)
