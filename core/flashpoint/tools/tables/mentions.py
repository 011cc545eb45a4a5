"""Finds the flammable liquids that a note, a comment or any other text names, so that none is passed over."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from flashpoint.base.notices import Notice, Severity
from flashpoint.base.words import without_accents, words
from flashpoint.specs.sources import Identity, Premix, Query, name_key
from flashpoint.tools.tables.lookups import Lookups

_WORD = re.compile(r"(?:\d+(?:,\d+)*-)*\w+(?:-\w+)*|[,;:.()/+]")
_ABBREVIATION_OR_CAS = re.compile(r"[A-Z][A-Za-z]{1,3}[A-Z]|\d{2,7}-\d\d-\d")
# All chosen by judgement.
_MOST_WORDS_IN_NAME = 5
_WORDS_OF_NEGATION = 3  # how far before a name "no" or "without" may stand
_MOST_CHARACTERS = 2000


class Mention(NamedTuple):
    name: str
    """As it is written."""
    liquid: Identity
    place: str
    severity: Severity

    def notice(self) -> Notice:
        text = (
            f"{self.place} names {self.name}, a flammable liquid that is not among the ingredients. If the product "
            "holds any, the result may be too high: list it with its amount."
        )
        return Notice("liquid-mentioned", text, self.severity)


class Scanner:
    """Only words that look like part of a chemical's name are looked up, as a look-up is slow."""

    def __init__(self, lookups: Lookups) -> None:
        self._lookups = lookups
        self._words = {key: re.compile(pattern) for key, pattern in words(__package__, "mentions").items()}
        self._found: dict[str, list[tuple[str, Identity]]] = {}

    def mentions(self, text: str, place: str, severity: Severity = "doubt") -> list[Mention]:
        return [Mention(name, liquid, place, severity) for name, liquid in self.liquids_in(text)]

    def liquids_in(self, text: str) -> list[tuple[str, Identity]]:
        if text not in self._found:
            found = list(self._scan(_WORD.findall(text[:_MOST_CHARACTERS])))
            # "2-(2-butoxyethoxy) ethanol" is one name, and does not name ethanol.
            if found and len(text.split()) <= _MOST_WORDS_IN_NAME and self._is_one_substance(text):
                whole = self._lookups.flammable_liquid(text)
                found = [(text, whole)] if whole else []
            self._found[text] = found
        return self._found[text]

    def _is_one_substance(self, text: str) -> bool:
        return not self._lookups.premix(Query(text)) and self._lookups.dossier(Query(text)) is not None

    def _is(self, kind: str, word: str) -> bool:
        return self._words[kind].fullmatch(without_accents(word).lower()) is not None

    def _scan(self, tokens: list[str]) -> Iterator[tuple[str, Identity]]:
        """Take the longest known name at each word, so that "benzyl alcohol" is not also "alcohol"."""
        may_name = [self._may_name(token) for token in tokens]
        start = 0
        while any(may_name[start:]):
            end = start
            while end < min(len(tokens), start + _MOST_WORDS_IN_NAME):
                if not (may_name[end] or self._is("part_of_name", tokens[end])):
                    break
                end += 1
            while end > start and not (
                any(may_name[start:end]) and self._is_one_substance(" ".join(tokens[start:end]))
            ):
                end -= 1
            name = " ".join(tokens[start:end])
            if name and self._is_meant(tokens, start, end) and (liquid := self._lookups.flammable_liquid(name)):
                yield name, liquid
            elif not name and "-" in tokens[start] and may_name[start]:
                yield from self._scan([*tokens[max(start - 1, 0) : start], *tokens[start].split("-")])
            start = max(end, start + 1)

    def _may_name(self, token: str) -> bool:
        pieces = (token, *token.split("-")) if "-" in token else (token,)
        return any(_ABBREVIATION_OR_CAS.fullmatch(piece) or self._is("name", piece) for piece in pieces)

    def _is_meant(self, tokens: list[str], start: int, end: int) -> bool:
        """Not if it is denied, or is only the name of a class, as in a column of functions."""
        before = tokens[max(start - _WORDS_OF_NEGATION, 0) : start]
        after = tokens[end] if end < len(tokens) else ""
        for count in range(1, len(before) + 1):
            if self._is("denial_before", " ".join(before[-count:])):
                return False
        if self._is("denial_after", after):
            return False
        if self._is("class_name", " ".join(tokens[start:end])):
            return any(self._is("holding", word) for word in (*before[-1:], after))
        return True


def unaccounted(
    mentions: Iterable[Mention], ingredients: Iterable[Query], lookups: Lookups, premixes: Mapping[str, Premix]
) -> list[Mention]:
    """Those whose liquid is neither an ingredient nor a part of one. Each is given once."""
    held: set[str | None] = set()
    seen = set()
    waiting = list(ingredients)
    while waiting:
        query = waiting.pop()
        if query in seen:
            continue
        seen.add(query)
        if premix := premixes.get(name_key(query.name)) or lookups.premix(query):
            waiting += [part if isinstance(part, Query) else Query(part) for part in premix.parts]
        elif dossier := lookups.dossier(query):
            held.add(_kind(dossier.identity))
    by_kind: dict[str, Mention] = {}
    for mention in sorted(mentions, key=lambda mention: mention.severity != "doubt"):
        by_kind.setdefault(_kind(mention.liquid), mention)
    return [mention for kind, mention in by_kind.items() if kind not in held]


def _kind(identity: Identity) -> str:
    """Isomers that share a name, as the xylenes do, are of one kind."""
    if identity.is_mixture:
        return identity.key
    return re.sub(r"^[omp]-", "", identity.name) if re.match("[omp]-", identity.name) else identity.key
