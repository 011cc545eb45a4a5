"""Everything that the user and the sources say about one component, before any model is bound."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import get_args

import attrs

from flashpoint.base.errors import MissingDataError, UnknownNameError
from flashpoint.base.units import celsius
from flashpoint.specs.component import Component, Datum, Origin, Role, preference
from flashpoint.specs.formula import molar_mass_of, parse_formula
from flashpoint.specs.properties import PROPERTIES
from flashpoint.specs.sources import Identity, Record, Table

LENT = "modelled like "
# Above every class limit.
_HARDLY_FLAMMABLE = 423.15


@attrs.frozen
class Dossier:
    name: str
    identity: Identity
    records: tuple[Record, ...]
    """The user's own record comes first."""
    lookup_failure: str | None = None
    lender: "Dossier | None" = None
    """What it is `like`."""
    rival: "Dossier | None" = None
    """What its name means, where its CAS number means something else."""

    @property
    def model(self) -> Identity:
        """The substance whose pair parameters it takes."""
        return self.lender.model if self.lender and self.identity.is_mixture else self.identity

    def required(self) -> "Dossier":
        if self.lookup_failure:
            raise UnknownNameError(self.lookup_failure)
        return self

    def values(self, key: str) -> list[Datum]:
        """Every value of a property, the best first."""
        found = [datum for record in self.records[1:] for datum in record.values.get(key, ())]
        return [*self.records[0].values.get(key, ()), *sorted(found, key=preference)]

    def given(self, key: str) -> Datum | None:
        """The value in the config or in the user's library."""
        best = next(iter(self.values(key)), None)
        return best if best and (key in self.records[0].values or best.origin == "given") else None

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
        if role == "unknown":
            doubts.append(f"'{self.name}' is unknown and is left out. The result may be too high: no class is certain.")
        return doubts

    def component(self) -> Component:
        """The best value of every property but the flash point, which takes more care."""
        data = {key: found[0] for key in PROPERTIES if key != "flash_point" and (found := self.values(key))}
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
        )

    def _taken_as(self) -> str:
        return f"like {self.lender.identity.name}" if self.lender and self.identity.is_mixture else self.identity.name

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
            if not self.lookup_failure:
                raise
            raise MissingDataError(f"{error}\nNothing could be looked up: {self.lookup_failure}") from None
