from collections.abc import Iterator

import numpy as np

from flashpoint.plugin import ZERO_CELSIUS, ModelInfo, Outcome, Products, System, Vapours, hookimpl

# Polyols, surfactants and liquid resins flash by themselves at about this. Model-supplied and unchecked.
_FLASH_POINT_K, _HALF_WIDTH_K = ZERO_CELSIUS + 180, 60.0
# All chosen by judgement.
_CHANCE = 0.15
_LEAST_SHARE = 0.01  # by mass
_BOILS_OFF = 0.1  # by mass: more of an inert liquid than this keeps the cup at its boiling point


class HeavyDiluent:
    """Nothing is known of the flash point of a dissolved resin, polyol or surfactant. Where the solvents flash above
    180 °C or not at all, there is a chance of 0.15 that it flashes by itself, at 180 ± 60 °C.
    """

    info = ModelInfo(
        name="heavy-diluent",
        summary="The chance that a polyol, surfactant or resin flashes by itself.",
        reference="model-supplied and unchecked",
        valid_range="products with little water",
    )
    keeps_the_number = True

    def __init__(self, system: System) -> None:
        self._may_burn = np.array([each.formula is None or "C" in each.atoms for each in system.components])

    def outcomes(self, products: Products, vapours: Vapours) -> Iterator[Outcome]:
        dissolved = (
            products.having("dissolves") & products.having("non-volatile") & self._may_burn
        ) @ products.fractions
        is_dry = products.having("inert") @ products.fractions <= _BOILS_OFF
        applies = (dissolved >= _LEAST_SHARE) & is_dry & (vapours.flash_point_K > _FLASH_POINT_K)
        yield Outcome("what is dissolved flashes by itself", _CHANCE * applies, _FLASH_POINT_K, _HALF_WIDTH_K)


@hookimpl
def flashpoint_reading_models() -> list[type]:
    return [HeavyDiluent]
