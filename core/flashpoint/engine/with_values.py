"""The same assembly with other values in it, without asking the data sources again."""

from collections.abc import Iterable, Mapping

import attrs

from flashpoint.base.notices import Notice
from flashpoint.config.calibration import Calibration, Shift, key_of, merged
from flashpoint.config.schema import Config
from flashpoint.engine.assembly import Assembly
from flashpoint.registry.entries import Entry
from flashpoint.registry.guards import blame
from flashpoint.registry.parameters import fill
from flashpoint.specs.component import Component, Datum, System
from flashpoint.specs.sources import Table
from flashpoint.substances.binding import Binding

Data = Mapping[str, Mapping[str, Datum]]
"""By component, then by property."""
Tables = Mapping[tuple[str, ...], Table]
"""By the components that they belong to: one, two, or none."""


def with_values(assembly: Assembly, data: Data, entry: Entry | None = None, tables: Tables | None = None) -> Assembly:
    """Return the assembly with these values, and with these tables for the model `entry`."""

    def adjusted(component: Component) -> Component:
        return (
            attrs.evolve(component, data={**component.data, **data[component.name]})
            if component.name in data
            else component
        )

    def bind_again(binding: Binding) -> Binding:
        if data:
            system = attrs.evolve(binding.system, components=tuple(map(adjusted, binding.system.components)))
            binding = attrs.evolve(binding, system=system)
        if tables and binding.entry == entry:
            binding = _with_tables(binding, tables)
        elif not data:
            return binding
        with blame(binding.entry.label):
            return attrs.evolve(binding, model=binding.entry.model(binding.system))

    return attrs.evolve(
        assembly,
        resolved=tuple(
            attrs.evolve(each, component=adjusted(each.component)) if each.component.name in data else each
            for each in assembly.resolved
        ),
        mixing=bind_again(assembly.mixing),
        activity=bind_again(assembly.activity) if assembly.activity else None,
    )


def with_calibrations(assembly: Assembly, config: Config) -> Assembly:
    """Return the assembly with the tests of a config and its libraries, and with any values that they had moved."""
    usable, notices = [], list(assembly.model_notices)
    for each in filter(None, (config.calibration, *config.library_calibrations)):
        notices += each.notices
        if each.models == dict(assembly.models):
            usable.append(each)
        elif each.tests:
            text = f"The calibration is not used: it was made with {' and '.join(each.models.values())}."
            notices.append(Notice("calibration-ignored", text))
    assembly = attrs.evolve(assembly, model_notices=tuple(notices))
    return _with_calibration(assembly, merged(usable, config.held_out)) if usable else assembly


def _with_calibration(assembly: Assembly, calibration: Calibration) -> Assembly:
    by_default = assembly.with_default_models
    by_default = by_default and _with_calibration(by_default, attrs.evolve(calibration, models=dict(by_default.models)))
    shifted = with_values(assembly, shifted_data(assembly, calibration.shifts)) if calibration.shifts else assembly
    return attrs.evolve(shifted, calibration=calibration, with_default_models=by_default)


def shifted_data(assembly: Assembly, shifts: Iterable[Shift]) -> Data:
    """Return the values that these shifts move."""
    data: dict[str, dict[str, Datum]] = {}
    by_key = {key_of(each): each for each in assembly.components}
    for shift in shifts:
        if (component := by_key.get(shift.of[0])) and (old := component.data.get(shift.what)):
            span = old.span and (old.span[0] + shift.by, old.span[1] + shift.by)
            data.setdefault(component.name, {})[shift.what] = attrs.evolve(old, value=old.value + shift.by, span=span)
    return data


def _with_tables(binding: Binding, tables: Tables) -> Binding:
    entry, system = binding.entry, binding.system
    names = [component.name for component in system.components]
    own = tuple(tables.get((name,), old) for name, old in zip(names, binding.component_tables, strict=True))
    paired = tuple(
        tables.get((names[p.i], names[p.j]), old) for p, old in zip(system.pairs, binding.pair_tables, strict=True)
    )
    shared = tables.get((), binding.shared_table)
    components = tuple(
        attrs.evolve(each, parameters=fill(table, entry, "component_parameters"))
        if table and (each.name,) in tables
        else each
        for each, table in zip(system.components, own, strict=True)
    )
    pairs = tuple(
        pair if table is old else attrs.evolve(pair, parameters=fill(table, entry, "pair_parameters"))
        for pair, table, old in zip(system.pairs, paired, binding.pair_tables, strict=True)
    )
    parameters = fill(tables[()], entry, "shared_parameters") if () in tables else system.parameters
    return attrs.evolve(
        binding,
        system=System(components, pairs, parameters),
        component_tables=own,
        pair_tables=paired,
        shared_table=shared,
    )
