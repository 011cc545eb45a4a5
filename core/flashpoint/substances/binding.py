"""Gives a model its parameters: the user's, else a source's, else an error. Never a silent zero."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import attrs

from flashpoint.base.errors import MissingDataError, at
from flashpoint.config.schema import Config
from flashpoint.registry.entries import Credit, Entry
from flashpoint.registry.guards import blame
from flashpoint.registry.parameters import by_default, fill
from flashpoint.specs.component import Component, Pair, System
from flashpoint.specs.sources import Table, name_key
from flashpoint.substances.lookup.dossier import Dossier
from flashpoint.substances.lookup.sources import Sources

_DEFAULTS = "the model's defaults"


@attrs.frozen
class Binding:
    """A model bound to a system, and the tables that went into it."""

    entry: Entry
    system: System
    model: Any
    component_tables: tuple[Table | None, ...] = ()
    pair_tables: tuple[Table, ...] = ()
    """One for each of the system's pairs, in their order and direction."""
    shared_table: Table | None = None
    credits: tuple[tuple[tuple[str, ...], Credit], ...] = ()
    """Third parties' models and sources, each with the components that must be present for it to count."""

    @property
    def tables(self) -> list[tuple[tuple[str, ...], Table]]:
        """Every table, with the components that it belongs to: one, two, or none if it is shared."""
        names = [component.name for component in self.system.components]
        owners = [*((name,) for name in names), *((names[pair.i], names[pair.j]) for pair in self.system.pairs), ()]
        tables = (*self.component_tables, *self.pair_tables, self.shared_table)
        return [(owner, table) for owner, table in zip(owners, tables, strict=True) if table]

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(getattr(self.model, "warnings", ()))


def _required_keys(schema: type) -> list[str]:
    return [field.name for field in attrs.fields(schema) if field.default is attrs.NOTHING]


def _example(entry: Entry, schema: type) -> str:
    keys = _required_keys(schema) or [field.name for field in attrs.fields(schema)][:1]
    return f"{entry.name} = {{ {', '.join(f'{key} = ...' for key in keys)} }}"


def bind_to_component(entry: Entry, component: Component, table: Table | None) -> Component:
    schema = entry.info.component_parameters
    if schema is None:
        return component
    if table is None and _required_keys(schema):
        raise MissingDataError(
            f"'{component.name}' has no {entry.name} parameters, and no data source lists them. "
            f'Add like = "a similar substance" or {_example(entry, schema)} to its [[components]] table.',
            code="missing-parameters",
        )
    with at(f"component '{component.name}'"):
        return attrs.evolve(component, parameters=fill(table, entry, "component_parameters") if table else schema())


def own_table(entry: Entry, dossier: Dossier) -> Table | None:
    return next((table for table in dossier.tables() if table.model == entry.name), None)


def bind(entry: Entry, members: Sequence[tuple[Dossier, Component]], config: Config, sources: Sources) -> Binding:
    dossiers = [dossier for dossier, _ in members]
    tables = tuple(own_table(entry, dossier) for dossier in dossiers)
    components = []
    for (dossier, component), table in zip(members, tables, strict=True):
        with dossier.explaining():
            components.append(bind_to_component(entry, component, table))
    pairs = _pairs(entry, dossiers, config, sources) if entry.info.pair_parameters else []
    shared, sharer = _shared(entry, tables, config, sources) if entry.info.shared_parameters else (None, entry)
    system = System(
        tuple(components),
        tuple(pair for pair, _, _ in pairs),
        fill(shared, entry, "shared_parameters") if shared else None,
    )
    with blame(entry.label):
        model = entry.model(system)
    credits = (
        *(((), credit) for credit in (*entry.credits, *sharer.credits)),
        *(((d.name,), credit) for d, table in zip(dossiers, tables, strict=True) for credit in d.credits((), [table])),
        *(((dossiers[p.i].name, dossiers[p.j].name), credit) for p, _, giver in pairs for credit in giver.credits),
    )
    return Binding(entry, system, model, tables, tuple(table for _, table, _ in pairs), shared, credits)


def _pairs(
    entry: Entry, dossiers: Sequence[Dossier], config: Config, sources: Sources
) -> list[tuple[Pair, Table, Entry]]:
    assert entry.info.pair_parameters
    has_defaults = by_default(entry.info.pair_parameters) is not None
    fallback = Table(entry.name, {}, _DEFAULTS, "estimated") if has_defaults else None
    given = {
        tuple(map(name_key, pair.components)): table
        for pair in config.pairs
        for table in pair.tables
        if table.model == entry.name
    }
    keys = [name_key(dossier.name) for dossier in dossiers]
    pairs = []
    missing = []
    for i, j in combinations(range(len(dossiers)), 2):
        table = given.get((keys[i], keys[j]))
        if table is None and (keys[j], keys[i]) in given:
            table = attrs.evolve(given[keys[j], keys[i]], reverse=True)
        giver = entry
        if table is None:
            table, giver = sources.pair(entry.name, dossiers[i].pair_identity, dossiers[j].pair_identity) or (
                fallback,
                entry,
            )
        names = (dossiers[i].name, dossiers[j].name)
        if table is None:
            missing.append(names)
            if len(missing) > 10:
                break
            continue
        with at(f"pair {' + '.join(names)}"):
            parameters = fill(table, entry, "pair_parameters")
        pairs.append((Pair(j, i, parameters) if table.reverse else Pair(i, j, parameters), table, giver))
    if missing:
        listed = "; ".join(" + ".join(names) for names in missing[:10]) + ("; and more" if len(missing) > 10 else "")
        raise MissingDataError(
            f"The {entry.name} parameters are missing for the pair {listed}. A missing pair is never taken as zero. "
            f'Add a [[pairs]] table with components = ["{missing[0][0]}", "{missing[0][1]}"] and '
            f"{_example(entry, entry.info.pair_parameters)}.",
            code="missing-pair-parameters",
        )
    return pairs


def _shared(entry: Entry, tables: Sequence[Table | None], config: Config, sources: Sources) -> tuple[Table, Entry]:
    table, giver = next((table for table in config.parameters if table.model == entry.name), None), entry
    if table is None:
        table, giver = sources.shared(entry.name, [own.values for own in tables if own]) or (None, entry)
    assert entry.info.shared_parameters
    if table is None and _required_keys(entry.info.shared_parameters):
        raise MissingDataError(
            f"No data source has the shared parameters of {entry.name}. "
            f"Add {_example(entry, entry.info.shared_parameters)} to [parameters].",
            code="missing-parameters",
        )
    return table or Table(entry.name, {}, _DEFAULTS), giver
