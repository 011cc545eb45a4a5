import math

from flashpoint.plugin import ATMOSPHERE, GAS_CONSTANT, Array, Component, ModelInfo, hookimpl


class ClausiusClapeyron:
    """ln(p / 1 atm) = −(hvap/R) (1/T − 1/boiling_point)"""

    info = ModelInfo(
        name="clausius-clapeyron",
        summary="A straight line in 1/T through the boiling point.",
        reference="Poling, Prausnitz and O'Connell, The Properties of Gases and Liquids, 5th ed., ch. 7",
        valid_range="rough: it takes the enthalpy of vaporisation as constant, so it worsens far from 25 °C",
        needs=("boiling_point", "hvap"),
    )

    def __init__(self, component: Component) -> None:
        self._b = component.value("hvap") / GAS_CONSTANT
        self._a = math.log(ATMOSPHERE) + self._b / component.value("boiling_point")

    def ln_p(self, T: Array) -> Array:
        return self._a - self._b / T


@hookimpl
def flashpoint_vapour_pressure_models() -> list[type]:
    return [ClausiusClapeyron]
