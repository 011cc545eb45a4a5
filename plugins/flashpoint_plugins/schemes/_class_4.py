"""Class 4, the flammable liquids, which Korea's and Japan's fire laws divide alike."""

from collections.abc import Callable
from typing import ClassVar

import attrs

from flashpoint.plugin import Component, Sample, Verdict
from flashpoint_plugins.schemes._shared import (
    CARBON_DISULFIDE,
    SECONDARY_SOURCES,
    UNKNOWN_BOILING,
    is_partly_undisclosed,
)

SPECIAL, ALCOHOLS, OILS = "special flammables", "alcohols", "animal and vegetable oils"

_PETROLEUM_BELOW_C = {"petroleum 1": 21.0, "petroleum 2": 70.0, "petroleum 3": 200.0, "petroleum 4": 250.0}
# By class: for a liquid that does not stay one liquid with the same volume of water at 20 °C, and for one that does.
_DESIGNATED_LITRES = {
    SPECIAL: (50, 50),
    "petroleum 1": (200, 400),
    ALCOHOLS: (400, 400),
    "petroleum 2": (1000, 2000),
    "petroleum 3": (2000, 4000),
    "petroleum 4": (6000, 6000),
    OILS: (10000, 10000),
}
_DIETHYL_ETHER = "60-29-7"
# Saturated, with one OH and one to three carbons: methanol, ethanol and the two propanols.
_SMALL_ALCOHOLS = {"67-56-1", "64-17-5", "71-23-8", "67-63-0"}
_STRONG_ALCOHOL_PERCENT = 60.0
_LITTLE_FUEL_PERCENT = 40.0
# Chosen by judgement: with this share of a product, a substance is taken as the product, or as most of it.
_ALL_PERCENT, _MOST_PERCENT = 99.0, 80.0

_MAY_SELF_IGNITE = (
    "It holds carbon disulfide: if it ignites by itself at 100 °C or below, it is a special flammable.",
)
_WEAK_ALCOHOL = ("A solution of less than 60 % by mass of alcohol in water is left out of the alcohols.",)
_MAY_BE_ALCOHOL = ("It may count among the alcohols, or be exempt if it has less than 60 % of them in water.",)
_MAY_BE_OIL = ("It may count among the animal and vegetable oils.",)
_MAY_BE_SOLID = ("Petroleum 3 and 4 must be liquid at 20 °C, and it may be a solid.",)
_HEAVY_OIL = ("It may be exempt, as it flashes at 250 °C or above.",)
_LITTLE_FUEL = ("Paints and the like with at most 40 % of combustible liquid have exceptions; one needs a fire point.",)


class Class4:
    only_when_named = True
    limits_C = (-20.0, *_PETROLEUM_BELOW_C.values())
    boiling_limits_C = (40.0,)
    classes = (SPECIAL, "petroleum 1", ALCOHOLS, "petroleum 2", "petroleum 3", "petroleum 4", OILS)
    class_names = {label: f"Class 4, {label}" for label in classes}
    json_only = ("designated_litres", "designated_litres_if_soluble")

    exempts_heavy_oils: ClassVar[bool]
    """Whether an animal or vegetable oil is known to be exempt from 250 °C."""

    def classify(self, sample: Sample) -> Verdict:
        found = self._find(sample)
        label, notes = found.label, found.notes
        if label in ("petroleum 3", "petroleum 4") and _percent(sample, _is_solid) >= _MOST_PERCENT:
            found, notes = attrs.evolve(found, in_doubt=True), notes + _MAY_BE_SOLID
        if (
            label in ("petroleum 2", "petroleum 3", "petroleum 4")
            and 0 < _percent(sample, _is_combustible_liquid) <= _LITTLE_FUEL_PERCENT
        ):
            notes += _LITTLE_FUEL
        litres, if_soluble = _DESIGNATED_LITRES.get(label or "", (None, None))
        meaning = label and "class 4"
        if litres:
            meaning = f"class 4, designated quantity {litres} L"
            meaning += f", or {if_soluble} L if it mixes with as much water" if if_soluble != litres else ""
        details = {"meaning": meaning, "designated_litres": litres, "designated_litres_if_soluble": if_soluble}
        return Verdict(label, details, notes + SECONDARY_SOURCES, found.in_doubt)

    def _find(self, sample: Sample) -> Verdict:
        flash, boiling = sample.flash_point_C, sample.boiling_point_C
        if flash is None:
            return Verdict(None)
        if _percent(sample, lambda each: each.cas in (CARBON_DISULFIDE, _DIETHYL_ETHER)) >= _ALL_PERCENT:
            return Verdict(SPECIAL)
        if flash <= -20 and (boiling is None or boiling <= 40):
            return Verdict(SPECIAL, notes=UNKNOWN_BOILING if boiling is None else ())
        petroleum = next((label for label, limit in _PETROLEUM_BELOW_C.items() if flash < limit), None)
        if any(each.cas == CARBON_DISULFIDE for each in sample.components):
            return Verdict(petroleum, notes=_MAY_SELF_IGNITE, in_doubt=True)
        return _as_alcohol(sample, petroleum) or self._as_oil(sample, petroleum) or Verdict(petroleum)

    def _as_oil(self, sample: Sample, petroleum: str | None) -> Verdict | None:
        oil = _percent(sample, lambda each: "fatty oil" in each.traits)
        if oil < _ALL_PERCENT:
            return Verdict(petroleum, notes=_MAY_BE_OIL, in_doubt=True) if petroleum and oil >= _MOST_PERCENT else None
        if petroleum:
            return Verdict(OILS)
        return Verdict(None) if self.exempts_heavy_oils else Verdict(OILS, notes=_HEAVY_OIL, in_doubt=True)


def _as_alcohol(sample: Sample, petroleum: str | None) -> Verdict | None:
    alcohol = _percent(sample, lambda each: each.cas in _SMALL_ALCOHOLS)
    if not alcohol:
        return None
    ingredients = (sample.blend.ingredients if sample.blend else ()) or sample.components
    is_plain = all(each.cas in _SMALL_ALCOHOLS or each.formula == "H2O" for each in ingredients)
    if is_plain and not (sample.blend and is_partly_undisclosed(sample.blend)):
        return Verdict(ALCOHOLS) if alcohol >= _STRONG_ALCOHOL_PERCENT else Verdict(None, notes=_WEAK_ALCOHOL)
    fuel = _percent(sample, _is_combustible_liquid)
    is_weak = fuel < _STRONG_ALCOHOL_PERCENT and any(each.formula == "H2O" for each in ingredients)
    if is_weak or alcohol >= _STRONG_ALCOHOL_PERCENT or 100 * alcohol >= _MOST_PERCENT * fuel:
        return Verdict(petroleum, notes=_MAY_BE_ALCOHOL, in_doubt=True)
    return None


def _is_solid(component: Component) -> bool:
    return "solid" in component.traits


def _is_combustible_liquid(component: Component) -> bool:
    return component.role == "flammable"


def _percent(sample: Sample, is_counted: Callable[[Component], bool]) -> float:
    """Return the counted components' per cent by mass of the product, or 0 if unknown, as for a test result."""
    blend = sample.blend
    if blend is None or blend.mass_percent is None:
        is_alone = len(sample.components) == 1 and (blend is None or len(blend.ingredients) <= 1)
        return 100.0 if is_alone and is_counted(sample.components[0]) else 0.0
    return sum(part for each, part in zip(blend.ingredients, blend.mass_percent, strict=True) if is_counted(each))
