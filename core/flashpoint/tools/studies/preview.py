"""How a table is read, without solving it."""

from collections.abc import Iterable
from typing import Any, get_args

import attrs

from flashpoint import InputError, Notice, Registry
from flashpoint.plugin import Query, name_key
from flashpoint.toolkit import Composer, ConfigLike, PathLike, by_urgency, check_keywords, notices_json
from flashpoint.tools.studies.reading import describe_names
from flashpoint.tools.tables.filling import MixtureRow
from flashpoint.tools.tables.grid import TableLike, TableOptions
from flashpoint.tools.tables.layout.columns import Columns, DoubtfulColumnsError, Role
from flashpoint.tools.tables.mixtures import MixtureReader, MixtureTable


@attrs.frozen(kw_only=True)
class TablePreview:
    """The result of `preview`.

    Attributes
    ----------
    layout : str or None
    header_row : int
        0 for a list with no header.
    sheets : tuple of str
    columns : tuple of dict
        Each has its `number`, `title`, `role`, its first cells as a `sample`, and any `question` that it raises.
    refusal : InputError or None
        Why `batch` would refuse the table.
    notices : tuple of Notice
    """

    layout: str | None
    header_row: int
    sheets: tuple[str, ...]
    columns: tuple[dict[str, Any], ...]
    refusal: InputError | None
    notices: tuple[Notice, ...]
    _table: MixtureTable | None = attrs.field(repr=False)
    _composer: Composer = attrs.field(repr=False)

    def config(self, index: int) -> dict[str, Any]:
        """Return the mixture at this `index` of the results as a config. Raises InputError if it cannot be read."""
        if self._table is None:
            raise self.refusal or InputError()
        row = self._table.rows[index]
        if row.error:
            raise row.error
        amounts = row.mixture.amounts
        defined = {name_key(component.name): component for component in self._table.definitions}
        tables: dict[str, dict[str, Any]] = {}
        waiting = list(amounts)
        while waiting:
            query = waiting.pop(0)
            if name_key(query.name) not in tables:
                component = defined.get(name_key(query.name))
                table = {"name": query.name} | ({"cas": query.cas} if query.cas else {})
                tables[name_key(query.name)] = (component.to_table() if component else {}) | table
                if component and component.premix:
                    waiting += [Query(part) if isinstance(part, str) else part for part in component.premix.parts]
        mixture = row.mixture.to_dict()
        written = mixture["amounts"]
        components = [table for table in tables.values() if table["name"] in written]
        definitions = [table for table in tables.values() if table["name"] not in written and len(table) > 1]
        chosen, lookups = self._composer.config, self._composer.lookups
        for table in components if chosen.leave_out_unknown else ():
            if table.keys() == {"name"} and not lookups.is_known(table["name"]):
                table["role"] = "unknown"
        optional = {"definitions": definitions, "rest": chosen.rest, "facts": {**chosen.facts, **(row.facts or {})}}
        return {"components": components, "mixture": mixture} | {key: each for key, each in optional.items() if each}

    def measured_K(self, index: int) -> float | None:
        """Return the flash point that the table gives the mixture at this `index`, which `batch` takes as its test."""
        row = self._table.rows[index] if self._table else None
        return row.measured if row and not row.measured_is_bound else None

    def to_dict(self) -> dict[str, Any]:
        """Return it as plain data for JSON."""
        rows = self._table.rows if self._table else []
        bases = {row.basis for row in rows if not row.error}
        return {
            "layout": self.layout,
            "basis": bases.pop() if len(bases) == 1 else None,
            "header_row": self.header_row,
            "sheets": list(self.sheets),
            "roles": list(get_args(Role)),
            "columns": list(self.columns),
            "mixtures": list(map(self._describe, rows)),
            "reading": self._table.reading if self._table else [],
            **notices_json(self.notices),
            "refusal": self.refusal and self.refusal.to_dict(),
        }

    def _describe(self, row: MixtureRow) -> dict[str, Any]:
        ingredients = [
            {
                "name": query.name,
                "cas": query.cas,
                "amount": str(amount.written()),
                "taken_as": self._composer.lookups.taken_as(query),
            }
            for query, amount in ({} if row.error else row.mixture.amounts).items()
        ]
        return {
            "id": row.id,
            "line": row.line,
            "basis": None if row.error else row.basis,
            "ingredients": ingredients,
            "error": row.error and str(row.error),
            **notices_json(row.notices),
        }


def preview(
    table: TableLike,
    *,
    basis: str | None = None,
    config: ConfigLike | None = None,
    library: PathLike | None = None,
    plugins: Iterable[object] | Registry = (),
    options: TableOptions | None = None,
    **choices: Any,
) -> TablePreview:
    """Read a table as `batch` would, and show each column's role and each mixture. Nothing is solved.

    Parameters
    ----------
    table, basis, config, library, plugins, options, **choices
        As for `batch`. `TableOptions(columns={"3": "id"})` changes a role.

    Raises
    ------
    InputError
        If the file has no header that can be read. Any later refusal is in the result, beside the columns.

    Examples
    --------
    >>> import io, flashpoint
    >>> shown = flashpoint.preview(io.BytesIO(b"Drum,Chemical,kg\\nD1,ethanol,7\\nD1,water,3\\nD2,water,9"))
    >>> [column["role"] for column in shown.columns]
    ['id', 'ingredient', 'amount']
    >>> shown.config(0)["mixture"]
    {'basis': 'mass', 'amounts': {'ethanol': 7.0, 'water': 3.0}}
    """
    check_keywords("preview", choices)
    composer = Composer.open(config, library, plugins, **choices)
    reader = MixtureReader(table, basis, options or TableOptions(), composer)
    read, refusal = None, None
    try:
        read = reader.read()
        composer = composer.knowing(read.definitions)
        read.reading.append(describe_names(composer, read))
    except InputError as error:
        if reader.columns is None:
            raise
        refusal = error
    columns = reader.columns
    assert columns is not None
    return TablePreview(
        layout=reader.layout,
        header_row=columns.grid.header_line,
        sheets=tuple(sheet.name for sheet in reader.file.sheets if sheet.name),
        columns=tuple(_describe_columns(columns, refusal)),
        refusal=refusal,
        notices=by_urgency(read.notices if read else columns.grid.notices),
        table=read,
        composer=composer,
    )


def _describe_columns(columns: Columns, refusal: InputError | None) -> Iterable[dict[str, Any]]:
    questions = refusal.questions if isinstance(refusal, DoubtfulColumnsError) else {}
    for column in columns.all:
        yield {
            "number": column.index + 1,
            "title": column.title,
            "role": None if column.index in questions else column.role or ("amount" if column.is_amounts else None),
            "sample": list(column.first_cells),
            "question": questions.get(column.index),
        }
