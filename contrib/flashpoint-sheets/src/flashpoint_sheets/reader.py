"""The one reader of data sheets, for a PDF, a text file and a paste."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from flashpoint import InputError
from flashpoint.toolkit import decode
from flashpoint_sheets import limits
from flashpoint_sheets.composition.columns import is_row_of_titles
from flashpoint_sheets.composition.leftovers import rows_elsewhere
from flashpoint_sheets.composition.table import Table, read_table
from flashpoint_sheets.document.headings import HAS_CAS
from flashpoint_sheets.document.lines import Line, lines_of_text
from flashpoint_sheets.document.sections import Sections, headers_and_footers, is_in_other_language, split_into_sheets
from flashpoint_sheets.languages import languages
from flashpoint_sheets.sheet import Sheet
from flashpoint_sheets.statements.flammability import ROUNDING_K, stated_values
from flashpoint_sheets.statements.name import product_name
from flashpoint_sheets.statements.scope import refuse_if_out_of_scope, several_sheets
from flashpoint_sheets.statements.signs import signs_of

# A scan may carry a stamp or a footer as text. A PDF with fewer words than this, and no table, is taken for one.
_FEWEST_WORDS = 20
# Any data sheet has at least this many of the sections that we know by their titles.
_FEWEST_SECTIONS = 4
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*", b"GIF8")


def read(source: bytes | str | os.PathLike[str]) -> Sheet:
    """Read a safety data sheet, or its table of ingredients alone, from a PDF or a text file.

    Parameters
    ----------
    source : path or bytes
        The file, or its content. For text in a string, use `read_text`.

    Raises
    ------
    InputError
        If it cannot be read or is out of scope. The README lists the codes.

    Examples
    --------
    >>> from flashpoint_sheets import read
    >>> read(b"Ethanol 64-17-5 60 - 80 %").ingredients[0].most
    80.0
    """
    data = source if isinstance(source, bytes) else bytes_of(Path(source))
    if len(data) > limits.MOST_BYTES:
        raise limits.too_large(f"more than {limits.MOST_BYTES // 10**6} MB")
    if not is_pdf(data):
        return read_text(_decode(data))
    from flashpoint_sheets.document.pdf import lines_of_pdf

    return _read_lines(lines_of_pdf(data), is_pdf=True)


def read_text(text: str) -> Sheet:
    """Read a safety data sheet, or its table of ingredients alone, from text such as a paste.

    Parameters
    ----------
    text : str
        In lines, with its columns aligned or not.

    Raises
    ------
    InputError
        If it is no data sheet, or is out of scope. The README lists the codes.

    Examples
    --------
    >>> from flashpoint_sheets import read_text
    >>> sheet = read_text("Name CAS No OSHA PEL Weight %\\nEthyl alcohol 64-17-5 1000 ppm 66")
    >>> [(each.name, each.cas, each.amount) for each in sheet.ingredients]
    [('Ethyl alcohol', '64-17-5', '66 %')]
    """
    return _read_lines(lines_of_text(text), is_pdf=False)


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024]


def bytes_of(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(limits.MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror}. Check the path.", code="unreadable-file") from None


def _decode(data: bytes) -> str:
    if data.startswith(_PICTURES):
        raise _scanned()
    with suppress(InputError):
        if not data.startswith((b"PK\x03\x04", b"{\\rtf")) and "\x00" not in (text := decode(data)[0])[:4096]:
            return text
    raise InputError("It is neither a PDF nor plain text. Save it as one of those, in UTF-8.", code="not-a-sheet")


def _scanned() -> InputError:
    return InputError(
        "It is a scan or a picture, with no text that can be read. Ask the supplier for the original PDF, or type its "
        "section 3 into a text file.",
        code="scanned-sheet",
    )


def _read_lines(lines: Sequence[Line], *, is_pdf: bool) -> Sheet:
    margins = headers_and_footers(lines)
    parts = split_into_sheets(lines)
    if len(parts) > limits.MOST_SHEETS:
        raise several_sheets(len(parts))
    sheets = [_read_sections(each, margins, is_pdf) for each in parts if not is_in_other_language(lines, each)]
    found = [sheet for sheet in sheets if sheet]
    if not found:
        words = sum(len(re.findall(r"\b[^\W\d]{3,}\b", line.plain)) for line in lines)
        if is_pdf and (words < _FEWEST_WORDS or 10 * words < sum(len(line.words) for line in lines)):
            raise _scanned()
        *others, last = sorted(each["language"]["name"] for each in languages())
        raise InputError(
            "It is no safety data sheet, or is in another language: no section on composition, and no table of "
            f"ingredients, was found. Sheets in {', '.join(others)} and {last} are read.",
            code="not-a-sheet",
        )
    # A list of contents has the titles of a sheet, and a translation has the same ingredients and flash point.
    stated = [sheet.stated.flash_point_C for sheet in found if sheet.stated.flash_point_C is not None]
    with_rows = [sheet for sheet in found if sheet.ingredients] or found
    tables = {frozenset((each.cas, each.least, each.most) for each in sheet.ingredients) for sheet in with_rows}
    if len(tables) > 1 or (stated and max(stated) - min(stated) > ROUNDING_K):
        raise several_sheets(len(found))
    return with_rows[0]


def _read_sections(sections: Sections, margins: set[Line], is_pdf: bool) -> Sheet | None:
    product, section = product_name(sections), sections.get("composition")
    if section is None and (len(sections) >= _FEWEST_SECTIONS or "hazards" in sections):
        section = _untitled_table(sections)
    if section is not None:
        may_hide_table = sections.may_hide_table or not is_pdf
        table = read_table(
            [line for line in section if line not in margins], product=product, may_hide_table=may_hide_table
        )
        if "composition" not in sections and not is_row_of_titles(section[0]):
            table.not_understood.append("Section 3 has no heading and no titles, so its first rows may be missed.")
    elif len(sections) < _FEWEST_SECTIONS:
        untitled = [line for line in sections.lines("identification") if line not in margins]
        if sum(len(line.words) for line in untitled) > limits.MOST_TABLE_WORDS:
            return None
        table = read_table(untitled)
        if not _is_a_table(table, len(untitled), is_pdf):
            return None
    else:
        table = Table(not_understood=["No section on composition was found."])
    stated, contradictions = stated_values(sections)
    refuse_if_out_of_scope(sections, table.ingredients, stated)
    listed = {number for each in table.ingredients for number in (each.cas, *each.other_cas)}
    elsewhere = rows_elsewhere(sections.lines(*(sections.keys() - {"composition"})), listed) if section else ()
    return Sheet(
        product=product,
        ingredients=tuple(table.ingredients),
        basis=table.basis or "mass",
        has_upper_limits=table.has_upper_limits,
        stated=stated,
        signs=signs_of(sections),
        not_understood=tuple(dict.fromkeys(table.not_understood)),
        contradictions=tuple(contradictions),
        unused=(*table.unused, *sorted(elsewhere)),
    )


def _untitled_table(sections: Sections) -> list[Line] | None:
    """Return the table where its heading is broken or is a picture, so that it seems to end the section before."""
    for lines in sections.lines("hazards"), sections.lines("identification"):
        numbered = [place for place, line in enumerate(lines) if HAS_CAS.search(line.plain)]
        titled = [place for place, line in enumerate(lines) if is_row_of_titles(line)]
        if numbered:
            return lines[max((place for place in titled if place < numbered[0]), default=numbered[0]) :]
    return None


def _is_a_table(table: Table, line_count: int, is_pdf: bool) -> bool:
    """Tell whether untitled lines are a table: a CAS number with an amount, or a text with amounts on most lines."""
    rows = [each for each in table.ingredients if each.is_amount_known]
    if any(each.cas for each in (rows if is_pdf else table.ingredients)):
        return True
    return not is_pdf and 2 * len(rows) >= max(line_count, 1)
