"""A molecule as counts of kinds of atoms, and the three properties that are linear in them."""

import math
from collections import Counter
from collections.abc import Mapping

from flashpoint_plugins.sources._molecule import Atom, parse

# The boiling point to this power is nearly additive.
BOILING_POWER = 2.5


def counts(smiles: str) -> Counter[str] | None:
    """Count each atom as its element, its kind, and its kind beside its neighbours. Return None if inorganic."""
    atoms = parse(smiles)
    if not atoms or not any(atom.element == "C" for atom in atoms):
        return None
    found = Counter(["1"])
    for atom in atoms:
        beside = sorted(other.element + "=" * bool(other.neighbours("O", 2)) for other in atom.bonds)
        found[f"any {atom.element}"] += 1
        found[_kind(atom)] += 1
        found[f"{_kind(atom)}({','.join(beside)})"] += 1
    donors = sum(atom.element in ("O", "N") and atom.hydrogens > 0 for atom in atoms)
    found["more donors"] = max(donors - 1, 0)
    return found


def _kind(atom: Atom) -> str:
    bond = {1: "", 2: "=", 3: "#"}[max(atom.bonds.values(), default=1)]
    return f"{atom.element}H{atom.hydrogens}{bond}{'r' * atom.in_ring}"


def total(weights: Mapping[str, float], found: Mapping[str, float]) -> float | None:
    """Return the weighted sum of the counts, or None if an element was too rare to fit."""
    if any(name not in weights for name in found if name.startswith("any")):
        return None
    return math.fsum(weights.get(name, 0.0) * count for name, count in found.items())


def with_boiling_point(found: Mapping[str, float], boiling: float) -> dict[str, float]:
    return {**found, "Tb": boiling / 100, "Tb²": (boiling / 100) ** 2}
