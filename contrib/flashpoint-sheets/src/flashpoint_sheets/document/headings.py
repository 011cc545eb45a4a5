"""The headings of a sheet. They are known by their titles, since older forms number the sections differently."""

import difflib
import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from flashpoint.text import CAS_PATTERN
from flashpoint_sheets.document.lines import Line
from flashpoint_sheets.languages import entries, pattern

KINDS = ("composition", "hazards", "identification", "first_aid", "fire", "physical", "transport", "other")
HAS_CAS = re.compile(rf"{CAS_PATTERN}(?!\d)")
_NUMBERS = {
    word: number
    for words in (
        "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi",
        "one two three four five six seven eight nine",
    )
    for number, word in enumerate(words.split(), 1)
}
_NUMBER = re.compile(rf"(?<!\d)(?<!\d[.,])(\d\d?)(?:\.0)?(?![.,]?\d| ?%)|\b({'|'.join(_NUMBERS)})\b")
# What may stand before the number: a line's code or a scanned frame, and the word "section".
_LEAD = r"(?:[a-z]?\d\d?|[ijl]{0,3})(?P<word><language.section>|ection)?"
_COMPOSITION_ALONE = r"<starts.composition>\w{0,3}?(?:informa|angaben|dataon).{0,40}$"
_ORDER_OF_GHS = {1: "identification", 2: "hazards", 3: "composition", 4: "first_aid", 5: "fire", 9: "physical"}
_LAST_SECTION = 16
# Chosen by judgement: how far into its line a heading's number may stand, and how like a title a misspelt one is.
_LONGEST_LEAD = 45
_LIKENESS = 0.85


class Heading(NamedTuple):
    kind: str
    number: int | None
    length: int = 1
    """In lines."""


def _letters(plain: str) -> str:
    return re.sub(r"[\W_]+", "", plain.replace("ß", "ss"))


@cache
def _titles() -> dict[str, str]:
    """Return the kind of section for the letters of each full title."""
    return {_letters(title): kind for kind in KINDS for title in entries(f"titles.{kind}")}


def _kind_by_start(letters: str) -> str | None:
    full = (kind for title, kind in _titles().items() if letters.startswith(title))
    return next(full, None) or next((kind for kind in KINDS if pattern(f"<starts.{kind}>").match(letters)), None)


def _kind_by_likeness(letters: str) -> str | None:
    close = difflib.get_close_matches(letters, _titles(), n=1, cutoff=_LIKENESS)
    return _titles()[close[0]] if close else None


def _numbers_in(line: Line) -> Iterator[tuple[int, bool, str]]:
    """Yield each number that may be a section's, whether the word "section" leads it, and what follows it."""
    for match in _NUMBER.finditer(line.plain, 0, _LONGEST_LEAD):
        number = int(match[1]) if match[1] else _NUMBERS[match[2]]
        if number > _LAST_SECTION and number % 11 == 0:
            number //= 11  # Bold type is sometimes made by printing a digit twice.
        if 0 < number <= _LAST_SECTION and (lead := pattern(_LEAD).fullmatch(_letters(line.plain[: match.start()]))):
            yield number, bool(lead["word"]), line.plain[match.end() : match.end() + 120]


def heading_of(line: Line, below: Line | None = None, *, expected: int = 0) -> Heading | None:
    """Return the heading that starts on this line. With the `expected` number, its title may be broken."""
    if HAS_CAS.search(line.plain):
        return None
    for number, has_word, title in _numbers_in(line):
        letters, length = _letters(title), 1
        if not letters and below and (has_word or number == expected) and not HAS_CAS.search(below.plain):
            letters, length = _letters(below.plain[:120]), 2
        if kind := _kind_by_start(letters) or (number == expected and _kind_by_likeness(letters)):
            return Heading(kind, number, length)
        if number == expected and has_word and not re.search(r"[,)]|[a-z]\.$", title) and not line.text.islower():
            return Heading(_ORDER_OF_GHS.get(number, "other"), number)
    letters = _letters(line.plain.split("\t")[0])
    kind = _titles().get(letters) or ("composition" if pattern(_COMPOSITION_ALONE).match(letters) else None)
    return Heading(kind, None) if kind and ":" not in line.plain.rstrip(":") else None


def headings_of(lines: Sequence[Line]) -> dict[int, Heading]:
    """Return the headings by the places of their lines, without subheadings and references to other sections."""
    found, last = {}, 0
    for place, line in enumerate(lines):
        if heading := heading_of(line, lines[place + 1] if place + 1 < len(lines) else None, expected=last + 1):
            found[place], last = heading, heading.number or last
    numbered = [(place, heading.number) for place, heading in found.items() if heading.number]
    for (_, before), (place, number), (_, after) in zip(numbered, numbered[1:], numbered[2:], strict=False):
        if after == before + 1 and number not in (before, after):
            del found[place]
    # Section 15 may have a subheading on composition.
    kinds = {heading.kind for heading in found.values() if heading.number}
    return {place: heading for place, heading in found.items() if heading.number or heading.kind not in kinds}
