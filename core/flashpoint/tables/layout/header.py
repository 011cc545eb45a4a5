"""Finds the header among the first lines: one row or two, with any rows of units or CAS numbers below."""

import re
import statistics
from collections.abc import Callable
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from flashpoint.base.errors import InputError
from flashpoint.base.words import fold
from flashpoint.formulation.amounts import parse_unit
from flashpoint.tables.cells import Line, clean, is_amount, may_be_amount
from flashpoint.tables.formats.sheets import HEADER_SEARCH

CAS_NUMBER = re.compile(r"\d{2,7}-\d\d-\d")


class Header(NamedTuple):
    titles: list[str]
    groups: list[str]
    """What stands above each title, such as "Composition (wt%)"."""
    units: list[str]
    numbers: list[str]
    """CAS numbers."""
    start: int
    end: int
    """Positions among the lines."""


def find_header(lines: list[Line], is_keyword: Callable[[str], bool], path: Path, number: int | None) -> Header:
    if not lines:
        raise InputError(f"{path}: the table is empty. Add a header and some rows.")
    if number is not None:
        for at in (at for at, line in enumerate(lines) if line.number == number):
            return _header_at(lines, at)
        raise InputError(f"{path}: line {number} is empty, so it cannot be the header. Check --header-row.")
    width = statistics.median_low(sum(map(bool, _texts(line))) for line in lines[-200:])

    def rank(header: Header) -> tuple[int, bool, bool, int]:
        texts = list(filter(None, header.titles))
        keywords = min(sum(map(is_keyword, set(texts))), 4) if len(texts) > 1 else 0
        leads = any(any(map(may_be_amount, line.cells)) for line in lines[header.end : header.end + 1])
        is_upper_half = not leads and not all(header.titles[1:])
        # The corner above a column of names is often empty.
        covers = len(texts) + (not header.titles[0]) >= width
        return keywords * ((keywords > 1 or covers) and not is_upper_half), covers, leads, -header.start

    def may_be_header(at: int, line: Line) -> bool:
        # Formulations may be numbered, beside a first title such as "Ingredient".
        is_wordy = not any(map(is_amount, line.cells)) or (is_keyword(line.text(0)) and len(line.text(0)) > 2)
        return is_wordy and not (at and (_is_units(line) or _is_numbers(line)))

    candidates = []
    for at, line in enumerate(lines[:HEADER_SEARCH]):
        if may_be_header(at, line):
            candidates.append(_header_at(lines, at))
        # Data below a full header with keywords shows that it is the one.
        elif candidates and all(rank(max(candidates, key=rank))[:3]):
            break
    if not candidates or not any(rank(max(candidates, key=rank))[:2]):
        raise InputError(
            f"{path}: no header row was found. The columns need names, and a name with a comma needs quotation marks. "
            "--header-row names the line."
        )
    return max(candidates, key=rank)


def _texts(line: Line) -> list[str]:
    return [" ".join(clean(cell).split()) for cell in line.cells]


def _below_label(line: Line, labels: str) -> list[str]:
    return [text for text in _texts(line) if text and not re.fullmatch(labels, fold(text) or "%")]


def _is_units(line: Line) -> bool:
    texts = _below_label(line, "units?|uom|einheit|unites?|unidad(es)?|[ckf]|deg[cf]")
    units = [text for text in texts if parse_unit(text)]
    # Other columns have units too, such as g/cm3 or €.
    others = [text for text in texts if text not in units and not re.fullmatch(r"-|[€$£].*|\S+/\S+|[(\[].*[)\]]", text)]
    return (bool(units) or set(texts) == {"-"}) and not others


def _is_numbers(line: Line) -> bool:
    texts = _below_label(line, "cas(no|nr|number|rn)?")
    return len(texts) > 0 and all(map(CAS_NUMBER.fullmatch, texts))


def _header_at(lines: list[Line], at: int) -> Header:
    titles, above = _texts(lines[at]), []
    if at and lines[at - 1].number == lines[at].number - 1 and not any(map(is_amount, lines[at - 1].cells)):
        above = _texts(lines[at - 1])
    end, units, numbers = at + 1, list[str](), list[str]()
    while end < len(lines):
        if not units and _is_units(lines[end]):
            units = _texts(lines[end])
        elif not numbers and _is_numbers(lines[end]):
            numbers = _texts(lines[end])
        else:
            break
        end += 1
    is_title = sum(map(bool, above)) == 1 and bool(above[0])
    header, group = Header([], [], [], [], at, end), ""
    for title, upper, unit, number in zip_longest(titles, above, units, numbers, fillvalue=""):
        group = upper or group
        # A sheet's title gives no column its name.
        header.titles.append(title or ("" if is_title else upper))
        header.groups.append(group if title else "")
        header.units.append(unit)
        header.numbers.append(number if CAS_NUMBER.fullmatch(number) else "")
    while len(header.titles) > 1 and not header.titles[-1]:
        header.titles.pop()
    return header
