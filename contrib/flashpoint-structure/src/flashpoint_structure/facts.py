"""Caches the facts about each structure between runs, as RDKit is slow to load and to ask."""

from functools import lru_cache
from pathlib import Path
from typing import Any

import attrs

from flashpoint.plugin import Cache, InputError, Notice

CACHE = Cache(Path(__file__).parent, ["rdkit", "thermo"])


@attrs.frozen(kw_only=True)
class Facts:
    molar_mass: float
    formula: str
    other_elements: list[str]
    """Beside carbon, oxygen and the halogens."""
    fuel_bonds: int
    halogen_bonds: int
    values: dict[str, float] = attrs.Factory(dict)
    """The network's estimates. Empty if it refuses."""
    half_widths: dict[str, float] = attrs.Factory(dict)
    doubts: list[str] = attrs.Factory(list)
    refusal: tuple[str, str] | None = None
    """A code and a text."""

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return tuple(Notice("correlation-out-of-range", text) for text in self.doubts)


@lru_cache(maxsize=1024)
def facts_of(smiles: str) -> Facts:
    found = CACHE.get(["facts", smiles], lambda: _worked_out(smiles))
    if "unreadable" in found:
        code, text = found["unreadable"]
        raise InputError(text, code=code)
    return Facts(**found)


def _worked_out(smiles: str) -> dict[str, Any]:
    from flashpoint_structure import model, molecule

    try:
        parsed = molecule.standard(smiles)
    except InputError as error:
        return {"unreadable": (error.code, str(error))}
    fuel, halogen = molecule.bond_screen(parsed)
    facts = {
        "molar_mass": molecule.molar_mass(parsed),
        "formula": molecule.formula(parsed),
        "other_elements": sorted(molecule.elements(parsed).keys() - {"C", "O", *molecule.HALOGENS}),
        "fuel_bonds": fuel,
        "halogen_bonds": halogen,
    }
    try:
        return facts | model.estimate(smiles)
    except InputError as error:
        return facts | {"refusal": (error.code, str(error))}
