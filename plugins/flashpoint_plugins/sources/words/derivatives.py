"""Tells the index name of a polymer, an ester, a salt or a reaction product, which mentions what it was made from."""

import re

from flashpoint_plugins.sources._data import load
from flashpoint_plugins.sources.words.mentions import Mention, mentions
from flashpoint_plugins.sources.words.phrase import Phrase, phrase

_ADDS = re.compile(r"[+;|/]|\s[-–—]\s")


def is_derivative(name: str) -> bool:
    """Tell whether the name says that it was made from other substances, and mentions no light liquid but those."""
    lists, words = load("words/leftovers"), phrase(name)
    marker = re.search("|".join(lists["derived"]), name.casefold())
    if not (marker or words.matches([r"\w*polymers?"])):
        return False
    light = [each for each in mentions(words) if each.volatility == "light"]
    if any(_is_added(each, words) for each in light):
        return False
    monomers = words.covered(lists["monomers"])
    if marker is None:
        return bool(light) and all(monomers.issuperset(each.places) for each in light)
    reagents = words.covered(lists["reagents"])
    return all(words.offsets[each.places.start] < marker.end() or each.places.start in reagents for each in light)


def _is_added(mention: Mention, words: Phrase) -> bool:
    """Tell whether a liquid is set apart from the rest: by a sign, by "in", in a last bracket, or before a new name."""
    start, stop = mention.places.start, mention.places.stop
    before, after = words.gaps[start], "".join(words.gaps[stop : stop + 1])
    index_heads = words.matches(load("words/leftovers")["index_heads"])
    return bool(
        _ADDS.search(before + after)
        or words.words[:start][-1:] in (("in",), ("plus",), ("containing",), ("contains",))
        or (start == 0 and words.words[stop : stop + 1] in (("and",), ("&",), ("with",)))
        or (stop == len(words.words) and " (" in before)
        or (start == 0 and any(places.start == stop for places in index_heads))
    )
