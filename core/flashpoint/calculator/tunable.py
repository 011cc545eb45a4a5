"""Calculators with other values of a model's parameters, made without asking the data sources again."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import combinations
from typing import Any

import attrs

from flashpoint.calculator.calculator import Calculator, evaluator_of
from flashpoint.calculator.composer import Composer
from flashpoint.config.schema import Config, PairConfig
from flashpoint.engine.conversion import conversion
from flashpoint.engine.with_values import with_values
from flashpoint.registry.entries import Entry
from flashpoint.specs.component import Basis, Datum
from flashpoint.specs.sources import Query, Table, name_key

Values = dict[str, Any]
Starts = Mapping[int, Callable[[Values], Values]]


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
        self._model, self._assembly = model, (assembly := evaluator.assembly)
        conversion(assembly.volatile_components, basis, assembly.rule_basis)  # Raises if a value for it is missing.
        self.substances, self.volatile = assembly.components, assembly.volatile_components
        self.notices = [notice for resolved in assembly.resolved for notice in resolved.notices]
        bindings = [each for each in assembly.bindings if each.entry == model and len(each.system.components) > 1]
        self.tables = {names: table for each in bindings for names, table in each.tables if len(names) in starts}

    def calculator(
        self, tables: Mapping[tuple[str, ...], Values], flash_points_K: Mapping[str, float], source: str
    ) -> Calculator:
        """Return a calculator with these values in the `tables` and these pure `flash_points_K`, from this `source`."""
        data = {}
        for component in self.substances:
            if component.name in flash_points_K:
                old, value = component.data["flash_point"], flash_points_K[component.name]
                datum = Datum(value, f"{source}, starting from: {old.source}", "measured", old.uncertainty)
                data[component.name] = {"flash_point": datum}
        given = {names: Table(self._model.name, values, source, "given") for names, values in tables.items()}
        return Calculator(with_values(self._assembly, data, self._model, given))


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
