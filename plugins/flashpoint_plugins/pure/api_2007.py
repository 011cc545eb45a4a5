from flashpoint.plugin import Component, ModelInfo, Prediction, hookimpl
from flashpoint_plugins.pure._distillates import VALID_RANGE, fahrenheit, prediction


class Api2007:
    """t = 0.3577 (t0 + t5) − 119.1, in °F."""

    info = ModelInfo(
        name="api-2007",
        summary="A petroleum fraction, from its initial boiling point and 5 % point.",
        reference="API (2007), as PRO/II's help gives it",
        valid_range=VALID_RANGE,
        needs=("distilled_0", "distilled_5"),
        uncertainty=15.0,
    )

    def estimate(self, component: Component) -> Prediction:
        return prediction(0.3577 * (fahrenheit(component, 0) + fahrenheit(component, 5)) - 119.1, component)


@hookimpl
def flashpoint_pure_correlations() -> list[type]:
    return [Api2007]
