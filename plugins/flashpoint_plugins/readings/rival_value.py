from collections.abc import Iterator

import numpy as np

from flashpoint.plugin import USUAL_LN_P_PER_K, ModelInfo, Outcome, Products, System, Vapours, hookimpl

# Chosen by judgement. It is over a fifth, so that a lower report still sets the class to use.
_CHANCE = 0.25
_LEAST_SHIFT_K = 0.5  # a smaller one is not worth a reading


class RivalValue:
    """A component's `rival_flash_point` is right with a chance of 0.25. The mixture's flash point then moves by
    ΔT = −ln(1 + s (exp(−k Δ) − 1)) / k, where s is the component's share of the flammability, Δ the rival less the
    value used, and k = 0.055/K.
    """

    info = ModelInfo(
        name="rival-value",
        summary="The chance that a lone report is right, although the correlations speak against it.",
        reference="the chance is chosen by judgement",
        valid_range="mixtures that flash with the value that is used",
    )
    keeps_the_number = True

    def __init__(self, system: System) -> None:
        self._gaps_K = {
            i: each.value("rival_flash_point") - each.value("flash_point")
            for i, each in enumerate(system.components)
            if each.data.keys() >= {"flash_point", "rival_flash_point"}
        }

    def outcomes(self, products: Products, vapours: Vapours) -> Iterator[Outcome]:
        for i, gap_K in self._gaps_K.items():
            shift_K = -np.log1p(vapours.shares[i] * np.expm1(-USUAL_LN_P_PER_K * gap_K)) / USUAL_LN_P_PER_K
            applies = np.isfinite(vapours.flash_point_K) & (np.abs(shift_K) > _LEAST_SHIFT_K)
            name = f"the reported flash point of {products.components[i].name} is right"
            yield Outcome(name, _CHANCE * applies, vapours.flash_point_K + shift_K)


@hookimpl
def flashpoint_reading_models() -> list[type]:
    return [RivalValue]
