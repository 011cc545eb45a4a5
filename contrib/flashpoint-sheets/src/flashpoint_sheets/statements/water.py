"""Whether section 9 shows a water-borne product."""

import re

from flashpoint.text import parse_number
from flashpoint_sheets.document.sections import Sections
from flashpoint_sheets.statements.fields import BOILING_POINT, fields, temperatures_C

_PH = r"ph(?![a-z])(?:[ -](?:value|wert))?"
_DENSITY = r"(?:relative )?density|specific gravity|densite(?: relative)?|densidad(?: relativa)?|(?:relative )?dichte"
_SOLUBILITY = r"(?:water |hydro|wasser)?(?:solubilit\w+|solubilidad|loslichkeit)(?:\(\w+\))?"
_SOLUBLE = re.compile(r"\bsoluble|miscible|complete|dispers|loslich|mischbar|100 ?%|infinite")
_INSOLUBLE = re.compile(
    r"insol|immisc|unlos|(?:not|non|nicht|no)\W(?:water\W)?(?:sol|misc)|negligible|slight|part(?:ly|ial)"
)
# Signs of a water-borne product. A stated pH, or two of the other three, found 106 of 115 water-borne products, and
# 18 of 133 others, among the sheets of about 60 makers.
_WATERY_DENSITY = (0.95, 1.45)
_WATERY_BOILING_C = (93.0, 110.0)
_POUNDS_PER_GALLON_OF_WATER = 8.345


def signs_of_water(sections: Sections) -> tuple[str, ...]:
    """Return the statements of section 9 that show a water-borne product, if it is one."""
    lines = sections.get("physical", [])
    solubility = " ".join(
        field.plain
        for field in fields(lines, _SOLUBILITY)
        if not re.match(r"\W*(?:in )?(?:other|solvent|oil|fat)", field.plain)
    )
    for plain in (field.beside.plain for field in fields(lines, _PH)):
        # The pH of a dilution says nothing of the product itself.
        if re.search(r"dilut|solution(?!\))|\d ?%|g/l", plain) and not re.search(r"conc|100 ?%|neat|undil", plain):
            continue
        number = re.search(r"(?<![\d.,a-z])\d\d?(?:[.,]\d+)?(?![\d.,]* ?[°%]|\d)", plain)
        if number and parse_number(number[0], most=14) <= 14 and not re.search(r"not|n/a", plain[: number.start()]):
            return (f"a pH of {number[0]}",)
    signs = []
    density = next(filter(None, (_density(field.beside.plain) for field in fields(lines, _DENSITY))), None)
    if density and _WATERY_DENSITY[0] <= density <= _WATERY_DENSITY[1]:
        signs.append(f"a relative density of {density:.3g}")
    if _SOLUBLE.search(solubility) and not _INSOLUBLE.search(solubility):
        signs.append("solubility in water")
    boiling = next(temperatures_C(lines, BOILING_POINT), None)
    if boiling and _WATERY_BOILING_C[0] <= boiling <= _WATERY_BOILING_C[1]:
        signs.append(f"a boiling point of {boiling:g} °C")
    return tuple(signs) if len(signs) >= 2 else ()


def _density(plain: str) -> float | None:
    plain = re.sub(r"\([^()]*\)|[\d.,]+ ?° ?[cf]|(?:water|h2[o0]) ?= ?1?", " ", plain)
    number = re.search(r"(?<![a-z\d])\d+(?:[.,]\d+)?", plain)
    if not number:
        return None
    value = parse_number(number[0], most=0)
    if re.search(r"lb|pound", plain) and value > 5:
        return value / _POUNDS_PER_GALLON_OF_WATER
    return value / 1000 if value > 500 else value
