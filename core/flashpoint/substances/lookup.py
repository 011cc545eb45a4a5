"""Asks the data sources, in order of priority."""

import math
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from flashpoint.base.errors import InputError, PluginError, UnknownNameError, suggest
from flashpoint.config.schema import Config, at
from flashpoint.registry.discovery import Registry
from flashpoint.registry.guards import blame
from flashpoint.specs.properties import PROPERTIES
from flashpoint.specs.sources import DataSource, Identity, Query, Record, SourceContext, Table
from flashpoint.substances.spelling import identify_loosely

LIBRARY_VARIABLE = "FLASHPOINT_LIBRARY"


def library_paths(config: Config) -> tuple[Path, ...]:
    """The libraries that a calculation reads, the strongest first."""
    standing = [Path(path) for path in os.environ.get(LIBRARY_VARIABLE, "").split(os.pathsep) if path]
    return (*config.libraries, *standing)


def input_files(config: Config) -> list[Path | None]:
    return [config.path, *library_paths(config)]


def _check_values(record: Record, label: str, identity: Identity) -> None:
    for key, data in record.values.items():
        if key not in PROPERTIES:
            raise PluginError(f"The {label} gave the unknown property '{key}'. {suggest(key, PROPERTIES)}")
        for datum in data:
            is_positive = 0 < datum.value < math.inf or (key == "carbon_atoms" and datum.value == 0)
            if not is_positive or not 0 <= (datum.uncertainty or 0) < math.inf:
                raise PluginError(
                    f"The {label} gave {datum} as the {key} of '{identity.name}'. Report it to its author."
                )


def _record(label: str, source: DataSource, identity: Identity, known: Sequence[Record]) -> Record | None:
    with blame(label):
        if record := source.record(identity, known):
            _check_values(record, label, identity)
        return record


class Sources:
    def __init__(self, registry: Registry, config: Config) -> None:
        with at("sources"):
            names = config.sources
            entries = registry.entries("source") if names is None else [registry.get("source", name) for name in names]
        context = SourceContext(library_paths(config), self.identify)
        self._sources: list[tuple[str, DataSource]] = []
        self._asking: list[DataSource] = []
        for entry in sorted(entries, key=lambda entry: entry.model.priority):
            with blame(entry.label):
                self._sources.append((entry.label, entry.model(context)))

    def identify(self, query: Query) -> Identity | None:
        """The substance meant, by the name as it stands or else by another reading of it."""
        refusal = None
        try:
            if identity := self._first_answer(query):
                return identity
        except InputError as error:
            refusal = error
        if not (query.cas or query.smiles) and (identity := identify_loosely(query.name, self._first_answer)):
            return identity
        if refusal:
            raise refusal
        return None

    def _first_answer(self, query: Query) -> Identity | None:
        """A source's refusal stands only if no other source knows the substance."""
        refusal = None
        for label, source in self._sources:
            if source in self._asking:
                continue
            self._asking.append(source)
            try:
                with blame(label):
                    if identity := source.identify(query):
                        return identity
            except InputError as error:
                # A source that knows why the name will not do says more than one that does not know it.
                is_better = isinstance(refusal, UnknownNameError) and not isinstance(error, UnknownNameError)
                refusal = error if refusal is None or is_better else refusal
            finally:
                self._asking.pop()
        if refusal:
            raise refusal
        return None

    def recorders(self, identity: Identity) -> Iterator[Callable[[Sequence[Record]], Record | None]]:
        """For each source, a function from the records so far to its own."""
        return (partial(_record, label, source, identity) for label, source in self._sources)

    def pair(self, model: str, first: Identity, second: Identity) -> Table | None:
        return next(self._tables("pair", model, first, second), None)

    def shared(self, model: str, tables: Sequence[Mapping[str, Any]]) -> Table | None:
        return next(self._tables("shared", model, tables), None)

    def _tables(self, question: str, *arguments: object) -> Iterator[Table]:
        for label, source in self._sources:
            with blame(label):
                table = getattr(source, question)(*arguments)
            if table:
                yield table
