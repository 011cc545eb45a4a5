import numpy as np

from flashpoint.plugin import ATMOSPHERE, Array, ModelInfo, System, hookimpl


class LeChatelier:
    """The lowest T at which Σ x_i γ_i p_i(T) / (P LFL_i) = 1, summed over the flammable components."""

    info = ModelInfo(
        name="le-chatelier",
        summary="Le Chatelier's rule on the vapour, from lower flammability limits.",
        reference="Le Chatelier, Ann. Mines 19, 388 (1891)",
        valid_range="as liaw; it gives the lower flammability temperature, mostly a few kelvin below the flash point",
        needs=("activity", "vapour_pressure", "lfl"),
        uncertainty=6.0,
    )

    def __init__(self, system: System) -> None:
        self._weights: Array = np.array(
            [1 / (ATMOSPHERE * each.value("lfl")) if each.role == "flammable" else 0.0 for each in system.components]
        )

    def flammability(self, T: Array, p: Array) -> Array:
        return self._weights @ p


@hookimpl
def flashpoint_mixing_rules() -> list[type]:
    return [LeChatelier]
