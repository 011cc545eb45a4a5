"""The unknowns of a fit, and the flash points that they give. Unknowns are scaled to be of size 1, and start at 0."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import Any

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import FlashpointError
from flashpoint.calculator.calculator import Calculator, evaluator_of
from flashpoint.config.schema import Config, PairConfig
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.export import to_config
from flashpoint.engine.with_values import with_values
from flashpoint.registry.entries import Entry
from flashpoint.specs.component import Basis, Datum
from flashpoint.specs.sources import Table, name_key
from flashpoint.tools.studies.fit.fields import OF_COMPONENT, OF_PAIR, SHARED, fitted_fields, starting_values
from flashpoint.tools.studies.workbench import System, Workbench
from flashpoint.tools.tables.filling import MixtureRow

# All chosen by judgement.
# The residual of a row that the model cannot answer.
FAILED_K = 100.0
# Pulls toward the start, in kelvin of misfit for a unit move. The tables' is faint: it only settles ties.
_TABLE_WEIGHT = 0.03
_PURE_WEIGHT = 0.6


@attrs.frozen
class _Unknown:
    position: int
    start: float
    scale: float

    def value(self, unknowns: Array) -> float:
        return float(self.start + self.scale * unknowns[self.position])


@attrs.frozen
class _FittedTable:
    names: tuple[str, ...]
    """Two for a pair, one for a component, none if it is shared."""
    fixed: dict[str, Any]
    varied: dict[str, _Unknown]

    def values(self, unknowns: Array) -> dict[str, Any]:
        return {key: unknown.value(unknowns) for key, unknown in self.varied.items()} | self.fixed


@attrs.frozen(kw_only=True)
class _System:
    assembly: Assembly
    basis: Basis
    rows: list[int]
    amounts: Array
    positions: list[int]
    """Of the unknowns that bear on it."""
    solved: dict[bytes, Array] = attrs.Factory(dict)


class Problem:
    def __init__(self, bench: Workbench, entry: Entry, rows: Sequence[MixtureRow], *, adjust_pure: bool) -> None:
        self._bench, self._entry, self._adjust_pure = bench, entry, adjust_pure
        self._fields = fitted_fields(entry.info)
        self._tables: dict[frozenset[str], _FittedTable] = {}
        self._pure: dict[str, tuple[str, _Unknown]] = {}
        self._weights: list[float] = []
        self.measured = np.array([row.measured for row in rows], dtype=float)
        self.system_names = [""] * len(rows)
        self._systems = [self._add_system(system) for system in bench.systems(rows)]
        self.prior_weights = np.array(self._weights)
        self.has_unknowns = bool(self._tables)
        self.notices = [
            notice for system in self._systems for resolved in system.assembly.resolved for notice in resolved.notices
        ]

    def start(self, first: float, second: float) -> Array:
        unknowns = np.zeros(len(self._weights))
        for table in self._tables.values():
            for unknown, value in zip(table.varied.values(), (first, second), strict=False):
                unknowns[unknown.position] = value
        return unknowns

    def residuals(self, unknowns: Array) -> Array:
        predicted = np.empty(len(self.measured))
        for system in self._systems:
            key = unknowns[system.positions].tobytes()
            if key not in system.solved:
                try:
                    calculator = Calculator(self._with_unknowns(system.assembly, unknowns, ""))
                    system.solved[key] = np.asarray(calculator.flash_point(system.amounts, system.basis))
                except FlashpointError:
                    system.solved[key] = np.full(len(system.rows), np.inf)
            predicted[system.rows] = system.solved[key]
        result: Array = np.clip(predicted - self.measured, -FAILED_K, FAILED_K)
        return result

    def evidence(self) -> Iterator[tuple[tuple[str, ...], list[int], int]]:
        """Each table's components, its unknowns, and the number of different compositions that bear on it."""
        for table in self._tables.values():
            positions = [unknown.position for unknown in table.varied.values()]
            mixtures = [
                s.amounts / s.amounts.sum(axis=1, keepdims=True) for s in self._systems if positions[0] in s.positions
            ]
            yield table.names, positions, sum(len(np.unique(each.round(6), axis=0)) for each in mixtures)

    def tables(self, unknowns: Array) -> list[dict[str, Any]]:
        return [{"components": list(t.names), self._entry.name: t.values(unknowns)} for t in self._tables.values()]

    def pure_values(self, unknowns: Array) -> dict[str, float]:
        return {name: unknown.value(unknowns) for name, unknown in self._pure.values()}

    def to_config(self, unknowns: Array, source: str) -> dict[str, Any]:
        """Its [mixture] is the middle row of the largest system, so that `run` has something to show."""
        ordered = sorted(self._systems, key=lambda system: (-len(system.assembly.resolved), -len(system.rows)))
        configs = [to_config(self._with_unknowns(system.assembly, unknowns, source)) for system in ordered]
        components: dict[str, Any] = {}
        pairs: dict[frozenset[str], Any] = {}
        for config in configs:
            for table in config["components"]:
                components.setdefault(name_key(table["name"]), table)
            for table in config.get("pairs", ()):
                pairs.setdefault(frozenset(map(name_key, table["components"])), {}).update(table)
        first = ordered[0]
        amounts = dict.fromkeys((table["name"] for table in components.values()), 0.0)
        amounts.update(zip(list(amounts), first.amounts[len(first.rows) // 2].tolist(), strict=False))
        merged = {"components": list(components.values()), "pairs": list(pairs.values())}
        result: dict[str, Any] = configs[0] | {"mixture": {"basis": first.basis, "amounts": amounts}} | merged
        if len(components) > len(first.assembly.resolved):
            # Pairs that were never measured together may still be found in the data sources.
            del result["sources"]
            shared = result.pop("parameters", {})
            if SHARED in self._fields:
                result["parameters"] = {self._entry.name: shared[self._entry.name]}
        return result

    def _add_system(self, system: System) -> _System:
        config, basis, rows = self._bench.select(system.queries), system.basis, system.positions
        names = [component.name for component in config.components]
        amounts = np.array([recipe.middle for recipe in system.recipes])
        bench = Workbench(self._with_starts(config), self._bench.registry)
        evaluator = evaluator_of(bench.calculator(names))
        evaluator.amounts.factors(basis)
        members = evaluator.assembly.mixing.system.components
        unknowns = [each for table in self._register_tables(evaluator.assembly) for each in table.varied.values()]
        for component in members:
            datum = component.data.get("flash_point")
            if self._adjust_pure and datum and datum.origin != "given" and datum.uncertainty:
                if name_key(component.name) not in self._pure:
                    unknown = self._add_unknown(datum.value, datum.uncertainty, _PURE_WEIGHT)
                    self._pure[name_key(component.name)] = component.name, unknown
                unknowns.append(self._pure[name_key(component.name)][1])
        for row in rows:
            self.system_names[row] = " + ".join(names)
        return _System(
            assembly=evaluator.assembly,
            basis=basis,
            rows=rows,
            amounts=amounts,
            positions=[unknown.position for unknown in unknowns],
        )

    def _with_starts(self, config: Config) -> Config:
        """The config with a table of starting values wherever one is to be fitted."""
        model = self._entry.name

        def starting(size: int, tables: Iterable[Table]) -> Table:
            given = next((table.values for table in tables if table.model == model), {})
            return Table(model, starting_values(self._fields[size], given, is_pair=size == OF_PAIR), "", "given")

        if OF_PAIR in self._fields:
            given = {frozenset(map(name_key, pair.components)): pair.tables for pair in config.pairs}
            others = [attrs.evolve(pair, tables=[t for t in pair.tables if t.model != model]) for pair in config.pairs]
            ours = [
                PairConfig(two, [starting(OF_PAIR, given.get(frozenset(map(name_key, two)), ()))])
                for two in combinations([component.name for component in config.components], 2)
            ]
            config = attrs.evolve(config, pairs=(*others, *ours))
        if OF_COMPONENT in self._fields:
            components = []
            for component in config.components:
                table = starting(OF_COMPONENT, self._bench.ingredients.dossier(component).tables())
                with_table = attrs.evolve(component.given, tables=[table, *component.given.tables])
                components.append(attrs.evolve(component, given=with_table))
            config = config.with_components(components)
        if SHARED in self._fields:
            config = attrs.evolve(config, parameters=(starting(SHARED, config.parameters), *config.parameters))
        return config

    def _model_tables(self, assembly: Assembly) -> Iterator[tuple[tuple[str, ...], Table]]:
        """Every system lists its components in one order, so a pair's direction is the same in all."""
        for binding in assembly.bindings:
            if binding.entry == self._entry and len(binding.system.components) > 1:
                yield from ((names, table) for names, table in binding.tables if len(names) in self._fields)

    def _register_tables(self, assembly: Assembly) -> Iterator[_FittedTable]:
        """Yield the fitted table for each of the model's tables. One that is met for the first time adds unknowns."""
        for names, table in self._model_tables(assembly):
            key = frozenset(map(name_key, names))
            if key not in self._tables:
                varied = {
                    name: self._add_unknown(table.values[name], field.scale, _TABLE_WEIGHT)
                    for name, field in self._fields[len(names)].items()
                    if field.scale
                }
                fixed = {name: value for name, value in table.values.items() if name not in varied}
                self._tables[key] = _FittedTable(names, fixed, varied)
            yield self._tables[key]

    def _add_unknown(self, start: float, scale: float, weight: float) -> _Unknown:
        self._weights.append(weight)
        return _Unknown(len(self._weights) - 1, start, scale)

    def _with_unknowns(self, assembly: Assembly, unknowns: Array, source: str) -> Assembly:
        """Return the assembly with the parameters and the pure flash points that these unknowns give."""
        data = {}
        for component in assembly.components:
            if name_key(component.name) in self._pure:
                old, value = component.data["flash_point"], self._pure[name_key(component.name)][1].value(unknowns)
                datum = Datum(value, f"{source}, starting from: {old.source}", "measured", old.uncertainty)
                data[component.name] = {"flash_point": datum}
        tables = {
            names: Table(self._entry.name, fitted.values(unknowns), source, "given")
            for (names, _), fitted in zip(self._model_tables(assembly), self._register_tables(assembly), strict=True)
        }
        return with_values(assembly, data, self._entry, tables)
