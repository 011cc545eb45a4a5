"""Which non-volatile ingredients dissolve, and so dilute the solvents beside them."""

import re
from collections.abc import Sequence
from typing import Any

from flashpoint.plugin import DataSource, Datum, Identity, ModelInfo, Record, SharedProperty, hookimpl, parse_formula
from flashpoint_plugins.sources._data import as_words, has_any, load
from flashpoint_plugins.sources.kinds.solids.evidence import kind_by_cas, pattern_kind

SOLUBILITY = SharedProperty("diluent_solubility", "Pa^0.5", lowest=10e3, highest=50e3)
"""Hildebrand's solubility parameter of a diluent. A solvent whose own lies far from it hardly dissolves there."""
OIL_CAPACITY = SharedProperty("oil_capacity", "", highest=1.0)
"""The volumes of an oily solvent that one volume of a surfactant or a latex takes up from water."""
TAKES_UP_OIL = "takes up oil"

_STATED = {"dissolves", "may dissolve", "insoluble"}
# Sugars, urea and citric acid have this many atoms of oxygen and nitrogen a carbon atom. They dissolve only in water,
# where they drive solvents out.
_POLAR_ATOMS_A_CARBON = 0.8
# The shortest chain of a common detergent, such as an octyl sulfate.
_SURFACTANT_CHAIN = re.compile("C{8}")
_LEAST_CARBONS = 8


class Dissolving(DataSource):
    """It gives the traits "dissolves" or "may dissolve", "latex in water", "surfactant" and "takes up oil". Pigments,
    minerals, fibres and insoluble plastics get none. To overrule it, give the trait "dissolves" or "insoluble".
    """

    info = ModelInfo(
        name="dissolving",
        summary="Tells the resins, polyols, surfactants and waxes that dilute a solvent from the solids that do not.",
        reference="model-supplied and unchecked",
        valid_range="non-volatile ingredients, by their class; a wax is taken as molten",
    )
    phase = "estimate"
    after = ("atoms", "screens")  # It needs the role, and any better density.

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        role = next((record.role for record in known if record.role), None)
        if role != "non-volatile" or any(_STATED.intersection(record.traits) for record in known):
            return None
        entry = _class_of(identity)
        if entry is None or not entry["traits"]:
            return None
        traits = list(entry["traits"])
        if has_any(_rules()["undissolved"], as_words(identity.name)):
            traits = ["may dissolve" if trait == "dissolves" else trait for trait in traits]
        source = f"typical of {entry['name']} (model-supplied, unchecked)"
        values = {SOLUBILITY.name: [Datum(1e3 * entry["solubility"], source, "estimated")]}
        has_volume = any(record.values.get(key) for record in known for key in ("density", "molar_volume"))
        if "density" in entry and not has_volume:
            values["density"] = [Datum(1e3 * entry["density"], source, "estimated")]
        if "oil_capacity" in entry:
            values[OIL_CAPACITY.name] = [Datum(entry["oil_capacity"], source, "estimated")]
        return Record(values, traits=traits + [TAKES_UP_OIL] * ("oil_capacity" in entry))


def _rules() -> dict[str, Any]:
    return load("kinds/dissolving/dissolving")


def _class_of(identity: Identity) -> dict[str, Any] | None:
    """Return a substance's entry in dissolving.toml, or None if it is plainly insoluble."""
    classes: list[dict[str, Any]] = _rules()["classes"]
    name = as_words(identity.name)
    if entry := next((entry for entry in classes if identity.cas in entry.get("cas", ())), None):
        return entry
    kind = (kind_by_cas(identity.cas) if identity.cas else None) or pattern_kind(name)
    atoms = parse_formula(identity.formula) if identity.formula else {}
    if kind in _rules()["insoluble_kinds"] or (atoms and "C" not in atoms):
        return None
    if identity.smiles and atoms.get("C", _LEAST_CARBONS) < _LEAST_CARBONS:
        classes = [entry for entry in classes if "surfactant" not in entry["traits"]]
    if entry := next((entry for entry in classes if "patterns" in entry and has_any(entry["patterns"], name)), None):
        return entry
    smiles = identity.smiles or ""
    is_salt = "." in smiles
    if is_salt and _SURFACTANT_CHAIN.search(smiles) and re.search(r"S\(|\[N\+]", smiles):
        kind = "surfactant"
    if entry := next((entry for entry in classes if kind in entry.get("kinds", ())), None):
        return entry
    is_sugar_like = atoms and atoms.get("O", 0) + atoms.get("N", 0) >= _POLAR_ATOMS_A_CARBON * atoms["C"]
    return None if is_salt or is_sugar_like else dict(_rules()["otherwise"])


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Dissolving]


@hookimpl
def flashpoint_properties() -> list[object]:
    return [SOLUBILITY, OIL_CAPACITY]
