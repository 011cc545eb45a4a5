"""Reads pasted lines with no header: each a name and an amount, and perhaps a row number, a CAS number or a unit."""

import re
from contextlib import suppress
from typing import Any

from flashpoint import InputError
from flashpoint.text import CAS_PATTERN, Amount, parse_amount, parse_unit
from flashpoint_web import limits, views
from flashpoint_web.document import Document, Row

_LONGEST_LINE = 300  # characters
_TOTAL = r"(total|sum|summe|gesamt):?"


def plain_list(content: bytes, editor_basis: str | None) -> dict[str, Any] | None:
    """Return the lines as a mixture for the editor, or None if they are no such list."""
    lines = [line for line in content.decode("utf-8-sig", "replace").splitlines() if line.strip()]
    if len(lines) > limits.PAGE_ROWS or any(len(line) > _LONGEST_LINE for line in lines):
        return None
    rows = [_row_of(line, str(number)) for number, line in enumerate(lines, 1)]
    filled = [row for row in rows if row]
    amounts = [amount for row in filled if (amount := _amount_in(str(row.amount)))]
    if len(filled) < len(rows) or 2 * len(amounts) < len(rows) or not amounts:
        return None
    if all(re.search(r"\s[\d.,]+$", row.name) for row in filled):
        return None  # Each line has two numbers.
    if re.fullmatch(_TOTAL, filled[-1].name, re.IGNORECASE):
        del filled[-1]
    bases = [amount.unit.basis for amount in amounts if amount.unit and amount.unit.basis]
    has_numbers = any(row.table for row in filled)
    # A name, a CAS number and a bare amount are a data sheet's row, and the readers of tables know what that implies.
    if has_numbers and len(amounts) == len(rows) and not any(line.count("\t") > 2 for line in lines):
        return None
    basis = bases[0] if len(set(bases)) == 1 else "mass" if bases else editor_basis or "mass"
    return views.mixture(Document(basis=basis, rows=filled), states_basis=bool(bases))


def _amount_in(text: str) -> Amount | None:
    with suppress(InputError):
        return parse_amount(text, mark=".")
    with suppress(InputError):
        return parse_amount(text, mark=",")
    return None


def _row_of(line: str, number: str) -> Row | None:
    if "\t" not in line:
        if re.search(CAS_PATTERN, line):
            return None  # It is for the reader of data sheets.
        splits = ((line[: gap.start()].strip(), line[gap.end() :].strip()) for gap in re.finditer(r"[\s=:;]+", line))
        return next(
            (Row(id=number, name=name, amount=text) for name, text in splits if name and _amount_in(text)), None
        )
    cells = [cell.strip() for cell in line.split("\t") if cell.strip()]
    if re.fullmatch(r"\d+[.)]?", cells[0]):
        del cells[0]
    if not cells or _amount_in(cells[0]):
        return None
    name, *others = cells
    table = {"cas": others.pop(0)} if others and re.fullmatch(CAS_PATTERN, others[0]) else {}
    # A unit with no empty cell before it is a column's title.
    is_empty = "\t\t" in line.strip() and all(map(parse_unit, others))
    amount = "" if is_empty else " ".join(others)
    # Two numbers are two mixtures, though "10 200" could be read as one amount.
    if amount and (not _amount_in(amount) or sum(_amount_in(cell) is not None for cell in others) > 1):
        return None
    return Row(id=number, name=name, amount=amount, table=table, described_as=name)
