"""A molecule as the arrays that the network takes. A change here calls for new coefficients."""

import math
from collections.abc import Sequence

import attrs
import numpy as np
from numpy.typing import NDArray
from rdkit import Chem
from rdkit.Chem import rdMolDescriptors as descriptors

from flashpoint_structure.molecule import Molecule, elements

Floats = NDArray[np.float32]

_ELEMENTS = ("C", "N", "O", "F", "Si", "P", "S", "Cl", "Br", "I", "B", "Ge", "Sn")
_TABLE = Chem.GetPeriodicTable()


@attrs.frozen(eq=False)
class Graph:
    atoms: Floats
    bonds: NDArray[np.intp]
    """Pairs of atom numbers, each bond in both directions."""
    whole: Floats
    """Descriptors of the whole molecule. The first is the logarithm of its carbon count."""


def graph(molecule: Molecule) -> Graph:
    distances = Chem.GetDistanceMatrix(molecule)
    atoms = [_atom(atom, distances[atom.GetIdx()]) for atom in molecule.GetAtoms()]
    count = len(atoms)
    log_p, refractivity = descriptors.CalcCrippenDescriptors(molecule)
    whole = [
        math.log(max(elements(molecule)["C"], 1)),
        math.log(count / 10),
        math.log(descriptors.CalcExactMolWt(molecule) / 150),
        math.log((refractivity + 10) / 50) if refractivity > 0 else -1.6,
        math.log(distances.mean() + 1) - 1.3,
        math.sqrt(descriptors.CalcNumLipinskiHBD(molecule)),
        math.sqrt(descriptors.CalcTPSA(molecule) / 40),
        log_p / 4,
        molecule.GetRingInfo().NumRings() / 2,
    ]
    return Graph(np.array(atoms, dtype=np.float32), np.argwhere(distances == 1), np.array(whole, dtype=np.float32))


def _one_hot(value: object, choices: Sequence[object]) -> list[float]:
    return [float(value == choice) for choice in choices]


def _atom(atom: Molecule, distances: NDArray[np.float64]) -> list[float]:
    orders = [bond.GetBondTypeAsDouble() for bond in atom.GetBonds()]
    symbol, hydrogens = atom.GetSymbol(), atom.GetTotalNumHs()
    return [
        *_one_hot(symbol, _ELEMENTS),
        float(symbol not in _ELEMENTS),
        math.log(atom.GetAtomicNum() / 6) / 2,
        _TABLE.GetNOuterElecs(atom.GetAtomicNum()) / 4 - 1,
        *_one_hot(min(atom.GetDegree(), 4), (1, 2, 3, 4)),
        *_one_hot(min(hydrogens, 3), (0, 1, 2, 3)),
        float(hydrogens if symbol == "O" else 0),
        float(hydrogens if symbol == "N" else 0),
        float(orders.count(2.0)),
        float(orders.count(3.0)),
        float(atom.GetIsAromatic()),
        float(any(bond.GetIsConjugated() for bond in atom.GetBonds())),
        float(atom.GetFormalCharge()),
        float(atom.IsInRing()),
        *(float(atom.IsInRingSize(size)) for size in (3, 4, 5, 6)),
        *(float((distances == steps).sum()) / 4 for steps in (2, 3, 4)),
    ]
