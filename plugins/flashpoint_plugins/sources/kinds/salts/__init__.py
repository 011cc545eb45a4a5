"""Salts that dissolve in water, and how strongly their ions drive a solvent out of it."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from flashpoint.plugin import DataSource, Datum, Identity, ModelInfo, Record, SharedProperty, hookimpl, parse_formula
from flashpoint_plugins.sources._data import as_words, best_value, has_any, load

SALT = "salt"
ION_CONSTANTS = SharedProperty("ion_constants", "m3/kg", highest=0.02)
"""The sum of the Setschenow constants of the ions in a kilogram of the salt."""
IONS = SharedProperty("ions", "mol/kg", highest=100.0)
SOLUBILITY_IN_WATER = SharedProperty("solubility_in_water", "")
"""Kilograms in a kilogram of water. Without it, all of a salt dissolves."""

# L/mol for each charge of an ion that has no constant: about the median of those that have.
_TYPICAL_A_CHARGE = 0.07
# All chosen by judgement.
_TYPICAL_ERROR = 0.7  # as a share of a typical constant
_DENSITY_KG_M3 = 2800.0  # by the room that a salt takes up in solution
_MOST_CARBONS_A_CHARGE = 6  # An ion with more, such as a benzoate, helps solvents to dissolve.

_ATOM = re.compile(r"\[\d*([A-Za-z][a-z]?)@*(?:H\d?)?([+-]\d?)?]|(Cl|Br|[BCNOPSFIcnops])")


class _Ion(NamedTuple):
    heavy_atoms: frozenset[tuple[str, int]]
    charge: int


class Salts(DataSource):
    """It gives the trait "salt", and the two sums that the model `salting-out` needs. An ion with no constant, such as
    citrate, gets 0.07 L/mol for each charge and a wider spread. Surfactants and insoluble minerals get none.
    """

    info = ModelInfo(
        name="salts",
        summary="Tells the salts, alkalis and builders that dissolve in water, with the constants of their ions.",
        reference="Weisenberger and Schumpe (1996), model-transcribed; the solubility rules are model-supplied",
        valid_range="the constants were fitted to gases; all but a few salts are taken to dissolve wholly",
    )
    phase = "estimate"
    after = ("dissolving",)  # What dissolves in solvents is no salt in this sense.

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        traits = {trait for record in known for trait in record.traits}
        role = next((record.role for record in known if record.role), None)
        if role != "non-volatile" or traits & {"dissolves", "surfactant", "insoluble"}:
            return None
        if has_any(_rules()["insoluble"], name := as_words(identity.name)):
            return None
        ions, molar_mass = _ions_of(identity.smiles or ""), best_value(known, "molar_mass")
        if ions and molar_mass and _is_soluble(ions):
            kilograms, unlisted = molar_mass.value, [ion for ion in ions if ion not in _constants()]
        elif identity.cas in _rules()["cas"] or has_any(_rules()["names"], name):
            kilograms = _rules()["typical_molar_mass_kg"]
            ions = unlisted = list(map(_named_ion, _rules()["typical"]))
        else:
            return None
        total, guessed = (1e-3 * sum(map(_constant, each)) / kilograms for each in (ions, unlisted))
        source = "Weisenberger and Schumpe (1996)" + (", with typical ions" if unlisted else "")
        values = {
            ION_CONSTANTS.name: [Datum(total, source, "estimated", _TYPICAL_ERROR * guessed or None)],
            IONS.name: [Datum(len(ions) / kilograms, "its formula", "estimated")],
        }
        if solubility := _rules()["solubility"].get(identity.cas):
            values[SOLUBILITY_IN_WATER.name] = [Datum(solubility, "model-supplied, unchecked", "estimated")]
        if not (best_value(known, "density") or best_value(known, "molar_volume")):
            values["density"] = [
                Datum(_DENSITY_KG_M3, "typical of dissolved salts (model-supplied, unchecked)", "estimated")
            ]
        return Record(values, traits=[SALT])


def _rules() -> dict[str, Any]:
    return load("kinds/salts/salts")


@cache
def _constants() -> Mapping[_Ion, float]:
    return {_named_ion(name): constant for name, constant in _rules()["ions"].items()}


def _constant(ion: _Ion) -> float:
    return _constants().get(ion, _TYPICAL_A_CHARGE * abs(ion.charge))


def _charge(text: str) -> int:
    return int(text if len(text) > 1 else f"{text}1") if text else 0


@cache
def _named_ion(name: str) -> _Ion:
    """Read a name such as "HPO4-2"."""
    formula, sign, size = re.split(r"([+-])", name)
    atoms = {element: int(count) for element, count in parse_formula(formula).items() if element != "H"}
    return _Ion(frozenset(atoms.items()), _charge(sign + size))


def _ions_of(smiles: str) -> list[_Ion]:
    """List the charged fragments of a structure. Water of crystallisation is none."""
    ions = []
    for fragment in smiles.split("."):
        atoms = _ATOM.findall(fragment)
        elements = Counter((bracketed or bare).capitalize() for bracketed, _, bare in atoms)
        elements.pop("H", None)
        ions.append(_Ion(frozenset(elements.items()), sum(_charge(charge) for _, charge, _ in atoms)))
    return [ion for ion in ions if ion.charge]


def _is_soluble(ions: Sequence[_Ion]) -> bool:
    if any(dict(ion.heavy_atoms).get("C", 0) > _MOST_CARBONS_A_CHARGE * abs(ion.charge) for ion in ions):
        return False
    cations, anions = {ion for ion in ions if ion.charge > 0}, {ion for ion in ions if ion.charge < 0}
    always, sulfates = (set(map(_named_ion, _rules()[key])) for key in ("always_soluble", "soluble_sulfates"))
    is_soluble_sulfate = anions == {_named_ion("SO4-2")} and cations <= sulfates | always
    return bool(cations and anions) and (cations <= always or anions <= always or is_soluble_sulfate)


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Salts]


@hookimpl
def flashpoint_properties() -> list[object]:
    return [ION_CONSTANTS, IONS, SOLUBILITY_IN_WATER]
