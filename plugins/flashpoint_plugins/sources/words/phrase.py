"""A name as a row of words, which remembers where its punctuation parted them."""

import re
from collections.abc import Iterable
from functools import lru_cache

import attrs

from flashpoint_plugins.sources._data import compile_words, load

_WORD = re.compile(r"(?:[^\W_]|[%&<])+")
# A comma between locants does not part words, and neither does the bracket of "bis(2-ethylhexyl)".
_PARTING = re.compile(r"[+;|:/\\]|,\s|\s[-–—]\s|\s[(\[]|[)\]]\s")
_OPENS_GROUP = re.compile(r"(poly|bis|tris|di|tri|yl|[oy\d])$")
_INNERMOST_GROUP = re.compile(r"\([^()]*\)")
_PLAIN_START = re.compile(r"(?:[a-z0-9 ](?![?*{]))+")


@attrs.frozen
class Phrase:
    words: tuple[str, ...]
    offsets: tuple[int, ...]
    """Where each word starts in the name."""
    gaps: tuple[str, ...]
    """What stands before each word."""

    @property
    def text(self) -> str:
        return " ".join(self.words)

    def matches(self, patterns: Iterable[str]) -> list[range]:
        """The places of the words that each match covers. Matches of different patterns may overlap."""
        text, found = self.text, []
        for pattern in [each for start, each in _with_first_letters(tuple(patterns)) if start in text]:
            for match in compile_words((pattern,)).finditer(text):
                if matched := match[0].split():
                    first = len(text[: match.start()].split())
                    found.append(range(first, first + len(matched)))
        return found

    def covered(self, patterns: Iterable[str]) -> set[int]:
        return {place for places in self.matches(patterns) for place in places}

    def is_parted(self, place: int) -> bool:
        """Whether a new part of the name starts at this word. The two ends of the name count too."""
        if place in (0, len(self.words)):
            return True
        before, gap, word = self.words[place - 1], self.gaps[place], self.words[place]
        if {before, word} & set(load("words/leftovers")["joining"]) or _PARTING.search(gap):
            return True
        if gap == ",":
            return len(before) > 1 and not before.isdigit()
        return gap in ("(", "[") and not _OPENS_GROUP.search(before)

    def stands_alone(self, places: range) -> bool:
        return self.is_parted(places.start) and self.is_parted(places.stop)

    def parts(self) -> list[range]:
        cuts = [place for place in range(len(self.words) + 1) if self.is_parted(place)]
        return list(map(range, cuts, cuts[1:]))


@lru_cache(maxsize=1024)
def _with_first_letters(patterns: tuple[str, ...]) -> list[tuple[str, str]]:
    return [(_first_letters(pattern), pattern) for pattern in patterns]


@lru_cache(maxsize=8192)
def _first_letters(pattern: str) -> str:
    """Return the letters that every match starts with. Looking for them spares compiling most patterns."""
    outside_groups, count = pattern, 1
    while count:
        outside_groups, count = _INNERMOST_GROUP.subn("", outside_groups)
    start = _PLAIN_START.match(pattern)
    return start[0] if start and "|" not in outside_groups and "\\(" not in pattern else ""


@lru_cache(maxsize=1024)
def phrase(name: str) -> Phrase:
    """Split a name into the words that `as_words` gives, but without cutting a long one short."""
    text = name.casefold()
    found = list(_WORD.finditer(text))
    ends = [0, *(match.end() for match in found)]
    return Phrase(
        words=tuple(match[0] for match in found),
        offsets=tuple(match.start() for match in found),
        gaps=tuple(text[end : match.start()] for end, match in zip(ends, found, strict=False)),
    )
