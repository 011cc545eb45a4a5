"""The classes that a sheet states: the GHS category of section 2, and the transport class of section 14."""

import math
import re
from collections.abc import Sequence

from flashpoint_sheets.document.lines import Line
from flashpoint_sheets.languages import pattern

# The flash points of each category, in °C (GHS, table 2.6.1). Above the last, no liquid is classed as flammable.
CATEGORY_C = {1: (-math.inf, 23.0), 2: (-math.inf, 23.0), 3: (23.0, 60.0), 4: (60.0, 93.0)}
# The highest of each packing group (UN Model Regulations, 2.3.2.6). A viscous liquid may be in a milder group.
PACKING_GROUP_C = {"I": 23.0, "II": 23.0, "III": 60.0, "3": 60.0}

_CATEGORY = pattern(
    r"<hazards.flammable_liquid>[\s:,;(\[.-]*(?:(?:hazard )?<table.category>\.?[\s:]*)?([1-4])(?![\d.]\d| ?%)\b"
    r"|\bh ?22([4-7])\b"
)
_CATEGORY_FIRST = pattern(r"<table.category> ([1-4])[ \t:,-]+<hazards.flammable_liquid>")
_STATEMENTS = {1: "one", 2: "two", 3: "three", 4: "four"}
_CLASS_3 = pattern(
    r"\b<hazards.transport_class>(?:\s|[:.()-]|adr|rid|imdg|iata|dot|/)*3(?![\d]|\.\d)"
    r"|[\s,;]3(?: ?\([\d., ]+\))?[\s,;]+(?:<hazards.packing_group> ?)?i{1,3}\b"
)
_PACKING_GROUP = pattern(r"(?:\b<hazards.packing_group>[^\n]{0,40}?\s*|[\s,;]3[\s,;]+)(?<![a-z/])(i{1,3})\b(?![./]\w)")
# A corrosive or toxic liquid may have its packing group for that.
_SECOND_HAZARD = re.compile(r"\( ?(?:8|6\.1)|3 ?[,+] ?(?:8|6\.1)|corros|toxi")


def coded_categories(plain: str) -> set[int]:
    """Return the categories of flammable liquid that a text gives by number, or by a code such as H226."""
    found = {int(number) if number else int(code) - 3 for number, code in _CATEGORY.findall(plain)}
    return found or set(map(int, _CATEGORY_FIRST.findall(plain)))


def categories_of(hazards: Sequence[Line], flash_point_C: float | None) -> set[int]:
    """Return the categories that section 2 gives, by number or in the words of GHS.

    Older labels used like words with other limits. There, "combustible" is no category, and "flammable" is one only if
    the flash point fits it.
    """
    text = "\n".join(line.plain for line in hazards)
    if coded := coded_categories(text):
        return coded
    text = text.replace("\n", " ")
    worded = [number for number, word in _STATEMENTS.items() if pattern(f"<hazards.category_{word}>").search(text)]
    if not pattern("<hazards.ghs>").search(text):
        is_low = flash_point_C is not None and flash_point_C < CATEGORY_C[3][0]
        worded = [number for number in worded if number == 2 or (number == 3 and not is_low)]
    return set(worded[:1])


def transport_class(transport: Sequence[Line]) -> str | None:
    """Return the packing group of a liquid that is shipped in class 3, or "3" if the group tells nothing."""
    text = "\n".join(line.plain for line in transport)
    if not _CLASS_3.search(text) or pattern(r"<hazards.above_the_limit>|na ?-?1993|1202|3256").search(text):
        return None
    groups = _PACKING_GROUP.findall(text)
    return str(max(groups, key=len)).upper() if groups and not _SECOND_HAZARD.search(text) else "3"


def shipped_as(transport: str) -> str:
    """Return a result of `transport_class` in words."""
    return "class 3" if transport == "3" else f"class 3, packing group {transport}"
