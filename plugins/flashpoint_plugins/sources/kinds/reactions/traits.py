"""The traits by which the core warns of ingredients that react, or that hardly burn."""

import re
from collections import Counter
from collections.abc import Iterator

from flashpoint.plugin import Identity, parse_formula
from flashpoint_plugins.pure._families import HALOGENS
from flashpoint_plugins.sources._data import load
from flashpoint_plugins.sources._families import families
from flashpoint_plugins.sources._molecule import Atom, parse

# With no more carbon atoms than these, what is formed or freed flashes below about 60 °C.
_LIGHT_ALCOHOL_CARBONS = 5
_LIGHT_ACID_CARBONS = 4
_LIGHT_AMINE_CARBONS = 8
# C–C and C–H bonds for each C–X bond. Catoire and Naudet call 1 marginal; trichloroethane, at 1.3, shows no flash.
_MARGINAL_BOND_RATIO = 1.5
_OXIDISING_ELEMENTS = {"Cl", "Br", "I", "N", "Mn", "Cr"}


def traits_of(identity: Identity) -> list[str]:
    listed = [trait for trait, numbers in load("kinds/reactions/reactions").items() if identity.cas in numbers]
    if not identity.smiles or not identity.formula:
        return listed
    by_structure = (
        _of_salt(identity.smiles) if "." in identity.smiles else _of_molecule(identity.smiles, identity.formula)
    )
    return list(dict.fromkeys([*listed, *by_structure]))


def _of_molecule(smiles: str, formula: str) -> Iterator[str]:
    found, atoms = families(smiles), parse_formula(formula)
    carbons, is_plain = atoms.get("C", 0), atoms.keys() == {"C", "H", "O"}
    if is_plain and found["alcohol"] and atoms["O"] == 1 and carbons <= _LIGHT_ALCOHOL_CARBONS:
        yield "light alcohol"
    if is_plain and found["acid"] and atoms["O"] == 2 and carbons <= _LIGHT_ACID_CARBONS:
        yield "light acid"
    if found["ester"] and any(map(_is_on_light_alkyl, parse(smiles) or ())):
        yield "ester of a light alcohol"
    if "OO" in smiles:
        yield "oxidiser"
    halogens = sum(atoms.get(element, 0) for element in HALOGENS)
    if carbons and halogens:
        yield "halocarbon"
        if carbons - 1 + atoms.get("H", 0) <= _MARGINAL_BOND_RATIO * halogens:
            yield "marginal halocarbon"


def _is_on_light_alkyl(oxygen: Atom) -> bool:
    """Whether it joins an acyl group to a short chain of carbon alone."""
    sides = oxygen.neighbours("C") if oxygen.element == "O" else []
    chain = [atom for atom in sides if not atom.neighbours("O", 2)]
    if len(sides) != 2 or len(chain) != 1:
        return False
    for atom in chain:
        chain += [each for each in atom.bonds if each is not oxygen and each not in chain]
    return len(chain) <= _LIGHT_ALCOHOL_CARBONS and all(atom.element == "C" for atom in chain)


def _of_salt(smiles: str) -> Iterator[str]:
    for ion in smiles.split("."):
        elements = Counter(re.findall(r"Cl|Br|Mn|Cr|Na|[A-GI-Z]", ion))
        is_oxyanion = "C" not in elements and elements["O"] >= 2 and elements.keys() & _OXIDISING_ELEMENTS
        if is_oxyanion or "OO" in ion:
            yield "oxidiser"
        is_amine = elements.keys() == {"C", "N"} and "[N+]" not in ion and "#" not in ion and "=N" not in ion
        if is_amine and elements["C"] <= _LIGHT_AMINE_CARBONS:
            yield "salt of a light amine"
