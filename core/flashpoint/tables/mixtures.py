"""Tables of mixtures, in any layout. A bad row keeps its own error."""

from itertools import islice
from pathlib import Path
from typing import Any

import attrs

from flashpoint.base.errors import InputError, MissingBasisError
from flashpoint.base.notices import Notice
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import name_key
from flashpoint.tables.cells import listed, looks_numeric
from flashpoint.tables.filling import Filler, MixtureRow
from flashpoint.tables.grid import Layout, TableLike, TableOptions, read_grid
from flashpoint.tables.layout import titles
from flashpoint.tables.layout.columns import Columns, WhyUnknown
from flashpoint.tables.layout.roles import assign_roles
from flashpoint.tables.numbers import Numbers
from flashpoint.tables.rows import RowReader

_LAYOUTS = {
    "wide": "one mixture a row, one component a column",
    "long": "one ingredient a row, grouped by id",
    "transposed": "one ingredient a row, one mixture a column",
}
_ROLES = {"component": "components", "keep": "carried through", "least": "lowest amount", "most": "highest amount"}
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


def read_mixtures(table: TableLike, basis: str | None, options: TableOptions, composer: Any) -> MixtureTable:
    why_unknown: WhyUnknown = getattr(composer, "why_unknown", composer)
    grid = read_grid(table, options, _is_keyword)
    aliases = {name_key(name): meant for name, meant in options.names.items()}
    columns = Columns(grid, lambda name: why_unknown(aliases.get(name_key(name), name)))
    layout = assign_roles(columns, options)
    _refuse_second_header(columns, why_unknown)
    filler = Filler(columns, layout, basis=basis, options=options)
    reader = RowReader(grid=grid, columns=columns, filler=filler, aliases=aliases)
    carried_header, rows = reader.read(layout)
    if all(row.error and row.error.code == MissingBasisError.code for row in rows):
        raise MissingBasisError(
            f"{grid.path}: the basis is not stated. Pass --basis mole, mass or volume, or add a basis column."
        )
    return MixtureTable(
        path=grid.path,
        carried_header=carried_header,
        rows=rows,
        has_measurements=bool(columns.having("measured")) or any(row.measured for row in rows),
        notices=grid.notices,
        reading=_describe(columns, layout, bases={row.basis for row in rows if not row.error}),
        numbers=filler.numbers,
    )


def _is_keyword(title: str) -> bool:
    return titles.kind_of(title)[0] in ("id", "name", "ingredient", "amount", "basis", "cas", "measured")


def _refuse_second_header(columns: Columns, why_unknown: WhyUnknown) -> None:
    """The rows below it would be solved as mixtures of the first header's components."""
    grid = columns.grid
    without_numbers = (line for line in grid.lines if not any(map(looks_numeric, line.cells)))
    for line in islice(without_numbers, _LINES_TRIED_AS_HEADERS):
        texts = [line.text(column.index) for column in columns.having("component", "amount")]
        names = [titles.name_in(text) for text in texts if text[:1].isalpha()]
        if any(name and (_is_keyword(name) or why_unknown(name) is None) for name in names):
            raise InputError(
                f"{grid.path}, line {line.number}: a second table begins here. Give it a file of its own.",
                code="second-table",
            )


def _describe(columns: Columns, layout: Layout, bases: set[Basis]) -> list[str]:
    by_role: dict[str, list[str]] = {}
    for column in columns.all:
        role = str(column.role)
        by_role.setdefault(_ROLES.get(role, role), []).append(column.title or f"column {column.index + 1}")
    return [
        f"Layout: {layout} ({_LAYOUTS[layout]}). Amounts: by {' or '.join(sorted(bases)) or 'no basis'}.",
        "Columns: " + "; ".join(f"{role}: {listed(names)}" for role, names in by_role.items()) + ".",
    ]
