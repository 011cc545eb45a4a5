"""The nearest groups for atoms that UNIFAC has none for. A siloxane becomes a branched alkane."""

from functools import partial

from flashpoint_plugins.sources._molecule import Atom, parse
from flashpoint_plugins.sources.estimated.groups.rules import Cover, covered

# Molecules too small to split: the group of their nearest relative.
_SMALLEST = {"N": [28], "S": [59], "C": [1], "[HH]": [1], "[H][H]": [1], "[C-]#[O+]": [1], "C=O": [20], "NN": [28, 28]}
_BY_ELEMENT = {"Br": 64, "I": 63, "Cl": 46, "S": 124, "P": 4, "B": 4}
_ETHER, _KETONE, _ESTER, _AMIDE, _SULFOXIDE, _NITRO, _NITRILE = 26, 19, 77, 73, 67, 56, 41


def nearest_groups(smiles: str) -> list[int] | None:
    """Return the model's own subgroups as far as they go, and the nearest ones for the other atoms."""
    atoms = parse(smiles)
    if smiles in _SMALLEST or not atoms or not any(atom.element == "C" for atom in atoms):
        return _SMALLEST.get(smiles)
    cover = covered(atoms)
    cover.apply([partial(rule, cover) for rule in (_double_bonded_oxygen, _fluorine, _other)])
    return cover.numbers


def _double_bonded_oxygen(cover: Cover, centre: Atom) -> None:
    oxo = centre.neighbours("O", 2)
    if not oxo:
        return
    single = [atom for atom in centre.bonds if atom in cover.free and atom not in oxo]
    oxygens, nitrogens = ([atom for atom in single if atom.element == element] for element in ("O", "N"))
    if centre.element == "[N+]":
        cover.claim(_NITRO, centre, *oxo, *centre.neighbours("[O-]"))
    elif centre.element == "S":
        cover.claim(_SULFOXIDE, centre, *oxo)
    elif centre.element != "C":
        cover.claim(_KETONE, centre, *oxo)
    elif oxygens or centre.neighbours("N", 2):
        cover.claim(_ESTER, centre, *oxo, *(oxygens or nitrogens)[:1])
    else:
        cover.claim(_AMIDE if nitrogens else _KETONE, centre, *oxo, *nitrogens[:1])


def _fluorine(cover: Cover, atom: Atom) -> None:
    if atom.element == "C" and (fluorines := atom.neighbours("F")):
        cover.claim(71 if atom in cover.aromatic else 77 - min(len(fluorines), 3), atom, *fluorines)


def _other(cover: Cover, atom: Atom) -> None:
    element = atom.element.strip("[]+-")
    if element == "O" and len(atom.neighbours("Si")) == 2:
        number = 2
    elif element == "O":
        number = 14 if atom.hydrogens else _ETHER
    elif element == "N":
        number = _NITRILE if 3 in atom.bonds.values() else {2: 29, 1: 32}.get(atom.hydrogens, 35)
    elif element == "C" and not atom.is_saturated_carbon:
        number = 9 if atom.hydrogens else 10
    else:
        number = _BY_ELEMENT.get(element, 76 if element == "F" else 4 - min(atom.hydrogens, 3))
    cover.claim(number, atom)
