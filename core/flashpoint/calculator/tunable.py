"""Calculators with other values of a model's parameters, made without asking the data sources again."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import combinations
from typing import Any

import attrs
import numpy as np

from flashpoint.base.arrays import Array
from flashpoint.calculator.calculator import Calculator, evaluator_of
from flashpoint.calculator.composer import Composer
from flashpoint.config.schema import Config, PairConfig
from flashpoint.engine.assembly import Assembly
from flashpoint.engine.build import with_other_values
from flashpoint.engine.conversion import conversion
from flashpoint.engine.engines import VapourEngine
from flashpoint.engine.with_values import with_values
from flashpoint.registry.entries import Entry
from flashpoint.specs.component import Basis, Datum
from flashpoint.specs.sources import Query, Table, name_key

Values = dict[str, Any]
Tables = Mapping[tuple[str, ...], Values]
Trial = tuple[Tables, Mapping[str, float]]
Starts = Mapping[int, Callable[[Values], Values]]

_STEP_K = 1e-3


class Tunable:
    """The `wanted` components of a `composer`, on a `basis`, with the parameters of one `model` left open.

    `starts` names the kinds of table to open by their number of components: 2 for a pair, 1 for a component, 0 for the
    shared one. Each has a function from the values that a table was given to those to start from.

    Attributes
    ----------
    names : tuple of str
    substances, volatile : tuple of Component
    tables : mapping
        Each open `Table` with its starting values, by the names of its components.
    notices : list of Notice
        About the substances.
    """

    def __init__(self, composer: Composer, wanted: Sequence[str | Query], basis: Basis, model: Entry, starts: Starts):
        config = _with_starts(composer, composer.select(wanted), model.name, starts)
        self.names = tuple(component.name for component in config.components)
        evaluator = evaluator_of(Composer(config, composer.registry).calculator(self.names))
        self._model, self._basis, self._evaluator, assembly = model, basis, evaluator, evaluator.assembly
        conversion(assembly.volatile_components, basis, assembly.rule_basis)  # Raises if a value for it is missing.
        self.substances, self.volatile = assembly.components, assembly.volatile_components
        self.notices = [notice for resolved in assembly.resolved for notice in resolved.notices]
        bindings = [each for each in assembly.bindings if each.entry == model and len(each.system.components) > 1]
        self.tables = {names: table for each in bindings for names, table in each.tables if len(names) in starts}

    def calculator(self, tables: Tables, flash_points_K: Mapping[str, float], source: str) -> Calculator:
        """Return a calculator with these values in the `tables` and these pure `flash_points_K`, from this `source`."""
        return Calculator(self._with(self._evaluator.assembly, tables, flash_points_K, source))

    @np.errstate(all="ignore")
    def flash_points(self, amounts: Array, trials: Sequence[Trial]) -> Array:
        """Return the kelvin of these mixtures for each trial's tables and pure flash points, one trial a row.

        The later trials must lie very near the first, as for derivatives. This is much quicker than `calculator`, but
        what readings say of a wholly disclosed mixture is left out.
        """
        evaluator, (tables, pure) = self._evaluator, trials[0]
        assemblies = [base := self._with(evaluator.assembly, tables, pure, "")]
        assemblies += [self._with(base, _changed(each, tables), _changed(own, pure), "") for each, own in trials[1:]]
        if not isinstance(own := evaluator.engine, VapourEngine) or evaluator.evidence or evaluator.holds_doubt.any():
            return np.array([Calculator(each).flash_point(amounts, self._basis) for each in assemblies])
        z = np.hstack([chunk.z for chunk in evaluator.chunks(amounts, self._basis)])
        first, *others = (with_other_values(own, each) for each in assemblies)
        solved = first.solve(z)
        layers, T = solved.roots.layers, solved.T
        if layers is None or layers.any() or solved.dried.any() or not np.isfinite(T).all():
            return np.array([T, *(each.solve(z).T for each in others)])
        # Each is one liquid, so a step of Newton's method from the first root will do.
        z = np.vstack(first.split(z)) if first.is_diluted else z
        at_root, warmer = (first.solver.as_one_phase(each, z)[0] for each in (T, T + _STEP_K))
        changes = [each.solver.as_one_phase(T, z)[0] - at_root for each in others]
        return T - np.array([0 * T, *changes]) * _STEP_K / (warmer - at_root)

    def _with(self, assembly: Assembly, tables: Tables, flash_points_K: Mapping[str, float], source: str) -> Assembly:
        data = {}
        for component in self.substances:
            if component.name in flash_points_K:
                old, value = component.data["flash_point"], flash_points_K[component.name]
                datum = Datum(value, f"{source}, starting from: {old.source}", "measured", old.uncertainty)
                data[component.name] = {"flash_point": datum}
        given = {names: Table(self._model.name, values, source, "given") for names, values in tables.items()}
        return with_values(assembly, data, self._model, given)


def _changed(values: Mapping[Any, Any], before: Mapping[Any, Any]) -> dict[Any, Any]:
    return {key: value for key, value in values.items() if value != before[key]}


def _with_starts(composer: Composer, config: Config, model: str, starts: Starts) -> Config:
    """Return the config with a table of starting values wherever one is open."""

    def starting(size: int, tables: Iterable[Table]) -> Table:
        given = next((table.values for table in tables if table.model == model), {})
        return Table(model, starts[size](given), "", "given")

    if 2 in starts:
        given = {frozenset(map(name_key, pair.components)): pair.tables for pair in config.pairs}
        others = [attrs.evolve(pair, tables=[t for t in pair.tables if t.model != model]) for pair in config.pairs]
        ours = [
            PairConfig(two, [starting(2, given.get(frozenset(map(name_key, two)), ()))])
            for two in combinations([component.name for component in config.components], 2)
        ]
        config = attrs.evolve(config, pairs=(*others, *ours))
    if 1 in starts:
        components = []
        for component in config.components:
            table = starting(1, composer.ingredients.dossier(component).tables())
            with_table = attrs.evolve(component.given, tables=[table, *component.given.tables])
            components.append(attrs.evolve(component, given=with_table))
        config = config.with_components(components)
    if 0 in starts:
        config = attrs.evolve(config, parameters=(starting(0, config.parameters), *config.parameters))
    return config
