"""The one rule for text that a reader did not use: if it names a flammable liquid or holds a figure, it is a doubt."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from flashpoint.base.errors import InputError
from flashpoint.base.notices import Notice, Severity
from flashpoint.base.words import without_accents, words
from flashpoint.specs.sources import Identity, Query
from flashpoint.substances.lookups import Lookups
from flashpoint.text import CAS_PATTERN, Amount, find_strengths, find_temperature, normalise

_WORD = re.compile(r"(?:\d+(?:,\d+)*-)*\w+(?:-\w+)*|[,;:.()/+]")
_ABBREVIATION_OR_CAS = re.compile(rf"[A-Z][A-Za-z]{{1,3}}[A-Z]|{CAS_PATTERN}")
_HAS_WORD = re.compile(rf"[^\W\d]{{3}}|{CAS_PATTERN}")
_ADVICE = "If the product holds a solvent that is not listed, the result may be too high: list it with its amount."

# All chosen by judgement.
_MOST_WORDS_IN_NAME = 5
_WORDS_OF_NEGATION = 3  # how far before a name "no" or "without" may stand
_MOST_CHARACTERS = 2000
_TRACE_PERCENT = 1.0  # up to here, a share is that of an impurity or a stabiliser
_PURITY_PERCENT = 90.0


class Remark(NamedTuple):
    """Text beside a mixture that is none of its rows, such as a note, a comment or a footnote.

    Attributes
    ----------
    text : str
    place : str
        The start of a sentence, such as "A comment in line 7".
    severity : {"doubt", "warning"}
        A warning is for a title or an id, which says what a product is for as often as what it holds.
    """

    text: str
    place: str
    severity: Severity = "doubt"


class UnusedText:
    """Only words that look like part of a chemical's name are looked up, as a look-up is slow."""

    def __init__(self, lookups: Lookups) -> None:
        self._lookups = lookups
        self._words = words(__package__, "unused")
        self._found: dict[str, list[tuple[str, Identity]]] = {}

    def is_telling(self, text: str) -> bool:
        has_ingredient = _HAS_WORD.search(text) and (self._liquids_in(text) or self._shares_in(text))
        return bool(has_ingredient) or self._gives_test(text)

    def notices(self, remarks: Iterable[Remark], *, held: Iterable[Identity], shares: Sequence[Amount]) -> list[Notice]:
        """Return one notice for each liquid that is not `held`, and for each remark with none of these `shares`."""
        told, notices = set(map(_kind, held)), []
        stated = {share.converted()[:2] for share in shares}
        for text, place, severity in sorted(remarks, key=lambda remark: remark.severity != "doubt"):
            liquids = {_kind(liquid): name for name, liquid in self._liquids_in(text)}
            new = [name for kind, name in liquids.items() if kind not in told]
            found = [f"names {name}, a flammable liquid that is not among the ingredients" for name in new]
            told.update(liquids)
            if not found and severity == "doubt":
                unused = [share for share in self._shares_in(text) if share[:2] not in stated]
                found = [f"gives {share} of something, which is not used" for share in unused[:1]]
                found += ["gives a flash point, which is not used"] * (not found and self._gives_test(text))
            notices += [Notice("liquid-mentioned", f"{place} {what}. {_ADVICE}", severity) for what in found]
        return notices

    def _gives_test(self, text: str) -> bool:
        label = re.search(self._words["flash_point"], without_accents(text[:_MOST_CHARACTERS]).lower())
        found = find_temperature(label.string[label.end() :]) if label else None
        return found is not None and found[0].bound != ">"

    def _shares_in(self, text: str) -> list[Amount]:
        """List the shares that may be those of something in the product."""
        plain = normalise(text[:_MOST_CHARACTERS])
        try:
            found = list(find_strengths(plain))
        except InputError:
            return []
        folded = without_accents(plain).lower()
        if not found or re.search(self._words["of_something_else"], folded):
            return []
        if found[0][1].start and not (re.search(self._words["of_composition"], folded) or self._liquids_in(text)):
            return []
        shares = (share.converted() for share, _ in found if not (share.unit and share.unit.is_of_ethanol))
        return [share for share in shares if share.high > _TRACE_PERCENT and share.low < _PURITY_PERCENT]

    def _liquids_in(self, text: str) -> list[tuple[str, Identity]]:
        if text not in self._found:
            found = list(self._scan(_WORD.findall(text[:_MOST_CHARACTERS])))
            # "2-(2-butoxyethoxy) ethanol" is one name, and does not name ethanol.
            if found and len(text.split()) <= _MOST_WORDS_IN_NAME and self._is_one_substance(text):
                whole = self._lookups.flammable_liquid(text)
                found = [(text, whole)] if whole else []
            self._found[text] = found
        return self._found[text]

    def _is_one_substance(self, text: str) -> bool:
        return not self._lookups.premix(Query(text)) and self._lookups.identity(Query(text)) is not None

    def _is(self, kind: str, word: str) -> bool:
        return re.fullmatch(self._words[kind], without_accents(word).lower()) is not None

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


def _kind(identity: Identity) -> str:
    """Isomers that share a name, as the xylenes do, are of one kind."""
    if identity.is_mixture:
        return identity.key
    return re.sub(r"^[omp]-", "", identity.name) if re.match("[omp]-", identity.name) else identity.key
