"""Finds the family that a name stands for."""

import re
from functools import cache
from typing import Any

from flashpoint_plugins.sources._data import load
from flashpoint_plugins.sources.kinds.undisclosed.words import plain_words, vocabulary, without

Family = dict[str, Any]


def title(family: Family) -> str:
    return f"unnamed {family['name']}"


@cache
def by_title() -> dict[str, Family]:
    return {title(family): family for family in load("kinds/families/families")["families"]}


def family_named(name: str) -> Family | None:
    """Of several, as in "esters and ketones", the one that can flash lowest."""
    words, named, rules = plain_words(name), [], load("kinds/families/families")
    if name.strip().casefold() in rules["substances"]:
        return None
    for family in by_title().values():
        words, count = re.subn(rf"(?<!\w)(?:{'|'.join(family['patterns'])})(?!\w)", " ", words)
        if count:
            named.append(family)
    harmless = vocabulary("withheld", "suspect", "functions", "fillers")
    if not named or without([*harmless, *rules["qualifiers"]], words):
        return None
    precise = [family for family in named if not family.get("is_vague")]
    return min(precise, key=lambda family: family["flashes"]) if precise else named[0]
