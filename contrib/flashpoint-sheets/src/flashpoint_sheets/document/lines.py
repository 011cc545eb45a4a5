"""Lines of words with their positions, which is what a PDF and a text both become."""

import csv
import math
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from flashpoint import text as grammar
from flashpoint_sheets import limits

# Gaps between words, in heights of the line. A space is 0.25 to 0.55 wide. Tuned on real sheets.
_CELL_GAP = 0.7
_TOUCHING = 0.06
# A typewriter's space is as wide as its letters, so a gap between cells must also exceed this many letters.
_CELL_GAP_LETTERS = 1.2
# The parts of a range such as "10  -  30" may be set this far apart.
_RANGE_GAP = 3.0
# A text is laid out as a typewriter would, with a tab stop wider than any cell.
_CHARACTER_WIDTH = 0.5
_LINE_SPACING = 1.2
_LONGEST_LINE = 2_000
_TAB_CHARACTERS = _LONGEST_LINE + 2

# What PDFs print in place of plain signs, beyond those that `flashpoint.text` knows.
_SIGNS = str.maketrans(
    dict.fromkeys("\xad\x02\ufffe÷", "-")
    | dict.fromkeys("¹²³†‡", "*")
    | dict.fromkeys("\x00\x1b\x9b\u200b\ufeff", " ")
    | {"⁰": "°", "™": "", "℠": ""}
)
_WITHOUT_ACCENTS = str.maketrans("áàâäãéèêëíìîïóòôöõúùûüñç´`", "aaaaaeeeeiiiiooooouuuunc''")
_COMPARISONS = frozenset(["<", ">", "≤", "≥", "<=", ">="])
_CAS = re.compile(grammar.CAS_PATTERN)
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")
_NUMERIC = re.compile(r"[<>≤≥=]*[\d.,]+%?|[<≤]=?")


class Word(NamedTuple):
    left: float
    right: float
    text: str
    order: int = 0
    """Its place in the order in which the file holds its words, where a cell's words are usually together."""


class Line:
    """`text` has a tab between cells. `plain` is the same in lower case without accents, and as long."""

    __slots__ = ("height", "page", "plain", "starts", "text", "words", "y")

    def __init__(self, words: Iterable[Word], *, y: float, height: float, page: int) -> None:
        self.words, self.y, self.height, self.page = list(words), y, height, page
        self.starts: list[int] = []
        text, right = "", 0.0
        for index, word in enumerate(self.words):
            if index:
                gap = (word.left - right) / height
                is_wide = gap > _CELL_GAP and word.left - right > _CELL_GAP_LETTERS * _letter_width(self.words)
                if is_wide and not self._continues_amount(index, gap):
                    text += "\t"
                elif abs(gap) > _TOUCHING:
                    text += " "
            self.starts.append(len(text))
            text += word.text
            right = word.right
        self.text = text[:_LONGEST_LINE]
        plain = self.text.replace("İ", "I").lower()
        self.plain = plain if plain.isascii() else plain.translate(_WITHOUT_ACCENTS)

    def _continues_amount(self, index: int, gap: float) -> bool:
        words = self.words
        if words[index - 1].text in _COMPARISONS:
            ends_name = words[index - 2].text.endswith(",")  # as "cyclics, <" does where it wraps
            return words[index].text[0] in "0123456789.," and not (ends_name or _CAS.match(words[index].text))
        dash = index if words[index].text == "-" else index - 1
        if gap > _RANGE_GAP or words[dash].text != "-" or not 0 < dash < len(words) - 1:
            return False
        return bool(_NUMERIC.fullmatch(words[dash - 1].text) and _NUMERIC.fullmatch(words[dash + 1].text))

    def with_words(self, words: Iterable[Word]) -> "Line":
        return Line(words, y=self.y, height=self.height, page=self.page)

    def words_in(self, start: int, end: int) -> list[Word]:
        """Return the words that reach into `text[start:end]`."""
        placed = zip(self.starts, self.words, strict=True)
        return [word for first, word in placed if first < end and first + len(word.text) > start]

    def between(self, left: float, right: float = math.inf) -> "Line":
        """Return the line of those cells that end after `left` and start before `right`."""
        cells = (self.words_in(*cell.span()) for cell in re.finditer(r"[^\t]+", self.text))
        return self.with_words(
            word for cell in cells if cell[-1].right > left and cell[0].left < right for word in cell
        )

    @property
    def shown(self) -> str:
        return self.text.replace("\t", "  ")[:200]


def _letter_width(words: Sequence[Word]) -> float:
    sample = words[:5]
    return sum(word.right - word.left for word in sample) / sum(len(word.text) for word in sample)


def normalise(text: str) -> str:
    """Write each dash, degree sign and comparison in one way."""
    return text if text.isascii() and text.isprintable() else grammar.normalise(text.translate(_SIGNS))


def lines_of_text(text: str) -> list[Line]:
    if len(text) > limits.MOST_CHARACTERS:
        raise limits.too_large(f"more than {limits.MOST_CHARACTERS:,} characters")
    text = normalise(_COLOUR_CODE.sub("", text)).replace("|", "\t")
    delimiter = _delimiter_of(text.splitlines())
    lines = []
    for page, page_text in enumerate(text.split("\f")):
        for number, line in enumerate(part for whole in page_text.splitlines() for part in _wrapped(whole)):
            if delimiter:
                line = "\t".join(next(csv.reader([line], delimiter=delimiter), []))
            if words := list(_typed_words(line)):
                lines.append(Line(words, y=number * _LINE_SPACING, height=1.0, page=page))
            if len(lines) > limits.MOST_LINES:
                raise limits.too_large(f"more than {limits.MOST_LINES:,} lines")
    return lines


def _delimiter_of(lines: Sequence[str]) -> str | None:
    """Return the mark between cells, if most lines have a CAS number as a cell of its own, as in a CSV file."""
    for mark in ";,":
        rows = [line for line in lines if mark in line and any(_CAS.fullmatch(c.strip('"')) for c in line.split(mark))]
        if rows and 2 * len(rows) >= sum(bool(line.strip(" ,;")) for line in lines):
            return mark
    return None


def _wrapped(line: str) -> list[str]:
    """Split a line that is too long, as a whole paragraph may come as one."""
    return textwrap.wrap(line, _LONGEST_LINE, break_on_hyphens=False) if len(line) > _LONGEST_LINE else [line]


def _typed_words(line: str) -> Iterator[Word]:
    for stop, cell in enumerate(line.split("\t")):
        for match in re.finditer(r"\S+", cell):
            start, end = (stop * _TAB_CHARACTERS + place for place in match.span())
            yield Word(start * _CHARACTER_WIDTH, end * _CHARACTER_WIDTH, match[0])
