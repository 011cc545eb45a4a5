"""Everything that the user and the sources say about one component, before any model is bound."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import get_args

import attrs

from flashpoint.base.errors import MissingDataError, PluginError, UnknownNameError
from flashpoint.base.notices import Notice, as_notice
from flashpoint.base.units import celsius
from flashpoint.registry.entries import Credit
from flashpoint.specs.component import Component, Datum, FrozenMap, Origin, Role, preference
from flashpoint.specs.formula import molar_mass_of, parse_formula
from flashpoint.specs.properties import PROPERTIES, Property
from flashpoint.specs.sources import Identity, Record, Table
from flashpoint.specs.traits import UNDISCLOSED
from flashpoint.substances.checks.units import misfits
from flashpoint.substances.lookup.sources import Outage, Provider

# A reported flash point above this raises no doubt about a role. Chosen by judgement, to lie above the class limits.
_HARDLY_FLAMMABLE_K = 423.15

_ORIGINS = get_args(Origin)


@attrs.frozen
class Dossier:
    name: str
    identity: Identity
    records: tuple[Record, ...]
    """The user's own record comes first."""
    lookup_failure: MissingDataError | None = attrs.field(default=None, eq=False)
    """Why no source could name it, or why it cannot be used."""
    surrogate: "Dossier | None" = None
    """What it is `like`."""
    loan: Record | None = None
    """The record of what it borrows from the surrogate."""
    name_match: "Dossier | None" = None
    """What its name means, where its CAS number means something else."""
    named_beside: tuple["Dossier", ...] = ()
    """The substances that its name mentions, where it has a CAS number too."""
    properties: Mapping[str, Property] = attrs.field(default=FrozenMap(PROPERTIES), eq=False)
    providers: tuple[Provider | None, ...] = (None,)
    """One for each record."""
    namer: Provider | None = None
    """The source that identified it."""
    outages: tuple[tuple[Outage, bool], ...] = ()
    """The sources that were down, and whether each could have overruled a measured value."""
    without_listed_boiling_point: "Dossier | None" = None
    """The same without its listed boiling point, where the structure speaks against that but cannot refute it."""

    @property
    def pair_identity(self) -> Identity:
        """The substance whose pair parameters it takes."""
        return self.surrogate.pair_identity if self.surrogate and self.identity.is_mixture else self.identity

    @property
    def why_unknown(self) -> MissingDataError:
        """The error to give if a mixture holds it while its role is "unknown"."""
        return self.lookup_failure or UnknownNameError("Its role is given as unknown.")

    def values(self, key: str) -> list[Datum]:
        """Return every value of a property, the best first."""
        found = [datum for record in self.records[1:] for datum in record.values.get(key, ())]
        return [*self.records[0].values.get(key, ()), *sorted(found, key=preference)]

    def given(self, key: str) -> Datum | None:
        """Return the value that the config or the user's library gives, if any."""
        best = next(iter(self.values(key)), None)
        return best if best and (key in self.records[0].values or best.origin == "given") else None

    def provider_of(self, key: str, datum: Datum) -> Provider | None:
        listed = zip(self.providers, self.records, strict=True)
        return next((provider for provider, record in listed if datum in record.values.get(key, ())), None)

    def measured(self, key: str) -> tuple[list[Datum], bool]:
        """Return the measurements that count, and whether they come from a source that beats the tables."""
        found = [
            (provider, datum)
            for provider, record in zip(self.providers, self.records, strict=True)
            for datum in record.values.get(key, ())
            if datum.origin == "measured"
        ]
        if winner := next((provider for provider, _ in found if provider and provider.wins), None):
            return [datum for provider, datum in found if provider is winner], True
        usual = [datum for provider, datum in found if not (provider and provider.fills_gaps)]
        return usual or [datum for _, datum in found], False

    def misfits(self, record: Record) -> Iterator[str]:
        """Yield what is impossible in a record. Of its estimates, only the molar mass is checked."""
        by_others: dict[str, float] = {}
        for other in self.records:
            for key, data in other.values.items():
                if other is not record and data and (data[0].origin != "estimated" or key == "boiling_point"):
                    by_others.setdefault(key, data[0].value)
        checked = {
            key: [datum.value for datum in data if datum.origin != "estimated" or key == "molar_mass"]
            for key, data in record.values.items()
        }
        # The first values of all properties are checked together, then the second ones, and so on.
        for rank in range(max(map(len, checked.values()), default=0)):
            values = {key: listed[min(rank, len(listed) - 1)] for key, listed in checked.items() if listed}
            yield from misfits(values, by_others, self.identity.formula)

    def credits(self, data: Iterable[Datum], tables: Iterable[Table | None]) -> Iterator[Credit]:
        """Yield the third-party sources behind the identity, the role, or any of these values and tables."""
        used_data, used_tables = list(data), list(filter(None, tables))
        if self.namer:
            yield from self.namer.entry.credits
        for provider, record, always_counts in self._by_third_parties:
            gave_value = used_data and any(datum in used_data for listed in record.values.values() for datum in listed)
            if always_counts or gave_value or (used_tables and any(table in used_tables for table in record.tables)):
                yield from provider.entry.credits
        if self.surrogate:
            yield from self.surrogate.credits(self.surrogate.component().data.values(), self.surrogate.tables())

    @cached_property
    def _by_third_parties(self) -> list[tuple[Provider, Record, bool]]:
        """Their records, and whether each bears on the result whichever values are used."""
        result = []
        for provider, record in zip(self.providers, self.records, strict=True):
            if provider and provider.entry.credits:
                gave_more = any((record.like, record.models, record.traits, record.cautions))
                raised_doubt = any(isinstance(note, Notice) and note.severity == "doubt" for note in record.notes)
                result.append((provider, record, gave_more or raised_doubt or record is self._role_record()))
        return result

    def flash_point_credits(self, flash_points: Iterable[Datum]) -> tuple[Credit, ...]:
        """Return the third-party sources that list these flash points."""
        providers = [self.provider_of("flash_point", datum) for datum in flash_points]
        return tuple(credit for provider in providers if provider for credit in provider.entry.credits)

    def tables(self, model: str | None = None) -> list[Table]:
        """Return the tables of one model or of all: the user's first, and then the others by their origin."""
        own = [table for table in self.records[0].tables if model in (None, table.model)]
        found = [table for record in self.records[1:] for table in record.tables if model in (None, table.model)]
        return own + sorted(found, key=lambda table: _ORIGINS.index(table.origin))

    def is_users(self, table: Table) -> bool:
        return table.origin == "given" or table in self.records[0].tables

    def is_lent(self, table: Table) -> bool:
        return self.loan is not None and table in self.loan.tables

    def own_model(self, kind: str) -> str | None:
        return next((record.models[kind] for record in self.records if kind in record.models), None)

    def role(self) -> tuple[Role, str]:
        """Return the role and the evidence for it. Without positive evidence, a component is flammable."""
        record = self._role_record()
        return (record.role, record.role_source) if record and record.role else ("flammable", "")

    def _role_record(self) -> Record | None:
        """Return the first record with a role, unless the user has given a flash point before it."""
        for record in self.records:
            if record.role:
                return record
            flash_points = record.values.get("flash_point", ())
            if any(record is self.records[0] or datum.origin == "given" for datum in flash_points):
                break
        return None

    def notes(self) -> list[Notice]:
        texts = [*self.identity.notes, *(note for record in self.records for note in record.notes)]
        return [as_notice(text, code="component-note") for text in texts]

    def doubts(self) -> Iterator[Notice]:
        role, _ = self.role()
        lowest = min(self.values("flash_point"), key=lambda datum: datum.value, default=None)
        if role != "flammable" and lowest and lowest.value < _HARDLY_FLAMMABLE_K:
            text = (
                f"'{self.name}' is taken as {role}, but {lowest.source} lists a flash point of {celsius(lowest.value)}."
            )
            yield Notice("role-contradicted", text)
        for fault in self._misfits_in_users_values():
            yield Notice("implausible-value", f"Check '{self.name}': {fault}.")
        if role == "unknown" and not any(UNDISCLOSED in record.traits for record in self.records):
            text = f"'{self.name}' is unknown and is left out. The result may be too high: no class is certain."
            yield Notice("unknown-left-out", text)

    def _misfits_in_users_values(self) -> Iterator[str]:
        """Yield what is impossible in the config or in a source that beats the tables. An export was checked before."""
        is_exported = any(datum.origin != "given" for data in self.records[0].values.values() for datum in data)
        if is_exported:
            return
        for provider, record in zip(self.providers, self.records, strict=True):
            if record is self.records[0] or (provider and provider.wins):
                yield from self.misfits(record)

    def component(self) -> Component:
        """Return the component with the best value of every property but the flash point, which is chosen later."""
        data = {key: found[0] for key in self.properties if key != "flash_point" and (found := self.values(key))}
        formula = self.identity.formula
        if formula and "carbon_atoms" not in data:
            data["carbon_atoms"] = Datum(parse_formula(formula).get("C", 0), f"formula {formula}")
        if formula and "molar_mass" not in data and (mass := molar_mass_of(formula)):
            data["molar_mass"] = Datum(mass, f"formula {formula}")
        self._complete_volumes(data)
        return Component(
            name=self.name,
            role=self.role()[0],
            data=data,
            cas=self.identity.cas,
            smiles=self.identity.smiles,
            formula=formula,
            resolved_name=self._resolved_name(),
            properties=self.properties,
            traits=tuple(dict.fromkeys(trait for record in self.records for trait in record.traits)),
        )

    def _resolved_name(self) -> str | None:
        if exported := self.records[0].resolved_name:
            return exported
        if self.lookup_failure:
            return None
        if self.surrogate and self.identity.is_mixture:
            return f"like {self.surrogate.identity.name}"
        return self.identity.name

    def _complete_volumes(self, data: dict[str, Datum]) -> None:
        """Fill in density × molar volume = molar mass. A given density or volume outranks a looked-up one."""
        for target, other in (("molar_volume", "density"), ("density", "molar_volume")):
            outranked = self.given(other) and not self.given(target)
            if "molar_mass" in data and other in data and (target not in data or outranked):
                basis = data[other]
                data[target] = Datum(
                    data["molar_mass"].value / basis.value, f"from {other}: {basis.source}", basis.origin
                )
        if "molar_mass" not in data and "density" in data and "molar_volume" in data:
            mass = data["density"].value * data["molar_volume"].value
            data["molar_mass"] = Datum(mass, "density × molar_volume", data["density"].origin)

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Add to a MissingDataError why the name found nothing, which is the likelier cause."""
        try:
            yield
        except MissingDataError as error:
            if self.outages:
                outage, _ = self.outages[0]
                raise PluginError(f"{outage}\nWithout it: {error}", code=outage.code) from None
            failure, given = self.lookup_failure, self.records[0]
            if failure is None:
                raise
            # A user who gives values may well know that the name is not listed.
            raise MissingDataError(
                f"{error}\nNothing could be looked up: {failure}",
                code=error.code if given.values or given.tables else failure.code,
                suggestions=(*error.suggestions, *failure.suggestions),
            ) from None
