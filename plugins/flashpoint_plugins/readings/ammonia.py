from collections.abc import Iterator

import numpy as np

from flashpoint.plugin import Array, Flag, Mask, ModelInfo, Notice, Outcome, Products, System, Vapours, hookimpl

# All chosen by judgement.
_CHANCE = 0.99
_ENOUGH_OTHER_FUEL = 0.5  # as a share of its own lower limit; the ammonia then burns with it

_NOT_LIT = Notice(
    "ammonia-not-counted",
    "Ammonia in water is not classed as flammable, as a test's small flame does not light it alone. Its vapour can "
    "still burn in a closed vessel.",
)


class AqueousAmmonia:
    """Ammonia counts as a fuel in a closed vessel. In a cup, with more water than ammonia, the liquid flashes only once
    other fuels reach half of their own lower limit. The ammonia leaves as the cup warms, so it does not dilute them.
    """

    info = ModelInfo(
        name="aqueous-ammonia",
        summary="A test shows no flash point for ammonia in water.",
        reference="model-supplied and unchecked",
        valid_range="solutions of up to 50 %",
    )

    def __init__(self, system: System) -> None:
        self.keeps_the_number = not any("ammonia" in each.traits for each in system.components)

    def may_change_the_number(self, products: Products, flash_point_K: Array) -> Mask:
        ammonia, water = (products.having(trait) @ products.fractions for trait in ("ammonia", "water"))
        return np.asarray((ammonia > 0) & (ammonia < water))

    def outcomes(self, products: Products, vapours: Vapours) -> Iterator[Outcome | Flag]:
        if self.keeps_the_number:
            return
        is_ammonia, is_fuel = products.having("ammonia"), products.having("flammable")
        is_not_lit = is_ammonia @ vapours.shares > 1 - _ENOUGH_OTHER_FUEL
        is_not_lit &= self.may_change_the_number(products, vapours.flash_point_K)
        factors = np.where(is_ammonia, 0.0, np.where(is_fuel, 1 / _ENOUGH_OTHER_FUEL, 1.0))
        lit_K = vapours.flash_point_if(is_not_lit, factors=factors[:, None])
        yield Outcome("the test flame does not light ammonia alone", np.where(is_not_lit, _CHANCE, 0.0), lit_K)
        yield Flag(_NOT_LIT, is_not_lit)


@hookimpl
def flashpoint_reading_models() -> list[type]:
    return [AqueousAmmonia]
