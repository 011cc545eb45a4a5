"""Calculators for whatever mixtures a table holds, under one config."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from operator import itemgetter
from typing import TYPE_CHECKING, Any

import attrs

from flashpoint.base.errors import FlashpointError, InputError, at
from flashpoint.calculator.calculator import Calculator
from flashpoint.calculator.composer import PathLike, assemble, check_names, configure, registry_for
from flashpoint.config.calibration import Calibration
from flashpoint.config.files import ConfigLike
from flashpoint.config.schema import ComponentConfig, Config, Mixture
from flashpoint.engine.assembly import Assembly
from flashpoint.formulation.amounts import added_up
from flashpoint.formulation.recipe import Recipe, recipe_of
from flashpoint.registry.discovery import Registry
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import Query, name_key
from flashpoint.substances.ingredients import Ingredients

# The table readers load on use, which keeps `mix` quick to start.
if TYPE_CHECKING:
    from flashpoint.tables.filling import MixtureRow
    from flashpoint.tables.grid import TableLike, TableOptions
    from flashpoint.tables.mixtures import MixtureTable


@attrs.frozen
class System:
    """The rows of a table that hold the same components."""

    queries: list[Query]
    basis: Basis
    positions: list[int]
    recipes: list[Recipe]


@attrs.frozen(slots=False)
class Workbench:
    config: Config
    registry: Registry
    _substances: dict[str | Query, str] = attrs.field(factory=dict, init=False, eq=False)
    _taken_as: dict[Query, str] = attrs.field(factory=dict, init=False, eq=False)

    @classmethod
    def open(
        cls,
        config: ConfigLike | None,
        library: PathLike | None,
        plugins: Iterable[object] | Registry,
        **choices: Any,
    ) -> Workbench:
        """Faults of the config are raised here, once, and not for every row."""
        chosen = configure(config or {}, library, **choices)
        bench = cls(chosen, registry_for(chosen, plugins))
        with at(bench.config.path):
            check_names(bench.config, bench.registry)
        _ = bench.ingredients
        return bench

    @cached_property
    def ingredients(self) -> Ingredients:
        return Ingredients(self.config, self.registry)

    def with_models(self, **models: Any) -> Workbench:
        return Workbench.open(self.config, None, self.registry, **models)

    def with_calibration(self, calibration: Calibration | None) -> Workbench:
        return Workbench(attrs.evolve(self.config, calibration=calibration), self.registry)

    def component(self, wanted: str | Query) -> ComponentConfig:
        """The config's entry for this substance under any of its names, or else one to look up."""
        component = self.config.component(wanted)
        if self.config.components and not component.is_among(each.name for each in self.config.components):
            return self._declared.get(self.ingredients.substance(component), component)
        return component

    @cached_property
    def _declared(self) -> dict[str, ComponentConfig]:
        declared: dict[str, list[ComponentConfig]] = {}
        for component in self.config.components:
            with suppress(InputError):
                declared.setdefault(self.ingredients.dossier(component).identity.key, []).append(component)
        return {key: found[0] for key, found in declared.items() if len(found) == 1}

    def select(self, wanted: Sequence[str | Query]) -> Config:
        return self.config.with_components([self.component(each) for each in wanted])

    def assembly(self, wanted: Sequence[str | Query], mixture: Mixture | None = None) -> Assembly:
        config = attrs.evolve(self.select(wanted), mixture=mixture)
        with at(config.path):
            return assemble(config, self.registry, self.ingredients)

    def calculator(self, wanted: Sequence[str | Query], mixture: Mixture | None = None) -> Calculator:
        assembly = self.assembly(wanted, mixture)
        with at(self.config.path):
            return Calculator(assembly)

    def why_unknown(self, name: str) -> InputError | None:
        try:
            self.ingredients.dossier(self.component(name))
        except InputError as error:
            return error
        return None

    def position_of(self, name: str | Query, names: Sequence[str]) -> int | None:
        """Where the substance stands in a list, under this or any other of its names."""
        substances = [self.substance(each) for each in names]
        return substances.index(wanted) if (wanted := self.substance(name)) in substances else None

    def substance(self, wanted: str | Query) -> str:
        if (found := self._substances.get(wanted)) is None:
            found = self._substances[wanted] = self.ingredients.substance(self.component(wanted))
        return found

    def merged(self, queries: Sequence[Query]) -> tuple[list[Query], list[int]]:
        """One query a substance, each with a name of its own, and the position among them of every query."""
        distinct: dict[str, Query] = {}
        substances = [self.substance(query) for query in queries]
        for substance, query in zip(substances, queries, strict=True):
            if substance not in distinct:
                is_taken = any(name_key(query.name) == name_key(other.name) for other in distinct.values())
                distinct[substance] = Query(f"{query.name} [{query.cas}]", query.cas) if is_taken else query
        return list(distinct.values()), list(map(list(distinct).index, substances))

    def read(self, table: TableLike, basis: str | None, options: TableOptions | None) -> MixtureTable:
        from flashpoint.tables.cells import listed
        from flashpoint.tables.grid import TableOptions
        from flashpoint.tables.mixtures import read_mixtures

        read = read_mixtures(table, basis, options or TableOptions(), self.why_unknown)
        queries = dict.fromkeys(query for row in read.rows if not row.error for query in row.queries)
        taken = [f"{query.name} = {self.taken_as(query)}" for query in queries]
        # Those that were taken at their word say the least.
        taken.sort(key=lambda text: name_key(text.split(" = ")[0]) == name_key(text.split(" = ")[1].split(" [")[0]))
        read.reading.append(f"Names: {listed(taken, 8)}.")
        return read

    def taken_as(self, query: Query) -> str:
        if query not in self._taken_as:
            self._taken_as[query] = "unknown"
            with suppress(FlashpointError):
                identity = self.ingredients.dossier(self.component(query)).identity
                self._taken_as[query] = f"{identity.name} [{identity.cas}]" if identity.cas else identity.name
        return self._taken_as[query]

    def systems(self, rows: Sequence[MixtureRow]) -> Iterator[System]:
        """Readable rows, grouped by their basis and by the components that they really hold."""
        # Components are ordered by where they first appear in the table, and so alike in every system.
        ranks: dict[Query, int] = {}
        groups: dict[tuple[Basis, tuple[int, ...]], System] = {}
        by_rank: list[Query] = []
        targets: dict[tuple[int, ...], list[int]] = {}
        last: Sequence[Query] = ()
        for position, row in enumerate(rows):
            if row.error:
                continue
            if row.queries is not last:
                last, ranked = row.queries, tuple(ranks.setdefault(query, len(ranks)) for query in row.queries)
                is_ordered = list(ranked) == sorted(ranked)
                by_rank += list(ranks)[len(by_rank) :] if len(ranks) > len(by_rank) else ()
            key, amounts = ranked, None
            if not (is_ordered and row.plain and all(row.plain)):
                present = (part for part in zip(ranked, row.amounts, strict=True) if part[1].high)
                key, amounts = zip(*sorted(present, key=itemgetter(0)), strict=True)
            if (system := groups.get((row.basis, key))) is None:
                queries, targets[key] = self.merged([by_rank[rank] for rank in key])
                system = groups[row.basis, key] = System(queries, row.basis, [], [])
            is_bare = amounts is None and len(system.queries) == len(key)
            system.positions.append(position)
            system.recipes.append(
                Recipe(row.plain) if is_bare else recipe_of(added_up(amounts or row.amounts, targets[key]))
            )
        yield from groups.values()


def require_measurements(table: MixtureTable) -> None:
    if not table.has_measurements:
        raise InputError(f"{table.path}: there are no measured values. Add a column flash_point_C (or _K, _F).")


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
