"""What the readings of a closed cup must know of a fuel."""

import re
from collections.abc import Sequence

from flashpoint.plugin import DataSource, Datum, Identity, ModelInfo, Record, SharedProperty, hookimpl, parse_formula

LEAST_OXYGEN = SharedProperty("least_oxygen", "", highest=0.21)
"""The mole fraction of oxygen below which a fuel's vapour cannot burn."""
LEAVES_WATER = "leaves water"
"""The trait of a fuel that water holds so weakly that a cup's air can take most of a trace."""

# Model-recalled and unchecked.
_USUAL_LEAST_OXYGEN = 0.08
# Acetylenes, epoxides, peroxides, hydrazines, and nitro and azo compounds decompose with little oxygen or none.
_NEEDS_LITTLE_OXYGEN = re.compile(r"C#C|C1O?C?O1|C1OC1|OO|N=?N|\[N\+]|N\(=O\)|ON=O")
_CARBONS_A_POLAR_ATOM = 7  # With so many, Henry's constant nears that of a hydrocarbon. Chosen by judgement.


class InTheCup(DataSource):
    """An organic fuel needs 8 % of oxygen, unless it can decompose by itself. Hydrogen, carbon disulfide and the other
    fuels that lack carbon or hydrogen need less, and get no value. Hydrocarbons, halocarbons and siloxanes get the
    trait "leaves water".
    """

    info = ModelInfo(
        name="in-the-cup",
        summary="Tells how much oxygen a fuel needs, and whether a cup's air strips a trace of it from water.",
        reference="model-recalled and unchecked",
        valid_range="flammable components, by their formula",
    )
    phase = "estimate"
    after = ("atoms", "screens")  # It needs the role.

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        if next((record.role for record in known if record.role), "flammable") != "flammable":
            return None
        if not (atoms := parse_formula(identity.formula) if identity.formula else {}) and not identity.is_mixture:
            return None
        is_organic = not atoms or {"C", "H"} <= atoms.keys()
        values = {}
        if is_organic and not _NEEDS_LITTLE_OXYGEN.search(identity.smiles or ""):
            values[LEAST_OXYGEN.name] = [Datum(_USUAL_LEAST_OXYGEN, "usual (model-recalled, unchecked)", "estimated")]
        polar_atoms = 0 if "Si" in atoms else atoms.get("O", 0) + atoms.get("N", 0)
        return Record(values, traits=[LEAVES_WATER] * (atoms.get("C", 0) >= _CARBONS_A_POLAR_ATOM * polar_atoms))


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [InTheCup]


@hookimpl
def flashpoint_properties() -> list[object]:
    return [LEAST_OXYGEN]
