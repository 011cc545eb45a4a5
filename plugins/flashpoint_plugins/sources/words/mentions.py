"""Finds the substances that a longer name mentions."""

import re
from typing import Literal

import attrs

from flashpoint.plugin import ZERO_CELSIUS, name_key
from flashpoint_plugins.sources._cache import cached
from flashpoint_plugins.sources._data import load
from flashpoint_plugins.sources.words.phrase import Phrase

Volatility = Literal["light", "heavy", "none"]

_MOST_WORDS = 6  # in one substance's name
# A liquid that boils above 250 °C flashes above 93 °C, the highest class limit. So does one of 200 g/mol, mostly.
_HEAVY_BOILING_K = 250 + ZERO_CELSIUS
_HEAVY_FLASH_POINT_C = 93.0
_HEAVY_G_MOL = 200.0
_MISSPELT_LIKENESS = 0.83  # difflib's ratio for one wrong letter in six


@attrs.frozen
class Mention:
    name: str
    places: range
    """Of its words, among those of the whole name."""
    volatility: Volatility


def mentions(words: Phrase) -> list[Mention]:
    """Return the substances named, each as long as can be: "xylene sulfonic acid" does not mention xylene."""
    ends = [part.stop for part in words.parts()]
    found = cached(["mentions", words.words, ends], lambda: _search(words.words, ends))
    return [Mention(name, range(start, end), volatility) for name, start, end, volatility in found]


def is_named(text: str) -> bool:
    """Whether the whole text, with its punctuation, is the name of one substance."""
    return bool(cached(["named", text], lambda: _named(text) is not None))


def is_misspelt_solvent(text: str) -> bool:
    """Tell whether a text is a slip or two away from the name of a light liquid, as "acetne" is."""

    def is_near() -> bool:
        from flashpoint_plugins.sources.listed.chemicals.near_names import near_names

        found = (_named(name) for name in near_names(text, least_likeness=_MISSPELT_LIKENESS))
        return any(named and named[1] == "light" for named in found)

    return bool(cached(["misspelt", text], is_near))


def _search(words: tuple[str, ...], part_ends: list[int]) -> list[tuple[str, int, int, Volatility]]:
    found = []
    start = 0
    while start < len(words):
        part_end = next(end for end in part_ends if end > start)
        for end in range(min(len(words), start + _MOST_WORDS), start, -1):
            text = " ".join(words[start:end])
            # Only a range, such as "Alkanes, C6-7", runs on past a comma.
            if (end <= part_end or re.search(r"\bc\d", text)) and (named := _named(text)):
                found.append((named[0], start, end, named[1]))
                start = end - 1
                break
        start += 1
    return found


def _named(text: str) -> tuple[str, Volatility] | None:
    # These sources read names by this module, and the table is slow to load.
    from flashpoint_plugins.sources.kinds.cuts import grades
    from flashpoint_plugins.sources.kinds.solids.evidence import kind_by_name
    from flashpoint_plugins.sources.listed.chemicals import names, properties

    if not re.search("[a-z]{2}|^d[45]$", text):
        return None
    grade = grades.by_whole_name(text)
    if isinstance(grade, grades.Grade):
        return grade.name, "light" if grade.flashes[0] < _HEAVY_FLASH_POINT_C else "heavy"
    if grade or name_key(text) in map(name_key, load("words/leftovers")["solvent_mixtures"]):
        return text, "light"
    identity = names.plainly_named(text)
    if identity is None:
        return None
    is_organic = re.match(r"C(?![a-z])", identity.formula or "") and "." not in (identity.smiles or "")
    if not (identity.cas and is_organic) or kind_by_name(text):
        return identity.name, "none"
    record = properties.record(identity.cas, identity.formula)
    boiling, mass = (next(iter(record.values.get(key, ())), None) for key in ("boiling_point", "molar_mass"))
    if boiling.value < _HEAVY_BOILING_K if boiling else mass is None or 1000 * mass.value < _HEAVY_G_MOL:
        return identity.name, "light" if boiling or "solid" not in record.traits else "none"
    return identity.name, "none" if "solid" in record.traits else "heavy"
