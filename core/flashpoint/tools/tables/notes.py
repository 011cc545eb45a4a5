"""Gives each mixture what its other cells say: notes, comments, footnotes, and cells that are struck through."""

import re
from collections.abc import Sequence

from flashpoint import Notice
from flashpoint.toolkit import Formulator, Remark, Severity
from flashpoint.tools.tables.cells import Line, clean
from flashpoint.tools.tables.filling import MixtureRow
from flashpoint.tools.tables.layout.columns import Column, Columns
from flashpoint.tools.tables.layout.outline import Outline

_MARK = re.compile(r"[*†‡]+|[¹²³⁴⁵]|[(\[][\da-d][)\]]")


class Notes:
    def __init__(self, columns: Columns, formulator: Formulator, outline: Outline | None) -> None:
        self._columns, self._is_telling = columns, formulator.is_telling
        grid = columns.grid
        self._by_line: dict[int, list[tuple[int | None, Remark]]] = {}
        """Each with the column of amounts that it is about, if it is about one."""
        self.of_table: list[Remark] = []
        """Those that belong to no one row."""
        self._struck: dict[int, list[int]] = {}

        for column in columns.having("keep", "id", "version"):
            # The name of a product says what it is for as often as what it holds.
            self._scan_column(column, "warning" if column.is_given or column.role != "keep" else "doubt")
        lines = {line.number for line in (outline.ingredients if outline else grid.lines)} if grid.comments else set()
        for (number, index), text in grid.comments:
            self._scan_comment(number, index, text, is_in_row=number in lines)
        for line in (*grid.asides, *(outline.remarks if outline else ())):
            self._scan_remark(line, "doubt")
        for line in (*grid.above, *((*outline.headings, *outline.facts) if outline else ())):
            is_title = len(_text_of(line).split()) < 6 and (not outline or line not in outline.facts)
            self._scan_remark(line, "warning" if is_title else "doubt")
        for number, index in grid.struck:
            if index < len(columns.all) and columns.all[index].role not in ("keep", "id", "version"):
                self._struck.setdefault(number, []).append(index)

    def _remarks(self, text: str, place: str, severity: Severity = "doubt") -> list[Remark]:
        return [Remark(text, place, severity)] if self._is_telling(text) else []

    def _scan_column(self, column: Column, severity: Severity) -> None:
        lines, index = self._columns.grid.lines, column.index
        texts = {cell for line in lines if isinstance(cell := line.cell(index), str)}
        naming = {text for text in texts if self._is_telling(text)}
        for line in lines if naming else ():
            if line.cell(index) in naming:
                place = f"In line {line.number}, '{column.title or index + 1}'"
                self._add(line.number, None, self._remarks(str(line.cell(index)), place, severity))

    def _scan_comment(self, number: int, index: int, text: str, *, is_in_row: bool) -> None:
        remarks = self._remarks(text, f"A comment in line {number}")
        if is_in_row:
            is_of_amounts = index < len(self._columns.all) and self._columns.all[index].role == "amount"
            self._add(number, index if is_of_amounts else None, remarks)
        elif number == self._columns.grid.header_line:
            for line in self._columns.grid.lines if remarks else ():
                if line.text(index) not in ("", "0"):
                    self._add(line.number, None, remarks)
        else:
            self.of_table += remarks

    def _scan_remark(self, line: Line, severity: Severity) -> None:
        """A footnote belongs to the rows that bear its mark."""
        text = _text_of(line)
        remarks = self._remarks(text, f"Line {line.number}", severity)
        mark = _MARK.match(text) if remarks else None
        others = (other for other in self._columns.grid.lines if mark and other is not line)
        marked = [other for other in others if mark and any(clean(cell).endswith(mark[0]) for cell in other.cells)]
        for other in marked:
            self._add(other.number, None, remarks)
        if not marked:
            self.of_table += remarks

    def _add(self, number: int, column: int | None, remarks: list[Remark]) -> None:
        if remarks:
            self._by_line.setdefault(number, []).extend((column, remark) for remark in remarks)

    def attach(
        self, row: MixtureRow, lines: list[Line], *, headings: Sequence[Line] = (), amounts: Column | None = None
    ) -> None:
        if not (self._by_line or self._struck):
            return
        own = amounts and amounts.index
        others = {column.index for column in self._columns.having("amount")} - {own}
        for line in (*headings, *lines):
            found = self._by_line.get(line.number, ())
            row.remarks += tuple(remark for column, remark in found if column in (None, own))
            if line not in headings and set(self._struck.get(line.number, ())) - others:
                text = f"A cell in line {line.number} is struck through, and counts all the same. Delete or restore it."
                row.notices += (Notice("struck-cell", text),)


def _text_of(line: Line) -> str:
    return " ; ".join(filter(None, map(clean, line.cells)))
