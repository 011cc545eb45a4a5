"""Asks the data sources, in their order."""

import math
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import attrs

from flashpoint.base.errors import FlashpointError, InputError, PluginError, UnknownNameError, at, not_a_choice
from flashpoint.config.schema import Config
from flashpoint.config.values import with_declared
from flashpoint.registry.discovery import Registry, is_switched_off, known_properties, names_from_environment
from flashpoint.registry.entries import Entry, declared, plain_name
from flashpoint.specs.sources import PHASES, DataSource, Identity, Premix, Query, Record, SourceContext, Table
from flashpoint.substances.checks.units import check_form
from flashpoint.substances.lookup.spelling import identify_loosely

LIBRARY_VARIABLE = "FLASHPOINT_LIBRARY"
T = TypeVar("T")


def library_paths(config: Config) -> tuple[Path, ...]:
    """Return the libraries that a calculation reads, the strongest first."""
    always = [Path(path) for path in os.environ.get(LIBRARY_VARIABLE, "").split(os.pathsep) if path]
    return (*config.libraries, *always)


def input_files(config: Config) -> list[Path | None]:
    return [config.path, *library_paths(config)]


@attrs.frozen
class Provider:
    """A source, and its standing against the tables."""

    entry: Entry
    wins: bool = False
    """Whether its measurements beat those of the tables."""

    @property
    def is_table(self) -> bool:
        return bool(declared(self.entry, "is_table"))

    @property
    def fills_gaps(self) -> bool:
        """Whether it lists values that count only where the tables have none."""
        return declared(self.entry, "phase") == "list" and not (self.wins or self.is_table)

    @property
    def must_be_plausible(self) -> bool:
        """Whether an impossible value is an error. A table's is set aside, and the user's own raises a doubt."""
        return not (self.is_table or declared(self.entry, "phase") == "identify")


class Outage(PluginError):
    """A source is down."""

    code = "source-down"

    def __init__(self, provider: Provider, error: BaseException) -> None:
        self.provider = provider
        self.cause = f"The {provider.entry.label} failed with {type(error).__name__}: {error}."
        super().__init__(f"{self.cause} The answer could depend on it. {provider.entry.how_to_switch_off}")

    def __reduce__(self) -> tuple[type, tuple[str], dict[str, str]]:
        return PluginError, (str(self),), {"code": self.code}


def providers(registry: Registry, config: Config) -> list[Provider]:
    """Return the sources in the order in which they are asked: by phase, and then by priority.

    Preferred sources lead the phase "list". Equals go as the config's `sources` lists them, or else tables first.
    """
    if config.sources is None:
        entries = sorted(registry.entries("source"), key=lambda entry: not declared(entry, "is_table"))
    else:
        with at("sources"):
            entries = [registry.get("source", name) for name in config.sources if not is_switched_off(registry, name)]
    entries = [entry for entry in entries if config.is_for_blends or not declared(entry, "only_for_blends")]
    preferred = []
    for name in (*config.prefer, *names_from_environment("prefer")):
        named = [entry for entry in registry.entries("source") if plain_name(name) in entry.handles]
        if not named and not is_switched_off(registry, name):
            raise not_a_choice(
                f"prefer: there is no source '{name}'.", name, (entry.name for entry in entries), code="unknown-source"
            )
        preferred += named

    def rank(entry: Entry) -> tuple[int, float, int]:
        phase = PHASES.index(declared(entry, "phase"))
        if entry in preferred:
            return min(phase, PHASES.index("list")), -math.inf, preferred.index(entry)
        return phase, entry.model.priority, 0

    entries = list(_each_after_its_needs(sorted(entries, key=rank)))
    is_table = [declared(entry, "is_table") and entry.model.priority == DataSource.priority for entry in entries]
    first_table = is_table.index(True) if any(is_table) else 0
    return [
        Provider(entry, wins=entry in preferred or entry.model.priority < DataSource.priority or place < first_table)
        for place, entry in enumerate(entries)
    ]


def _each_after_its_needs(waiting: list[Entry]) -> Iterator[Entry]:
    """Yield the sources in their order, but hold each one back until those in its `after` have had their turn."""
    while waiting:
        names = {entry.name for entry in waiting}
        ready = next((entry for entry in waiting if names.isdisjoint(declared(entry, "after"))), None)
        if ready is None:
            raise PluginError(
                f"These sources wait for one another by their `after`: {', '.join(sorted(names))}.",
                code="invalid-plugin",
            )
        waiting.remove(ready)
        yield ready


class Sources:
    def __init__(self, registry: Registry, config: Config) -> None:
        self.properties = known_properties(registry)
        self.curve_models = {entry.name for entry in registry.entries("vapour_pressure")}
        self.outages: list[Outage] = []
        """Met while naming or recording. Whoever asked takes them, and decides whether they matter."""
        self.namers: dict[Identity, Provider] = {}
        context = SourceContext(library_paths(config), self.identify, self._premix_alone, self.properties)
        self._sources: list[tuple[Provider, DataSource | Outage]] = []
        self._asking: list[Provider] = []
        for provider in providers(registry, config):
            try:
                self._sources.append((provider, _call_source(provider, provider.entry.model, context)))
            except Outage as outage:
                self._sources.append((provider, outage))

    def premix(self, query: Query) -> tuple[Premix, Entry] | None:
        """Return the premix that a name means, and its source, unless an earlier source knows it as one substance."""
        for place, (provider, source) in enumerate(self._sources):
            with suppress(Outage):  # It is met again when the name is sought.
                if premix := self._ask_once(provider, source, Premix, "premix", query):
                    is_one_substance = not query.strength and self._is_known_before(place, query)
                    return None if is_one_substance else (premix, provider.entry)
        return None

    def _premix_alone(self, query: Query) -> Premix | None:
        found = self.premix(query)
        return found[0] if found else None

    def _is_known_before(self, place: int, query: Query) -> bool:
        """Tell whether an earlier source knows the name. Tables do not count: they list solutions as their solute."""
        for provider, source in self._sources[:place]:
            with suppress(InputError):
                if not provider.is_table and self._ask_once(provider, source, Identity, "identify", query) is not None:
                    return True
        return False

    def _ask_once(
        self, provider: Provider, source: DataSource | Outage, kind: type[T], question: str, query: Query
    ) -> T | None:
        """Ask one source, which is left out of any question that it asks the others meanwhile."""
        if any(provider is each for each in self._asking):
            return None
        self._asking.append(provider)
        try:
            return _ask(provider, source, kind, question, query)
        finally:
            self._asking.pop()

    def identify(self, query: Query) -> Identity | None:
        """Return the substance that a query means, by the name as it stands or else by another spelling."""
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
        """Return the first identity that a source gives. Raise a refusal only if no source knows the substance."""
        refusal = None
        for provider, source in self._sources:
            try:
                if identity := self._ask_once(provider, source, Identity, "identify", query):
                    self.namers.setdefault(attrs.evolve(identity, notes=()), provider)
                    return identity
            except Outage as outage:
                self.outages.append(outage)
            except InputError as error:
                # A source that knows why the name will not do says more than one that does not know it.
                is_better = isinstance(refusal, UnknownNameError) and not isinstance(error, UnknownNameError)
                refusal = error if refusal is None or is_better else refusal
        if refusal:
            raise refusal
        return None

    def records(self, identity: Identity, known: Sequence[Record]) -> Iterator[tuple[Provider, Record]]:
        """Yield each source's record. A source sees `known` as it stands when its turn comes."""
        for provider, source in self._sources:
            try:
                record = _ask(provider, source, Record, "record", identity, tuple(known))
            except Outage as outage:
                self.outages.append(outage)
                continue
            if record:
                check_form(record, entry=provider.entry, identity=identity, properties=self.properties)
                yield provider, with_declared(record, self.properties)

    def common_names(self) -> Iterator[str]:
        for _, source in self._sources:
            # They are only offers, so a source that is down or has no such method is passed over.
            with suppress(Exception):
                if isinstance(source, DataSource):
                    yield from map(str, source.common_names())

    def pair(self, model: str, first: Identity, second: Identity) -> tuple[Table, Entry] | None:
        return next(self._answers(Table, "pair", model, first, second), None)

    def shared(self, model: str, tables: Sequence[Mapping[str, Any]]) -> tuple[Table, Entry] | None:
        return next(self._answers(Table, "shared", model, tables), None)

    def _answers(self, kind: type[T], question: str, *arguments: object) -> Iterator[tuple[T, Entry]]:
        for provider, source in self._sources:
            if answer := _ask(provider, source, kind, question, *arguments):
                yield answer, provider.entry


def _call_source(provider: Provider, function: Callable[..., Any], *arguments: object) -> Any:
    try:
        return function(*arguments)
    except FlashpointError:
        raise
    except (Exception, SystemExit) as error:
        raise Outage(provider, error) from error


def _ask(provider: Provider, source: DataSource | Outage, kind: type[T], question: str, *arguments: object) -> T | None:
    entry, unanswered = provider.entry, getattr(DataSource, question)
    if getattr(entry.model, question, unanswered) is unanswered:
        return None
    if isinstance(source, Outage):
        raise Outage(provider, source.__cause__ or source)
    answer = _call_source(provider, getattr(source, question), *arguments)
    if answer and not isinstance(answer, kind):
        raise PluginError(
            f"The {entry.label} gave {answer!r:.200}, not a {kind.__name__}. {entry.how_to_switch_off}",
            code="invalid-plugin-output",
        )
    return answer or None
