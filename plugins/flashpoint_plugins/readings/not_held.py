from collections.abc import Iterator

import numpy as np

from flashpoint.plugin import Flag, ModelInfo, Notice, Outcome, Products, System, Vapours, hookimpl
from flashpoint_plugins.sources.kinds.dissolving import TAKES_UP_OIL

# All chosen by judgement.
_CHANCE, _CHANCE_FOR_A_TRACE = 0.1, 0.02
_NOTABLE_K = 3.0

_HELD = Notice(
    "held-by-surfactant",
    "A surfactant or a latex is calculated to hold an oily part back. No measurement stands behind this, and oil that "
    "separates in storage would flash as it does alone.",
)


class NotHeld:
    """Where a surfactant or a latex lifts the flash point of a water-based product, it may fail to. The chance of that
    is 0.1, or 0.02 where there is so little oil that it would not flash at all. It then flashes as without them.
    """

    info = ModelInfo(
        name="not-held",
        summary="The chance that a surfactant or a latex does not take up an oily trace.",
        reference="chosen by judgement",
        valid_range="water-based products",
    )
    keeps_the_number = True

    def __init__(self, system: System) -> None: ...

    def outcomes(self, products: Products, vapours: Vapours) -> Iterator[Outcome | Flag]:
        if not (takes_up := products.having(TAKES_UP_OIL)).any():
            return
        water, fuel = (products.having(trait) @ products.fractions for trait in ("water", "flammable"))
        is_lifted = vapours.undiluted_flash_point_K < vapours.flash_point_K - _NOTABLE_K
        is_held = is_lifted & (water > fuel) & (takes_up @ products.fractions > 0)
        chance = np.where(np.isfinite(vapours.flash_point_K), _CHANCE, _CHANCE_FOR_A_TRACE)
        yield Outcome("the oily part is not held back", chance * is_held, vapours.undiluted_flash_point_K)
        yield Flag(_HELD, is_held)


@hookimpl
def flashpoint_reading_models() -> list[type]:
    return [NotHeld]
