"""How far UNIFAC errs for dilute solutions in water, by family."""

from collections.abc import Sequence

from flashpoint.plugin import Caution, DataSource, Datum, Identity, ModelInfo, Record, hookimpl, parse_formula
from flashpoint_plugins.activity.unifac_dortmund_2 import WATER_SHIFT
from flashpoint_plugins.sources._families import families

# ln γ∞ at 25 °C by Henry's law, less that of modified UNIFAC 2.0, for each such function: rounded medians.
SHIFTS = {
    "alkane": 3.2,
    "alkene": 1.9,
    "methylamine": 4.4,
    "primary amine on CH2": 2.0,
    "secondary N-methyl": 2.3,
    "tertiary N-methyl": 1.6,
    "methyl acetal": 0.8,
    "vinyl ether": 2.5,
}
# The model was fitted to many solutions of these, and they need no more than its usual uncertainty.
_WELL_KNOWN = {"alcohol", "ketone", "ester", "acid"}
# Four in five of the other solutes lie within this of their family's median.
_SCATTER = 1.2


class Henry(DataSource):
    info = ModelInfo(
        name="henry",
        summary="Corrects the default model for amines, acetals and hydrocarbons in water, and widens it for others.",
        reference="medians, by family, of Sander's Henry constants as thermo lists them",
        valid_range="dilute solutions near 25 °C; single constants have slips, so none is used alone",
    )
    phase = "estimate"
    after = ("groups",)  # It needs to know whether a mixture has groups.

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        if identity.formula == "H2O":
            return Record(traits=["water"])
        if identity.is_mixture and any(record.tables for record in known):
            # Most cuts are alkanes.
            return Record(cautions=[Caution("water", (_SCATTER, SHIFTS["alkane"]))])
        if not identity.smiles or not identity.formula:
            return None
        found = families(identity.smiles)
        if found and found.keys() <= _WELL_KNOWN and parse_formula(identity.formula).keys() <= set("CHO"):
            return None
        shift = sum(SHIFTS.get(name, 0.0) * count for name, count in found.items())
        # The constants of amino alcohols follow no pattern.
        if not shift or found["alcohol"]:
            return Record(cautions=[Caution("water", (_SCATTER, max(shift, _SCATTER)))])
        datum = Datum(min(shift, WATER_SHIFT.highest), "the family's Henry constants", "estimated")
        return Record({WATER_SHIFT.name: [datum]}, cautions=[Caution("water", (_SCATTER, _SCATTER))])


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Henry]


@hookimpl
def flashpoint_properties() -> list[object]:
    return [WATER_SHIFT]
