"""Reads the cells of CSV and its kin."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from flashpoint import InputError, Notice
from flashpoint.toolkit import at, decode
from flashpoint.tools.tables.cells import Line, is_amount

# How the separator is found. All chosen by judgement.
_SAMPLE_CHARACTERS = 50_000
_SAMPLE_LINES = 200
_LEAST_SHARE_OF_LINES = 0.6  # that hold the separator; a title or a remark may not


def decode_text(content: bytes, path: Path, *, encoding: str | None, notices: list[Notice]) -> str:
    with at(path):
        text, used = decode(content, encoding)
    if encoding is None and not used.startswith("utf"):
        notices.append(
            Notice("encoding-guessed", f"{path}: not Unicode, so it is read as {used}. If not, pass --encoding.")
        )
    if "\x00" in text:
        raise InputError(f"{path}: this is not a text table. Save it as CSV or .xlsx.", code="not-a-table")
    if re.match(r"\s*(<(!doctype|html|table|head|meta|body|style|div|\?xml)\b|MIME-Version:)", text, re.IGNORECASE):
        raise InputError(
            f"{path}: this is a web page (HTML or XML), whatever its name says. Open it in a spreadsheet, and save it "
            "as .xlsx or CSV.",
            code="not-a-table",
        )
    return text


def find_separator(text: str) -> str:
    if declared := re.match(r'"?sep=(.)', text, re.IGNORECASE):
        return declared[1]
    unquoted = re.sub(r'"[^"]*"', "", text[:_SAMPLE_CHARACTERS])
    sample = [line for line in unquoted.split("\n") if line.strip()][:_SAMPLE_LINES]
    comma_counts = {line.count(",") for line in sample}
    commas_are_regular = len(comma_counts) == 1 and comma_counts != {0}
    # Commas come last: they also stand in decimals and in chemical names.
    for separator in "\t;|":
        has_it = [separator in line for line in sample]
        is_common = sum(has_it) > _LEAST_SHARE_OF_LINES * len(sample) or all(has_it[-2:])
        if is_common and (all(has_it) or not commas_are_regular):
            return separator
    return ","


def split(text: str, separator: str, path: Path) -> Iterator[Line]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    number, is_open = 1, text.count('"') % 2 == 1
    try:
        for cells in reader:
            if reader.line_num > number and _swallows_a_row(cells, separator, is_open=is_open):
                raise InputError(
                    f"{path}, line {number}: a quotation mark is not closed. Close it or remove it.",
                    code="unclosed-quote",
                )
            yield Line(number, list(cells))
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{path}, line {number}: {error}. Look for a quotation mark that is not closed.", code="unclosed-quote"
        ) from None


def _swallows_a_row(cells: list[str], separator: str, *, is_open: bool) -> bool:
    """A quote left open takes in the rows after it, and they must not vanish unnoticed. A note may have lines too."""
    least = 2 if is_open else max(len(cells) - 1, 2)
    inner = (line.split(separator) for cell in cells for line in cell.split("\n")[1:])
    return any(len(parts) >= least and any(map(is_amount, parts)) for parts in inner)
