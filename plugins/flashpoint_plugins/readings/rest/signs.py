"""How likely a product's density, solubility and other signs are, if its undisclosed parts are this or that.

All the figures here are chosen by judgement, as what an undisclosed part truly is is never known.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from flashpoint.plugin import REST, ZERO_CELSIUS, Array, Component, Products, Signs
from flashpoint_plugins.readings.rest.kinds import kind_of


class Matter(NamedTuple):
    """What a part adds to the signs of a product, for its share by mass. A pair is a mean and a standard deviation."""

    volume: tuple[float, float]
    """The reciprocal of its relative density."""
    voc: tuple[float, float]
    solids: tuple[float, float]
    water: float = 0.0
    polar: float = 0.0
    """The chance that it is a liquid, other than water, that mixes with water."""
    oily: float = 0.0
    """The chance that it is a liquid that does not."""
    can_be_lighter: bool = True
    """False if it is at its lightest at its mean, as water is with whatever is dissolved in it."""
    is_light: bool = False
    """Whether it boils well below water."""


# An undisclosed "water" holds salts, surfactants or a latex too.
WATER = Matter((1.0, 0.08), (0.02, 0.06), (0.15, 0.2), water=1.0, can_be_lighter=False)
SOLID = Matter((0.85, 0.22), (0.0, 0.08), (0.95, 0.12))
HEAVY_LIQUID = Matter((1.04, 0.12), (0.1, 0.3), (0.7, 0.4), polar=0.3, oily=0.7)
SOLVENT = Matter((1.12, 0.12), (0.9, 0.25), (0.05, 0.15), polar=0.5, oily=0.5)
LIGHT_SOLVENT = SOLVENT._replace(volume=(1.25, 0.12), is_light=True)
UNKNOWN = Matter((0.95, 0.15), (0.1, 0.25), (0.5, 0.4), water=0.4, polar=0.1, oily=0.2)
_MINERAL_VOLUME = 0.35, 0.12

_SLIPS = 0.05  # the share of stated figures that say nothing of the product
_ERROR_OF_FIGURE = 0.02  # a standard deviation, in the units of `Matter`
_ERROR_OF_AMOUNT = 0.2  # of a listed amount, as a share of it: most are the middles of ranges
_WATER_BORNE = 0.3  # by mass: with this much water, a product has the pH and the boiling point of water
_EMULSION = 0.2  # by mass: with this much oily liquid in water, it is an emulsion
_VOC_BOILS_BELOW_K = ZERO_CELSIUS + 250
BOILS_LIKE_WATER_K = ZERO_CELSIUS + 90, ZERO_CELSIUS + 115
# A sheet often gives the boiling point of one ingredient, and an azeotrope boils below it.
_ABOVE_INGREDIENT_K, _BELOW_INGREDIENT_K = 8.0, 25.0

# How often a sheet says so: of a water-borne product, and of any other.
_HAS_PH = {True: (0.8, 0.15), False: (0.06, 0.4)}
# Likewise: of a solution in water, an emulsion, a liquid that mixes with water, and one that does not.
_IN_WATER = {
    "soluble": (0.77, 0.35, 0.7, 0.05),
    "dispersible": (0.19, 0.4, 0.15, 0.1),
    "insoluble": (0.04, 0.25, 0.15, 0.85),
}
# Likewise, by where the boiling point lies beside water's and whether an ingredient has it: of a water-borne product,
# of one with a light solvent, and of any other.
_BOILS = {
    ("below", False): (0.02, 0.8, 0.02),
    ("below", True): (1.0, 1.0, 1.0),
    ("near", False): (0.85, 0.1, 0.06),
    ("near", True): (0.85, 0.1, 0.5),
    ("above", False): (0.05, 0.03, 0.7),
    ("above", True): (0.3, 0.03, 0.7),
}


def _matter_of(component: Component) -> Matter:
    """Return what a listed ingredient adds to the signs."""
    kind = kind_of(component)
    if kind is None:
        return UNKNOWN
    if kind == "water":
        return WATER._replace(volume=(1.0, 0.0), voc=(0.0, 0.0), solids=(0.0, 0.0))
    if component.role == "non-volatile":
        matter = SOLID._replace(volume=_MINERAL_VOLUME) if component.formula and "C" not in component.atoms else SOLID
    else:
        is_heavy = "boiling_point" in component.data and component.value("boiling_point") > _VOC_BOILS_BELOW_K
        is_polar = kind in ("polar solvent", "surfactant", "acid or alkali")
        matter = (HEAVY_LIQUID if is_heavy else SOLVENT)._replace(polar=float(is_polar), oily=float(not is_polar))
    if "density" in component.data:
        return matter._replace(volume=(1000 / component.value("density"), _ERROR_OF_FIGURE))
    return matter


def likelihood(products: Products, taken_as: Mapping[str, Matter]) -> Array:
    """Return how likely the signs are, up to a common factor, if these components and `REST` are such matter."""
    signs, shares = products.signs, np.vstack([products.fractions, products.rest])
    result = np.ones(len(products.rest))
    if signs == Signs():
        return result
    parts = [*(taken_as.get(each.name) or _matter_of(each) for each in products.components), taken_as[REST]]
    figures = {
        "volume": signs.relative_density and 1 / signs.relative_density,
        "voc": signs.voc_percent and signs.voc_percent / 100,
        "solids": signs.solids_percent and signs.solids_percent / 100,
    }
    for name, stated in figures.items():
        if stated is not None:
            means, deviations = np.array([getattr(part, name) for part in parts]).T
            upward = deviations * [part.can_be_lighter or name != "volume" for part in parts]
            result *= _likelihood_of_figure(stated, means, np.array([deviations, upward]), shares)
    water, polar, oily, light = np.array([[p.water, p.polar, p.oily, p.is_light] for p in parts]).T @ shares
    is_watery = np.minimum(water / _WATER_BORNE, 1)
    if signs.has_ph is not None:
        result *= _mixed(is_watery, *_HAS_PH[signs.has_ph])
    if signs.in_water:
        of_solution, of_emulsion, of_polar, of_oil = _IN_WATER[signs.in_water]
        with_water = _mixed(np.minimum(oily / _EMULSION, 1), of_emulsion, of_solution)
        result *= _mixed(is_watery, with_water, _mixed(polar / np.maximum(polar + oily, _EMULSION), of_polar, of_oil))
    if signs.boiling_point:
        of_watery, of_light, of_other = _chances_of_boiling_point(products, signs.boiling_point)
        result *= _mixed(np.minimum(light / _EMULSION, 1), of_light, _mixed(is_watery, of_watery, of_other))
    return result


def _mixed(chance: Array, if_so: Array | float, if_not: Array | float) -> Array:
    return chance * if_so + (1 - chance) * if_not


def _likelihood_of_figure(stated: float, means: Array, deviations: Array, shares: Array) -> Array:
    """Return the density at `stated` of a sum over the parts, by Student's distribution with 4 degrees of freedom.

    The parts' `deviations` have a row for each side of the mean, the lower first.
    """
    miss = stated - means @ shares
    # An error in a listed amount is made up for by the rest.
    by_amounts = _ERROR_OF_AMOUNT * (means[:-1] - means[-1])
    below, above = np.sqrt(_ERROR_OF_FIGURE**2 + deviations**2 @ shares**2 + by_amounts**2 @ shares[:-1] ** 2)
    density: Array = 0.75 / (below + above) * (1 + (miss / np.where(miss < 0, below, above)) ** 2 / 4) ** -2.5
    return (1 - _SLIPS) * density + _SLIPS


def _chances_of_boiling_point(products: Products, kelvin: float) -> Array:
    """Return the three figures of `_BOILS` as rows, with a column for each product."""
    has_it = [
        each.role in ("flammable", "inert")
        and kind_of(each) != "water"
        and "boiling_point" in each.data
        and -_BELOW_INGREDIENT_K <= kelvin - each.value("boiling_point") <= _ABOVE_INGREDIENT_K
        for each in products.components
    ]
    place = "below" if kelvin < BOILS_LIKE_WATER_K[0] else "above" if kelvin > BOILS_LIKE_WATER_K[1] else "near"
    is_listed = np.array(has_it) @ products.fractions > 0
    return np.where(is_listed[:, None], _BOILS[place, True], _BOILS[place, False]).T
