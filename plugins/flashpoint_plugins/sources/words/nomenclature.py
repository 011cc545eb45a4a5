"""Splits a chemical name into its parts, and counts the atoms that they stand for."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

import attrs

from flashpoint_plugins.sources._data import load

_LONGEST_PART = 16  # letters
_LONGEST_WORD = 120
_ABBREVIATED = {"me": "meth", "et": "eth", "pr": "prop", "bu": "but", "ph": "phen"}  # as CAS index names write them


@attrs.frozen
class Part:
    text: str
    carbons: int = 0
    element: str | None = None
    multiplier: int = 1
    is_exact: bool = True


@attrs.frozen
class Atoms:
    """What a name says of its formula."""

    carbons: int
    others: int
    """The atoms that are neither carbon nor hydrogen."""
    elements: frozenset[str]
    is_rough: bool
    """Whether the count of carbon atoms may be too high."""
    is_complete: bool
    """Whether the name leaves no room for more carbon atoms."""
    unread: tuple[str, ...]
    """The words that are no nomenclature."""


def _lists() -> dict[str, Any]:
    return load("words/nomenclature")


@cache
def _parts() -> dict[str, Part]:
    def listed(table: str) -> Iterator[tuple[str, str]]:
        return ((key, text) for key, texts in _lists()[table].items() for text in texts.split())

    parts = [Part(text) for text in _lists()["plain"].split()]
    parts += [Part(text, multiplier=int(key)) for key, text in listed("multipliers")]
    parts += [Part(text, carbons=int(key)) for key, text in listed("carbons")]
    parts += [Part(text, carbons=int(key), is_exact=False) for key, text in listed("roughly")]
    parts += [Part(text, element=key) for key, text in listed("elements")]
    return {part.text: part for part in parts}


@lru_cache(maxsize=4096)
def split(word: str) -> tuple[Part, ...] | None:
    """The fewest parts that spell a word in lower case, or None if it is no nomenclature."""
    if len(word) > _LONGEST_WORD:
        return None
    parts = _parts()
    best: dict[int, tuple[Part, ...]] = {0: ()}
    for end in range(1, len(word) + 1):
        starts = range(max(0, end - _LONGEST_PART), end)
        ways = [
            (*best[start], parts[word[start:end]]) for start in starts if start in best and word[start:end] in parts
        ]
        if ways:
            best[end] = min(ways, key=lambda way: (len(way), sum(part.carbons for part in way)))
    return best.get(len(word))


def is_chemical(word: str) -> bool:
    """Whether a word is built from the parts of chemical names. Short endings alone would spell "one" and "seal"."""
    return any(len(part.text) > 2 for part in split(word) or ())


def count_atoms(name: str) -> Atoms:
    """Count the atoms that a name shows. A multiplier counts for the next group or bracket alone, so this errs low."""
    carbons = others = 0
    used: list[Part] = []
    unread = []
    brackets, pending = [1], 1
    for token in re.findall(r"[a-z]+|[(\[{]|[)\]}]", re.sub("ylene ?glycol", "ylene diol", name.casefold())):
        if token in "([{":
            brackets.append(brackets[-1] * pending)
            pending = 1
        elif token in ")]}":
            brackets, pending = brackets[:-1] or [1], 1
        elif len(token) > 1:
            parts = split(_ABBREVIATED.get(token, token))
            if parts is None:
                unread.append(token)
            for part in _with_chains(parts or ()):
                used.append(part)
                carbons += brackets[-1] * pending * part.carbons
                others += brackets[-1] * pending * bool(part.element)
                pending = pending if part.text in _lists()["shapes"] else part.multiplier
    may_be_doubled = _lists()["may_be_doubled"].split()
    return Atoms(
        carbons=carbons,
        others=others,
        elements=frozenset(part.element for part in used if part.element),
        is_rough=bool(unread) or not all(part.is_exact for part in used),
        is_complete=not any(part.text in may_be_doubled for part in used),
        unread=tuple(unread),
    )


def _with_chains(parts: tuple[Part, ...]) -> Iterator[Part]:
    """Yield the parts, with a multiplier read as a chain where it is one, as in "hexadiene" and "hexa-1,5-diene"."""
    for part, following in zip(parts, (*parts[1:], None), strict=False):
        is_chain = part.multiplier > 4 and (following is None or following.multiplier > 1)
        yield Part(part.text, carbons=part.multiplier) if is_chain else part
