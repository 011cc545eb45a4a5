"""The lines of a PDF, from the positions that PDFium gives its characters."""

import ctypes
import math
import re
import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from flashpoint import InputError
from flashpoint_sheets import limits
from flashpoint_sheets.document.lines import Line, Word, normalise

# In heights of a character, tuned on real sheets.
_SAME_LINE = 0.35
_WIDEST_CHARACTER = 0.75
_GAP_IN_A_WORD = 0.4
_SUPERSCRIPT_HEIGHT = 0.8
_TALLEST_WORD = 7.0  # in widths of its letters
_LINE_HEIGHT = 1.2  # in sizes of the font
# PDFium marks a hyphen at the end of a line, and gives no line break after it.
_WORD = re.compile(r"[^\s\x00\x02\ufffe]+[\x02\ufffe]?|[\x02\ufffe]")
# PDFium must not be called from two threads at once.
_LOCK = threading.Lock()

Box = tuple[float, float, float, float]
"""Left, right, baseline (downward) and height."""


def lines_of_pdf(data: bytes) -> list[Line]:
    with _LOCK:
        deadline = time.monotonic() + limits.MOST_SECONDS
        try:
            with closing(pypdfium2.PdfDocument(data)) as document:
                return list(_lines_of_document(document, deadline))
        except pypdfium2.PdfiumError as error:
            if getattr(error, "err_code", None) in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
                raise InputError(
                    "The PDF is encrypted. Ask the supplier for a copy that needs no password.", code="encrypted-pdf"
                ) from None
            raise limits.damaged() from None


def _lines_of_document(document: Any, deadline: float) -> Iterator[Line]:
    if len(document) > limits.MOST_PAGES:
        raise InputError(
            f"It has {len(document)} pages, and at most {limits.MOST_PAGES} are read. Give one sheet a file.",
            code="too-many-pages",
        )
    characters = 0
    for number in range(len(document)):
        with closing(document[number]) as page:
            text_page = page.get_textpage()
            characters += text_page.count_chars()
            if characters > limits.MOST_CHARACTERS:
                raise limits.too_large(f"more than {limits.MOST_CHARACTERS:,} characters")
            text = _Page(text_page)
            # PDFium puts words in order as the page is shown, so that must be upright.
            if (upright := -90 * round(text.turns) % 360) != page.get_rotation():
                page.set_rotation(upright)
                text = _Page(text_page := page.get_textpage())
            yield from _into_lines(list(text.words()), number)
        if time.monotonic() > deadline:
            raise limits.too_slow()


class _Page:
    """Gives positions as the reader sees them, whichever way the page's text runs."""

    def __init__(self, text_page: Any) -> None:
        self.handle = text_page.raw
        self.rectangle, self.x, self.y = pdfium.FS_RECTF(), ctypes.c_double(), ctypes.c_double()
        count = text_page.count_chars()
        self.text: str = text_page.get_text_range(errors="replace") if count > 0 else ""
        if len(self.text) != count:
            codes = (pdfium.FPDFText_GetUnicode(self.handle, index) for index in range(count))
            self.text = "".join(chr(code) if code < 0xD800 or 0xDFFF < code < 0x110000 else "?" for code in codes)
        self.spans = [match.span() for match in _WORD.finditer(self.text)]
        sample = self.spans[:: len(self.spans) // 20 + 1]
        self.turns = Counter(self._turns(start) for start, _ in sample).most_common(1)[0][0] if sample else 0

    def _turns(self, index: int) -> float:
        """Return a character's angle in quarter turns clockwise, to the nearest tenth."""
        return round(float(pdfium.FPDFText_GetCharAngle(self.handle, index)) / (math.pi / 2), 1) % 4

    def _box(self, index: int) -> Box:
        box = self.rectangle
        pdfium.FPDFText_GetLooseCharBox(self.handle, index, box)
        pdfium.FPDFText_GetCharOrigin(self.handle, index, self.x, self.y)
        if self.turns == 1:
            return -box.top, -box.bottom, -self.x.value, box.right - box.left
        if self.turns == 2:
            return -box.right, -box.left, self.y.value, box.top - box.bottom
        if self.turns == 3:
            return box.bottom, box.top, self.x.value, box.right - box.left
        return box.left, box.right, -self.y.value, box.top - box.bottom

    def _font_height(self, index: int) -> float:
        """Return the height of a line in a character's font. Some fonts declare far taller boxes."""
        matrix = pdfium.FS_MATRIX()
        pdfium.FPDFText_GetMatrix(self.handle, index, matrix)
        return _LINE_HEIGHT * float(pdfium.FPDFText_GetFontSize(self.handle, index)) * math.hypot(matrix.c, matrix.d)

    def words(self) -> Iterator[tuple[float, float, Word]]:
        """Yield each word's baseline and height, and the word."""
        for order, (start, end) in enumerate(self.spans):
            left, _, y, height = self._box(start)
            _, right, last_y, _ = self._box(end - 1)
            if height > _TALLEST_WORD * (right - left) / (end - start) > 0:
                height = min(height, max(self._font_height(start), 2 * (right - left) / (end - start)))
            if abs(y - last_y) < 0.01 and 0 < right - left < _WIDEST_CHARACTER * height * (end - start + 1):
                yield y, height, Word(left, right, normalise(self.text[start:end]), order)
            elif self._turns(start) == self.turns:  # Otherwise a watermark, or a note up the margin.
                yield from self._pieces(start, end, order)

    def _pieces(self, start: int, end: int, order: int) -> Iterator[tuple[float, float, Word]]:
        """Split characters that follow each other in the file, but not on the page."""
        left, right, y, height = self._box(start)
        text = self.text[start]
        for index in range(start + 1, end):
            character, (next_left, next_right, next_y, next_height) = self.text[index], self._box(index)
            is_beside = abs(next_left - right) < _GAP_IN_A_WORD * height or left <= next_left <= right
            if is_beside and abs(next_y - y) < height / 2:
                # A footnote's number must not become a digit of the amount before it.
                is_mark = character.isdigit() and next_y < y and next_height < _SUPERSCRIPT_HEIGHT * height
                text, right = text + ("*" if is_mark else character), max(right, next_right)
                if next_height * _SUPERSCRIPT_HEIGHT > height:  # It began with a raised sign, as "°F" may.
                    y, height = next_y, next_height
            else:
                yield y, height, Word(left, right, normalise(text), order)
                text, left, right, y, height = character, next_left, next_right, next_y, next_height
        yield y, height, Word(left, right, normalise(text), order)


def _into_lines(words: list[tuple[float, float, Word]], page: int) -> Iterator[Line]:
    groups: list[list[tuple[float, float, Word]]] = []
    for placed in sorted(words):
        y, height, word = placed
        if not height > 0 or not word.text.strip():
            continue
        if groups and y - groups[-1][0][0] < _SAME_LINE * min(height, groups[-1][0][1] * 2):
            groups[-1].append(placed)
        else:
            groups.append([placed])
    for group in groups:
        y, height, _ = group[len(group) // 2]
        kept: list[Word] = []
        for word in sorted([placed[2] for placed in group]):
            if kept and (joined := _printed_over(kept[-1], word)):
                kept[-1] = joined
            else:
                kept.append(word)
        yield Line(kept, y=y, height=height, page=page)


def _printed_over(first: Word, second: Word) -> Word | None:
    """Return the one word that these are, if the second prints letters of the first again in the same place.

    Bold type is sometimes made so, and a page that is drawn in tiles repeats the letters at their edges.
    """
    letter = (first.right - first.left) / len(first.text)
    if second.left > first.right - _GAP_IN_A_WORD * letter:
        return None
    for start in sorted(range(len(first.text)), key=lambda start: abs(first.left + start * letter - second.left))[:2]:
        if first.text.startswith(second.text, start):
            return first
        if second.text.startswith(first.text[start:]):
            return first._replace(right=second.right, text=first.text[:start] + second.text)
    return None
