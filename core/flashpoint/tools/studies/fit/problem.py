"""The unknowns of a fit, and the flash points that they give. Unknowns are scaled to be of size 1, and start at 0."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import attrs
import numpy as np

from flashpoint import FlashpointError
from flashpoint.plugin import Array, ModelInfo, name_key
from flashpoint.toolkit import AlikeMixtures, Basis, Composer, Entry, Tunable, group_alike
from flashpoint.tools.tables.filling import MixtureRow

# All chosen by judgement.
# The residual of a row that the model cannot answer.
FAILED_K = 100.0
# Pulls toward the start, in kelvin of misfit for a unit move. The tables' is faint: it only settles ties.
_TABLE_WEIGHT = 0.03
_PURE_WEIGHT = 0.6
_DERIVATIVE_STEP = 1e-4  # in units of a parameter's scale

# The kinds of parameter table, each known by the number of components that it belongs to.
SHARED, OF_COMPONENT, OF_PAIR = 0, 1, 2
_SLOTS = {OF_PAIR: "pair_parameters", SHARED: "shared_parameters", OF_COMPONENT: "component_parameters"}


class Parameter(NamedTuple):
    start: Any
    scale: float | None
    """A typical change in it. None if it stays fixed."""


def fitted_parameters(info: ModelInfo) -> dict[int, dict[str, Parameter]]:
    """Return the parameters of each kind of table that has something to vary.

    If a model gives no field a `scale`, the numbers of its first kind of table are varied: the required ones, if it
    has any.
    """
    schemas = {
        size: attrs.fields(attrs.resolve_types(each)) for size, slot in _SLOTS.items() if (each := getattr(info, slot))
    }
    must_guess_scales = not any(field.metadata.get("scale") for fields in schemas.values() for field in fields)
    found = {}
    for size, fields in schemas.items():
        required = [field for field in fields if field.default is attrs.NOTHING]
        listed = {}
        for field in fields:
            start, scale = field.metadata.get("start"), field.metadata.get("scale")
            if must_guess_scales and field.type is float and field in (required or fields):
                scale = 1.0
            if start is None and scale:
                start = field.default if isinstance(field.default, float) else 0.0
            if start is not None:
                listed[field.name] = Parameter(start, scale)
        if any(field.scale for field in listed.values()):
            found[size] = listed
            must_guess_scales = False
    return found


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
class _FittedSystem:
    tunable: Tunable
    basis: Basis
    rows: list[int]
    amounts: Array
    positions: list[int]
    """Of the unknowns that bear on it."""
    solved: dict[bytes, Array] = attrs.Factory(dict)


class Problem:
    def __init__(self, composer: Composer, entry: Entry, rows: Sequence[MixtureRow], *, adjust_pure: bool) -> None:
        self._composer, self._entry, self._adjust_pure = composer, entry, adjust_pure
        self._parameters = fitted_parameters(entry.info)
        self._tables: dict[frozenset[str], _FittedTable] = {}
        self._pure: dict[str, tuple[str, _Unknown]] = {}
        self._weights: list[float] = []
        self.measured = np.array([row.measured for row in rows], dtype=float)
        self.system_names = [""] * len(rows)
        self._systems = [self._add_system(system) for system in group_alike(composer, rows)]
        self.prior_weights = np.array(self._weights)
        self.has_unknowns = bool(self._tables)
        self.notices = [notice for system in self._systems for notice in system.tunable.notices]

    def start(self, first: float, second: float) -> Array:
        unknowns = np.zeros(len(self._weights))
        for table in self._tables.values():
            for unknown, value in zip(table.varied.values(), (first, second), strict=False):
                unknowns[unknown.position] = value
        return unknowns

    def residuals(self, unknowns: Array) -> Array:
        """Return the predicted less the measured kelvin, as a calculator with the fitted config gives them."""
        predicted = np.full(len(self.measured), np.inf)
        for system in self._systems:
            with suppress(FlashpointError):
                calculator = system.tunable.calculator(*self._trial(system.tunable, unknowns), "")
                predicted[system.rows] = calculator.flash_point(system.amounts, system.basis)
        result: Array = np.clip(predicted - self.measured, -FAILED_K, FAILED_K)
        return result

    def linearised(self, unknowns: Array) -> tuple[Array, Array]:
        """Return the residuals by the quick way, and their derivatives by the unknowns."""
        residuals, jacobian = np.empty(len(self.measured)), np.zeros((len(self.measured), len(unknowns)))
        steps = _DERIVATIVE_STEP * np.eye(len(unknowns))
        for system in self._systems:
            if (key := unknowns[system.positions].tobytes()) not in system.solved:
                trials = [self._trial(system.tunable, each) for each in (unknowns, *unknowns + steps[system.positions])]
                system.solved[key] = np.full((len(trials), len(system.rows)), np.inf)
                with suppress(FlashpointError):
                    system.solved[key] = system.tunable.flash_points(system.amounts, trials)
            misses = np.clip(system.solved[key] - self.measured[system.rows], -FAILED_K, FAILED_K)
            residuals[system.rows] = misses[0]
            jacobian[np.ix_(system.rows, system.positions)] = (misses[1:] - misses[0]).T / _DERIVATIVE_STEP
        return residuals, jacobian

    def evidence(self) -> Iterator[tuple[tuple[str, ...], list[int], int]]:
        """Yield each table's components, its unknowns, and the number of different compositions that bear on it."""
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
        """Return the fitted config. Its [mixture] is the middle row of the largest system, for `run` to show."""
        ordered = sorted(self._systems, key=lambda system: (-len(system.tunable.substances), -len(system.rows)))
        tunables = [system.tunable for system in ordered]
        configs = [each.calculator(*self._trial(each, unknowns), source).to_config() for each in tunables]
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
        if len(components) > len(first.tunable.substances):
            # Pairs that were never measured together may still be found in the data sources.
            del result["sources"]
            shared = result.pop("parameters", {})
            if SHARED in self._parameters:
                result["parameters"] = {self._entry.name: shared[self._entry.name]}
        return result

    def _add_system(self, system: AlikeMixtures) -> _FittedSystem:
        starts = {size: partial(self._start, size) for size in self._parameters}
        tunable = Tunable(self._composer, system.queries, system.basis, self._entry, starts)
        unknowns = [each for table in self._register_tables(tunable) for each in table.varied.values()]
        for component in tunable.volatile:
            datum = component.data.get("flash_point")
            if self._adjust_pure and datum and datum.origin != "given" and datum.uncertainty:
                if name_key(component.name) not in self._pure:
                    unknown = self._add_unknown(datum.value, datum.uncertainty, _PURE_WEIGHT)
                    self._pure[name_key(component.name)] = component.name, unknown
                unknowns.append(self._pure[name_key(component.name)][1])
        for row in system.positions:
            self.system_names[row] = " + ".join(tunable.names)
        return _FittedSystem(
            tunable=tunable,
            basis=system.basis,
            rows=system.positions,
            amounts=np.array([recipe.middle for recipe in system.recipes]),
            positions=[unknown.position for unknown in unknowns],
        )

    def _start(self, size: int, given: Mapping[str, Any]) -> dict[str, Any]:
        """Return a table's starting values. Of a pair's given ones only the fixed numbers stay, such as NRTL's alpha.

        The rest may be in another unit or direction.
        """
        parameters = self._parameters[size]
        fixed = [key for key, each in parameters.items() if not each.scale and isinstance(each.start, float)]
        kept = {key: given[key] for key in fixed if key in given} if size == OF_PAIR else dict(given)
        return {key: each.start for key, each in parameters.items()} | kept

    def _register_tables(self, tunable: Tunable) -> Iterator[_FittedTable]:
        """Yield the fitted table for each of the model's tables. One that is met for the first time adds unknowns."""
        for names, table in tunable.tables.items():
            key = frozenset(map(name_key, names))
            if key not in self._tables:
                varied = {
                    name: self._add_unknown(table.values[name], field.scale, _TABLE_WEIGHT)
                    for name, field in self._parameters[len(names)].items()
                    if field.scale
                }
                fixed = {name: value for name, value in table.values.items() if name not in varied}
                self._tables[key] = _FittedTable(names, fixed, varied)
            yield self._tables[key]

    def _add_unknown(self, start: float, scale: float, weight: float) -> _Unknown:
        self._weights.append(weight)
        return _Unknown(len(self._weights) - 1, start, scale)

    def _trial(self, tunable: Tunable, unknowns: Array) -> tuple[dict[tuple[str, ...], Any], dict[str, float]]:
        """Return the parameters and the pure flash points that these unknowns give."""
        # Every system lists its components in one order, so a pair's direction is the same in all.
        tables = {names: self._tables[frozenset(map(name_key, names))].values(unknowns) for names in tunable.tables}
        keys = {each.name: name_key(each.name) for each in tunable.substances}
        pure = {name: self._pure[key][1].value(unknowns) for name, key in keys.items() if key in self._pure}
        return tables, pure
