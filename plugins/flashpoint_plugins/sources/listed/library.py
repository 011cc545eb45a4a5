"""The user's own files of components and pairs."""

import difflib
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

import attrs

from flashpoint.plugin import (
    DataSource,
    Identity,
    InputError,
    ModelInfo,
    Notice,
    Premix,
    Query,
    Record,
    SourceContext,
    Table,
    hookimpl,
    name_key,
    read_library,
)
from flashpoint.text import Temperature


class Library(DataSource):
    """A library has the form of a config. An entry serves every name of its substance: "ethanol" serves "EtOH"."""

    info = ModelInfo(
        name="library",
        summary="Your own components and pairs, which beat every other source.",
        reference="--library FILE, the config key `library`, or the variable FLASHPOINT_LIBRARY",
        valid_range="whatever you put in it",
    )
    phase = "identify"
    priority = 0

    def __init__(self, context: SourceContext) -> None:
        super().__init__(context)
        files = [read_library(path, context.properties) for path in context.libraries]
        entries = [component for file in files for component in file.declared]
        self._entries = {name_key(entry.name): entry for entry in reversed(entries)}
        self._components = [entry for entry in entries if entry.premix is None]
        self._pairs = [pair for file in files for pair in file.pairs]
        self._by_name = {name_key(component.name): component for component in reversed(self._components)}
        self._resolved: dict[Query, Identity] = {}

    def premix(self, query: Query) -> Premix | None:
        entry = self._entries.get(name_key(query.name))
        if entry is None or entry.premix or not entry.terms or entry.given.like or entry.given.role:
            return entry.premix if entry else None
        # A stock lists what is bought. "Alkyd resin 70 % in xylene" stays a mixture, with the supplier's flash point.
        entry = attrs.evolve(entry, premix=self.context.premix(entry.query))
        values = [Temperature(datum.value) for datum in entry.given.values.get("flash_point", ())]
        stated = values[0] if values else entry.given.flash_point_bound
        return entry.with_flash_point(stated, "given").premix if entry.premix and stated else entry.premix

    def identify(self, query: Query) -> Identity | None:
        entry = self._by_name.get(name_key(query.name))
        if entry is None or query.smiles or query.cas not in (None, entry.query.cas):
            return None
        found = self._identity(query.name)
        if found.is_mixture and self._entries_of_each[found.key] > 1:
            return attrs.evolve(found, grade=entry.name)
        return None if query.cas else found

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        if identity.grade and (own := self._by_name.get(name_key(identity.grade))):
            return own.given
        # Grades of a cut share a number, so an entry for the very grade comes first.
        records = [record for record, listed in self._listed if listed.is_same(identity)]
        records = records or [record for record, listed in self._listed if _same(listed, identity)]
        if records:
            return _with_lowest_flash_point(records, identity)
        unplaced = {name_key(each.name): each.name for _, each in self._listed if not (each.cas or each.is_mixture)}
        for near in difflib.get_close_matches(name_key(identity.name), unplaced, n=1, cutoff=0.8):
            text = f"Your library's entry '{unplaced[near]}' is not used for {identity.name}. Is it misspelt?"
            return Record(notes=[Notice("library-entry-unused", text)])
        return None

    def common_names(self) -> list[str]:
        return [entry.name for entry in reversed(self._entries.values())]

    def pair(self, model: str, first: Identity, second: Identity) -> Table | None:
        for pair in self._pairs:
            for table in (table for table in pair.tables if table.model == model):
                one, two = map(self._identity, pair.components)
                if _same(one, first) and _same(two, second):
                    return table
                if _same(one, second) and _same(two, first):
                    return attrs.evolve(table, reverse=True)
        return None

    @cached_property
    def _listed(self) -> list[tuple[Record, Identity]]:
        substances = (each for each in self._components if not (each.terms and self.premix(each.query)))
        return [(component.given, self._identity(component.name)) for component in substances]

    @cached_property
    def _entries_of_each(self) -> Counter[str]:
        return Counter(listed.key for _, listed in self._listed)

    def _identity(self, name: str) -> Identity:
        entry = self._by_name.get(name_key(name))
        query = entry.query if entry else Query(name)
        if query not in self._resolved:
            found = self._ask_others(query)
            if entry and entry.terms and query.cas:
                found = _checked_by_name(query, found, self._ask_others(Query(query.name)))
            found = found or Identity(query.name, query.cas, query.smiles)
            self._resolved[query] = attrs.evolve(found, formula=(entry and entry.formula) or found.formula, grade="")
        return self._resolved[query]

    def _ask_others(self, query: Query) -> Identity | None:
        with suppress(InputError):
            return self.context.identify(query)
        return None


def _checked_by_name(query: Query, by_cas: Identity | None, by_name: Identity | None) -> Identity | None:
    """Go by the name if a stock's CAS number is mistyped, or is that of another compound, as after a slipped row."""
    if by_name and by_cas is None:
        text = f"Your library's CAS number {query.cas} is of no use, so '{query.name}' is taken by its name."
        return attrs.evolve(by_name, notes=(*by_name.notes, Notice("cas-unusable", text)))
    if by_name and by_cas and by_name.formula and by_cas.formula not in (None, by_name.formula):
        text = (
            f"Your library gives '{query.name}' the CAS number of {by_cas.name}. It is taken by its name: correct one."
        )
        return attrs.evolve(by_name, notes=(*by_name.notes, Notice("name-cas-mismatch", text, "doubt")))
    return by_cas


def _with_lowest_flash_point(records: Sequence[Record], identity: Identity) -> Record:
    """Return the first record. Where one file lists a substance under two names, the lower flash point counts."""
    first, own = records[0], records[0].values.get("flash_point")
    stated = [datum for record in records for datum in record.values.get("flash_point", ())]
    if not own or len({datum.value for datum in stated if datum.source == own[0].source}) == 1:
        return first
    lowest = min((datum for datum in stated if datum.source == own[0].source), key=lambda datum: datum.value)
    text = f"Several entries of your library are {identity.name}, with different flash points. The lowest is used."
    notes = [*first.notes, Notice("flash-points-differ", text)]
    return attrs.evolve(first, values=first.values | {"flash_point": [lowest]}, notes=notes)


def _same(first: Identity, second: Identity) -> bool:
    return first.cas == second.cas and (first.cas is not None or name_key(first.name) == name_key(second.name))


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Library]
