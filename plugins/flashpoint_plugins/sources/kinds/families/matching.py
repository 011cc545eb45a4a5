"""Finds the family that a name stands for."""

import re
from functools import cache
from typing import Any

from flashpoint_plugins.sources._data import compile_words, load
from flashpoint_plugins.sources.kinds.undisclosed.words import is_declared_unknown, plain_words, vocabulary, without

Family = dict[str, Any]

_MOST_LISTED = 6


def title(family: Family) -> str:
    return f"unnamed {family['name']}"


@cache
def by_title() -> dict[str, Family]:
    return {title(family): family for family in load("kinds/families/families")["families"]}


@cache
def _patterns() -> list[tuple[Family, re.Pattern[str]]]:
    return [(family, compile_words(tuple(family["patterns"]))) for family in by_title().values()]


def family_named(name: str) -> Family | None:
    """Return the family that a name tells. Of several, as in "esters and ketones", take the lowest-flashing."""
    if name.strip().casefold() in load("kinds/families/families")["substances"]:
        return None
    named = _families_in(name)
    if not named:
        listed = [(each, _families_in(each)) for each in re.split(r",\s|\s(?:and|&)\s", name, maxsplit=_MOST_LISTED)]
        named = [family for _, families in listed for family in families]
        others = (each for each, families in listed if not families and plain_words(each) != "water")
        if not named or not all(map(is_declared_unknown, others)):
            return None
    precise = [family for family in named if not family.get("is_vague")]
    return min(precise, key=lambda family: family["flashes"]) if precise else named[0]


def _families_in(name: str) -> list[Family]:
    """Return the families in a name, or none unless every word is accounted for."""
    words, named = plain_words(name), []
    for family, pattern in _patterns():
        words, count = pattern.subn(" ", words)
        if count:
            named.append(family)
    if not named:
        return []
    harmless = [
        *vocabulary("withheld", "suspect", "functions", "fillers"),
        *load("kinds/families/families")["qualifiers"],
    ]
    return [] if without(harmless, words) else named
