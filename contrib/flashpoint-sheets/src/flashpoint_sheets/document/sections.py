"""The sections of each sheet in a file, and the lines that are only a page's header or footer."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from flashpoint_sheets.document.headings import HAS_CAS, heading_of, headings_of
from flashpoint_sheets.document.lines import Line
from flashpoint_sheets.languages import languages, pattern

_TITLE_AFTER_SENTENCE = re.compile(r"[a-z]\. (?=(?:SECTION )?\d\d?[.:] [A-Z]{4}[^a-z]*$)")
_PAGE_NUMBER = pattern(r"\b<language.page>\W{0,3}(?:n\. )?\d|^\W*\d\d? ?(?:/|of) ?\d\d?\W*$|\(<language.continued>\b")
_LIKE_A_HEADING = re.compile(r"\W*(?:\d\d?\. )?(?:[^\W\d]+ )?\d\d?[.:]? [^\W\d]{4}[^\d]*$")
_OPENING = ("identification", "hazards", "composition")

# All chosen by judgement.
_MARGIN_LINES = 10  # a page's header and footer are sought among so many lines at its top and at its foot
_PICTURE_LINES = 6  # a gap of so many line heights may hold a table that is a picture
_FEWEST_WORDS_OF_PROSE = 300
_LEAST_COMMON_WORDS = 0.04  # the share of its language's commonest words that any sheet has
_ENOUGH_SECTIONS = 6  # a sheet with so many known titles is in a known language, among others perhaps
_FEWEST_HEADINGS = 3


class Sections(dict[str, list[Line]]):
    """The lines under each title. What comes before the first title counts as identification."""

    may_hide_table = False
    """Whether the section on composition has a gap that could hold a picture."""

    def lines(self, *kinds: str) -> list[Line]:
        return [line for kind in kinds for line in self.get(kind, [])]


def _title_apart(line: Line) -> list[Line]:
    """Split off a title in capitals that has run on after a sentence, as in text copied from a PDF."""
    if match := _TITLE_AFTER_SENTENCE.search(line.text):
        count = sum(start < match.end() for start in line.starts)
        if heading_of(title := line.with_words(line.words[count:])):
            return [line.with_words(line.words[:count]), title]
    return [line]


def split_into_sheets(lines: Sequence[Line]) -> list[Sections]:
    """Return the sections of each sheet in the file. A kit has several, and so has a sheet in two languages."""
    lines = [part for line in lines for part in _title_apart(line)]
    headings = headings_of(lines)
    places = [*headings, len(lines)]
    sheets = [Sections(identification=list(lines[: places[0]]))]
    for start, end in pairwise(places):
        kind, _, length = headings[start]
        if kind in _OPENING and "physical" in sheets[-1] and sheets[-1].keys() & {"composition", "first_aid"}:
            sheets.append(Sections())
        sheets[-1].setdefault(kind, []).extend(lines[start + length : end])
        if kind == "composition":
            sheets[-1].may_hide_table |= any(
                upper.page != lower.page or lower.y - upper.y > _PICTURE_LINES * upper.height
                for upper, lower in pairwise(lines[start : end + 1])
            )
    # A list of the sections that were revised does not start another sheet.
    return [
        sheets[0],
        *(each for each in sheets[1:] if "hazards" in each and each.keys() & {"composition", "physical"}),
    ]


def is_in_other_language(lines: Sequence[Line], sections: Sections) -> bool:
    """Tell whether the prose, or else most of the numbered headings, is in none of the languages that are read."""
    if len(sections) >= _ENOUGH_SECTIONS or "composition" in sections:
        return False
    headings = [place for place, line in enumerate(lines) if _LIKE_A_HEADING.match(line.plain)]
    # The numbered rows of a table have a CAS number each.
    with_cas = sum(
        any(HAS_CAS.search(line.plain) for line in lines[start:end]) for start, end in pairwise([*headings, len(lines)])
    )
    known = sum(bool(heading_of(lines[place])) for place in headings)
    if len(headings) >= _FEWEST_HEADINGS and 2 * max(known, with_cas) < len(headings):
        return True
    words = Counter(word for line in lines for word in re.findall(r"[^\W\d]+", line.plain))
    common = max(sum(words[word] for word in each["language"]["common"].split("|")) for each in languages())
    prose = sum(len(line.words) for line in lines if not re.search(r"\d", line.plain))
    return prose >= _FEWEST_WORDS_OF_PROSE and common < _LEAST_COMMON_WORDS * words.total()


def headers_and_footers(lines: Sequence[Line]) -> set[Line]:
    """Return the lines at the edge of a page that other pages repeat, whatever their numbers."""
    pages: dict[int, list[Line]] = defaultdict(list)
    for line in lines:
        pages[line.page].append(line)
    edges = [edge[:_MARGIN_LINES] for page in pages.values() for edge in (page, page[::-1])]
    keys = {line: re.sub(r"[\d\s]+", "", line.plain) for edge in edges for line in edge}
    places: dict[str, list[Line]] = defaultdict(list)
    for line, key in keys.items():
        places[key].append(line)

    def is_repeated(line: Line) -> bool:
        # A text has no fixed height of page.
        slack = math.inf if line.height == 1 else 2 * line.height
        others = {other.page for other in places[keys[line]] if abs(other.y - line.y) < slack}
        return len(others) >= max(2, len(pages) // 3)

    found = set()
    for edge in edges:
        for index, line in enumerate(edge):
            if HAS_CAS.search(line.plain) or heading_of(line):
                break
            if is_repeated(line) or _PAGE_NUMBER.search(line.plain):
                found.add(line)
            elif index > 1 and not found.intersection(edge[index - 2 : index]):
                break
    return found | {line for line in lines if _PAGE_NUMBER.search(line.plain) and not HAS_CAS.search(line.plain)}
