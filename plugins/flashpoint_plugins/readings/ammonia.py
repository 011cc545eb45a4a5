from collections.abc import Iterator

import numpy as np

from flashpoint.plugin import Flag, ModelInfo, Notice, Outcome, Products, System, Vapours, hookimpl

# All chosen by judgement.
_CHANCE = 0.99
_ENOUGH_OTHER_FUEL = 0.5  # as a share of its own lower limit; the ammonia then burns with it
_HOTTEST_K = 373.15  # the water boils
_FUEL_SLOPE_K = 8000.0  # of ln p against 1/T, for a heavy solvent, whose vapour rises most steeply

_NOT_LIT = Notice(
    "ammonia-not-counted",
    "Ammonia in water is not classed as flammable, as a test's small flame does not light it alone. Its vapour can "
    "still burn in a closed vessel.",
)


class AqueousAmmonia:
    """Ammonia counts as a fuel in a closed vessel. In a cup, with more water than ammonia, the liquid flashes only once
    other fuels reach half of their own lower limit. If they would not below 100 °C, it has no flash point.
    """

    info = ModelInfo(
        name="aqueous-ammonia",
        summary="A test shows no flash point for ammonia in water.",
        reference="model-supplied and unchecked",
        valid_range="solutions of up to 50 %",
    )

    def __init__(self, system: System) -> None:
        self.keeps_the_number = not any("ammonia" in each.traits for each in system.components)

    def outcomes(self, products: Products, vapours: Vapours) -> Iterator[Outcome | Flag]:
        if self.keeps_the_number:
            return
        is_ammonia = products.having("ammonia")
        ammonia, water = (side @ products.fractions for side in (is_ammonia, products.having("water")))
        others = np.maximum(~is_ammonia @ vapours.shares, 1e-300)
        is_not_lit = (is_ammonia @ vapours.shares > 1 - _ENOUGH_OTHER_FUEL) & (ammonia < water)
        per_kelvin = 1 / vapours.flash_point_K - np.log(_ENOUGH_OTHER_FUEL / others) / _FUEL_SLOPE_K
        lit_K = np.where(per_kelvin > 1 / _HOTTEST_K, 1 / np.maximum(per_kelvin, 1 / _HOTTEST_K), np.inf)
        yield Outcome("the test flame does not light ammonia alone", np.where(is_not_lit, _CHANCE, 0.0), lit_K)
        yield Flag(_NOT_LIT, is_not_lit)


@hookimpl
def flashpoint_reading_models() -> list[type]:
    return [AqueousAmmonia]
