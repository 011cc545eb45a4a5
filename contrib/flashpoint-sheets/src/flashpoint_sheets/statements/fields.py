"""The value that follows a label, such as "Flash point"."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flashpoint.plugin import ZERO_CELSIUS
from flashpoint.text import find_temperature
from flashpoint_sheets.document.lines import Line

CELL_START = r"(?:^|\t|: |- )[^a-z\t]{0,8}(?:\w\) ?)?"
FLASH_POINT = (
    r"(?:flash[ -]?(?:points?|pt\b\.?)|point d' ?eclair|point eclair|punto de (?:inflama\w+|destello)|"
    r"flammpunkt)(?: (?:and|&) method)?"
)
BOILING_POINT = (
    r"(?:initial )?boiling (?:point|range|pt)|point (?:initial )?d'ebullition|punto (?:inicial )?de ebullicion|siede\w+"
)
# In two columns, the next property may follow on the same line.
_NEXT_LABEL = re.compile(
    rf"\b(?:{FLASH_POINT}|{BOILING_POINT}|auto\W?ig|(?:upper|lower) (?:expl|flam)|flammab\w+ lim|explosi\w+ lim|"
    rf"[lu]el\b|"
    r"vapou?r (?:pres|dens)|decomposition|evaporation|partition|viscosity|melting|freezing|flammability|molecular|"
    r"specific grav|odou?r\b|colou?r\b|taste|ph\b|solubility|fire point|pour point)"
)


class Value(NamedTuple):
    """What follows a label, as printed and in plain lower case."""

    text: str
    plain: str


class Field(NamedTuple):
    beside: Value
    below: Value
    """The next line, where a value may wrap or stand by itself. Empty if that has a label of its own."""

    @property
    def plain(self) -> str:
        return self.beside.plain if re.search(r"\w", self.beside.plain) else self.below.plain


def fields(lines: Sequence[Line], label: str, *, starts_cell: bool = True) -> Iterator[Field]:
    pattern = re.compile(rf"{CELL_START}(?:{label})" if starts_cell else label)
    for number, line in enumerate(lines):
        if match := pattern.search(line.plain):
            below = Value("", "")
            if number + 1 < len(lines):
                # In a page's second column, the words to the left of the label belong to the first.
                left = line.words_in(match.start(), match.end())[0].left - 2 * line.height
                next_line = lines[number + 1]
                words = [word for word in next_line.words if word.right > left or not match.start()]
                below = _value_after(next_line.with_words(words), 0)
            yield Field(_value_after(line, match.end()), below)


def _value_after(line: Line, start: int) -> Value:
    following = _NEXT_LABEL.search(line.plain, start)
    end = following.start() if following else len(line.plain)
    return Value(line.text[start:end], line.plain[start:end])


def tidy(text: str) -> str:
    return " ".join(text.split()).lstrip(" :;.,·•").rstrip(" :;,")[:200]


def first_temperature(plain: str) -> tuple[float, str, str] | None:
    """Return the first temperature in °C, its bound, and the words before it. A test's conditions are passed over."""
    plain = re.sub(r"(?:@|\bat\b(?= ?2[05])|\bbei\b) ?[\d.,]+ ?°? ?[a-z]*|\.{2,}", " ", plain)
    plain = re.sub(r"(?<=\d)\*+", "", plain)
    if (found := find_temperature(plain)) is None:
        return None
    (kelvin, bound), place = found
    return round(kelvin - ZERO_CELSIUS, 1), bound, plain[: place.start]


def temperatures_C(lines: Sequence[Line], label: str) -> Iterator[float]:
    """Yield each temperature that stands beside this label."""
    return (found[0] for field in fields(lines, label) if (found := first_temperature(field.beside.plain)))
