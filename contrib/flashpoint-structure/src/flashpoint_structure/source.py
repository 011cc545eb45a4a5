"""The data source that reads SMILES, and estimates whatever the tables lack."""

import re
from collections.abc import Sequence
from contextlib import suppress

import attrs

from flashpoint.plugin import (
    DataSource,
    Datum,
    Identity,
    InputError,
    ModelInfo,
    Notice,
    Query,
    Record,
    hookimpl,
    parse_formula,
)
from flashpoint_structure import groups
from flashpoint_structure.facts import facts_of
from flashpoint_structure.valenzuela import thornton_heat

_ESTIMATED = ("boiling_point", "hvap", "density")
_SOURCE = "estimated from structure"


class Smiles(DataSource):
    """A listed compound keeps its measured data. The source `estimates` makes the vapour-pressure curve from the
    boiling point and enthalpy that this one gives.
    """

    info = ModelInfo(
        name="smiles",
        summary="Reads a SMILES, and estimates the boiling point, enthalpy, density and UNIFAC groups.",
        reference="RDKit; the network of the correlation `structure`; thermo's SMARTS",
        valid_range="as the correlation `structure`",
    )
    phase = "estimate"

    def identify(self, query: Query) -> Identity | None:
        if not query.smiles or query.cas:
            return None
        from flashpoint_structure import molecule

        parsed = molecule.standard(query.smiles)
        written = molecule.kekule_smiles(parsed)
        formula, key = molecule.formula(parsed), molecule.inchi_key(parsed)
        listed = self._lookup(f"InChIKey={key}") if key else None
        identity = listed if listed and listed.formula == formula else Identity(written, formula=formula)
        notes = []
        if re.search(r"\[\d", query.smiles):
            text = f"'{query.name}' is taken as the compound with ordinary isotopes, its molar mass included."
            notes.append(Notice("isotopes-ignored", text))
        if molecule.is_enol(molecule.read(query.smiles)):
            text = f"'{query.name}' is an enol, and is taken as its keto form, {identity.name}."
            notes.append(Notice("taken-as-keto-form", text))
        named = self._lookup(query.name) if query.name != query.smiles else None
        if named and named.formula not in (None, formula):
            text = f"'{query.name}' is taken as {identity.name}, by its SMILES; the name means {named.name}."
            notes.append(Notice("name-smiles-mismatch", text))
        return attrs.evolve(identity, smiles=written, notes=tuple(notes))

    def _lookup(self, name: str) -> Identity | None:
        with suppress(InputError):
            return self.context.identify(Query(name))
        return None

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        if not identity.smiles or not identity.formula or "C" not in (atoms := parse_formula(identity.formula)):
            return None
        have = {
            key for record in known for key, data in record.values.items() if any(d.origin != "estimated" for d in data)
        }
        listed = {table.model for record in known for table in record.tables}
        values = {}
        if atoms.keys() == {"C", "H"} and "heat_of_combustion" not in have:
            heat = thornton_heat(atoms)
            values["heat_of_combustion"] = [Datum(heat, "estimated by Thornton's rule", "estimated", 0.04 * heat)]
        # RDKit is slow to load, so it is left alone when the tables have everything.
        if have >= {*_ESTIMATED, "molar_mass"} and "unifac-dortmund-2" in listed:
            return Record(values)
        try:
            return _from_structure(identity.smiles, have, listed, values)
        except InputError:
            return Record(values)


def _from_structure(smiles: str, have: set[str], listed: set[str], values: dict[str, list[Datum]]) -> Record:
    facts = facts_of(smiles)
    values["molar_mass"] = [Datum(facts.molar_mass, f"formula {facts.formula}")]
    for key in _ESTIMATED:
        if key in facts.values and key not in have:
            values[key] = [Datum(facts.values[key], _SOURCE, "estimated", facts.half_widths[key])]
    notes: list[str | Notice] = [] if have & {"boiling_point", "flash_point"} else list(facts.warnings)
    record = Record(values, groups.tables(smiles, listed), notes=notes)
    fuel, halogen = facts.fuel_bonds, facts.halogen_bonds
    # The source `screens` judges compounds of C, H, O and halogens, and weighs their heat of combustion too.
    if halogen > 2 * fuel and facts.other_elements == ["N"] and not have & {"flash_point", "lfl"}:
        evidence = f"by the bond screen, with {halogen} C–X bonds against {fuel} C–C and C–H bonds"
        return attrs.evolve(record, role="inert", role_source=evidence)
    return record


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Smiles]
