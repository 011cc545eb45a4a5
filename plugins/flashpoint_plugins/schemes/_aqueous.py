"""Solutions in water, which several rules exempt."""

from typing import NamedTuple

from flashpoint.plugin import Blend, Component, Sample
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


def is_alcohol(component: Component) -> bool:
    return component.role == "flammable" and families(component.smiles)["alcohol"] > 0


def water_percent(sample: Sample) -> float | None:
    """By mass, if the liquid is one solution."""
    blend = sample.blend
    if blend is None or blend.mass_percent is None or blend.liquid_phases > 1:
        return None
    return sum(part for each, part in zip(blend.ingredients, blend.mass_percent, strict=True) if each.formula == "H2O")


def aqueous_alcohol(sample: Sample) -> Solution | None:
    """None unless the liquid is one solution that holds water and an alcohol."""
    blend = sample.blend
    if blend is None or blend.volume_percent is None or blend.liquid_phases > 1:
        return None
    alcohol, has_water = 0.0, False
    for component, percent in zip(blend.components, blend.volume_percent, strict=True):
        has_water |= component.formula == "H2O"
        alcohol += percent * is_alcohol(component)
    if not (alcohol and has_water):
        return None
    volume = 1 - min(_SHRINKAGE * alcohol / 100, _MOST_SHRINKAGE) + _room_of_solids(blend)
    others = any(_is_fuel(each) and not is_alcohol(each) for each in blend.ingredients or blend.components)
    return Solution(round(alcohol / volume, 6), water_percent(sample), others)


def _is_fuel(component: Component) -> bool:
    if component.role != "flammable":
        return component.role == "unknown"
    return "flash_point" not in component.data or component.value("flash_point") <= 333.15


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
