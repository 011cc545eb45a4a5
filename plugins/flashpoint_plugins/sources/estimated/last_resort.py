"""Stand-ins for what a compound still lacks when all the other sources have had their turn."""

from collections.abc import Sequence

import attrs

from flashpoint.plugin import (
    ZERO_CELSIUS,
    DataSource,
    Datum,
    Identity,
    ModelInfo,
    Notice,
    Record,
    hookimpl,
    parse_formula,
)
from flashpoint_plugins.sources._data import best_value
from flashpoint_plugins.sources.estimated.groups import UNIFAC_MODELS
from flashpoint_plugins.sources.kinds.unlisted.sizes import NON_METALS, Size, rules, size_at
from flashpoint_plugins.sources.words.mentions import is_misspelt_solvent

# The 95 % half-width of ln γ at high dilution, for a liquid that may be anything from an alkane to an alcohol and is
# taken as an ester. That is how far ethanol in heptane lies from butyl acetate in it. Chosen by judgement.
_UNKNOWN_CHEMISTRY_DOUBT = 2.5
# With no oxygen, compounds of these are alkyls, hydrides or carbides, which may ignite by themselves or in water.
# Those of the alkali metals may do so even as alkoxides.
_ALKALI = {"Li", "Na", "K"}
_REACTIVE = {*_ALKALI, "Mg", "Ca", "Ba", "B", "Al", "Ga", "In", "Zn", "Cd", "P"}


class LastResort(DataSource):
    """A listed carbon compound that no correlation suits gets the flash points of compounds that boil like it, or else
    those of its size. One that the activity models cannot take gets the groups of an ester of its size, and so
    does a liquid of which only the flash point is known. Metal alkyls and hydrides are still refused.
    """

    info = ModelInfo(
        name="last-resort",
        summary="Stand-ins with a wide spread, so that one odd ingredient does not cost the answer.",
        reference="the percentiles of the source `unlisted`; the rest is model-supplied and unchecked",
        valid_range="carbon compounds that do not ignite by themselves",
    )
    phase = "estimate"
    after = ("smiles", "atoms", "groups", "screens", "estimates", "henry")  # It takes only what they leave.

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        role = next((record.role for record in known if record.role), "flammable")
        if role not in ("flammable", "inert") or any(record.like or "gas" in record.traits for record in known):
            return None
        atoms = parse_formula(identity.formula) if identity.formula else {}
        flash_point, boiling = best_value(known, "flash_point"), best_value(known, "boiling_point")
        given = {key for each in known for key, data in each.values.items() if data and data[0].origin == "given"}
        is_described = known[0].tables or {*given, *known[0].values} - {"flash_point"}
        is_reactive = atoms.keys() & _REACTIVE and ("O" not in atoms or atoms.keys() & _ALKALI) and not flash_point
        # With a value of the user's, a name that nearly spells a solvent is still more likely that solvent.
        is_misspelt = not atoms and flash_point and not identity.cas and is_misspelt_solvent(identity.name)
        if is_described or is_misspelt or is_reactive or ("C" not in atoms if atoms else not flash_point):
            return None
        if not (flash_point or boiling or best_value(known, "molar_mass")):
            return None
        size = _size(atoms, flash_point, boiling)
        record = Record()
        has_metal = atoms.keys() - {"C", "H", *NON_METALS} or "B" in atoms
        if not flash_point and role == "flammable" and (has_metal or not boiling):
            record.values["flash_point"] = [size.flash_point("typical of such compounds, as no correlation suits it")]
        tabled = {table.model for each in known for table in each.tables}
        if boiling and tabled >= set(UNIFAC_MODELS):
            return record
        lent = size.stand_in(flash_point.value if flash_point else None)
        record.values.update({key: data for key, data in lent.values.items() if not best_value(known, key)})
        for table in lent.tables:
            if table.model in UNIFAC_MODELS and table.model not in tabled:
                record.tables.append(attrs.evolve(table, uncertainty=_UNKNOWN_CHEMISTRY_DOUBT, is_announced=False))
            elif table.model not in UNIFAC_MODELS and not boiling:
                record.tables.append(table)
        if not atoms and record.tables:
            text = f"Only the flash point of '{identity.name}' is known, so it is {record.tables[0].source}."
            record.notes.append(Notice("modelled-like", text, severity="warning"))
        return record


def _size(atoms: dict[str, int], flash_point: Datum | None, boiling: Datum | None) -> Size:
    if flash_point:
        return size_at("typical", flash_point.value - ZERO_CELSIUS)
    if boiling:
        return size_at("boils", boiling.value - ZERO_CELSIUS)
    if atoms.keys() - {"C", "H", *NON_METALS}:
        return Size(*rules()["frees_a_solvent"])
    return size_at("atoms", sum(count for element, count in atoms.items() if element != "H"))


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [LastResort]
