"""Tables of mixtures, in any layout. A bad row keeps its own error."""

from collections import Counter
from itertools import islice
from pathlib import Path

import attrs

from flashpoint.base.errors import InputError, MissingBasisError
from flashpoint.base.notices import Notice
from flashpoint.config.schema import ComponentConfig
from flashpoint.specs.sources import name_key
from flashpoint.tools.tables.cells import clean, listed, looks_numeric, may_be_amount
from flashpoint.tools.tables.filling import Filler, MixtureRow
from flashpoint.tools.tables.formats.sheets import Sheet
from flashpoint.tools.tables.grid import Layout, TableLike, TableOptions, read_file
from flashpoint.tools.tables.ingredients import IngredientReader
from flashpoint.tools.tables.layout import titles
from flashpoint.tools.tables.layout.by_rows import Lists
from flashpoint.tools.tables.layout.columns import Columns
from flashpoint.tools.tables.layout.roles import assign_roles
from flashpoint.tools.tables.layout.streams import as_list_of_streams
from flashpoint.tools.tables.lookups import Lookups
from flashpoint.tools.tables.mentions import Mention, Scanner, unaccounted
from flashpoint.tools.tables.notes import Notes
from flashpoint.tools.tables.numbers import Numbers
from flashpoint.tools.tables.premixes import Definitions
from flashpoint.tools.tables.rows import RowReader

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
    numbers: Numbers
    definitions: tuple[ComponentConfig, ...] = ()
    """The premixes and the values that the table gives. Its rows can be solved only with them."""


@attrs.frozen(kw_only=True)
class _SheetRead:
    columns: Columns
    layout: Layout
    carried_header: list[str]
    rows: list[MixtureRow]
    numbers: Numbers
    mentions: list[Mention]
    """Those that belong to no one row."""


def read_mixtures(table: TableLike, basis: str | None, options: TableOptions, lookups: Lookups) -> MixtureTable:
    return MixtureReader(table, basis, options, lookups).read()


class MixtureReader:
    """After a refusal, it still has the columns of the sheet that it was reading."""

    def __init__(self, table: TableLike, basis: str | None, options: TableOptions, lookups: Lookups) -> None:
        self.file = read_file(table, options)
        self.columns: Columns | None = None
        self.layout: Layout | None = None
        self._basis, self._options, self._lookups = basis, options, lookups
        lookups.aliases = {name_key(name): meant for name, meant in options.names.items()}
        self._definitions, self._scanner = Definitions(lookups), Scanner(lookups)

    def read(self) -> MixtureTable:
        sheets = self._read_sheets()
        first = sheets[0]
        self.columns, self.layout = first.columns, first.layout
        carried_header, rows = (first.carried_header, first.rows) if len(sheets) == 1 else _joined(sheets)
        codes = {row.error and row.error.code for row in rows}
        if None not in codes and (MissingBasisError.code in codes or not codes):
            raise MissingBasisError(
                f"{self.file.path}: the basis is not stated. Pass --basis mole, mass or volume, or add a basis column."
            )
        self._definitions.link(rows)
        for sheet in sheets:
            self._account_for_mentions(sheet)
        self._pass_on_doubts(rows)
        notices = [notice for sheet in sheets for notice in sheet.columns.grid.notices] + self._definitions.notices
        return MixtureTable(
            path=self.file.path,
            carried_header=carried_header,
            rows=rows,
            has_measurements=bool(first.columns.having("measured")) or any(row.measured for row in rows),
            notices=list(dict.fromkeys(notices)),
            reading=_describe(sheets),
            numbers=first.numbers,
            definitions=self._definitions.components,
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
        columns = self.columns = Columns(grid, self._lookups, self._options)
        lists = assign_roles(columns, self._options)
        layout = self.layout = lists.layout if lists else "wide"
        _refuse_second_header(columns, lists)
        filler = Filler(columns, basis=self._basis, options=self._options)
        notes = Notes(columns, self._scanner, lists.outline if lists else None)
        ingredients = IngredientReader(columns, filler.numbers, self._definitions)
        reader = RowReader(columns=columns, filler=filler, ingredients=ingredients, notes=notes)
        if lists is None:
            carried_header, rows = reader.read_wide()
        else:
            carried_header, rows = reader.read_long(lists) if layout == "long" else reader.read_transposed(lists)
        return _SheetRead(
            columns=columns,
            layout=layout,
            carried_header=carried_header,
            rows=rows,
            numbers=filler.numbers,
            mentions=notes.of_table,
        )

    def _account_for_mentions(self, sheet: _SheetRead) -> None:
        """A remark on no one row is about the only mixture, or is a warning for the table."""
        premixes = self._definitions.premixes
        if len(sheet.rows) == 1:
            sheet.rows[0].mentions += tuple(sheet.mentions)
        elif sheet.mentions:
            everything = {query for row in sheet.rows for query in row.queries}
            for mention in unaccounted(sheet.mentions, everything, self._lookups, premixes):
                sheet.columns.grid.notices.append(mention._replace(severity="warning").notice())
        for row in sheet.rows:
            if row.mentions and not row.error:
                mentions = unaccounted(row.mentions, row.present, self._lookups, premixes)
                row.notices += tuple(mention.notice() for mention in mentions)

    def _pass_on_doubts(self, rows: list[MixtureRow]) -> None:
        """A doubt about a premix is one about every mixture that holds it."""
        premixes = self._definitions.premixes
        by_id = {name_key(clean(row.id)): row for row in rows if row.has_own_id} if premixes else {}
        by_id = {key: row for key, row in by_id.items() if key in premixes}
        for row in (row for row in rows if by_id and not row.error):
            waiting, seen = row.present, set()
            while waiting:
                key = name_key(waiting.pop().name)
                if key in by_id and key not in seen:
                    seen.add(key)
                    waiting += by_id[key].present
                    doubts = (notice for notice in by_id[key].notices if notice.severity == "doubt")
                    row.notices = tuple(dict.fromkeys((*row.notices, *doubts)))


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
