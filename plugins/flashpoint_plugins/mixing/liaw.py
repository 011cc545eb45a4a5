import numpy as np

from flashpoint.plugin import ATMOSPHERE, Array, Component, ModelInfo, System, hookimpl


class Liaw:
    """The lowest T at which Σ x_i γ_i p_i(T) / p_i(T_fp,i) = 1, summed over the flammable components."""

    info = ModelInfo(
        name="liaw",
        summary="Le Chatelier's rule on the vapour, anchored at each pure flash point.",
        reference="Liaw, Tang and Lai, Combust. Flame 138, 308 (2004)",
        valid_range="any liquid that does not react; it ignores smothering by inert vapour, and so errs low there",
        needs=("activity", "vapour_pressure", "flash_point"),
    )

    def __init__(self, system: System) -> None:
        self._weights: Array = np.array([_weight(component) for component in system.components])

    def flammability(self, T: Array, p: Array) -> Array:
        result: Array = self._weights.dot(p)
        return result


def _weight(component: Component) -> float:
    if component.role != "flammable":
        return 0.0
    if "gas" in component.traits and "flash_point" not in component.data:
        return 1 / (ATMOSPHERE * component.value("lfl"))
    return float(np.exp(-component.ln_p(np.array([component.value("flash_point")]))[0]))


@hookimpl
def flashpoint_mixing_rules() -> list[type]:
    return [Liaw]
