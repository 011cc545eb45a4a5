"""How far UNIFAC errs for dilute solutions in water: each solute's own Henry constant, and its family's gap."""

import json
import math
from collections.abc import Sequence
from functools import cache, partial
from importlib.util import find_spec
from pathlib import Path

from flashpoint.plugin import Caution, DataSource, Datum, Identity, ModelInfo, Record, hookimpl, parse_formula
from flashpoint_plugins.activity._in_water import HENRY, HENRY_K, WATER_SHIFT
from flashpoint_plugins.sources._cache import cached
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
# Methanol, ethanol and 1-butanol: the model meets their many measured values better than Sander's constants do.
_RIGHT_ALREADY = {"67-56-1", "64-17-5", "71-36-3"}


class Henry(DataSource):
    info = ModelInfo(
        name="henry",
        summary="Corrects UNIFAC in water, by each solute's Henry constant and by its family's.",
        reference="Sander's Henry constants as thermo lists them, and their medians by family",
        valid_range="dilute solutions near room temperature; single constants have slips",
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
        values: dict[str, list[Datum]] = {}
        # An acid's constant is lowered by its dissociation, which the strengths of products do not share.
        cas = None if found["acid"] or identity.cas in _RIGHT_ALREADY else identity.cas
        if cas and (own := cached(["henry", cas], partial(_own, cas))):
            values[HENRY.name] = [Datum(own, "thermo: Sander's Henry constants")]
        if found and found.keys() <= _WELL_KNOWN and parse_formula(identity.formula).keys() <= set("CHO"):
            return Record(values) if values else None
        shift = sum(SHIFTS.get(name, 0.0) * count for name, count in found.items())
        # The constants of amino alcohols follow no pattern.
        if not shift or found["alcohol"]:
            return Record(values, cautions=[Caution("water", (_SCATTER, max(shift, _SCATTER)))])
        values[WATER_SHIFT.name] = [Datum(min(shift, WATER_SHIFT.highest), "the family's Henry constants", "estimated")]
        return Record(values, cautions=[Caution("water", (_SCATTER, _SCATTER))])


def _own(cas: str) -> float | None:
    """Return a solute's Henry constant in Pa, if it is listed."""
    listed = _table().get(f"{cas} 7732-18-5")
    return math.exp(listed["A"] + listed["B"] / HENRY_K) if listed else None


@cache
def _table() -> dict[str, dict[str, float]]:
    """Read thermo's file itself, as its own loader reads every table. Its other file, for 25 °C, has gross slips."""
    spec = find_spec("thermo")
    assert spec and spec.origin
    path = Path(spec.origin).with_name("Interaction Parameters") / "Sander_henry_T_dep.json"
    return dict(json.loads(path.read_text(encoding="utf-8"))["data"])


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Henry]


@hookimpl
def flashpoint_properties() -> list[object]:
    return [WATER_SHIFT, HENRY]
