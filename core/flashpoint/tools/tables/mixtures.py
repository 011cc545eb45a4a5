"""Tables of mixtures, in any layout. A bad row keeps its own error."""

from collections import Counter
from itertools import islice
from pathlib import Path
from typing import Any

import attrs

from flashpoint import InputError, Notice
from flashpoint.toolkit import Composer, MissingBasisError, Remark
from flashpoint.tools.tables.cells import clean, listed, looks_numeric, may_be_amount
from flashpoint.tools.tables.facts import FactReader
from flashpoint.tools.tables.filling import Filler, MixtureRow
from flashpoint.tools.tables.formats.sheets import Sheet
from flashpoint.tools.tables.grid import Layout, TableLike, TableOptions, read_file
from flashpoint.tools.tables.ingredients import IngredientReader
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.layout.by_rows import Lists
from flashpoint.tools.tables.layout.columns import Columns
from flashpoint.tools.tables.layout.roles import assign_roles
from flashpoint.tools.tables.layout.streams import as_list_of_streams
from flashpoint.tools.tables.notes import Notes
from flashpoint.tools.tables.premixes import link_premixes
from flashpoint.tools.tables.rows import RowReader
from flashpoint.tools.tables.values import Values

_LAYOUTS = {
    "wide": "one mixture a row, one component a column",
    "long": "one ingredient a row, grouped by id",
    "transposed": "one ingredient a row, one mixture a column",
}
_ROLES = {
    "component": "components",
    "keep": "carried through",
    "least": "lowest amount",
    "most": "highest amount",
    "flash_point": "each ingredient's flash point",
}
_LINES_TRIED_AS_HEADERS = 50  # each costs look-ups; chosen by judgement


@attrs.frozen(kw_only=True)
class MixtureTable:
    path: Path
    carried_header: list[str]
    rows: list[MixtureRow]
    has_measurements: bool
    notices: list[Notice]
    reading: list[str]
    """How it was read, in a few lines."""
    values: Values
    layout: Layout
    definitions: tuple[Any, ...] = ()
    """The premixes and the values that the table gives. Its rows can be solved only with them."""


@attrs.frozen(kw_only=True)
class _SheetRead:
    columns: Columns
    layout: Layout
    carried_header: list[str]
    rows: list[MixtureRow]
    values: Values
    remarks: list[Remark]
    """Those that belong to no one row."""


class MixtureReader:
    """After a refusal, it still has the columns of the sheet that it was reading."""

    def __init__(self, table: TableLike, basis: str | None, options: TableOptions, composer: Composer) -> None:
        self.file = read_file(table, options)
        self.columns: Columns | None = None
        self.layout: Layout | None = None
        self._formulator = composer.formulator(aliases=options.names, source=f"given in {self.file.path.name}")
        self._basis, self._options, self._lookups = basis, options, self._formulator.lookups
        self._composer, self._leaves_out_unknown = composer, composer.config.leave_out_unknown

    def read(self) -> MixtureTable:
        sheets = self._read_sheets()
        first = sheets[0]
        self.columns, self.layout = first.columns, first.layout
        carried_header, rows = (first.carried_header, first.rows) if len(sheets) == 1 else _joined(sheets)
        codes = {row.error.code if row.error else None for row in rows if row.error or len(row.queries) > 1}
        if None not in codes and MissingBasisError.code in codes:
            raise MissingBasisError(
                f"{self.file.path}: the basis is not stated. Pass --basis mole, mass or volume, or add a basis column."
            )
        link_premixes(rows, self._formulator)
        for sheet in sheets:
            self._account_for_remarks(sheet)
        if any(row.remarks for row in rows):  # A doubt about a premix is one about every mixture that holds it.
            link_premixes(rows, self._formulator)
        notices = [notice for sheet in sheets for notice in sheet.columns.grid.notices] + self._formulator.notices
        return MixtureTable(
            path=self.file.path,
            carried_header=carried_header,
            rows=rows,
            has_measurements=bool(first.columns.having("measured")) or any(row.measured for row in rows),
            notices=list(dict.fromkeys(notices)),
            reading=_describe(sheets),
            values=first.values,
            layout=first.layout,
            definitions=self._formulator.definitions,
        )

    def _read_sheets(self) -> list[_SheetRead]:
        """Several sheets are read together only if each is plainly a table of other mixtures."""
        if len(self.file.sheets) == 1:
            return [self._read_sheet(self.file.sheets[0])]
        try:
            sheets = list(map(self._read_sheet, self.file.sheets))
        except InputError as error:
            raise self.file.several_sheets_error(f"They cannot all be read. {error} ") from None
        if len({sheet.layout for sheet in sheets}) > 1:
            raise self.file.several_sheets_error("Their layouts differ. ")
        counts = Counter(key for sheet in sheets for key in {clean(row.id) for row in sheet.rows})
        if sheets[0].layout == "long" and (repeated := [key for key, count in counts.items() if count > 1]):
            raise self.file.several_sheets_error(f"The id '{repeated[0]}' is on more than one. ")
        return sheets

    def _read_sheet(self, sheet: Sheet) -> _SheetRead:
        grid = self.file.grid(sheet, self._options, _is_keyword)
        if self._options.layout in (None, "transposed"):
            grid = as_list_of_streams(grid, self._lookups, self._basis) or grid
        columns = self.columns = Columns(grid, self._lookups, self._options, self._leaves_out_unknown)
        lists = assign_roles(columns, self._options)
        layout = self.layout = lists.layout if lists else "wide"
        _refuse_second_header(columns, lists)
        filler = Filler(columns, self._formulator, basis=self._basis, options=self._options)
        notes = Notes(columns, self._formulator, lists.outline if lists else None)
        ingredients = IngredientReader(columns, filler.values)
        facts = FactReader(columns, self._composer)
        reader = RowReader(columns=columns, filler=filler, ingredients=ingredients, notes=notes, facts=facts)
        if lists is None:
            carried_header, rows = reader.read_wide()
        else:
            carried_header, rows = reader.read_long(lists) if layout == "long" else reader.read_transposed(lists)
        return _SheetRead(
            columns=columns,
            layout=layout,
            carried_header=carried_header,
            rows=rows,
            values=filler.values,
            remarks=notes.of_table,
        )

    def _account_for_remarks(self, sheet: _SheetRead) -> None:
        """A remark on no one row is about the only mixture, or is a warning for the table."""
        if len(sheet.rows) == 1:
            sheet.rows[0].remarks += tuple(sheet.remarks)
        elif sheet.remarks:
            everything = {query: amount for row in sheet.rows for query, amount in row.mixture.amounts.items()}
            warnings = (remark._replace(severity="warning") for remark in sheet.remarks)
            sheet.columns.grid.notices.extend(self._formulator.account_for(warnings, everything))
        for row in sheet.rows:
            if row.remarks and not row.error:
                row.notices += tuple(self._formulator.account_for(row.remarks, row.mixture.amounts))


def _is_keyword(title: str) -> bool:
    return titles.kind_of(title)[0] in ("id", "name", "ingredient", "amount", "basis", "cas", "measured")


def _refuse_second_header(columns: Columns, lists: Lists | None) -> None:
    """The rows below it would be solved as mixtures of the first header's components."""
    grid = columns.grid
    lines = lists.outline.ingredients if lists else grid.lines
    amounts = columns.having("component", "amount", "most")
    wordy = (line for line in lines if not line.text(amounts[0].index)[:1].isdigit())
    without_numbers = (line for line in wordy if not any(map(looks_numeric, line.cells)))
    for line in islice(without_numbers, _LINES_TRIED_AS_HEADERS):
        texts = [text for column in amounts if (text := line.text(column.index))[:1].isalpha() or text == "%"]
        texts = [text for text in texts if not may_be_amount(text)]
        is_header = lists is not None and titles.kind_of(columns.label(line))[0] == "ingredient"
        if is_header or any(_is_keyword(text) or columns.lookups.is_specific(titles.name_in(text)) for text in texts):
            raise InputError(
                f"{grid.place}, line {line.number}: a second table begins here, with other titles. Give it a file or "
                "a sheet of its own.",
                code="second-table",
            )


def _joined(sheets: list[_SheetRead]) -> tuple[list[str], list[MixtureRow]]:
    """The rows of all the sheets, under all their titles."""
    header = list(dict.fromkeys(title for sheet in sheets for title in sheet.carried_header))
    for sheet in sheets:
        name = sheet.columns.grid.sheet
        for row in sheet.rows:
            by_title = dict(zip(sheet.carried_header, row.carried, strict=True))
            row.carried = [name, *map(by_title.get, header)]
            if row.error:
                row.error = InputError(f"sheet '{name}', {row.error}", code=row.error.code)
    return ["sheet", *header], [row for sheet in sheets for row in sheet.rows]


def _describe(sheets: list[_SheetRead]) -> list[str]:
    bases = {row.basis for sheet in sheets for row in sheet.rows if not row.error}
    layout = sheets[0].layout
    basis_text = f"by {' or '.join(sorted(bases))}" if bases else "none could be read"
    lines = [f"Layout: {layout} ({_LAYOUTS[layout]}). Amounts: {basis_text}."]
    if len(sheets) > 1:
        lines.append(f"Sheets: {listed([sheet.columns.grid.sheet for sheet in sheets])}.")
    for sheet in sheets:
        by_role: dict[str, list[str]] = {}
        for column in sheet.columns.all:
            role = str(column.role)
            by_role.setdefault(_ROLES.get(role, role), []).append(column.title or f"column {column.index + 1}")
        lines.append("Columns: " + "; ".join(f"{role}: {listed(names)}" for role, names in by_role.items()) + ".")
    return list(dict.fromkeys(lines))
