from collections.abc import Iterator

import numpy as np

from flashpoint.plugin import Flag, ModelInfo, Notice, Outcome, Products, System, Vapours, hookimpl

# All chosen by judgement.
_CHANCE = 0.99
_HOTTEST_K = 373.15  # the water boils
_FUEL_SLOPE_K = 8000.0  # of ln p against 1/T, for a heavy solvent, whose vapour rises most steeply

_NOT_LIT = Notice(
    "ammonia-not-counted",
    "Ammonia in water is not classed as flammable, as a test's small flame does not light it. Its vapour can still "
    "burn in a closed vessel.",
)


class AqueousAmmonia:
    """Ammonia counts as a fuel in a closed vessel, and beside any other fuel that could flash below 100 °C. Where it is
    the only one, and there is more water than ammonia, the liquid is taken not to flash.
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
        rise = np.exp(_FUEL_SLOPE_K * (1 / np.minimum(vapours.flash_point_K, _HOTTEST_K) - 1 / _HOTTEST_K))
        is_only_fuel = (is_ammonia @ vapours.shares > 0) & ((~is_ammonia @ vapours.shares) * rise < 1)
        is_not_lit = is_only_fuel & (ammonia < water)
        yield Outcome("the test flame does not light ammonia", np.where(is_not_lit, _CHANCE, 0.0))
        yield Flag(_NOT_LIT, is_not_lit)


@hookimpl
def flashpoint_reading_models() -> list[type]:
    return [AqueousAmmonia]
