"""Molecular formulas."""

import re
from collections import Counter
from functools import lru_cache

from flashpoint.base.errors import InputError

# Standard atomic weights in g/mol, for the elements of liquids. A test holds them to those of `chemicals`.
ATOMIC_WEIGHTS = {
    "H": 1.00794, "B": 10.811, "C": 12.0107, "N": 14.0067, "O": 15.9994, "F": 18.9984, "Na": 22.9898, "Al": 26.9815,
    "Si": 28.0855, "P": 30.9738, "S": 32.065, "Cl": 35.453, "K": 39.0983, "Ca": 40.078, "Ti": 47.867, "Zn": 65.38,
    "Ge": 72.64, "Se": 78.96, "Br": 79.904, "Sn": 118.71, "I": 126.904, "Li": 6.941, "Mg": 24.305, "Fe": 55.845,
}  # fmt: skip
_OXYGEN_IN_AIR = 0.2095
# Moles of O2 that each atom takes. A halogen leaves as HX, and so spares a hydrogen.
_OXYGEN_DEMAND = {"C": 1, "H": 0.25, "O": -0.5, "S": 1, "Si": 1, "P": 1.25} | dict.fromkeys(
    ("F", "Cl", "Br", "I"), -0.25
)


def parse_formula(formula: str) -> dict[str, int]:
    """Count the atoms of a molecular formula.

    Parameters
    ----------
    formula : str
        Without brackets or charges. Anything else raises InputError.

    Examples
    --------
    >>> from flashpoint.plugin import parse_formula
    >>> parse_formula("C2H5OH")
    {'C': 2, 'H': 6, 'O': 1}
    """
    return dict(_counted(formula))


@lru_cache(maxsize=1024)
def _counted(formula: str) -> Counter[str]:
    if not re.fullmatch(r"([A-Z][a-z]?\d{0,6})+", formula):
        raise InputError(
            f"'{formula}' is not a molecular formula. Write it without brackets or charges, as C2H6O.",
            code="bad-formula",
        )
    atoms: Counter[str] = Counter()
    for element, count in re.findall(r"([A-Z][a-z]?)(\d*)", formula):
        atoms[element] += int(count or 1)
    return atoms


def molar_mass_of(formula: str) -> float | None:
    """Return the molar mass in kg/mol, or None if the formula holds a rare element.

    Parameters
    ----------
    formula : str

    Examples
    --------
    >>> from flashpoint.plugin import molar_mass_of
    >>> round(molar_mass_of("C2H6O"), 5)
    0.04607
    """
    atoms = parse_formula(formula)
    if not atoms.keys() <= ATOMIC_WEIGHTS.keys():
        return None
    return sum(ATOMIC_WEIGHTS[element] * count for element, count in atoms.items()) / 1000 or None


def stoichiometric_fraction(formula: str) -> float | None:
    """Return the mole fraction of a vapour in the air that just burns it, or None if it takes no oxygen.

    Parameters
    ----------
    formula : str

    Examples
    --------
    >>> from flashpoint.plugin import stoichiometric_fraction
    >>> round(stoichiometric_fraction("CH4"), 3)
    0.095
    """
    demand = sum(_OXYGEN_DEMAND.get(element, 0) * count for element, count in parse_formula(formula).items())
    return 1 / (1 + demand / _OXYGEN_IN_AIR) if demand > 0 else None
