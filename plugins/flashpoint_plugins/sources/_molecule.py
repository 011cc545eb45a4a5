"""Just enough of SMILES to find functional groups in common organic compounds, without RDKit."""

import re
from collections import Counter
from functools import cached_property

import attrs

_VALENCE = {"C": 4, "N": 3, "O": 2, "Cl": 1, "[N+]": 4, "[O-]": 1}
_VALENCE |= {"F": 1, "Br": 1, "I": 1, "S": 2, "P": 3, "B": 3, "Si": 4}
_TOKEN = re.compile(r"Cl|Br|[CNOFISPB]|\[N\+]|\[O-]|\[C@@?H?]|\[SiH?\d?]|%\d\d|[\d()=#/\\]")


@attrs.define(eq=False, slots=False)
class Atom:
    element: str
    bonds: dict["Atom", int] = attrs.Factory(dict)

    @property
    def hydrogens(self) -> int:
        spare = _VALENCE[self.element] - sum(self.bonds.values())
        # Sulfur and phosphorus have higher valences too, two apart.
        return spare % 2 if spare < 0 and self.element in ("S", "P") else spare

    def neighbours(self, element: str, order: int = 1) -> list["Atom"]:
        return [atom for atom, bond in self.bonds.items() if atom.element == element and bond == order]

    @property
    def is_saturated_carbon(self) -> bool:
        return self.element == "C" and all(order == 1 for order in self.bonds.values())

    @cached_property
    def in_ring(self) -> bool:
        # A ring leads from one neighbour to another, so the last neighbour need not be tried.
        for first in list(self.bonds)[:-1]:
            seen, frontier = {self, first}, [first]
            while frontier:
                fresh = frontier.pop().bonds.keys() - seen
                if not fresh.isdisjoint(self.bonds):
                    return True
                seen |= fresh
                frontier += fresh
        return False

    @property
    def in_benzene_ring(self) -> bool:
        paths = [[self]] if self.element == "C" and self.neighbours("C", 2) else []
        for _ in range(5):
            paths = [
                [*path, atom]
                for path in paths
                for atom in path[-1].bonds
                if atom not in path and atom.element == "C" and atom.neighbours("C", 2)
            ]
        return any(self in path[-1].bonds for path in paths)


def parse(smiles: str) -> list[Atom] | None:
    """The heavy atoms of a SMILES in Kekulé form, or None if it holds anything else."""
    tokens = _TOKEN.findall(smiles)
    if "".join(tokens) != smiles or not 0 < len(tokens) < 300 or smiles.count("(") != smiles.count(")"):
        return None
    atoms: list[Atom] = []
    path: list[Atom] = []
    rings: dict[str, tuple[Atom, int]] = {}
    order = 1
    for token in tokens:
        if token in "=#/\\":
            order = {"=": 2, "#": 3}.get(token, 1)
            continue
        if token[0].isalpha() or token[0] == "[":
            atom = Atom(token if token in _VALENCE else "Si" if "Si" in token else "C")
            if path:
                path[-1].bonds[atom] = atom.bonds[path[-1]] = order
            atoms.append(atom)
            path[-1:] = [atom]
        elif not path:
            return None
        elif token == "(":
            path.append(path[-1])
        elif token == ")":
            path.pop()
        elif token in rings:
            other, stated = rings.pop(token)
            path[-1].bonds[other] = other.bonds[path[-1]] = max(order, stated)
        else:
            rings[token] = (path[-1], order)
        order = 1
    return None if rings or any(atom.hydrogens < 0 for atom in atoms) else atoms


def formula(smiles: str) -> str:
    atoms = parse(smiles) or []
    elements = Counter(atom.element.strip("[]+-") for atom in atoms) + Counter(H=sum(a.hydrogens for a in atoms))
    return "".join(f"{element}{count}" for element, count in elements.items())
