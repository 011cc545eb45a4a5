"""Sorts ingredients into the kinds that tell what the rest of a product is."""

from collections.abc import Sequence

import numpy as np

from flashpoint.plugin import ZERO_CELSIUS, Array, Component

KINDS = (
    *("water", "surfactant", "acid or alkali", "resin", "other solid"),
    *("polar solvent", "other solvent", "oil", "heavy compound"),
)
FEATURES = ("constant", "undisclosed", *KINDS)

# Alcohols and amines with this many atoms of oxygen and nitrogen a carbon atom mix with water. All chosen by judgement.
_POLAR_ATOMS_A_CARBON = 0.25
_OIL_FLASHES_ABOVE_K = ZERO_CELSIUS + 93
# By mass. A kind counts by how far its share is above this, as a logarithm, so that a trace says little.
_TRACE = 0.01


def kind_of(component: Component) -> str | None:
    """Return one of `KINDS`, or None for what is unknown."""
    traits = set(component.traits)
    if component.role == "unknown":
        return None
    if traits & {"water", "surfactant"}:
        return "water" if "water" in traits else "surfactant"
    if component.role == "non-volatile" or "ammonia" in traits:
        if traits & {"acid", "mineral acid", "alkali", "oxidiser", "ammonia"}:
            return "acid or alkali"
        return "resin" if "latex in water" in traits else "other solid"
    atoms = component.atoms
    is_polar = not atoms or atoms.get("O", 0) + atoms.get("N", 0) >= _POLAR_ATOMS_A_CARBON * atoms.get("C", 0)
    if is_polar and traits & {"alcohol", "amine", "acid"}:
        return "polar solvent"
    is_heavy = "flash_point" in component.data and component.value("flash_point") > _OIL_FLASHES_ABOVE_K
    return "other solvent" if not is_heavy else "heavy compound" if component.formula else "oil"


def membership(components: Sequence[Component]) -> Array:
    """Return 1 where a component is of a kind, with a row for each of `KINDS`."""
    kinds = list(map(kind_of, components))
    return np.array([[float(kind == each) for each in kinds] for kind in KINDS])


def features(shares_of_kinds: Array, undisclosed: Array) -> Array:
    """Return a row for each of `FEATURES`, from shares by mass of the whole product. All run from 0 to 1."""
    return np.vstack(
        [np.ones(len(undisclosed)), undisclosed, np.log1p(shares_of_kinds / _TRACE) / np.log1p(1 / _TRACE)]
    )
