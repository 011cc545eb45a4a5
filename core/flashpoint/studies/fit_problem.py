"""The unknowns of a fit, and the flash points that they give. Unknowns are scaled to be of size 1, and start at 0."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.base.errors import FlashpointError, InputError
from flashpoint.calculator.assembly import Assembly
from flashpoint.calculator.calculator import Calculator, evaluator_of
from flashpoint.config.schema import PairConfig
from flashpoint.registry.discovery import Entry
from flashpoint.registry.guards import blame
from flashpoint.registry.parameters import fill
from flashpoint.specs.component import Basis, Component, Datum
from flashpoint.specs.sources import Table, name_key
from flashpoint.studies.workbench import System, Workbench
from flashpoint.substances.binding import Binding
from flashpoint.tables.mixtures import MixtureRow

# The residual of a row that the model cannot answer.
FAILED_K = 100.0
# Pulls toward the start, in kelvin of misfit for a unit move. The pairs' is faint: it only settles ties.
_PAIR_WEIGHT = 0.03
_PURE_WEIGHT = 0.6


@attrs.frozen
class _Unknown:
    position: int
    start: float
    scale: float

    def value(self, unknowns: Array) -> float:
        return float(self.start + self.scale * unknowns[self.position])


@attrs.frozen
class _FittedPair:
    names: tuple[str, str]
    fixed: dict[str, Any]
    varied: dict[str, _Unknown]

    def values(self, unknowns: Array) -> dict[str, Any]:
        return {key: unknown.value(unknowns) for key, unknown in self.varied.items()} | self.fixed


@attrs.frozen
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
        self._pairs: dict[frozenset[str], _FittedPair] = {}
        self._pure: dict[str, tuple[str, _Unknown]] = {}
        self._weights: list[float] = []
        self.measured = np.array([row.measured for row in rows], dtype=float)
        self.system_names = [""] * len(rows)
        self._systems = [self._add_system(system) for system in bench.systems(rows)]
        self.prior_weights = np.array(self._weights)
        self.pair_count = len(self._pairs)
        self.warnings = list(
            dict.fromkeys(text for s in self._systems for each in s.assembly.resolved for text in each.warnings)
        )

    def start(self, first: float, second: float) -> Array:
        unknowns = np.zeros(len(self._weights))
        for pair in self._pairs.values():
            for unknown, value in zip(pair.varied.values(), (first, second), strict=False):
                unknowns[unknown.position] = value
        return unknowns

    def residuals(self, unknowns: Array) -> Array:
        predicted = np.empty(len(self.measured))
        for system in self._systems:
            key = unknowns[system.positions].tobytes()
            if key not in system.solved:
                try:
                    calculator = Calculator(self._rebound(system.assembly, unknowns, ""))
                    system.solved[key] = calculator.flash_point(system.amounts, system.basis)
                except FlashpointError:
                    system.solved[key] = np.full(len(system.rows), np.inf)
            predicted[system.rows] = system.solved[key]
        result: Array = np.clip(predicted - self.measured, -FAILED_K, FAILED_K)
        return result

    def pairs(self) -> Iterator[tuple[tuple[str, str], list[int], int]]:
        """Each pair's names, its unknowns, and the number of different compositions that bear on it."""
        for pair in self._pairs.values():
            positions = [unknown.position for unknown in pair.varied.values()]
            mixtures = [
                s.amounts / s.amounts.sum(axis=1, keepdims=True) for s in self._systems if positions[0] in s.positions
            ]
            yield pair.names, positions, sum(len(np.unique(each.round(6), axis=0)) for each in mixtures)

    def pair_tables(self, unknowns: Array) -> list[dict[str, Any]]:
        return [
            {"components": list(pair.names), self._entry.name: pair.values(unknowns)} for pair in self._pairs.values()
        ]

    def pure_values(self, unknowns: Array) -> dict[str, float]:
        return {name: unknown.value(unknowns) for name, unknown in self._pure.values()}

    def to_config(self, unknowns: Array, source: str) -> dict[str, Any]:
        """Its [mixture] is the middle row of the largest system, so that `run` has something to show."""
        ordered = sorted(self._systems, key=lambda system: (-len(system.assembly.resolved), -len(system.rows)))
        configs = [self._rebound(system.assembly, unknowns, source).to_config() for system in ordered]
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
        result = configs[0] | {"mixture": {"basis": first.basis, "amounts": amounts}} | merged
        if len(components) > len(first.assembly.resolved):
            # Pairs that were never measured together may still be found in the data sources.
            result = {key: value for key, value in result.items() if key not in ("sources", "parameters")}
        return result

    def _add_system(self, system: System) -> _System:
        config, basis, rows = self._bench.select(system.queries), system.basis, system.positions
        names = [component.name for component in config.components]
        amounts = np.array([recipe.middle for recipe in system.recipes])
        placeholders = [
            PairConfig(two, [Table(self._entry.name, self._starts(two), "")]) for two in combinations(names, 2)
        ]
        others = [
            attrs.evolve(pair, tables=[t for t in pair.tables if t.model != self._entry.name]) for pair in config.pairs
        ]
        calculator = Workbench(attrs.evolve(config, pairs=(*others, *placeholders)), self._bench.registry).calculator(
            names
        )
        evaluator_of(calculator).amounts.factors(basis)
        members = evaluator_of(calculator).assembly.mixing.system.components
        unknowns = [
            each for two in combinations(members, 2) for each in self._pair(two[0].name, two[1].name).varied.values()
        ]
        for component in members:
            datum = component.data.get("flash_point")
            if self._adjust_pure and datum and datum.origin != "given" and datum.uncertainty:
                if name_key(component.name) not in self._pure:
                    unknown = self._unknown(datum.value, datum.uncertainty, _PURE_WEIGHT)
                    self._pure[name_key(component.name)] = component.name, unknown
                unknowns.append(self._pure[name_key(component.name)][1])
        for row in rows:
            self.system_names[row] = " + ".join(names)
        return _System(
            evaluator_of(calculator).assembly, basis, rows, amounts, [unknown.position for unknown in unknowns]
        )

    def _fields(self) -> Iterator[tuple[str, Any, float | None]]:
        """Name, start and scale. In a class that says nothing of fitting, the required numbers are varied."""
        assert self._entry.info.pair_parameters
        fields = attrs.fields(attrs.resolve_types(self._entry.info.pair_parameters))
        silent = not any(field.metadata.get("scale") for field in fields)
        required = [field for field in fields if field.default is attrs.NOTHING]
        for field in fields:
            start, scale = field.metadata.get("start"), field.metadata.get("scale")
            if silent and field.type is float and field in (required or fields):
                scale = 1.0
            if start is not None or scale:
                yield field.name, 0.0 if start is None else start, scale

    def _starts(self, names: tuple[str, str]) -> dict[str, Any]:
        """A fixed number, such as NRTL's alpha, is the config's if it has one."""
        keys = set(map(name_key, names))
        given = [
            table.values
            for pair in self._bench.config.pairs
            for table in pair.tables
            if table.model == self._entry.name and set(map(name_key, pair.components)) == keys
        ]
        return {
            key: given[0].get(key, start) if given and not scale and isinstance(start, float) else start
            for key, start, scale in self._fields()
        }

    def _pair(self, first: str, second: str) -> _FittedPair:
        key = frozenset(map(name_key, (first, second)))
        if key not in self._pairs:
            varied = {name: self._unknown(start, scale, _PAIR_WEIGHT) for name, start, scale in self._fields() if scale}
            if not varied:
                raise InputError(
                    f"{self._entry.name} has no pair parameter to vary. Its author can give one a `scale`."
                )
            fixed = {name: value for name, value in self._starts((first, second)).items() if name not in varied}
            self._pairs[key] = _FittedPair((first, second), fixed, varied)
        return self._pairs[key]

    def _unknown(self, start: float, scale: float, weight: float) -> _Unknown:
        self._weights.append(weight)
        return _Unknown(len(self._weights) - 1, start, scale)

    def _rebound(self, assembly: Assembly, unknowns: Array, source: str) -> Assembly:
        """The assembly with these values in place, and without asking the data sources again."""

        def adjusted(component: Component) -> Component:
            if name_key(component.name) not in self._pure:
                return component
            old = component.data["flash_point"]
            value = self._pure[name_key(component.name)][1].value(unknowns)
            datum = Datum(value, f"{source}, starting from: {old.source}", "measured", old.uncertainty)
            return attrs.evolve(component, data={**component.data, "flash_point": datum})

        def rebound(binding: Binding) -> Binding:
            system = attrs.evolve(binding.system, components=tuple(map(adjusted, binding.system.components)))
            tables = binding.pair_tables
            if binding.entry == self._entry:
                # Every system lists its components in one order, so a pair's direction is the same in all.
                fitted = (
                    self._pair(system.components[pair.i].name, system.components[pair.j].name) for pair in system.pairs
                )
                tables = tuple(Table(self._entry.name, pair.values(unknowns), source, "given") for pair in fitted)
                pairs = (
                    attrs.evolve(pair, parameters=fill(table, self._entry, "pair_parameters"))
                    for pair, table in zip(system.pairs, tables, strict=True)
                )
                system = attrs.evolve(system, pairs=tuple(pairs))
            with blame(binding.entry.label):
                return attrs.evolve(binding, system=system, model=binding.entry.model(system), pair_tables=tables)

        return attrs.evolve(
            assembly,
            resolved=tuple(attrs.evolve(each, component=adjusted(each.component)) for each in assembly.resolved),
            mixing=rebound(assembly.mixing),
            activity=rebound(assembly.activity) if assembly.activity else None,
        )
