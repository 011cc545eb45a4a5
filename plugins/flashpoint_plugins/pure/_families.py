"""Which chemistry a component belongs to, as far as its formula and SMILES tell."""

import re

from flashpoint.plugin import Component, InputError

HALOGENS = ("F", "Cl", "Br", "I")


def may_be_n_alkane(component: Component) -> bool:
    """Tell whether the formula and the SMILES, where they are known, allow an n-alkane."""
    atoms = component.atoms
    if atoms and atoms != {"C": atoms.get("C"), "H": 2 * atoms.get("C", 0) + 2}:
        return False
    return not component.smiles or re.fullmatch("C+", component.smiles) is not None


def organic_warnings(component: Component, model: str) -> tuple[str, ...]:
    """Return a warning if the component is beyond the limits that all correlations for organic liquids share."""
    atoms = component.atoms
    if atoms and not component.is_organic:
        return (f"'{component.name}' is outside the valid range of {model}: it is not plainly organic.",)
    if sum(atoms.get(halogen, 0) for halogen in HALOGENS) >= 2:
        return (f"'{component.name}' has two or more halogen atoms, for which {model} can be 20 K low.",)
    return ()


def carbon_atoms(component: Component, model: str) -> float:
    """Return the number of carbon atoms, or raise InputError if there is none."""
    if component.value("carbon_atoms") < 1:
        raise InputError(f"'{component.name}' has no carbon, and {model} needs some. Give its flash_point.")
    return component.value("carbon_atoms")
