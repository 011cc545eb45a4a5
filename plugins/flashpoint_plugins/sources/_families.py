"""The chemical families that a listed structure belongs to."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

from flashpoint_plugins.sources._molecule import Atom, parse


@lru_cache(maxsize=1024)
def families(smiles: str | None) -> Counter[str]:
    """Count each functional group of a structure. The count is empty if the SMILES cannot be read."""
    atoms = parse(smiles or "") or []
    found = Counter(name for atom in atoms if atom.element in _READERS for name in _READERS[atom.element](atom))
    if atoms and all(atom.element == "C" for atom in atoms):
        double = sum(len(atom.neighbours("C", 2)) for atom in atoms) // 2
        if double < 3 and not any(atom.neighbours("C", 3) for atom in atoms):
            found["alkene" if double else "alkane"] = 1
    return found


def _is_acyl(atom: Atom) -> bool:
    return bool(atom.neighbours("O", 2))


def _is_methyl(atom: Atom) -> bool:
    return atom.element == "C" and atom.hydrogens == 3


def _oxygen(atom: Atom) -> Iterator[str]:
    beside = list(atom.bonds)
    if atom.hydrogens == 1:
        yield "alcohol" if beside[0].is_saturated_carbon else "acid" if _is_acyl(beside[0]) else "phenol"
    elif len(beside) == 2 and any(map(_is_acyl, beside)):
        yield "anhydride" if all(map(_is_acyl, beside)) else "ester"
    elif len(beside) == 2 and any(each.element in ("Si", "B") for each in beside):
        yield "alkoxysilane" if any(each.element in ("C", "N") for each in beside) else "siloxane"
    elif len(beside) == 2:
        yield "ether"
        if any(map(_is_methyl, beside)) and any(len(each.neighbours("O")) > 1 for each in beside):
            yield "methyl acetal"
        if any(each.neighbours("C", 2) and not each.in_ring for each in beside):
            yield "vinyl ether"


def _nitrogen(atom: Atom) -> Iterator[str]:
    beside = list(atom.bonds)
    if any(map(_is_acyl, atom.neighbours("C", 2))):
        yield "isocyanate"
    elif atom.neighbours("Si"):
        yield "alkoxysilane"
    elif (
        all(each.is_saturated_carbon or each.element == "N" for each in beside)
        and max(atom.bonds.values(), default=1) == 1
    ):
        yield "amine"
        if any(map(_is_methyl, beside)):
            yield ("methylamine", "secondary N-methyl", "tertiary N-methyl")[len(beside) - 1]
        elif len(beside) == 1 and beside[0].element == "C" and beside[0].hydrogens == 2:
            yield "primary amine on CH2"


def _carbon(atom: Atom) -> Iterator[str]:
    if _is_acyl(atom) and all(each.element == "C" for each, order in atom.bonds.items() if order == 1):
        if atom.hydrogens:
            yield "aldehyde"
        elif len(atom.neighbours("C")) == 2:
            yield "ketone"
    if len(atom.neighbours("O")) > 2:
        yield "orthoester"


def _halogen(atom: Atom) -> Iterator[str]:
    if any(_is_acyl(each) or each.element in ("Si", "P", "B") for each in atom.bonds):
        yield "acid halide"


_READERS = {"O": _oxygen, "N": _nitrogen, "C": _carbon, "Cl": _halogen, "Br": _halogen}
