"""Everything that the user and the sources say about one component, before any model is bound."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import get_args

import attrs

from flashpoint.base.errors import MissingDataError, PluginError, UnknownNameError
from flashpoint.base.units import celsius
from flashpoint.registry.entries import Credit
from flashpoint.specs.component import Component, Datum, FrozenMap, Origin, Role, preference
from flashpoint.specs.formula import molar_mass_of, parse_formula
from flashpoint.specs.properties import PROPERTIES, Property
from flashpoint.specs.sources import Identity, Record, Table
from flashpoint.substances.checks.units import misfits
from flashpoint.substances.lookup.sources import Outage, Provider

LENT = "modelled like "
# Above every class limit.
_HARDLY_FLAMMABLE = 423.15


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
    name_match: "Dossier | None" = None
    """What its name means, where its CAS number means something else."""
    properties: Mapping[str, Property] = attrs.field(default=FrozenMap(PROPERTIES), eq=False)
    providers: tuple[Provider | None, ...] = (None,)
    """One for each record."""
    namer: Provider | None = None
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
        """Every value of a property, the best first."""
        found = [datum for record in self.records[1:] for datum in record.values.get(key, ())]
        return [*self.records[0].values.get(key, ()), *sorted(found, key=preference)]

    def given(self, key: str) -> Datum | None:
        """The value in the config or in the user's library."""
        best = next(iter(self.values(key)), None)
        return best if best and (key in self.records[0].values or best.origin == "given") else None

    def provider_of(self, key: str, datum: Datum) -> Provider | None:
        listed = zip(self.providers, self.records, strict=True)
        return next((provider for provider, record in listed if datum in record.values.get(key, ())), None)

    def measured(self, key: str) -> tuple[list[Datum], bool]:
        """The measurements that count, and whether they are those of a source that is to win."""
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
        """What is impossible in one of the records. Of its estimates, only a molar mass can be that."""
        others = {
            key: datum.value
            for other in reversed(self.records)
            for key, data in other.values.items()
            for datum in data[:1]
            if other is not record and (datum.origin != "estimated" or key == "boiling_point")
        }
        firm = {
            key: [d for d in data if d.origin != "estimated" or key == "molar_mass"]
            for key, data in record.values.items()
        }
        for at in range(max(map(len, firm.values()), default=0)):
            own = {key: data[min(at, len(data) - 1)].value for key, data in firm.items() if data}
            yield from misfits(own, others, self.identity.formula)

    def credits(self, data: Iterable[Datum], tables: Iterable[Table | None]) -> Iterator[Credit]:
        """The third-party sources behind the identity, the role, or any of these values and tables."""
        used, used_tables = [datum.source for datum in data], list(tables)
        yield from self.namer.entry.credits if self.namer else ()
        for provider, record in zip(self.providers, self.records, strict=True):
            if provider and provider.entry.credits:
                offered = [(key, datum) for key, listed in record.values.items() for datum in listed]
                if (
                    any(
                        self._counts(key, datum) and any(datum.source in text for text in used)
                        for key, datum in offered
                    )
                    or any(table in used_tables for table in record.tables)
                    or (record.role, record.role_source) == self.role()
                    or any((record.like, record.models, record.doubts, record.traits, record.cautions))
                ):
                    yield from provider.entry.credits
        if self.surrogate:
            yield from self.surrogate.credits(self.surrogate.component().data.values(), self.surrogate.tables())

    def _counts(self, key: str, datum: Datum) -> bool:
        return datum == self.values(key)[0] or (key == "flash_point" and datum in self.measured(key)[0])

    def tables(self) -> list[Table]:
        found = [table for record in self.records[1:] for table in record.tables]
        return [*self.records[0].tables, *sorted(found, key=lambda table: get_args(Origin).index(table.origin))]

    def is_users(self, table: Table) -> bool:
        return table.origin == "given" or table in self.records[0].tables

    def is_lent(self, table: Table) -> bool:
        return table.source.startswith(LENT)

    def own_model(self, kind: str) -> str | None:
        return next((record.models[kind] for record in self.records if kind in record.models), None)

    def role(self) -> tuple[Role, str]:
        """The role and the evidence for it. Without positive evidence, a component is flammable."""
        for record in self.records:
            if record.role:
                return record.role, record.role_source
            if any(record is self.records[0] or d.origin == "given" for d in record.values.get("flash_point", ())):
                break
        return "flammable", ""

    def notes(self) -> list[str]:
        return [*self.identity.notes, *(note for record in self.records for note in record.notes)]

    def doubts(self) -> list[str]:
        doubts = [doubt for record in self.records for doubt in record.doubts]
        role, reported = self.role()[0], self.values("flash_point")
        lowest = min(reported, key=lambda datum: datum.value, default=None)
        if role != "flammable" and lowest and lowest.value < _HARDLY_FLAMMABLE:
            doubts.append(
                f"'{self.name}' is taken as {role}, but {lowest.source} lists a flash point of {celsius(lowest.value)}."
            )
        if all(datum.origin == "given" for data in self.records[0].values.values() for datum in data):
            for provider, record in zip(self.providers, self.records, strict=True):
                if record is self.records[0] or (provider and provider.wins and provider.entry.is_built_in):
                    doubts += [f"Check '{self.name}': {fault}." for fault in self.misfits(record)]
        if role == "unknown":
            doubts.append(f"'{self.name}' is unknown and is left out. The result may be too high: no class is certain.")
        return doubts

    def component(self) -> Component:
        """The best value of every property but the flash point, which takes more care."""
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
            resolved_name=None if self.lookup_failure else self._taken_as(),
            properties=self.properties,
            traits=tuple(dict.fromkeys(trait for record in self.records for trait in record.traits)),
        )

    def _taken_as(self) -> str:
        return (
            f"like {self.surrogate.identity.name}"
            if self.surrogate and self.identity.is_mixture
            else self.identity.name
        )

    def _complete_volumes(self, data: dict[str, Datum]) -> None:
        """Density × molar volume = molar mass; a given one of them outranks a looked-up other."""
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
        """Adds why the name found nothing, which is the likelier cause of any missing value."""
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
