"""The value that follows a label, such as "Flash point"."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flashpoint.plugin import ZERO_CELSIUS
from flashpoint.text import FoundTemperature, find_temperatures
from flashpoint_sheets.document.lines import Line, Word
from flashpoint_sheets.languages import pattern

CELL_START = r"(?:^|\t|: |- |[\w)]\. )[^a-z\t]{0,8}(?:\w\) ?)?"
# In two columns, the next property may follow on the same line.
_NEXT_LABEL = pattern(
    r"\b(?:<properties.flash_point>|<properties.boiling_point>|<properties.melting_point>|<properties.other>|ph\b)"
    r"|(?<=[\t.] |.\t)(?:<properties.density>|<properties.solubility>|<properties.voc>)"
)
_WRAPPED_LINE = 1.5  # in heights of a line: the most between two lines of one value
_NARROWEST_VALUE = 4.0  # likewise: the least room between two labels; chosen by judgement
_CONDITIONS = re.compile(
    r"(?:@|\b(?:at|a|bij)\b(?= ?2[05])|\bbei\b) ?[\d.,]+ ?°? ?[a-z]*|\.{2,}|\b(?:(?:astm ?)?d|iso|din|ip)[ -]?\d+"
    # The next column's figure must not take the unit before it.
    r"|(?:(?<=\d °[cf])|(?<=\d°[cf]))\t[<>≤≥]=? ?[\d.,]+(?=\t|$)"
)
# That of a footnote, or what a wrong font or encoding makes of the degree sign.
_MARK = re.compile(r"(?<=\d)(\*+| ?[^\w\s°()\[\]/,;:.-](?= ?°?[cf]\b)| ?a(?=°))( ?°? ?[cf]?)")


class Value(NamedTuple):
    """What follows a label, as printed and in plain lower case."""

    text: str
    plain: str


class Field(NamedTuple):
    label: str
    beside: Value
    below: Value
    """The next line, where a value may wrap or stand by itself."""
    above: Value
    """The line before, if it leaves the label's column empty, as the first line of a taller cell does."""

    @property
    def plain(self) -> str:
        return self.beside.plain if re.search(r"\w", self.beside.plain) else self.below.plain


def fields(lines: Sequence[Line], label: str, *, starts_cell: bool = True) -> Iterator[Field]:
    """Yield what follows the label, a template for `pattern`, on each line that has it."""
    labelled = pattern(rf"{CELL_START}(?:{label})" if starts_cell else label)
    for number, line in enumerate(lines):
        if match := labelled.search(line.plain):
            words = label_words(line, match.end())
            # On a page of two columns, the label's own ends where the next label starts. That may wrap around the line.
            right = _label_around(lines, number, words[-1].right)
            beside = _value_after(line.between(-math.inf, right), match.end(), label)
            if others := line.words_in(match.end() + len(beside.plain), len(line.plain)):
                right = min(right, others[0].left - line.height)
            above, below = (neighbour(lines, number, step).between(words[0].left, right) for step in (-1, 1))
            if not is_second_line(above, line, words[-1].right):
                above = line.with_words([])
            yield Field(match[0], beside, _value_after(below, 0), _value_after(above, 0))


def _label_around(lines: Sequence[Line], number: int, left: float) -> float:
    """Return where the first label beyond `left` starts, of those that are half a line above or below. inf if none."""
    line = lines[number]
    level = (each for each in lines[max(number - 1, 0) : number + 2] if 0 < abs(each.y - line.y) < line.height)
    cells = (
        each.words_in(*found.span())[0]
        for each in level
        for found in _NEXT_LABEL.finditer(each.plain)
        if each.plain[: found.start()][-1:] in ("", "\t")
    )
    return min((each.left for each in cells if each.left > left + _NARROWEST_VALUE * line.height), default=math.inf)


def label_words(line: Line, end: int) -> list[Word]:
    """Return the words of a label that ends here, from the start of its cell."""
    return line.words_in(line.plain.rfind("\t", 0, end - 1) + 1, end)


def neighbour(lines: Sequence[Line], number: int, step: int) -> Line:
    """Return the line so many above or below, or an empty one."""
    return lines[number + step] if 0 <= number + step < len(lines) else lines[number].with_words([])


def is_second_line(other: Line, line: Line, label_right: float) -> bool:
    """Tell whether a line is close to a label's, and has words only beyond the label."""
    is_close = other.page == line.page and abs(other.y - line.y) <= _WRAPPED_LINE * line.height
    return is_close and bool(other.words) and other.words[0].left >= label_right


def _value_after(line: Line, start: int, own_label: str = "") -> Value:
    """Return the text up to the next label. A value may repeat its own, as in "Flash point: No flash point"."""
    following = next(
        (each for each in _NEXT_LABEL.finditer(line.plain, start) if not pattern(own_label).fullmatch(each[0])), None
    )
    end = following.start() if following else len(line.plain)
    return Value(line.text[start:end], line.plain[start:end])


def tidy(text: str) -> str:
    return " ".join(text.split()).lstrip(" :;.,·•").rstrip(" :;,")[:200]


def without_conditions(plain: str) -> str:
    """Blank out a test's conditions, such as "at 20 °C" or its standard, and stray marks. The text stays as long."""
    plain = _MARK.sub(lambda found: found[2].ljust(len(found[0])), plain)
    return _CONDITIONS.sub(lambda found: " " * len(found[0]), plain)


def temperatures_in(plain: str) -> list[FoundTemperature]:
    return find_temperatures(without_conditions(plain))


def temperatures(lines: Sequence[Line], label: str) -> Iterator[FoundTemperature]:
    """Yield the first temperature beside each such label."""
    for field in fields(lines, label):
        yield from temperatures_in(field.beside.plain)[:1]


def celsius(kelvin: float) -> float:
    return round(kelvin - ZERO_CELSIUS, 1)
