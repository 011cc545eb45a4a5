"""Calculators for whatever mixtures a table holds, under one config."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from operator import itemgetter
from pathlib import Path
from typing import Any

import attrs

from flashpoint.base.errors import FlashpointError, InputError, MissingDataError
from flashpoint.calculator.calculator import Calculator, evaluator_of
from flashpoint.calculator.composer import PathLike, assemble, check_names, configure, registry_for
from flashpoint.calculator.estimate import Estimate
from flashpoint.config.amounts import Amount, added_up
from flashpoint.config.files import ConfigLike
from flashpoint.config.recipe import Recipe, recipe_of
from flashpoint.config.schema import ComponentConfig, Config, Mixture, at
from flashpoint.registry.discovery import Registry
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import Query, name_key
from flashpoint.substances.ingredients import Ingredients
from flashpoint.tables.grid import TableOptions
from flashpoint.tables.mixtures import MixtureRow, MixtureTable, read_mixtures

_ROWS_AT_ONCE = 5000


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

    @classmethod
    def open(
        cls,
        config: ConfigLike | None,
        library: PathLike | None,
        plugins: Iterable[object] | Registry,
        **choices: Any,
    ) -> "Workbench":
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

    def with_models(self, **models: Any) -> "Workbench":
        return Workbench.open(self.config, None, self.registry, **models)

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

    def calculator(self, wanted: Sequence[str | Query], mixture: Mixture | None = None) -> Calculator:
        config = attrs.evolve(self.select(wanted), mixture=mixture)
        with at(config.path):
            return Calculator(assemble(config, self.registry, self.ingredients))

    def why_unknown(self, name: str) -> str | None:
        try:
            self.ingredients.dossier(self.component(name))
        except InputError as error:
            return str(error)
        return None

    def position_of(self, name: str | Query, names: Sequence[str]) -> int | None:
        """Where the substance stands in a list, under this or any other of its names."""
        substances = [self.substance(each) for each in names]
        return substances.index(wanted) if (wanted := self.substance(name)) in substances else None

    def substance(self, wanted: str | Query) -> str:
        return self.ingredients.substance(self.component(wanted))

    def merged(self, queries: Sequence[Query]) -> tuple[list[Query], list[int]]:
        """One query a substance, each with a name of its own, and the position among them of every query."""
        distinct: dict[str, Query] = {}
        substances = [self.substance(query) for query in queries]
        for substance, query in zip(substances, queries, strict=True):
            if substance not in distinct:
                is_taken = any(name_key(query.name) == name_key(other.name) for other in distinct.values())
                distinct[substance] = Query(f"{query.name} [{query.cas}]", query.cas) if is_taken else query
        return list(distinct.values()), list(map(list(distinct).index, substances))

    def read(self, path: str | os.PathLike[str], basis: str | None, options: TableOptions | None) -> MixtureTable:
        if not isinstance(path, str | os.PathLike):
            raise InputError("The table must be the path of a file. For a data frame, use Calculator.flash_point.")
        return read_mixtures(Path(path), basis, options or TableOptions(), self.why_unknown)

    def solve(self, rows: Sequence[MixtureRow]) -> Iterator[tuple[int, Estimate | str]]:
        """Each row's position with its estimate or its error. The rows of one system are solved as arrays."""
        yield from ((position, row.error) for position, row in enumerate(rows) if row.error)
        for system in self.systems(rows):
            try:
                calculator = self.calculator(system.queries)
            except FlashpointError as error:
                yield from ((position, f"line {rows[position].line}: {error}") for position in system.positions)
                continue
            for start in range(0, len(system.positions), _ROWS_AT_ONCE):
                block = slice(start, start + _ROWS_AT_ONCE)
                results = _isolating(calculator, system.recipes[block], system.basis)
                for position, result in zip(system.positions[block], results, strict=True):
                    yield position, f"line {rows[position].line}: {result}" if isinstance(result, str) else result

    def systems(self, rows: Sequence[MixtureRow]) -> Iterator[System]:
        """Readable rows, grouped by their basis and by the components that they really hold."""
        # Components are ordered by where they first appear in the table, and so alike in every system.
        ranks: dict[Query, int] = {}
        groups: dict[tuple[Basis, tuple[int, ...]], list[tuple[int, list[Amount]]]] = {}
        for position, row in enumerate(rows):
            if not row.error:
                listed = zip(row.queries, row.amounts, strict=True)
                present = sorted(((ranks.setdefault(q, len(ranks)), a) for q, a in listed if a.high), key=itemgetter(0))
                key = row.basis, tuple(rank for rank, _ in present)
                groups.setdefault(key, []).append((position, [amount for _, amount in present]))
        by_rank = list(ranks)
        for (basis, system), members in groups.items():
            queries, targets = self.merged([by_rank[rank] for rank in system])
            recipes = [recipe_of(added_up(amounts, targets)) for _, amounts in members]
            yield System(queries, basis, [position for position, _ in members], recipes)


def _isolating(calculator: Calculator, recipes: Sequence[Recipe], basis: Basis) -> list[Estimate | str]:
    """Halves a failing block until the rows at fault stand alone."""
    try:
        return list(evaluator_of(calculator).of_recipes(recipes, basis))
    except FlashpointError as error:
        if len(recipes) == 1 or isinstance(error, MissingDataError):
            return [str(error)] * len(recipes)
    half = len(recipes) // 2
    return _isolating(calculator, recipes[:half], basis) + _isolating(calculator, recipes[half:], basis)


def require_measurements(table: MixtureTable) -> None:
    if not table.has_measurements:
        raise InputError(f"{table.path}: there are no measured values. Add a column flash_point_C (or _K, _F).")
