"""Solutions in water, which several rules exempt."""

from itertools import compress
from typing import NamedTuple

from flashpoint.plugin import Blend, Component
from flashpoint_plugins.schemes._shared import remembering_last
from flashpoint_plugins.sources._families import families

# Alcohol and water shrink on mixing: by this share of the alcohol's volume, and by at most this share of the whole.
_SHRINKAGE, _MOST_SHRINKAGE = 0.088, 0.036


class Solution(NamedTuple):
    alcohol: float
    """Per cent by volume of the mixed solution."""
    water: float | None
    """Per cent by mass of the whole product, if that is known."""
    other_fuels: bool
    """Whether something else in it flashes at or below 60 °C, or is unknown."""
    other_hazards: bool
    """Whether some other volatile may be a hazardous material."""
    is_ethanol: bool


class _Makeup(NamedTuple):
    water: list[bool]
    """By ingredient."""
    alcohols: list[bool]
    """By volatile component."""
    flags: tuple[bool, bool, bool]


@remembering_last
def _makeup(ingredients: tuple[Component, ...]) -> _Makeup:
    liquids = [each for each in ingredients if not each.is_left_out]
    water = [each.formula == "H2O" for each in ingredients]
    if not any(water):
        return _Makeup(water, [], (False, False, False))
    others = [each for each in ingredients if each.formula != "H2O" and not _is_alcohol(each)]
    hazards = any(not each.is_left_out and _flash_point(each) < 366.15 for each in others)
    is_ethanol = {each.formula for each in liquids} == {"C2H6O", "H2O"}
    return _Makeup(water, list(map(_is_alcohol, liquids)), (any(map(_is_fuel, others)), hazards, is_ethanol))


def _is_alcohol(component: Component) -> bool:
    return component.role == "flammable" and families(component.smiles)["alcohol"] > 0


def _flash_point(component: Component) -> float:
    """Zero if it is unknown."""
    return component.value("flash_point") if "flash_point" in component.data else 0.0


def water_percent(blend: Blend | None) -> float | None:
    """By mass, if the liquid is one solution."""
    if blend is None or blend.mass_percent is None or blend.liquid_phases > 1:
        return None
    return sum(compress(blend.mass_percent, _makeup(blend.ingredients).water))


@remembering_last
def aqueous_alcohol(blend: Blend | None) -> Solution | None:
    """None unless the liquid is one solution that holds water and an alcohol."""
    if blend is None or blend.volume_percent is None or blend.liquid_phases > 1:
        return None
    makeup = _makeup(blend.ingredients or blend.components)
    if not (alcohol := sum(compress(blend.volume_percent, makeup.alcohols))):
        return None
    volume = 1 - min(_SHRINKAGE * alcohol / 100, _MOST_SHRINKAGE) + _room_of_solids(blend)
    return Solution(alcohol / volume, water_percent(blend), *makeup.flags)


def _is_fuel(component: Component) -> bool:
    if component.role != "flammable":
        return component.role == "unknown"
    return _flash_point(component) <= 333.15


def _room_of_solids(blend: Blend) -> float:
    """Beside a volume of 1 for the liquids. One of unknown density takes none, which makes the alcohol stronger."""
    if blend.mass_percent is None or len(blend.ingredients) == len(blend.components):
        return 0.0
    solids = liquids = 0.0
    for each, percent in zip(blend.ingredients, blend.mass_percent, strict=True):
        if each.role == "non-volatile" and "density" in each.data:
            solids += percent / each.value("density")
        elif not each.is_left_out:
            if "density" not in each.data:
                return 0.0
            liquids += percent / each.value("density")
    return solids / liquids if liquids else 0.0
