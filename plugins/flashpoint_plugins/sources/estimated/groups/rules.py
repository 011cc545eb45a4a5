"""Splits a molecule into the subgroups of modified UNIFAC."""

from collections.abc import Callable, Iterable
from itertools import product

from flashpoint_plugins.sources._molecule import Atom, parse

# By the hydrogens on the nitrogen, then on the carbon that joins it.
_AMINES = {2: {3: 28, 2: 29, 1: 30}, 1: {3: 31, 2: 32, 1: 33}, 0: {3: 34, 2: 35}}
_ALKENES = {(1, 2): 5, (1, 1): 6, (0, 2): 7, (0, 1): 8, (0, 0): 70}


def dortmund_groups(smiles: str) -> list[int] | None:
    """Return the subgroup numbers that cover every atom, or None."""
    atoms = parse(smiles)
    if atoms is None or sum(atom.element == "C" for atom in atoms) < (1 if "N" in smiles else 2):
        return None
    cover = covered(atoms)
    return None if cover.free else cover.numbers


def covered(atoms: list[Atom]) -> "Cover":
    """Cover as many of the atoms as the model's own subgroups can."""
    cover = Cover(atoms)
    cover.apply([cover.nitrogen, cover.carboxyl, cover.carbonyl, cover.substituent, cover.unsaturated, cover.alkyl])
    return cover


class Cover:
    def __init__(self, atoms: list[Atom]) -> None:
        self.atoms, self.free = atoms, set(atoms)
        self.numbers: list[int] = []
        self.aromatic = {atom for atom in atoms if atom.in_benzene_ring}

    def apply(self, rules: Iterable[Callable[[Atom], None]]) -> None:
        """Try each rule in turn on the atoms that are still free."""
        for rule, atom in product(rules, self.atoms):
            if atom in self.free:
                rule(atom)

    def take(self, number: int, *atoms: Atom) -> bool:
        if not self.free.issuperset(atoms):
            return False
        self.free.difference_update(atoms)
        self.numbers.append(number)
        return True

    def claim(self, number: int, *atoms: Atom) -> None:
        """Takes those of the atoms that are still free."""
        self.take(number, *self.free.intersection(atoms))

    def with_carbon(self, anchor: Atom, by_hydrogens: dict[int, int], *atoms: Atom) -> bool:
        """Takes the atoms together with a saturated carbon on the anchor, the one with most hydrogens."""
        carbons = sorted(anchor.neighbours("C"), key=lambda carbon: -carbon.hydrogens)
        return any(
            carbon.is_saturated_carbon
            and carbon.hydrogens in by_hydrogens
            and self.take(by_hydrogens[carbon.hydrogens], carbon, *atoms)
            for carbon in carbons
        )

    def on_ring(self, anchor: Atom, number: int, *atoms: Atom) -> bool:
        return any(carbon in self.aromatic and self.take(number, carbon, *atoms) for carbon in anchor.bonds)

    def nitrogen(self, atom: Atom) -> None:
        if atom.element == "[N+]" and atom.neighbours("O", 2) and atom.neighbours("[O-]"):
            nitro = (atom, *atom.neighbours("O", 2), *atom.neighbours("[O-]"))
            if not self.on_ring(atom, 57, *nitro):
                self.with_carbon(atom, {3: 54, 2: 55, 1: 56}, *nitro)
        elif atom.element == "N" and (nitrile := atom.neighbours("C", 3)):
            self.with_carbon(nitrile[0], {3: 40, 2: 41}, atom, nitrile[0])
        elif atom.element == "N" and atom.hydrogens == 2 and self.on_ring(atom, 36, atom):
            return
        elif atom.element == "N" and all(other.is_saturated_carbon or other in self.aromatic for other in atom.bonds):
            self.with_carbon(atom, _AMINES.get(atom.hydrogens, {}), atom)

    def carboxyl(self, atom: Atom) -> None:
        oxo, oxy = atom.neighbours("O", 2), atom.neighbours("O")
        if atom.element != "C" or len(oxo) != 1 or len(oxy) != 1 or len(atom.neighbours("C")) + atom.hydrogens != 1:
            return
        group = (atom, *oxo, *oxy)
        if oxy[0].hydrogens:
            self.take(42, *group)
        elif atom.hydrogens:
            self.take(23, *group)
        elif not self.with_carbon(atom, {3: 21, 2: 22}, *group):
            self.take(77, *group)

    def carbonyl(self, atom: Atom) -> None:
        oxo = atom.neighbours("O", 2)
        if atom.element == "C" and oxo and not atom.neighbours("Cl"):
            if atom.hydrogens == 1 and atom.neighbours("C"):
                self.take(20, atom, *oxo)
            else:
                self.with_carbon(atom, {3: 18, 2: 19}, atom, *oxo)

    def substituent(self, atom: Atom) -> None:
        carbons = atom.neighbours("C")
        if atom.element == "O" and atom.hydrogens == 1 and carbons:
            if not self.on_ring(atom, 17, atom) and carbons[0].is_saturated_carbon:
                self.take({1: 81, 0: 82}.get(carbons[0].hydrogens, 14), atom)
        elif atom.element == "O" and len(carbons) == 2 and not atom.in_ring:
            self.with_carbon(atom, {3: 24, 2: 25, 1: 26}, atom)
        elif (
            atom.element == "Cl"
            and not any(len(each.neighbours("F")) for each in carbons)
            and not self.on_ring(atom, 53, atom)
        ):
            self.with_carbon(atom, {2: 44, 1: 45, 0: 46}, atom)

    def unsaturated(self, atom: Atom) -> None:
        if atom in self.aromatic:
            fused = any(other.in_ring and other.is_saturated_carbon for other in atom.bonds)
            if fused or not self.with_carbon(atom, {3: 11, 2: 12, 1: 13}, atom):
                self.take(9 if atom.hydrogens else 10, atom)
        elif atom.element == "C" and len(partners := atom.neighbours("C", 2)) == 1:
            low, high = sorted((atom.hydrogens, partners[0].hydrogens))
            if (low, high) in _ALKENES:
                self.take(_ALKENES[low, high], atom, *partners)

    def alkyl(self, atom: Atom) -> None:
        if atom.is_saturated_carbon and atom.hydrogens < 4:
            self.take(80 - atom.hydrogens if atom.in_ring else 4 - atom.hydrogens, atom)
