"""Finds the header among the first lines: one row or two, with any rows of units or CAS numbers below."""

import re
import statistics
from collections.abc import Callable
from itertools import zip_longest
from typing import NamedTuple

from flashpoint import InputError
from flashpoint.text import CAS_PATTERN, fold, parse_unit
from flashpoint.tools.tables.cells import Line, clean, is_amount, is_rest, may_be_amount
from flashpoint.tools.tables.formats.sheets import HEADER_SEARCH
from flashpoint.tools.tables.layout.titles import kind_of

CAS_NUMBER = re.compile(CAS_PATTERN)

# Both chosen by judgement.
_WIDTH_SAMPLE = 200  # the last lines, whose filled cells give the usual width of a row
_MOST_KEYWORDS_COUNTED = 4


class Header(NamedTuple):
    titles: list[str]
    groups: list[str]
    """What stands above each title, such as "Composition (wt%)"."""
    units: list[str]
    cas_numbers: list[str]
    start: int
    end: int
    """Positions among the lines."""


class _Rank(NamedTuple):
    """How much a line looks like the header. An earlier field outweighs all the later ones."""

    keywords: int
    spans_the_table: bool
    has_amounts_below: bool
    earliness: int


def find_header(lines: list[Line], is_keyword: Callable[[str], bool], *, path: str, line_number: int | None) -> Header:
    """Take the line that the user names, or else the one that ranks highest."""
    if not lines:
        raise InputError(f"{path}: the table is empty. Add a header and some rows.", code="empty-table")
    if line_number is not None:
        for position, line in enumerate(lines):
            if line.number == line_number:
                return _read_header(lines, position)
        raise InputError(
            f"{path}: line {line_number} is empty, so it cannot be the header. Check --header-row.", code="no-header"
        )

    if plain_list := _header_for_plain_list(lines, is_keyword):
        return plain_list
    width = statistics.median_low(sum(map(bool, _texts(line))) for line in lines[-_WIDTH_SAMPLE:])
    best: Header | None = None
    best_rank = _Rank(keywords=-1, spans_the_table=False, has_amounts_below=False, earliness=0)
    for position, line in enumerate(lines[:HEADER_SEARCH]):
        if _may_be_header(line, is_keyword, is_first=position == 0):
            header = _read_header(lines, position)
            rank = _rank(header, lines, is_keyword=is_keyword, width=width)
            if rank > best_rank:
                best, best_rank = header, rank
        elif best and _is_settled(best, best_rank):
            break  # Data below a full header with keywords shows that it is the one.
    if best is None or not (best_rank.keywords or best_rank.spans_the_table):
        raise InputError(
            f"{path}: no header row was found. The columns need names, and a name with a comma needs quotation marks. "
            "--header-row names the line.",
            code="no-header",
        )
    return best


def _is_settled(header: Header, rank: _Rank) -> bool:
    # "Product, Gel" may stand above the header.
    is_caption = len(header.titles) == 2 and rank.keywords == 1 and kind_of(header.titles[0])[0] in ("id", "name")
    return rank.keywords > 0 and rank.spans_the_table and rank.has_amounts_below and not is_caption


def _header_for_plain_list(lines: list[Line], is_keyword: Callable[[str], bool]) -> Header | None:
    """A pasted list has no header: each line is a name, perhaps a CAS number, and an amount."""
    width = len(lines[0].cells)
    if width not in (2, 3) or is_keyword(lines[0].text(0)):
        return None
    for line in lines:
        name, *between, amount = line.cells if len(line.cells) == width else (None, None)
        if not (clean(name) and not is_amount(name) and may_be_amount(amount)):
            return None
        if any(clean(cell) and not CAS_NUMBER.fullmatch(clean(cell)) for cell in between):
            return None
    first = lines[0].cells[-1]
    if not (is_amount(first) or is_rest(first)):
        return None
    titles = ["Ingredient", "Amount"] if width == 2 else ["Ingredient", "CAS", "Amount"]
    empty = [""] * width
    return Header(titles=titles, groups=empty, units=empty, cas_numbers=empty, start=0, end=0)


def _may_be_header(line: Line, is_keyword: Callable[[str], bool], *, is_first: bool) -> bool:
    # Formulations may be numbered, beside a first title such as "Ingredient".
    is_wordy = not any(map(is_amount, line.cells)) or (is_keyword(line.text(0)) and len(line.text(0)) > 2)
    return is_wordy and (is_first or not (_is_units(line) or _is_cas_numbers(line)))


def _rank(header: Header, lines: list[Line], *, is_keyword: Callable[[str], bool], width: int) -> _Rank:
    titles = list(filter(None, header.titles))
    has_amounts_below = header.end < len(lines) and any(map(may_be_amount, lines[header.end].cells))
    is_upper_of_two_rows = not has_amounts_below and not all(header.titles[1:])
    # The corner above a column of names is often empty.
    empty_corner = 0 if header.titles[0] else 1
    spans_the_table = len(titles) + empty_corner >= width
    keywords = min(sum(map(is_keyword, set(titles))), _MOST_KEYWORDS_COUNTED) if len(titles) > 1 else 0
    if is_upper_of_two_rows or (keywords == 1 and not spans_the_table):
        keywords = 0
    return _Rank(
        keywords=keywords, spans_the_table=spans_the_table, has_amounts_below=has_amounts_below, earliness=-header.start
    )


def _texts(line: Line) -> list[str]:
    return [" ".join(clean(cell).split()) for cell in line.cells]


def _texts_except(line: Line, labels: str) -> list[str]:
    return [text for text in _texts(line) if text and not re.fullmatch(labels, fold(text) or "%")]


def _is_units(line: Line) -> bool:
    texts = _texts_except(line, "units?|uom|einheit|unites?|unidad(es)?|[ckf]|deg[cf]")
    units = [text for text in texts if parse_unit(text)]
    # Other columns have units too, such as g/cm3 or €.
    others = [text for text in texts if text not in units and not re.fullmatch(r"-|[€$£].*|\S+/\S+|[(\[].*[)\]]", text)]
    return (bool(units) or set(texts) == {"-"}) and not others


def _is_cas_numbers(line: Line) -> bool:
    texts = _texts_except(line, "cas(no|nr|number|rn)?")
    return len(texts) > 0 and all(map(CAS_NUMBER.fullmatch, texts))


def _read_header(lines: list[Line], start: int) -> Header:
    titles, above = _texts(lines[start]), []
    if start and lines[start - 1].number == lines[start].number - 1 and not any(map(is_amount, lines[start - 1].cells)):
        above = _texts(lines[start - 1])
    end, units, numbers = start + 1, list[str](), list[str]()
    while end < len(lines):
        if not units and _is_units(lines[end]):
            units = _texts(lines[end])
        elif not numbers and _is_cas_numbers(lines[end]):
            numbers = _texts(lines[end])
        else:
            break
        end += 1
    is_title = sum(map(bool, above)) == 1 and bool(above[0])
    header = Header(titles=[], groups=[], units=[], cas_numbers=[], start=start, end=end)
    group = ""
    for title, upper, unit, number in zip_longest(titles, above, units, numbers, fillvalue=""):
        group = upper or group
        # A sheet's title gives no column its name.
        header.titles.append(title or ("" if is_title else upper))
        header.groups.append(group if title else "")
        header.units.append(unit)
        header.cas_numbers.append(number if CAS_NUMBER.fullmatch(number) else "")
    while len(header.titles) > 1 and not header.titles[-1]:
        header.titles.pop()
    return header
