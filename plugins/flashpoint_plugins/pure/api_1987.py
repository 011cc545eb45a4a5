import math

from flashpoint.plugin import Component, ModelInfo, Prediction, hookimpl
from flashpoint_plugins.pure._distillates import VALID_RANGE, fahrenheit, prediction

_RANKINE = 459.67  # °R at 0 °F


class Api1987:
    """1/T = −0.014568 + 2.84947/T10 + 1.903e-3 ln T10, in °R. It runs about 10 K high for fuels."""

    info = ModelInfo(
        name="api-1987",
        summary="A petroleum fraction, from the 10 % point of its distillation.",
        reference="API Technical Data Book (1987), as PRO/II's help gives it",
        valid_range=VALID_RANGE,
        needs=("distilled_10",),
        uncertainty=22.0,
    )

    def estimate(self, component: Component) -> Prediction:
        ten = fahrenheit(component, 10) + _RANKINE
        return prediction(1 / (-0.014568 + 2.84947 / ten + 1.903e-3 * math.log(ten)) - _RANKINE, component)


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [Api1987]
