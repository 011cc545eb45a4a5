"""Solutions in water, which several rules exempt."""

import re
import tomllib
from itertools import compress
from pathlib import Path
from typing import NamedTuple

from flashpoint.plugin import ZERO_CELSIUS, Blend, Component, name_key
from flashpoint_plugins.schemes._shared import is_partly_undisclosed, quoted, remembering_last
from flashpoint_plugins.sources._families import families

# Alcohol and water shrink on mixing: by this share of the alcohol's volume, and by at most this share of the whole.
_SHRINKAGE, _MOST_SHRINKAGE = 0.088, 0.036
_FLAMMABLE_K = ZERO_CELSIUS + 60  # the limit of class 3
# Per cent by mass. More salt lowers the flash point by several kelvin, which the exceptions do not allow for. Chosen by
# judgement.
_MUCH_SALT = 3.0
# It is calculated as ethanol, but its denaturant may be methanol or a ketone.
_DENATURED = re.compile(r"(?<!un)d[eé]nat|methylated|\bsda?\b|\bims\b|verg[aä]llt", re.IGNORECASE)
# Read now, as a calculator reads no file once it is composed.
_HARMLESS = tomllib.loads(Path(__file__).with_name("harmless.toml").read_text(encoding="utf-8"))
_HARMLESS_NUMBERS, _HARMLESS_NAMES = set(_HARMLESS["cas"].values()), set(map(name_key, _HARMLESS["names"]))


class Solution(NamedTuple):
    alcohol: float
    """The flammable alcohols, in per cent by volume of the mixed solution."""
    water: float | None
    """Per cent by mass of the whole product, if that is known."""
    other_fuels: tuple[str, ...]
    """The names of what else in it flashes at or below 60 °C, or is unknown."""
    other_alcohols: tuple[str, ...]
    """Those of its flammable alcohols that are not ethanol."""
    maybe_harmful: tuple[str, ...]
    """The names of the ingredients that are not known to be harmless."""
    is_partly_undisclosed: bool
    much_salt: tuple[str, ...]
    """The names of its salts, if they are enough to matter."""

    @property
    def is_half_water(self) -> bool:
        """Whether it is, or may be. A syrup's solids make room, but leave the liquid between them as strong."""
        return self.water is None or self.water >= 50

    @property
    def obstacle(self) -> str | None:
        """What keeps an exception from being certain, as a clause."""
        if self.maybe_harmful:
            verb = "is" if len(self.maybe_harmful) == 1 else "are"
            return f"{quoted(self.maybe_harmful)} {verb} not known to be harmless"
        if self.much_salt:
            return f"its salt, {quoted(self.much_salt)}, makes it more flammable than alcohol and water alone"
        if self.is_partly_undisclosed:
            return "part of it is undisclosed"
        return "its share of water by mass is not known" if self.water is None else None


class _Makeup(NamedTuple):
    water: list[bool]
    """By ingredient."""
    other_fuels: tuple[str, ...] = ()
    other_alcohols: tuple[str, ...] = ()
    maybe_harmful: tuple[str, ...] = ()


@remembering_last
def _makeup(ingredients: tuple[Component, ...]) -> _Makeup:
    water = [each.formula == "H2O" for each in ingredients]
    if not any(water):
        return _Makeup(water)
    return _Makeup(
        water=water,
        other_fuels=tuple(each.name for each in ingredients if is_fuel(each) and not _is_flammable_alcohol(each)),
        other_alcohols=tuple(
            each.name for each in ingredients if _is_flammable_alcohol(each) and each.formula != "C2H6O"
        ),
        maybe_harmful=tuple(each.name for each in ingredients if not _is_harmless(each)),
    )


@remembering_last
def _flammable_alcohols(components: tuple[Component, ...]) -> list[bool]:
    return list(map(_is_flammable_alcohol, components))


def _is_flammable_alcohol(component: Component) -> bool:
    """Tell whether it is an alcohol and a fuel. Glycerol and the glycols are not (PHMSA's letter 21-0065)."""
    return component.role == "flammable" and is_fuel(component) and families(component.smiles)["alcohol"] > 0


def is_fuel(component: Component) -> bool:
    """Tell whether it flashes at or below 60 °C, or may."""
    if component.role != "flammable":
        return component.role == "unknown" and "undisclosed" not in component.traits
    return "flash_point" not in component.data or component.value("flash_point") <= _FLAMMABLE_K


def _is_harmless(component: Component) -> bool:
    if _DENATURED.search(component.name) and "harmless" not in component.traits:
        return False
    if "harmless" in component.traits or component.cas in _HARMLESS_NUMBERS or component.formula == "H2O":
        return True
    return (
        component.formula is None and component.role == "non-volatile" and name_key(component.name) in _HARMLESS_NAMES
    )


def water_percent(blend: Blend | None) -> float | None:
    """Return the per cent of water by mass, or None if that is unknown."""
    if blend is None or blend.mass_percent is None:
        return None
    return sum(compress(blend.mass_percent, _makeup(blend.ingredients).water))


@remembering_last
def aqueous_alcohol(blend: Blend | None) -> Solution | None:
    """Describe a liquid that is one solution with water and a flammable alcohol. Return None for any other."""
    if blend is None or blend.volume_percent is None or blend.liquid_phases > 1:
        return None
    makeup = _makeup(blend.ingredients or blend.components)
    if not any(makeup.water):
        return None
    alcohol = sum(compress(blend.volume_percent, _flammable_alcohols(blend.components)))
    if not alcohol:
        return None
    volume = 1 - min(_SHRINKAGE * alcohol / 100, _MOST_SHRINKAGE) + _room_of_solids(blend)
    is_salt = ["salt" in each.traits for each in blend.ingredients]
    salt = sum(compress(blend.mass_percent or (), is_salt))
    return Solution(
        alcohol=alcohol / volume,
        water=water_percent(blend),
        other_fuels=makeup.other_fuels,
        other_alcohols=makeup.other_alcohols,
        maybe_harmful=makeup.maybe_harmful,
        is_partly_undisclosed=is_partly_undisclosed(blend),
        much_salt=tuple(each.name for each in compress(blend.ingredients, is_salt)) if salt > _MUCH_SALT else (),
    )


def weak_alcohol(blend: Blend | None) -> Solution | None:
    """Return the solution if it has at most the 24 % of alcohol that the transport rules except."""
    solution = aqueous_alcohol(blend)
    return solution if solution and solution.alcohol <= 24 else None


def _room_of_solids(blend: Blend) -> float:
    """Return the solids' volume over the liquids'. One of unknown density counts as 0, so the alcohol is stronger."""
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
