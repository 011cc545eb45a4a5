from flashpoint.plugin import Component, ModelInfo, Prediction, hookimpl
from flashpoint_plugins.pure._distillates import VALID_RANGE, fahrenheit, prediction


class D86Linear:
    """t = 0.69 t10 − 118.2, in °F. It runs about 8 K high for fuels."""

    info = ModelInfo(
        name="d86-linear",
        summary="A petroleum fraction, from a straight line in its 10 % point.",
        reference="as DWSIM's source gives it",
        valid_range=VALID_RANGE,
        needs=("distilled_10",),
        uncertainty=17.0,
    )

    def estimate(self, component: Component) -> Prediction:
        return prediction(0.69 * fahrenheit(component, 10) - 118.2, component)


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [D86Linear]
