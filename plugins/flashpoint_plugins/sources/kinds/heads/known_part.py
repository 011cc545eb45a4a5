"""Finds a known name behind grade words, a maker's code or a trade name."""

import re
from collections.abc import Callable, Iterator

import attrs

from flashpoint.plugin import Identity
from flashpoint_plugins.sources._data import load
from flashpoint_plugins.sources.kinds.heads.nouns import rules
from flashpoint_plugins.sources.kinds.undisclosed.words import vocabulary
from flashpoint_plugins.sources.words.leftovers import are_harmless, not_understood
from flashpoint_plugins.sources.words.phrase import Phrase, phrase

Identify = Callable[[str], Identity | None]

_POSITION_LAST = re.compile(r"(.+?)[ ,]+(alpha|beta|gamma|delta|ortho|meta|para|cis|trans|la?evo|dextro)-?", re.I)
_CODE = re.compile(r"[A-Z]{2,4}|[A-Z]{0,4}\d+[A-Z]{0,3}")


def without_grades(name: str, identify: Identify) -> Identity | None:
    """Identify a name without the grade words at its two ends, as in "Geraniol extra" and "Terpineol alpha"."""
    words = phrase(name)
    first, last = words.covered(rules()["grades"]), words.covered([*rules()["grades"], *rules()["last_grades"]])
    count = len(words.words)
    start = next((place for place in range(count) if place not in first), count)
    stop = next((place for place in range(count, 0, -1) if place - 1 not in last), 0)
    if start >= stop:
        return None
    bare = _text_of(name, words, range(start, stop)) if stop - start < count else name
    if turned := _POSITION_LAST.fullmatch(bare):
        return identify(f"{turned[2]}-{turned[1]}")
    # What follows "ex" must not be a solvent.
    return identify(bare) if bare != name and are_harmless(words, set(range(stop)) | first, head=range(stop)) else None


def by_known_part(name: str, identify: Identify) -> Identity | None:
    """Identify a name by the part of it that is known, with a doubt about the other words."""
    words = phrase(name)
    if words.matches(load("words/leftovers")["supply_forms"]):
        return None
    blend = words.covered(["blend$"])
    for places, must_be_mixture in _parts_that_may_tell(name, words):
        if 0 < len(places) < len(words.words) and (found := identify(_text_of(name, words, places))):
            left = [word for place, word in enumerate(words.words) if place not in places]
            if (found.is_mixture or not must_be_mixture) and are_harmless(words, {*places, *blend}, head=places):
                return attrs.evolve(found, notes=(*found.notes, not_understood(name, found.name, left)))
    return None


def _parts_that_may_tell(name: str, words: Phrase) -> Iterator[tuple[range, bool]]:
    """Yield the places of each such part, and whether it counts only as a cut, a family or another mixture."""
    count = len(words.words)
    # "Zorbex 540 (synthetic hydrocarbon)"
    if bracket := re.search(r"\s\([^()]+\)$", name):
        yield range(sum(offset < bracket.start() for offset in words.offsets), count), True
    # "Linalool BJ". A bare number after a compound may be a strength or an amount.
    written = [name[offset : offset + len(word)] for offset, word in zip(words.offsets, words.words, strict=True)]
    for stop in range(count - 1, 0, -1):
        if not _CODE.fullmatch(written[stop]) or (name.isupper() and written[stop].isalpha()):
            break
        if " " in words.gaps[stop] and not words.covered(vocabulary("functions", "heavy")):
            yield range(stop), any(word.isdigit() for word in written[stop:])
    # "Petroleum hydrocarbon mixture"
    if words.words[-1:] in (("blend",), ("mixture",)):
        yield range(count - 1), True
    # "Zorbex defoamer"
    for places in sorted(words.matches(vocabulary("functions", "withheld", "suspect")), key=len, reverse=True):
        if places.stop == count and not words.covered(vocabulary("vague")).issuperset(places):
            yield places, True


def _text_of(name: str, words: Phrase, places: range) -> str:
    """Return the piece of a name from one word to another, with the brackets that open or close within it."""
    last = places.stop - 1
    start, stop = words.offsets[places.start], words.offsets[last] + len(words.words[last])
    text = name[start:stop]
    surplus = text.count("(") - text.count(")")
    return "(" * -surplus + text + ")" * surplus
