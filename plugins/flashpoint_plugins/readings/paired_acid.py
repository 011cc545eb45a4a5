from collections.abc import Iterator

import numpy as np

from flashpoint.plugin import ModelInfo, Outcome, Products, System, Vapours, hookimpl

_PAIRED = 0.85  # the share of acetic acid's saturated vapour that is dimers, near 50 °C; model-recalled and unchecked
# All chosen by judgement.
_CHANCE = 0.45
_RULES_THE_VAPOUR = 0.5  # as a share of its flammability
_LEAST_WATER = 0.02  # by mass


class PairedAcid:
    """A small carboxylic acid evaporates mostly in pairs, whose pressure goes with the square of its activity. So water
    holds it back more than the equation says. With a chance of 0.45, its pressure is multiplied by 0.15 + 0.85 a.
    """

    info = ModelInfo(
        name="paired-acid",
        summary="The chance that a small acid in water flashes higher, as its vapour forms pairs.",
        reference="reasoning; acetic acid of 80 % is published as flashing above 61 °C",
        valid_range="formic to butyric acid, in water",
    )
    keeps_the_number = True

    def __init__(self, system: System) -> None: ...

    def outcomes(self, products: Products, vapours: Vapours) -> Iterator[Outcome]:
        if not (is_acid := products.having("light acid")).any():
            return
        applies = is_acid @ vapours.shares > _RULES_THE_VAPOUR
        applies &= products.having("water") @ products.fractions > _LEAST_WATER
        factors = np.where(is_acid[:, None], 1 - _PAIRED * (1 - np.minimum(vapours.activities, 1)), 1.0)
        kelvin = vapours.flash_point_if(applies, factors=factors)
        yield Outcome("the acid evaporates in pairs", np.where(applies, _CHANCE, 0.0), kelvin)


@hookimpl
def flashpoint_reading_models() -> list[type]:
    return [PairedAcid]
