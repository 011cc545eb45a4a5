"""Checks the model tables of a config against the parameter classes that the models declare."""

from collections.abc import Iterable
from typing import Any

from flashpoint.base.errors import InputError, at, not_a_choice
from flashpoint.config.components import COMPONENT_KEYS
from flashpoint.config.schema import Config
from flashpoint.config.structuring import structure
from flashpoint.config.values import with_declared
from flashpoint.registry.discovery import Registry, is_switched_off, known_properties
from flashpoint.registry.entries import Entry
from flashpoint.specs.sources import Table


def check_tables(config: Config, registry: Registry) -> None:
    """Check every table of the config, used or not, so that a misspelt key is never passed over."""
    properties = known_properties(registry)
    for component in config.declared:
        with at(f"component '{component.name}'"):
            tables = with_declared(component.given, properties).tables
            _check(tables, "component_parameters", dict.fromkeys((*COMPONENT_KEYS, *properties)), registry)
    for pair in config.pairs:
        with at(f"pair {' + '.join(pair.components)}"):
            _check(pair.tables, "pair_parameters", ("components",), registry)
    with at("parameters"):
        _check(config.parameters, "shared_parameters", (), registry)


def _check(tables: Iterable[Table], slot: str, other_keys: Iterable[str], registry: Registry) -> None:
    for table in tables:
        takers = [entry for entry in registry.entries() if getattr(entry.info, slot)]
        named = [entry for entry in takers if entry.name == table.model]
        if not named and not is_switched_off(registry, table.model):
            choices = [*other_keys, *(entry.name for entry in takers)]
            raise not_a_choice(f"unknown key '{table.model}'.", table.model, choices, code="unknown-key")
        # Rival plugins of one name may differ in their keys; the chosen one checks them when it is bound.
        if len(named) == 1:
            fill(table, named[0], slot)


def check_source_table(table: Table, registry: Registry) -> None:
    if not table.source:
        raise InputError(f"a {table.model} table has no source. Name where it came from.", code="missing-source")
    _check([table], "component_parameters", (), registry)


def fill(table: Table, entry: Entry, slot: str) -> Any:
    return structure(table.values, getattr(entry.info, slot), entry.name)


def by_default(schema: type) -> Any:
    """Return a parameter class filled with its defaults, or None if it needs a table."""
    try:
        return schema()
    except (TypeError, ValueError):
        return None


def exported(table: Table) -> dict[str, Any]:
    spread = {} if table.uncertainty is None else {"uncertainty": table.uncertainty}
    announced = {"is_announced": True} if table.is_announced else {}
    return {**table.values, "provenance": {"source": table.source, "origin": table.origin, **spread, **announced}}
