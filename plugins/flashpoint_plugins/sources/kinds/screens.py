"""Positive evidence that a substance cannot flash. Missing data is never such evidence."""

import re
from collections.abc import Iterable, Sequence

from flashpoint.plugin import (
    DataSource,
    Datum,
    Identity,
    ModelInfo,
    Notice,
    Record,
    hookimpl,
    molar_mass_of,
    parse_formula,
)
from flashpoint_plugins.pure._families import HALOGENS
from flashpoint_plugins.sources._data import known_values

_INCOMBUSTIBLE = {"H2O", "D2O", "Hg", "N2", "CO2", "He", "Ne", "Ar", "Kr", "Xe", "F6S", "O2S", "O3S"}
_OXIDISERS = {"O2", "O3", "Cl2", "ClO2", "N2O", "NO", "NO2", "N2O4"}

# Chosen by judgement. The hydrofluoroethers that do not flash are 60 to 70 % halogen by mass.
_MOSTLY_HALOGEN = 0.55
# A gas is judged by its flammability limit, and a heavy liquid is in no class either way.
_GAS_BELOW_K, _HEAVY_ABOVE_K = 273.15, 473.15
_SURE_CATION = re.compile(r"\[(Li|Na|K|NH4)\+]|\[[NP]\+](?!\(?=|\(?\[O-])|\[n\+]")


class Screens(DataSource):
    """Halogenated compounds are inert if C–X bonds outnumber C–C and C–H bonds, unless their heat of combustion
    reaches 1000 kJ/mol and 380 kJ per mole of oxygen. A measured flash point or flammability limit overrules this.
    """

    info = ModelInfo(
        name="screens",
        summary="Marks water, inert gases and heavily halogenated liquids as inert, and salts as non-volatile.",
        reference="Catoire and Naudet, J. Phys. Chem. Ref. Data 33, 1083 (2004), doi 10.1063/1.1835321",
        valid_range="the halogen screens cover compounds of carbon, hydrogen, oxygen and halogens",
    )
    phase = "estimate"
    after = ("smiles", "atoms")  # It needs a boiling point, even an estimated one.

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        def listed(key: str) -> list[Datum]:
            return [datum for datum in known_values(known, key) if datum.origin != "estimated"]

        if identity.formula in _INCOMBUSTIBLE:
            return Record(role="inert", role_source="it cannot burn")
        if identity.formula in _OXIDISERS:
            note = f"'{identity.name}' is an oxidiser. Flash points are for air: in it, a liquid ignites more readily."
            return Record(role="inert", role_source="it cannot burn", notes=[Notice("oxidiser", note)])
        role = next((record.role for record in known if record.role), None)
        if role == "inert" and listed("lfl") and not listed("flash_point"):
            note = f"'{identity.name}' is taken as inert, but its vapour can burn if strongly ignited."
            return Record(notes=[Notice("inert-but-can-burn", note)])
        if role or listed("flash_point"):
            return None
        atoms = parse_formula(identity.formula) if identity.formula else {}
        boiling = [datum.value for datum in listed("boiling_point")]
        if _is_salt(identity.smiles or "", atoms, boiling):
            return Record(role="non-volatile", role_source="a salt")
        screened = None
        if identity.smiles and "C" in atoms and atoms.keys() <= {"C", "H", "O", *HALOGENS}:
            heat = next((datum.value for datum in listed("heat_of_combustion")), None)
            screened = _screen_halogens(identity, atoms, heat, has_limit=bool(listed("lfl")))
        boils = min((datum.value for datum in known_values(known, "boiling_point")), default=0.0)
        if not (screened and screened.role) and _is_mostly_halogen(atoms) and _GAS_BELOW_K < boils < _HEAVY_ABOVE_K:
            note = f"'{identity.name}' is mostly halogen and may not flash. No test is listed, so it is taken to."
            return Record(notes=[Notice("may-not-flash", note, severity="doubt")])
        return screened


def _is_mostly_halogen(atoms: dict[str, int]) -> bool:
    def mass(elements: Iterable[str]) -> float:
        return molar_mass_of("".join(f"{element}{atoms[element]}" for element in elements)) or 0.0

    halogens = atoms.keys() & set(HALOGENS)
    return bool(halogens) and "C" in atoms and "Si" not in atoms and mass(halogens) > _MOSTLY_HALOGEN * mass(atoms)


def _is_salt(smiles: str, atoms: dict[str, int], boiling: list[float]) -> bool:
    # Some tables list a boiling point even for a soap, and for a quaternary ammonium salt that of its solvent.
    if boiling and boiling[0] < 900 and not _SURE_CATION.search(smiles):
        return False
    # Metal alkyls, alkoxides, amides and hydrides are written as ions too, and they burn.
    anions = [part for part in smiles.split(".") if re.search(r"-\d?]", part)]
    burns = any(
        re.search(r"C(?![a-z])|\[(H|BH|AlH|NH)\d?-", part) and not re.search("=O|O=|#N", part) for part in anions
    )
    ionic = "." in smiles and anions and not burns
    # The tables write some salts as an acid beside its metal or its amine.
    parts = smiles.split(".")
    bases = [part for part in parts if re.fullmatch(r"\[(Li|Na|K|Mg|Ca)H?\d?\+?\d?]|.*N.*", part)]
    acids = [part for part in parts if re.search(r"[CS]\(=O\)(\(=O\))?O(\)|$)|^(Cl|Br)$", part)]
    is_neutralised = any(base != acid for base in bases for acid in acids)
    return bool(ionic or is_neutralised or (boiling and len(atoms) > 1 and not atoms.keys() & {"C", "H"}))


def _screen_halogens(
    identity: Identity, atoms: dict[str, int], heat: float | None, *, has_limit: bool
) -> Record | None:
    halogens = sum(atoms.get(element, 0) for element in HALOGENS)
    if not halogens:
        return None
    smiles = identity.smiles or ""
    rings = len(re.findall(r"%\d\d|\d", re.sub(r"\[.*?]", "", smiles))) // 2
    # Exact without oxygen, and too many with it, which errs toward flammable.
    fuel_bonds = atoms["C"] - 1 + rings + atoms.get("H", 0)
    oxygen = atoms["C"] + atoms.get("H", 0) / 4 - atoms.get("O", 0) / 2
    hot_enough = None if heat is None else heat >= 1e6 and heat >= 380e3 * oxygen
    if hot_enough or (hot_enough is None and fuel_bonds > halogens):
        return None
    # Fluoroalkenes and difluoromethane burn, although the screens say otherwise.
    burns_anyway = "F" in atoms and (fuel_bonds == halogens or re.search(r"[=#]\(?\[?C", smiles.replace("O=C", "")))
    too_halogenated = fuel_bonds < halogens or (fuel_bonds == halogens and hot_enough is False)
    if too_halogenated and not burns_anyway and not has_limit:
        evidence = f"by the halogen screen, with {halogens} C–X bonds against {fuel_bonds} C–C and C–H bonds"
        return Record(role="inert", role_source=evidence)
    note = f"'{identity.name}' is marginal by the halogen screens, and may not flash. It is taken to."
    return Record(notes=[Notice("may-not-flash", note)])


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Screens]
