"""The value that follows a label, such as "Flash point"."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flashpoint.plugin import ZERO_CELSIUS
from flashpoint.text import FoundTemperature, find_temperatures
from flashpoint_sheets.document.lines import Line
from flashpoint_sheets.languages import pattern

CELL_START = r"(?:^|\t|: |- |[\w)]\. )[^a-z\t]{0,8}(?:\w\) ?)?"
# In two columns, the next property may follow on the same line.
_NEXT_LABEL = pattern(
    r"\b(?:<properties.flash_point>|<properties.boiling_point>|<properties.melting_point>|<properties.other>|ph\b)"
    r"|(?<=[\t.] |.\t)(?:<properties.density>|<properties.solubility>|<properties.voc>)"
)
_CONDITIONS = re.compile(r"(?:@|\b(?:at|a|bij)\b(?= ?2[05])|\bbei\b) ?[\d.,]+ ?°? ?[a-z]*|\.{2,}")
_MARK = re.compile(r"(?<=\d)(\*+)( ?°? ?[cf]?)")


class Value(NamedTuple):
    """What follows a label, as printed and in plain lower case."""

    text: str
    plain: str


class Field(NamedTuple):
    label: str
    beside: Value
    below: Value
    """The next line, where a value may wrap or stand by itself."""

    @property
    def plain(self) -> str:
        return self.beside.plain if re.search(r"\w", self.beside.plain) else self.below.plain


def fields(lines: Sequence[Line], label: str, *, starts_cell: bool = True) -> Iterator[Field]:
    """Yield what follows the label, a template for `pattern`, on each line that has it."""
    labelled = pattern(rf"{CELL_START}(?:{label})" if starts_cell else label)
    for number, line in enumerate(lines):
        if match := labelled.search(line.plain):
            below = Value("", "")
            if number + 1 < len(lines):
                # In a page's second column, the words to the left of the label belong to the first.
                left = line.words_in(match.start(), match.end())[0].left - 2 * line.height
                next_line = lines[number + 1]
                words = [word for word in next_line.words if word.right > left or not match.start()]
                below = _value_after(next_line.with_words(words), 0)
            yield Field(match[0], _value_after(line, match.end(), label), below)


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
    """Blank out a test's conditions, such as "at 20 °C", and the marks of footnotes. The text stays as long."""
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
