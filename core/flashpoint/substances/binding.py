"""Gives a model its parameters: the user's, else a source's, else an error. Never a silent zero."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import attrs

from flashpoint.base.errors import MissingDataError, at
from flashpoint.base.notices import Notice, as_notice
from flashpoint.config.schema import Config
from flashpoint.registry.entries import Credit, Entry
from flashpoint.registry.guards import blame
from flashpoint.registry.parameters import by_default, fill
from flashpoint.specs.component import Component, Pair, System
from flashpoint.specs.sources import Table, name_key
from flashpoint.substances.lookup.dossier import Dossier
from flashpoint.substances.lookup.sources import Sources

_DEFAULTS = "the model's defaults"
_MOST_PAIRS_LISTED, _MOST_NAMES_SHOWN = 10, 12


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
        owners: list[tuple[str, ...]] = [(name,) for name in names]
        owners += [(names[pair.i], names[pair.j]) for pair in self.system.pairs]
        owners.append(())
        tables = (*self.component_tables, *self.pair_tables, self.shared_table)
        return [(owner, table) for owner, table in zip(owners, tables, strict=True) if table]

    @property
    def label(self) -> str:
        return _label(self.entry, self.system)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return tuple(as_notice(text, code="model-out-of-range") for text in getattr(self.model, "warnings", ()))


def _label(entry: Entry, system: System) -> str:
    """Name the model and its components, for an error."""
    names = [component.name for component in system.components]
    more = f" and {len(names) - _MOST_NAMES_SHOWN} more" if len(names) > _MOST_NAMES_SHOWN else ""
    return f"{entry.label} of {' + '.join(names[:_MOST_NAMES_SHOWN])}{more}"


def _required_keys(schema: type) -> list[str]:
    return [field.name for field in attrs.fields(schema) if field.default is attrs.NOTHING]


def _example(entry: Entry, schema: type) -> str:
    keys = _required_keys(schema) or [field.name for field in attrs.fields(schema)][:1]
    entries, remarks = [f"{key} = ..." for key in keys], ""
    # A fit starts from a word only where the numbers mean nothing without it, as with a unit.
    for field in attrs.fields(schema):
        if field.name not in keys and isinstance(word := field.metadata.get("start"), str):
            entries.append(f'{field.name} = "{word}"')
            remarks = f", with the {field.name} that your numbers have. `flashpoint models {entry.name}` lists the keys"
    return f"{entry.name} = {{ {', '.join(entries)} }}{remarks}"


def bind_to_component(entry: Entry, component: Component, table: Table | None) -> Component:
    schema = entry.info.component_parameters
    if schema is None:
        return component
    if table is None and _required_keys(schema):
        # Of the others, no source lists a table that could be borrowed.
        borrow = 'like = "a similar substance" or ' if entry.kind in ("activity", "vapour_pressure") else ""
        raise MissingDataError(
            f"'{component.name}' has no {entry.name} parameters, and no data source lists them. "
            f"Add {borrow}{_example(entry, schema)} to its [[components]] table.",
            code="missing-parameters",
        )
    with at(f"component '{component.name}'"):
        return attrs.evolve(component, parameters=fill(table, entry, "component_parameters") if table else schema())


def own_table(entry: Entry, dossier: Dossier) -> Table | None:
    return next(iter(dossier.tables(entry.name)), None)


def bind(entry: Entry, members: Sequence[tuple[Dossier, Component]], config: Config, sources: Sources) -> Binding:
    dossiers = [dossier for dossier, _ in members]
    tables = tuple(own_table(entry, dossier) for dossier in dossiers)
    components = [component for _, component in members]
    for i, dossier in enumerate(dossiers if entry.info.component_parameters else ()):
        with dossier.explaining():
            components[i] = bind_to_component(entry, components[i], tables[i])
    pairs = _find_pairs(entry, dossiers, config=config, sources=sources) if entry.info.pair_parameters else []
    shared, shared_by = None, entry
    if entry.info.shared_parameters:
        shared, shared_by = _find_shared(entry, tables, config=config, sources=sources)
    parameters = fill(shared, entry, "shared_parameters") if shared else None
    system = System(tuple(components), tuple(pair for pair, _, _ in pairs), parameters)
    with blame(_label(entry, system)):
        model = entry.model(system)

    credits: list[tuple[tuple[str, ...], Credit]] = [((), credit) for credit in (*entry.credits, *shared_by.credits)]
    for dossier, table in zip(dossiers, tables, strict=True):
        credits += [((dossier.name,), credit) for credit in dossier.credits((), [table])]
    for pair, _, given_by in pairs:
        credits += [((dossiers[pair.i].name, dossiers[pair.j].name), credit) for credit in given_by.credits]
    return Binding(
        entry=entry,
        system=system,
        model=model,
        component_tables=tables,
        pair_tables=tuple(table for _, table, _ in pairs),
        shared_table=shared,
        credits=tuple(credits),
    )


def _find_pairs(
    entry: Entry, dossiers: Sequence[Dossier], *, config: Config, sources: Sources
) -> list[tuple[Pair, Table, Entry]]:
    """Return each pair with its table, and the source that gave it or else the model itself."""
    schema = entry.info.pair_parameters
    assert schema
    default = None if by_default(schema) is None else Table(entry.name, {}, source=_DEFAULTS, origin="estimated")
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
        table, given_by = default, entry
        if (keys[i], keys[j]) in given:
            table = given[keys[i], keys[j]]
        elif (keys[j], keys[i]) in given:
            table = attrs.evolve(given[keys[j], keys[i]], reverse=True)
        elif listed := sources.pair(entry.name, dossiers[i].pair_identity, dossiers[j].pair_identity):
            table, given_by = listed
        names = (dossiers[i].name, dossiers[j].name)
        if table is None:
            missing.append(names)
            if len(missing) > _MOST_PAIRS_LISTED:
                break
            continue
        with at(f"pair {' + '.join(names)}"):
            parameters = fill(table, entry, "pair_parameters")
        pair = Pair(j, i, parameters) if table.reverse else Pair(i, j, parameters)
        pairs.append((pair, table, given_by))
    if missing:
        shown = "; ".join(" + ".join(names) for names in missing[:_MOST_PAIRS_LISTED])
        more = "; and more" if len(missing) > _MOST_PAIRS_LISTED else ""
        first, second = missing[0]
        raise MissingDataError(
            f"The {entry.name} parameters are missing for the pair {shown}{more}. A missing pair is never taken as "
            f'zero. Add a [[pairs]] table with components = ["{first}", "{second}"] and {_example(entry, schema)}.',
            code="missing-pair-parameters",
        )
    return pairs


def _find_shared(
    entry: Entry, component_tables: Sequence[Table | None], *, config: Config, sources: Sources
) -> tuple[Table, Entry]:
    """Return the shared parameters, and the source that gave them or else the model itself."""
    schema = entry.info.shared_parameters
    assert schema
    for table in config.parameters:
        if table.model == entry.name:
            return table, entry
    if listed := sources.shared(entry.name, [table.values for table in component_tables if table]):
        return listed
    if _required_keys(schema):
        raise MissingDataError(
            f"No data source has the shared parameters of {entry.name}. Add {_example(entry, schema)} to [parameters].",
            code="missing-parameters",
        )
    return Table(entry.name, {}, _DEFAULTS), entry
