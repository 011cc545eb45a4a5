"""The product's name."""

import math
import re
from collections.abc import Iterator, Sequence

from flashpoint_sheets.composition.columns import is_sentence
from flashpoint_sheets.document.lines import Line, Word
from flashpoint_sheets.document.sections import Sections
from flashpoint_sheets.languages import pattern
from flashpoint_sheets.statements.fields import CELL_START, is_second_line, label_words, neighbour, tidy

# A label may go on to its colon, as in "Trade name (as labeled):" and "Product name & code:".
# With no colon it may go on to the end of its cell, as in "Trade name or designation".
_TAIL = r"(?![a-z])(?:[^:\t]{0,45}:|\s?\([^()\t]*\)| ?(?:[/&,]|<product.joining> )[^:\t]{0,35}(?=\t))?"
# Words of a label that do not make it another's, as "company" would.
_LEAD = r"(?:(?!<product.label>)[a-z]+(?: ?/ ?| )){0,2}"
_LABELS = (
    pattern(rf"{CELL_START}<product.name>{_TAIL}"),
    pattern(rf"(?:{CELL_START}{_LEAD}|\d )<product.name>{_TAIL}"),
    pattern(rf"{CELL_START}<product.identifier>{_TAIL}"),
    pattern(rf"{CELL_START}<product.other>(?: ?\([^()\t]*\))?(?=\s?[:\t]|$)"),
    pattern(rf"{CELL_START}{_LEAD}<product.naming>(?: <product.joining> [^:\t]{{0,20}})?(?=\s?[:\t])"),
)
_OTHER_LABEL = pattern(
    r"[\W\d]*(?:(?:\w+ ){0,3}<product.label>\b[^:\t]{0,30}(?::|\t|$)|(?:<product.name>|<product.identifier>)\W*$)"
)
_OF_WHAT = r"(?:(?:product|item|part|m?sds|issue|print|revision|recommended) )?"
_LABEL_ALONE = pattern(rf"{_OF_WHAT}<product.label>s?\W*")
_NO_NAME = pattern(
    r"\W*(?:<values.not_applicable>\w*|<table.mixture>|<table.substance>|<language.sheet>|\d\d?[/.-]\d\d?[/.-]\d+|\w?)\W*$"
)
_RUNS_INTO_LABEL = pattern(rf"(?:^| ){_OF_WHAT}<product.label>(?: \w+\.?)?(?::.*)?$")
_NOT_A_PRODUCT = pattern(
    r"<language.sheet>|\bsheet|<language.page> \d|according|complies|1907/2006|1910\.1200|"
    r"\b(?:inc|incorporated|limited|llc|ltd|gmbh|corp\w*|co|s\.?a|b\.?v)\b|\b<product.label>\b"
)
# Under a name may stand its code, or a description.
_NO_SECOND_LINE = pattern(r"\d{5}|^(?:\w+ ){0,2}<product.label>\b|.{50}")
_CLEAR_GAP = 0.15  # in heights of a line: by so much two gaps must differ to tell rows apart
_LARGER_TYPE = 1.1  # how much taller than the text a title is


def product_name(sections: Sections) -> str | None:
    """Return what follows the surest label, or else the title of the first page, or else the first line."""
    lines = sections.lines("identification")
    labelled = [
        name
        for label in _LABELS
        for number, line in enumerate(lines)
        if (match := label.search(line.plain))
        for name in _values(lines, number, match.end())
    ]
    # A bare number is the product's code, and its name only if it has no other.
    return next(iter(sorted(labelled, key=str.isdigit) or _titles(lines)), None) or _first_line(sections)


def _first_cell(line: Line, start: int = 0) -> list[Word]:
    """Return the words of the cell that starts here, unless it is a label or says that there is no name."""
    cell = re.compile(r"[\s:.·-]*([^\t]*)").match(line.plain, start)
    assert cell
    label = _RUNS_INTO_LABEL.search(cell[1])
    end = cell.start(1) + label.start() if label and (":" in label[0] or "revision" in label[0]) else cell.end()
    plain = line.plain[cell.start(1) : end]
    if plain.endswith(":") or _NO_NAME.match(plain) or (":" in cell[1] and _OTHER_LABEL.match(cell[1]) and not label):
        return []
    if not plain or _LABEL_ALONE.fullmatch(plain):
        return []
    words = line.words_in(cell.start(1), end)
    cut = cell.start(1) - line.starts[line.words.index(words[0])]
    return [words[0]._replace(text=words[0].text[max(cut, 0) :]), *words[1:]]


def _values(lines: Sequence[Line], number: int, start: int) -> Iterator[str]:
    """Yield the value of a label: beside it, with its other lines, or around it, or below it."""
    line = lines[number]
    label, words = label_words(line, start), _first_cell(line, start)

    def cell_beside(step: int) -> list[Word]:
        """Return the first cell of a line above or below, if it may be a line of the same value."""
        other, beyond = neighbour(lines, number, step).between(label[0].left), neighbour(lines, number, 2 * step)
        if not is_second_line(other, line, label[-1].right) or ":" in other.plain.split("\t")[0]:
            return []
        if not words:
            return _first_cell(other)
        # A value mostly starts on its label's line, so a line that is as near to the next row is the upper one's.
        to_next_row = abs(beyond.y - other.y) if beyond.words else math.inf
        is_nearer = abs(other.y - line.y) < to_next_row + step * _CLEAR_GAP * line.height
        is_aligned = abs(other.words[0].left - words[0].left) < line.height
        is_name = not _NO_SECOND_LINE.search(other.plain.split("\t")[0])
        return _first_cell(other) if is_nearer and is_aligned and is_name else []

    name = cell_beside(-1) + words + cell_beside(1)
    if not name and (following := neighbour(lines, number, 1).between(label[0].left)).words:
        has_own_label = ":" in following.plain.split("\t")[0].lstrip(":") or _OTHER_LABEL.match(following.plain)
        is_pair = "\t" in following.plain and "\t" not in line.plain[start:]
        name = [] if has_own_label or is_pair else _first_cell(following)
    if name:
        yield tidy(" ".join(word.text for word in name))


def _titles(lines: Sequence[Line]) -> Iterator[str]:
    """Yield what the first page sets in its largest type, if that is larger than its text and is no form's title."""
    page = [line for line in lines if line.page == lines[0].page]
    usual = sorted(line.height for line in page)[len(page) // 2] if page else 0.0
    for line in sorted(page, key=lambda line: -line.height):
        is_title = (
            line.height > _LARGER_TYPE * usual and ":" not in line.plain and not _NOT_A_PRODUCT.search(line.plain)
        )
        if is_title and (words := _first_cell(line)):
            yield tidy(" ".join(word.text for word in words))


def _first_line(sections: Sections) -> str | None:
    """Return the first line of a whole sheet that has no label, if it comes before any that has one."""
    for line in sections.lines("identification") if "composition" in sections else ():
        if ":" in line.plain:
            break
        if not _NOT_A_PRODUCT.search(line.plain) and not is_sentence(line.plain) and (words := _first_cell(line)):
            return tidy(" ".join(word.text for word in words))
    return None
