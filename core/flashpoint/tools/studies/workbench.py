"""Calculators for whatever mixtures a table holds, under one config."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from operator import itemgetter
from typing import TYPE_CHECKING

import attrs

from flashpoint.base.errors import FlashpointError, InputError
from flashpoint.base.notices import Notice
from flashpoint.calculator.composer import Composer
from flashpoint.config.schema import ComponentConfig
from flashpoint.formulation.amounts import Amount, added_up
from flashpoint.formulation.recipe import Recipe, recipe_of
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import Query, name_key

# The table readers load on use, which keeps `mix` quick to start.
if TYPE_CHECKING:
    from flashpoint.tools.tables.filling import MixtureRow
    from flashpoint.tools.tables.grid import TableLike, TableOptions
    from flashpoint.tools.tables.mixtures import MixtureTable

_NAMES_SHOWN = 8


@attrs.frozen(kw_only=True)
class System:
    """The rows of a table that hold the same components."""

    queries: list[Query]
    basis: Basis
    positions: list[int] = attrs.Factory(list)
    recipes: list[Recipe] = attrs.Factory(list)


@attrs.frozen(slots=False)
class Workbench(Composer):
    """A composer that also reads tables."""

    _taken_as: dict[Query, str] = attrs.field(factory=dict, init=False, eq=False)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Pickle only the arguments: a worker of `batch` opens its own sources."""
        return type(self), (self.config, self.registry)

    def why_unknown(self, name: str) -> InputError | None:
        try:
            if not self.ingredients.premix(component := self.component(name)):
                self.ingredients.dossier(component)
        except InputError as error:
            return error
        return None

    def read(self, table: TableLike, basis: str | None, options: TableOptions | None) -> MixtureTable:
        """Solve its rows with the workbench that `knowing` returns."""
        from flashpoint.tools.tables.grid import TableOptions
        from flashpoint.tools.tables.lookups import Lookups
        from flashpoint.tools.tables.mixtures import read_mixtures

        read = read_mixtures(table, basis, options or TableOptions(), Lookups(self, self.why_unknown))
        read.reading.append(self.knowing(read).describe_names(read))
        return read

    def knowing(self, table: MixtureTable) -> Workbench:
        """With the premixes and the values that the table defines."""
        if not table.definitions:
            return self
        return self.with_config(definitions=(*self.config.definitions, *table.definitions))

    def describe_names(self, table: MixtureTable) -> str:
        lists = {id(row.queries): row.queries for row in table.rows if not row.error}
        queries = dict.fromkeys(query for shared in lists.values() for query in shared)
        # Those that were taken at their word say the least, and go last. The names not shown need no look-up yet.
        telling = (each for each in queries if not name_key(self.taken_as(each)).startswith(name_key(each.name)))
        shown = list(dict.fromkeys([*islice(telling, _NAMES_SHOWN), *queries]))[:_NAMES_SHOWN]
        more = f" and {len(queries) - len(shown)} more" if len(queries) > len(shown) else ""
        listed = ", ".join(f"{query.name} = {self.taken_as(query)}" for query in shown)
        return f"Names: {listed or 'none could be read'}{more}."

    def taken_as(self, query: Query) -> str:
        if query not in self._taken_as:
            self._taken_as[query] = "unknown"
            with suppress(FlashpointError):
                self._taken_as[query] = self._description(self.component(query))
        return self._taken_as[query]

    def _description(self, component: ComponentConfig) -> str:
        if premix := self.ingredients.premix(component):
            parts = [
                f"{part.name if isinstance(part, Query) else part} {amount}" for part, amount in premix.parts.items()
            ]
            return f"({' + '.join(parts)}, by {premix.basis})"
        identity = self.ingredients.dossier(component).identity
        return f"{identity.name} [{identity.cas}]" if identity.cas else identity.name

    def systems(self, rows: Sequence[MixtureRow], *, with_tests: bool = False) -> Iterator[System]:
        """Group the readable rows by their basis and by the components that they really hold.

        With `with_tests`, a row's measured flash point goes with its recipe, as evidence.
        """
        # A component's rank is where it first appears in the table, so the order is alike in every system.
        rank_of: dict[Query, int] = {}
        systems: dict[tuple[Basis, tuple[int, ...]], System] = {}
        targets: dict[tuple[int, ...], list[int]] = {}
        last_queries: Sequence[Query] = ()
        for position, row in enumerate(rows):
            if row.error:
                continue
            # The rows of a wide table share one list of queries.
            if row.queries is not last_queries:
                last_queries = row.queries
                row_ranks = tuple(rank_of.setdefault(query, len(rank_of)) for query in row.queries)
                is_in_order = list(row_ranks) == sorted(row_ranks)
            is_plain = is_in_order and bool(row.plain) and all(row.plain)
            ranks, amounts = (row_ranks, ()) if is_plain else _present_by_rank(row_ranks, row.amounts)
            if (system := systems.get((row.basis, ranks))) is None:
                query_of = dict(zip(row_ranks, row.queries, strict=True))
                queries, targets[ranks] = self.merge_duplicates([query_of[rank] for rank in ranks])
                system = systems[row.basis, ranks] = System(queries=queries, basis=row.basis)
            system.positions.append(position)
            if is_plain and len(system.queries) == len(ranks):
                system.recipes.append(Recipe(row.plain, scale="size" if row.plain_unit else "bare"))
            else:
                system.recipes.append(recipe_of(added_up(amounts or row.amounts, targets[ranks])))
            if with_tests and row.measured is not None and not row.measured_is_bound:
                system.recipes[-1] = system.recipes[-1]._replace(measured_K=row.measured)
            if with_tests and row.measured_error:
                row.notices += (Notice("test-not-read", f"The row's test is not used: {row.measured_error}", "doubt"),)
            if row.notices and (doubts := tuple(each for each in row.notices if each.severity == "doubt")):
                system.recipes[-1] = system.recipes[-1]._replace(notices=(*doubts, *system.recipes[-1].notices))
        yield from systems.values()


def _present_by_rank(ranks: Sequence[int], amounts: Sequence[Amount]) -> tuple[tuple[int, ...], tuple[Amount, ...]]:
    present = sorted(
        ((rank, amount) for rank, amount in zip(ranks, amounts, strict=True) if amount.high), key=itemgetter(0)
    )
    return tuple(rank for rank, _ in present), tuple(amount for _, amount in present)


def require_measurements(table: MixtureTable) -> None:
    if not table.has_measurements:
        raise InputError(
            f"{table.path}: there are no measured values. Add a column flash_point_C (or _K, _F).",
            code="no-measurements",
        )


def measured_rows(rows: Sequence[MixtureRow], *, with_bounds: bool = False) -> tuple[list[MixtureRow], list[str]]:
    """The rows that can be used, and what is wrong with the others."""
    usable, faults = [], []
    for row in rows:
        if row.error is None and row.measured_is_bound and not with_bounds:
            faults.append(f"line {row.line}: it did not flash, so it gives no temperature to use.")
        elif row.error is None and row.measured is not None:
            usable.append(row)
        else:
            error = row.error or row.measured_error
            faults.append(str(error) if error else f"line {row.line}: there is no measured value. Add one.")
    return usable, faults
