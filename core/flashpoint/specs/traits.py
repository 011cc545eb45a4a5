"""The traits that the core itself goes by. Sources give them, and schemes and cautions use others too."""

from flashpoint.specs.component import Component

DISSOLVES = "dissolves"
MAY_DISSOLVE = "may dissolve"
INSOLUBLE = "insoluble"
LATEX = "latex in water"
"""It dissolves in solvents, but is only dispersed in a water-borne product."""
UNDISCLOSED = "undisclosed"
"""With the role "unknown": a declared unknown, such as "proprietary". With another role: an unstated carrier."""
FAMILY = "family"
"""A typical member of a named family, such as "glycol ether"."""
WATER = "water"
SALT = "salt"
"""It dissolves in water, and drives solvents out."""


def solubility_of(component: Component) -> str:
    """Return "dissolves", "may dissolve" or "insoluble": the first such trait, as the user's come first."""
    return next((trait for trait in component.traits if trait in (DISSOLVES, MAY_DISSOLVE, INSOLUBLE)), INSOLUBLE)


def is_undisclosed(component: Component) -> bool:
    """Tell whether a component is a declared unknown, such as "proprietary"."""
    return component.role == "unknown" and UNDISCLOSED in component.traits


def can_dissolve(component: Component) -> bool:
    return component.role == "non-volatile" and solubility_of(component) != INSOLUBLE


def is_insoluble(component: Component) -> bool:
    """Tell a pigment or the like, which does not change the liquid."""
    return component.role == "non-volatile" and solubility_of(component) == INSOLUBLE and SALT not in component.traits
